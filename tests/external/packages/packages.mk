# `make test-deploy` tries the package, the service, the container and the app. Most of it needs root.

DEPLOY_FOLDER := $(BUILD)/deploy-tests
DEBIAN_ROOTS ?= $(BUILD)/roots
DEBIAN_12_ROOT = $(DEBIAN_ROOTS)/debian-12
RELEASED_PACKAGES = $(RELEASES:%=$(DEPLOY_FOLDER)/released/%.deb)
IS_ROOT = $(filter 0,$(shell id -u))
DEPLOY_NEEDS = all $(BUILD)/sicp2mqtt.1.in deb \
    $(if $(IS_ROOT),$(DEBIAN_12_ROOT)/.complete $(RELEASED_PACKAGES))
# The copies of Debian are 3 GB of small files, which a disk is slow to make and to remove.
IN_MEMORY = unshare --mount sh -c 'mkdir -p $$TMPDIR && mount -t tmpfs tmpfs $$TMPDIR && "$$@"' sh

.PHONY: test-deploy

# Tests that share something costly are one xdist_group, and the groups run side by side.
test-deploy:
	@tools/need-packages build test deb deploy
	@$(MAKE) $(SUBMAKE_FLAGS) $(DEPLOY_NEEDS)
	@DEBIAN_12_ROOT=$(abspath $(DEBIAN_12_ROOT)) RELEASES='$(RELEASES)' \
	    PYTEST_ADDOPTS="--dist loadgroup $$PYTEST_ADDOPTS" \
	    $(if $(IS_ROOT),TMPDIR=/tmp/sicp2mqtt-deploy $(IN_MEMORY)) env \
	    $(call run_tests,$(BUILD),--workers $(TEST_WORKERS) tests/external/packages)

$(DEBIAN_12_ROOT)/.complete: tests/external/packages/private_root.py
	rm -rf --one-file-system $(@D) && mkdir -p $(@D)
	$(PYTHON) $< $(@D)
	@touch $@

# By the release's own `make deb`. Nothing needs its program to be fast.
$(DEPLOY_FOLDER)/released/%.deb:
	@rm -rf $(@D)/$* && mkdir -p $(@D)/$*
	git archive $(COMMIT_OF_$*) | tar -x -C $(@D)/$*
	env -u MAKEFLAGS -u MAKELEVEL -u BUILD -u CC -u CFLAGS DEB_BUILD_OPTIONS='noopt nostrip' \
	    DEB_CFLAGS_APPEND=-g0 make -C $(@D)/$* deb >$(@D)/$*.log 2>&1 || { tail $(@D)/$*.log; false; }
	mv $(@D)/$*/build/sicp2mqtt_*.deb $@
	@rm -rf $(@D)/$*
