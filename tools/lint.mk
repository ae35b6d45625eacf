# `make lint` runs every check below, and goes on after a failure so that one run shows them all.

LINT_CHECKS := lint-format lint-layers lint-shell lint-python lint-compile lint-tidy
LINT_VENV := $(BUILD)/lint/venv
# Where gcc compiles with -O2 -Werror. CI names its own build, which has those flags.
STRICT_BUILD ?= $(BUILD)/lint/gcc
# How far the static analyser follows the paths of one function. Its own default, 225000, takes
# three times as long.
ANALYSER_NODES ?= 75000

# New files count before they are committed, and a script without a suffix is known by its first line.
TREE = $(wildcard $(shell git ls-files --cached --others --exclude-standard))
scripts_in = $(shell awk '/^\#!.*($(1))$$/ { print FILENAME } { nextfile }' $(TREE))
C_FILES = $(filter %.c %.h,$(TREE))
SHELL_FILES = $(sort $(filter %.sh %.bash,$(TREE)) $(call scripts_in,sh))
PYTHON_FILES = $(sort $(filter %.py,$(TREE)) $(call scripts_in,python3))
PYTHON_TOOLS = $(filter tools/% deploy/% tests/run tests/soak/% tests/bench/%,$(PYTHON_FILES))

ALL_C_SOURCES := $(SOURCES) $(TEST_SOURCES)
ALL_C_HEADERS := $(wildcard base/*.h codec/*.h bridge/*/*.h bridge/*/*/*.h tests/*/*.h tests/*/*/*.h)

.PHONY: lint format $(LINT_CHECKS) objects

lint:
	@tools/need-packages build lint
	@$(MAKE) $(SUBMAKE_FLAGS) --keep-going --output-sync $(LINT_CHECKS)
	@echo "lint: no findings"

format:
	@tools/need-packages lint
	@$(MAKE) --silent $(LINT_VENV)/stamp
	@clang-format -i $(C_FILES)
	@$(LINT_VENV)/bin/ruff check --quiet --select I --fix $(PYTHON_FILES)
	@$(LINT_VENV)/bin/ruff format $(PYTHON_FILES)

lint-format:
	@clang-format --dry-run --Werror $(C_FILES)

lint-layers: lint-compile
	@$(PYTHON) tools/check-layers --objects $(STRICT_BUILD)

lint-shell:
	@shellcheck --external-sources $(SHELL_FILES)

lint-python: $(LINT_VENV)/stamp
	@$(LINT_VENV)/bin/ruff check --quiet $(PYTHON_FILES)
	@$(LINT_VENV)/bin/ruff format --quiet --diff $(PYTHON_FILES)
	@$(LINT_VENV)/bin/mypy --no-error-summary $(PYTHON_TOOLS)

# Optimised, because gcc finds some faults only then. clang's warnings come from lint-tidy.
lint-compile:
	@$(MAKE) --silent BUILD=$(STRICT_BUILD) CC=gcc CFLAGS='-O2 -Werror' objects

objects: $(ALL_C_SOURCES:%.c=$(BUILD)/%.o)

lint-tidy: $(ALL_C_SOURCES:%.c=$(BUILD)/lint/tidy/%.stamp)

$(BUILD)/lint/tidy/%.stamp: %.c $(ALL_C_HEADERS) $(wildcard .clang-tidy tests/*/.clang-tidy)
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(LANGUAGE) $(WARNINGS) -fno-caret-diagnostics \
	    -Xclang -analyzer-config -Xclang max-nodes=$(ANALYSER_NODES)
	@touch $@

$(LINT_VENV)/stamp: tools/lint-requirements.txt
	$(PYTHON) -m venv --clear $(@D)
	$(@D)/bin/pip install --quiet --disable-pip-version-check --requirement $<
	@touch $@
