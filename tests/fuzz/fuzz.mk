# Each fuzz_*.c is a libFuzzer target, built under ASan and UBSan and started from seeds/NAME.
#   make fuzz-brief   a fixed number of runs from a fixed seed
#   make fuzz         FUZZ_SECONDS each, going on from the inputs that earlier runs kept
# FUZZ_TARGETS=table picks targets. An input that fails is saved in build/fuzz/findings, and the
# target replays it when given that file.

FUZZ_SECONDS ?= 600
FUZZ_TARGETS ?= $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_BUILD := $(BUILD)/fuzz

MORE_SEEDS_capture := tests/data/captures

BRIEF_RUNS_capture := 20000
BRIEF_RUNS_config := 80000
BRIEF_RUNS_payload := 100000
BRIEF_RUNS_stream := 80000
BRIEF_RUNS_table := 30000
BRIEF_RUNS_telnet := 50000
BRIEF_RUNS_value := 100000

# $(call fuzz_with,TARGET,FOLDER FOR NEW INPUTS,FLAGS) shows the log only after a failure.
fuzz_with = mkdir -p $(2) $(FUZZ_BUILD)/findings; \
    if $(FUZZ_BUILD)/tests/fuzz/fuzz_$(1) $(3) -timeout=20 -max_len=4096 \
        -artifact_prefix=$(FUZZ_BUILD)/findings/$(1)- $(2) $(wildcard tests/fuzz/seeds/$(1)) $(MORE_SEEDS_$(1)) \
        >$(FUZZ_BUILD)/$(1).log 2>&1; \
    then echo "fuzz $(1): $$(tail -n 1 $(FUZZ_BUILD)/$(1).log), no findings"; \
    else tail -n 60 $(FUZZ_BUILD)/$(1).log; exit 1; fi

.PHONY: fuzz fuzz-brief fuzzers fuzz-programs

fuzz: $(FUZZ_TARGETS:%=fuzz-long-%)
fuzz-brief: $(FUZZ_TARGETS:%=fuzz-brief-%)

fuzz-long-%: fuzzers
	@$(call fuzz_with,$*,$(FUZZ_BUILD)/corpus/$*,-max_total_time=$(FUZZ_SECONDS))

fuzz-brief-%: fuzzers
	@rm -rf $(FUZZ_BUILD)/brief/$*
	@$(call fuzz_with,$*,$(FUZZ_BUILD)/brief/$*,-seed=1 -reload=0 -runs=$(BRIEF_RUNS_$*))

fuzzers:
	@tools/need-packages build fuzz
	@$(MAKE) --silent $(SUBMAKE_FLAGS) BUILD=$(FUZZ_BUILD) CC=clang \
	    CFLAGS='$(SANITIZERS) -fsanitize=fuzzer-no-link' fuzz-programs

FUZZ_PROGRAMS := $(FUZZ_TARGETS:%=$(BUILD)/tests/fuzz/fuzz_%)

fuzz-programs: $(FUZZ_PROGRAMS)

$(FUZZ_PROGRAMS): %: %.o $(BUILD)/tests/fuzz/fuzz.o $(ARCHIVE)
	$(LINK) -fsanitize=fuzzer -o $@ $^ $(LIBRARY_LIBS) $(LDLIBS)
