# What .ci/run makes ahead of the tests that need it. Each test target also makes its own.

.PHONY: ci-build ci-small-downloads ci-systems

ci-build:
	@$(MAKE) all objects unit-programs bench-programs $(BUILD)/sicp2mqtt.1.in

ci-small-downloads:
	@$(MAKE) --keep-going $(BROKERS:%=$(BROKERS_FOLDER)/%/stamp) old-releases \
	    $(INTEROP_VENV)/stamp $(SER2NET) $(NODERED_FOLDER)/stamp

ci-systems:
	@$(MAKE) debian-13-programs
	@tests/external/homeassistant/install $(HOMEASSISTANT_oldest) $(DEBIAN_ROOTS)
	@tests/external/homeassistant/install $(HOMEASSISTANT_newest) $(DEBIAN_ROOTS)
	@$(MAKE) $(filter %/.complete %.deb,$(DEPLOY_NEEDS))
