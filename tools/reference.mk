# docs/models/ is generated from the tables. `make check-reference` fails if it has fallen behind.

REFERENCE := $(BUILD)/reference

.PHONY: reference check-reference fresh-reference

reference: fresh-reference
	@rm -rf docs/models
	@cp -R $(REFERENCE) docs/models

check-reference: fresh-reference
	@diff -ru docs/models $(REFERENCE) || { \
	    echo "docs/models/ differs from the tables: run make reference" >&2; exit 1; }
	@echo "docs/models/ matches the tables"

fresh-reference:
	@tools/need-packages build
	@$(MAKE) --silent $(SUBMAKE_FLAGS) $(PROGRAM)
	@rm -rf $(REFERENCE)
	@mkdir $(REFERENCE)
	@$(PROGRAM) models --markdown >$(REFERENCE)/README.md
	@for model in $(filter-out vocabulary,$(basename $(notdir $(MAPPINGS)))); do \
	    $(PROGRAM) models --markdown $$model >$(REFERENCE)/$$model.md || exit; done

# Appends a table's new settings and labels to its file in tests/data/interface/.
.PHONY: record
record:
	@tools/need-packages build test
	@$(MAKE) --silent $(SUBMAKE_FLAGS) $(BUILD)/tests/unit/tables/test_interface
	@$(BUILD)/tests/unit/tables/test_interface --record $(MODEL)
