# `make` builds build/sicp2mqtt and installs nothing. CONTRIBUTING.md lists the other targets.

VERSION := 0.3.0
BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config

LIBRARIES := libmosquitto libcjson libserialport libuv yaml-0.1
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2
SANITIZERS := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer

# _FORTIFY_SOURCE needs optimisation, and gives way to a level that the caller has chosen.
OPTIMISED = $(filter-out -O0,$(lastword $(filter -O%,$(CFLAGS))))
FORTIFY = $(if $(findstring _FORTIFY_SOURCE,$(CPPFLAGS) $(CFLAGS)),,-U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=2)
HARDENING = -fPIE -fstack-protector-strong -fstack-clash-protection $(if $(OPTIMISED),$(FORTIFY))

# Asked for on first use, since `make test` may have to install pkg-config first.
LIBRARY_CFLAGS = $(eval LIBRARY_CFLAGS := \
    $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(LIBRARIES))))$(LIBRARY_CFLAGS)
LIBRARY_LIBS = $(shell $(PKG_CONFIG) --libs $(LIBRARIES)) -pthread

LANGUAGE = -std=c11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 \
    -DSICP2MQTT_VERSION='"$(VERSION)"' -I. $(LIBRARY_CFLAGS)
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(HARDENING) $(CPPFLAGS) $(CFLAGS) -MMD -MP
LINK = $(CC) $(CFLAGS) -pie -Wl,-z,relro,-z,now,--as-needed $(LDFLAGS)

SOURCES := $(sort $(wildcard base/*.c codec/*.c bridge/*/*.c bridge/*/*/*.c))
TEST_SOURCES := $(sort $(wildcard tests/*/*.c tests/*/*/*.c))
MAPPINGS := $(sort $(wildcard mappings/*.yaml))
MAIN := $(BUILD)/bridge/cli/main.o
OBJECTS := $(filter-out $(MAIN),$(SOURCES:%.c=$(BUILD)/%.o)) $(BUILD)/builtin_tables.o
ARCHIVE := $(BUILD)/libsicp2mqtt.a
PROGRAM := $(BUILD)/sicp2mqtt

.PHONY: all clean have-libraries
.DELETE_ON_ERROR:
.SECONDARY:

all: $(PROGRAM)

$(PROGRAM): $(MAIN) $(ARCHIVE)
	$(LINK) -o $@ $^ $(LIBRARY_LIBS) $(LDLIBS)

$(ARCHIVE): $(OBJECTS)
	@rm -f $@
	@$(AR) rcs $@ $^

$(BUILD)/%.o: %.c Makefile | have-libraries
	@mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<

$(BUILD)/builtin_tables.o: $(BUILD)/builtin_tables.c | have-libraries
	$(COMPILE) -c -o $@ $<

# The folder is a prerequisite so that a removed table is noticed.
$(BUILD)/builtin_tables.c: tools/embed-tables $(MAPPINGS) mappings
	@mkdir -p $(@D)
	tools/embed-tables $(MAPPINGS) >$@

have-libraries:
	@$(PKG_CONFIG) --exists $(LIBRARIES) || { \
	    echo "Some libraries are missing. tools/need-packages build installs them:" \
	        $$(cat tools/packages/build.txt); exit 1; } >&2

clean:
	rm -rf $(BUILD)

include $(wildcard tools/*.mk tests/*.mk tests/*/*.mk tests/*/*/*.mk deploy/*.mk)
-include $(wildcard $(BUILD)/builtin_tables.d $(SOURCES:%.c=$(BUILD)/%.d) $(TEST_SOURCES:%.c=$(BUILD)/%.d))
