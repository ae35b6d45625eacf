# Each target here works alone on a new Debian machine, and ends with `N passed, N failed`.

# Debian's own Python, which sees Debian's python3-* packages even when another comes first in PATH.
PYTHON ?= /usr/bin/python3
# End-to-end tests mostly wait, so more of them run at once than there are processors.
TEST_WORKERS ?= 6
JOBS ?= $(shell nproc)

# For a second make, which starts once the packages are there. It obeys a -j given to the first.
SUBMAKE_FLAGS = --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS))

# $(call run_tests,BUILD FOLDER,ARGUMENTS)
run_tests = SICP2MQTT_PROGRAM=$(abspath $(1)/sicp2mqtt) $(PYTHON) tests/run $(2)
unit_programs_in = $(UNIT_SOURCES:%.c=$(1)/%)

ARM_BUILD := $(BUILD)/arm
ARM_ROOT := $(abspath $(ARM_BUILD)/sysroot/armhf)
ARM_TRIPLET := arm-linux-gnueabihf
ARM_LIBRARIES := $(ARM_ROOT)/usr/lib/$(ARM_TRIPLET)

.PHONY: test test-sanitized test-arm

test:
	@tools/need-packages build test
	@$(MAKE) $(SUBMAKE_FLAGS) all unit-programs
	@$(call run_tests,$(BUILD),--quick --workers $$((2 * $(TEST_WORKERS))) \
	    $(call unit_programs_in,$(BUILD)) tests/unit/tools tests/e2e)

# This has the slow tests too.
test-sanitized:
	@tools/need-packages build test
	@$(MAKE) $(SUBMAKE_FLAGS) sanitized
	@UBSAN_OPTIONS=print_stacktrace=1 $(call run_tests,$(BUILD)/sanitize,--workers $(TEST_WORKERS) \
	    $(call unit_programs_in,$(BUILD)/sanitize) tests/unit/tools tests/e2e)

# As on a 32-bit Raspberry Pi: char is unsigned, and long and size_t have 32 bits.
test-arm:
	@tools/need-packages build arm
	@$(MAKE) --silent $(ARM_BUILD)/sysroot/stamp
	@PKG_CONFIG_SYSROOT_DIR=$(ARM_ROOT) \
	    PKG_CONFIG_LIBDIR=$(ARM_LIBRARIES)/pkgconfig:$(ARM_ROOT)/usr/share/pkgconfig \
	    $(MAKE) $(SUBMAKE_FLAGS) BUILD=$(ARM_BUILD) CC=$(ARM_TRIPLET)-gcc AR=$(ARM_TRIPLET)-ar \
	    CFLAGS='-O2 -Werror --sysroot=$(ARM_ROOT)' all unit-programs
	@$(call run_tests,$(ARM_BUILD),--emulator 'qemu-arm -L $(ARM_ROOT)' \
	    $(call unit_programs_in,$(ARM_BUILD)))

$(ARM_BUILD)/sysroot/stamp: tools/fetch-sysroot tools/packages/build.txt
	tools/fetch-sysroot armhf $(ARM_ROOT) libcmocka-dev $$(grep -e -dev tools/packages/build.txt)
	@touch $@
