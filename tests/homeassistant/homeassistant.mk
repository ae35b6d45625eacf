export HOMEASSISTANT_VENV = $(abspath $(BUILD)/homeassistant)

.PHONY: test-homeassistant homeassistant-screenshots have-homeassistant

test-homeassistant: have-homeassistant
	@$(call run_tests,$(BUILD),tests/homeassistant)

homeassistant-screenshots: have-homeassistant
	SICP2MQTT_PROGRAM=$(PROGRAM) PYTHONPATH=tests \
	    $(PYTHON) tests/homeassistant/screenshots.py docs/images

have-homeassistant:
	@tools/need-packages build test homeassistant
	@$(MAKE) $(SUBMAKE_FLAGS) all
	@tests/homeassistant/install $(HOMEASSISTANT_VENV)
