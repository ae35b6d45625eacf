# The oldest release that we support, and the newest. locks/README.md says how to change them.
HOMEASSISTANT_oldest := 2024.11.3
HOMEASSISTANT_newest := 2026.12.2
HOMEASSISTANT_TESTS := test-homeassistant-oldest test-homeassistant-newest

DEBIAN_ROOTS ?= $(BUILD)/roots

# $(call with_homeassistant,RELEASE) goes before a command that starts Home Assistant.
with_homeassistant = root=$$(tests/external/homeassistant/install $(1) $(DEBIAN_ROOTS)) && \
    echo "Home Assistant $(1)" && \
    tools/loopback-only env HOMEASSISTANT_RELEASE=$(1) HOMEASSISTANT_ROOT="$$root"

.PHONY: test-homeassistant $(HOMEASSISTANT_TESTS) homeassistant-screenshots have-homeassistant

# Side by side, since each keeps only one processor busy.
test-homeassistant:
	@$(MAKE) $(SUBMAKE_FLAGS) --keep-going --output-sync=target $(HOMEASSISTANT_TESTS)

$(HOMEASSISTANT_TESTS): test-homeassistant-%: have-homeassistant
	@$(call with_homeassistant,$(HOMEASSISTANT_$*)) $(call run_tests,$(BUILD),tests/external/homeassistant)

homeassistant-screenshots: have-homeassistant
	@$(call with_homeassistant,$(HOMEASSISTANT_newest)) SICP2MQTT_PROGRAM=$(PROGRAM) \
	    PYTHONPATH=tests/support $(PYTHON) tests/external/homeassistant/screenshots.py docs/images

have-homeassistant:
	@tools/need-packages build test debian-root homeassistant
	@$(MAKE) $(SUBMAKE_FLAGS) all
