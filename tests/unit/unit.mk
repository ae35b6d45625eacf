# Each test_*.c is a cmocka program. The other C files of support/ and soak/ are helpers that any
# of them may use.

UNIT_SOURCES := $(sort $(wildcard tests/unit/*/test_*.c tests/soak/test_*.c))
UNIT_HELPERS := $(patsubst %.c,$(BUILD)/%.o, \
    $(filter-out $(UNIT_SOURCES),$(wildcard tests/support/*.c tests/soak/*.c)))
UNIT_PROGRAMS := $(UNIT_SOURCES:%.c=$(BUILD)/%)

.PHONY: unit-programs sanitized

unit-programs: $(UNIT_PROGRAMS)

# Some helpers stand in for a library's functions. The libraries also come before the helpers, so
# that a test gets a stand-in only if it uses that helper.
$(UNIT_PROGRAMS): %: %.o $(BUILD)/tests/unit/libhelpers.a $(ARCHIVE)
	$(LINK) -o $@ $< $(LIBRARY_LIBS) $(filter %.a,$^) -lcmocka $(LIBRARY_LIBS) $(LDLIBS)

$(BUILD)/tests/unit/libhelpers.a: $(UNIT_HELPERS)
	@mkdir -p $(@D)
	@rm -f $@
	@$(AR) rcs $@ $^

sanitized:
	$(MAKE) BUILD=$(BUILD)/sanitize CFLAGS='$(SANITIZERS)' all unit-programs
