# `make test` plays a small part of the seeded simulation. These play every site in full:
#   make soak                           the seeds that CI plays
#   make soak FIRST_SEED=900 SEEDS=100  fresh ones

FIRST_SEED ?= 1
SEEDS ?= 4
SOAK_PROGRAMS := $(addprefix $(BUILD)/tests/soak/,test_soak test_profiles)

.PHONY: soak

soak:
	@tools/need-packages build test
	@$(MAKE) --silent $(SUBMAKE_FLAGS) $(SOAK_PROGRAMS)
	@$(PYTHON) tests/soak/sweep $(SOAK_PROGRAMS) --first $(FIRST_SEED) --seeds $(SEEDS) --jobs $(JOBS)

# test_checks.c stands between the simulation and these functions of the core.
SPOILED := link_new link_run link_add_display display_set
$(BUILD)/tests/soak/test_checks: LDLIBS += $(SPOILED:%=-Wl,--wrap=%)
