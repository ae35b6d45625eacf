/* What the libFuzzer targets share. Each fuzz_*.c is one; fuzz.mk builds and runs them. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include <stdio.h>
#include <stdlib.h>

#include "codec/model.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Unlike assert(), it holds whatever NDEBUG says. */
#define REQUIRE(condition)                                                                         \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "%s:%d: not true: %s\n", __FILE__, __LINE__, #condition);              \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

/* The built-in tables, loaded on first use. */
const struct catalog *fuzz_catalog(void);

/* The message is "FILE:LINE: cause" on one line, for that file. */
void fuzz_check_mistake(const struct message *why, const char *path);

/* A value survives being written as text and as bytes, and its bytes leave other bits alone. */
void fuzz_check_value(const struct setting *setting, struct value value);

/* Whatever a report holds, the setting reads as unknown or as a value that it can have. */
void fuzz_check_report(const struct setting *setting, const uint8_t *data, size_t size);

#endif
