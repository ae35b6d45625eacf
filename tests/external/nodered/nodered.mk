NODERED_FOLDER := $(BUILD)/nodered

.PHONY: test-nodered

# Debian's Node.js is installed only where there is no other.
test-nodered:
	@tools/need-packages build test $(if $(shell command -v npm),,nodered)
	@$(MAKE) $(SUBMAKE_FLAGS) all $(NODERED_FOLDER)/stamp
	@NODERED_FOLDER=$(abspath $(NODERED_FOLDER)) \
	    $(call run_tests,$(BUILD),--workers 3 tests/external/nodered)

$(NODERED_FOLDER)/stamp: tests/external/nodered/package.json tests/external/nodered/package-lock.json
	@mkdir -p $(@D)
	@cp $^ $(@D)
	cd $(@D) && npm ci --ignore-scripts --omit=optional --no-audit --no-fund --no-update-notifier
	@touch $@
