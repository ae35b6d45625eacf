# Raspberry Pi OS is based on Debian 13, whose compiler, libraries and Mosquitto are all newer than
# Debian 12's. This needs root, and installs Debian 13 only into a folder.

DEBIAN_ROOTS ?= $(BUILD)/roots
DEBIAN_13_ROOT = $(DEBIAN_ROOTS)/debian-13
DEBIAN_13_BUILD := $(BUILD)/debian-13
IN_DEBIAN_13 = tools/in-debian-root $(DEBIAN_13_ROOT)

.PHONY: test-debian-13 debian-13-programs

debian-13-programs:
	@tools/debian-root trixie $(DEBIAN_13_ROOT) make \
	    $$(sed 's/#.*//' tools/packages/build.txt tools/packages/test.txt)
	@+$(IN_DEBIAN_13) make $(SUBMAKE_FLAGS) BUILD=$(DEBIAN_13_BUILD) CC=gcc CFLAGS='-O2 -Werror' \
	    all unit-programs

test-debian-13: debian-13-programs
	@$(IN_DEBIAN_13) env $(call run_tests,$(DEBIAN_13_BUILD),--workers $(TEST_WORKERS) \
	    $(call unit_programs_in,$(DEBIAN_13_BUILD)) $(BROKER_TESTS))
