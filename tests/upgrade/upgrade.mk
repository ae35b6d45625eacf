# `make test-upgrade` replaces each release, while it runs, by this tree. It needs the git history.

RELEASES := 0.1.0 0.2.0
COMMIT_OF_0.1.0 := ae8fef0
COMMIT_OF_0.2.0 := 393b86a
RELEASE_PROGRAMS := $(RELEASES:%=$(BUILD)/releases/%/sicp2mqtt)

.PHONY: test-upgrade old-releases

test-upgrade:
	@tools/need-packages build test upgrade
	@$(MAKE) $(SUBMAKE_FLAGS) all old-releases
	@RELEASES='$(RELEASES)' RELEASES_FOLDER=$(abspath $(BUILD)/releases) \
	    $(call run_tests,$(BUILD),--workers $(words $(RELEASES)) tests/upgrade)

old-releases: $(RELEASE_PROGRAMS)

# By the release's own Makefile. Nothing needs its program to be fast.
$(BUILD)/releases/%/sicp2mqtt:
	@rm -rf $(@D) && mkdir -p $(@D)
	git archive $(COMMIT_OF_$*) Makefile base codec bridge mappings tools | tar -x -C $(@D)
	$(MAKE) --silent -C $(@D) BUILD=build CFLAGS=-O0 all
	cp $(@D)/build/sicp2mqtt $@
