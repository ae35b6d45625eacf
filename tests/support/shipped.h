/* For the tests that hold the built-in tables to their data under tests/data/. */
#ifndef TESTS_UNIT_SHIPPED_H
#define TESTS_UNIT_SHIPPED_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "codec/value.h"

/* A cmocka group's set-up and tear-down. The state is the `const struct catalog`. */
int shipped_load(void **state);
int shipped_free(void **state);

/* Every built-in model, each followed by itself with each of its variants. For after loading. */
const struct catalog *shipped_with_variants(void);

/*
 * Calls `visit` for each line of the file that is neither empty nor a # comment. `place` is
 * "FILE:LINE", and `line` may be changed. Fails the test if the file is missing or has no such
 * line.
 */
void shipped_read_lines(const char *path,
                        void (*visit)(void *context, const char *place, char *line), void *context);

/* Cuts off what comes before the separator, less outer spaces. NULL once nothing is left. */
char *shipped_next_item(char **rest, char separator);

/* Fails the test, with a message, unless the condition holds. */
#define EXPECT(condition, ...)                                                                     \
    do {                                                                                           \
        if (!(condition))                                                                          \
            shipped_fail(__VA_ARGS__);                                                             \
    } while (0)

PRINTF_LIKE(1, 2) _Noreturn void shipped_fail(const char *format, ...);

#endif
