# `make test-brokers` runs the tests that depend on a broker's habits on Aedes and mochi-mqtt.

BROKERS_FOLDER := $(BUILD)/brokers
BROKERS := aedes mochi
BROKER_TESTS := $(addprefix tests/e2e/test_,$(addsuffix .py, \
    broker cleanup recall results second_bridge cli_status))

# mochi-mqtt needs Go 1.21, and Debian 12 has 1.19. Where there is no newer, Debian 13's is used.
HAS_GO = $(shell go list log/slog 2>/dev/null)
GO_ROOT := $(abspath $(BUILD)/roots/go)
GO = $(if $(HAS_GO),go,$(abspath tools/in-debian-root) $(GO_ROOT) go)

.PHONY: test-brokers

# Debian's Node.js is installed only where there is no other.
test-brokers:
	@tools/need-packages build test $(if $(shell command -v npm),,nodered)
	@$(MAKE) $(SUBMAKE_FLAGS) all $(BROKERS:%=$(BROKERS_FOLDER)/%/stamp)
	@TEST_BROKERS='$(BROKERS)' TEST_BROKERS_FOLDER=$(abspath $(BROKERS_FOLDER)) \
	    $(call run_tests,$(BUILD),--workers $$((2 * $(TEST_WORKERS))) $(BROKER_TESTS))

$(BROKERS_FOLDER)/aedes/stamp: $(wildcard tests/external/brokers/aedes/*)
	@mkdir -p $(@D)
	@cp $^ $(@D)
	cd $(@D) && npm ci --ignore-scripts --no-audit --no-fund --no-update-notifier
	@touch $@

$(BROKERS_FOLDER)/mochi/stamp: $(wildcard tests/external/brokers/mochi/*)
	$(if $(HAS_GO),,tools/debian-root trixie $(GO_ROOT) golang-go)
	cd tests/external/brokers/mochi && CGO_ENABLED=0 $(GO) build -buildvcs=false -o $(abspath $(@D))/serve
	@touch $@

# Builds against Debian unstable's libmosquitto, where warnings are errors, and runs the tests of the
# connection on that. It needs root. Unstable changes by the day, so CI does not depend on it.
NEWEST_ROOT ?= $(BUILD)/roots/newest-library
NEWEST_BUILD := $(BUILD)/newest-library

.PHONY: test-newest-library

test-newest-library:
	@tools/need-packages build test
	@tools/debian-root sid $(NEWEST_ROOT) gcc make pkgconf $$(grep -e -dev tools/packages/build.txt)
	@tools/in-debian-root $(NEWEST_ROOT) make --silent -j$(JOBS) BUILD=$(NEWEST_BUILD) \
	    PKG_CONFIG=pkgconf CFLAGS='-O2 -Werror' all
	@mkdir -p $(NEWEST_BUILD)/in-root
	@printf '#!/bin/sh\nexec "%s" "%s" "%s" "$$@"\n' $(abspath tools/in-debian-root \
	    $(NEWEST_ROOT) $(NEWEST_BUILD)/sicp2mqtt) >$(NEWEST_BUILD)/in-root/sicp2mqtt
	@chmod +x $(NEWEST_BUILD)/in-root/sicp2mqtt
	@$(call run_tests,$(NEWEST_BUILD)/in-root,--workers $(TEST_WORKERS) tests/e2e/test_broker.py)
