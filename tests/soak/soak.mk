# A check that cannot fail proves nothing. `make soak-old-core` runs the seeded simulation against
# the core of release 0.1.0, which starves in several ways, and passes only if each bound on progress
# is seen to be broken there. It needs the project's git history.

# Its core is still that of 0.1.0, and its simulator already has displays that take their time.
SOAK_OLD_COMMIT := 0d0574a
SOAK_OLD := $(BUILD)/old-core
SOAK_BOUNDS := 'ends in time' 'gets its turn' 'polled in time' 'read in time' 'is found' \
    'is replaced' 'keep to their share'

.PHONY: soak-old-core

soak-old-core:
	@tools/need-packages build test
	@rm -rf $(SOAK_OLD) && mkdir -p $(SOAK_OLD)
	@git archive $(SOAK_OLD_COMMIT) | tar -x -C $(SOAK_OLD) --exclude='tests/unit/*soak*'
	@cp tests/unit/*soak*.[ch] $(SOAK_OLD)/tests/unit
	@$(MAKE) --silent $(SUBMAKE_FLAGS) -C $(SOAK_OLD) BUILD=build build/tests/unit/test_soak
	@SOAK_SITE='wall*' $(SOAK_OLD)/build/tests/unit/test_soak >$(SOAK_OLD)/log 2>&1 || true
	@for bound in $(SOAK_BOUNDS); do \
	    grep -m 1 "broken .*$$bound" $(SOAK_OLD)/log || { echo "Never broken: $$bound"; exit 1; }; \
	done
