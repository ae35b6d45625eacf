/* cmocka, with the headers that it needs before it. */
#ifndef TESTS_UNIT_UNIT_H
#define TESTS_UNIT_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <string.h>

/* Shows both texts if `part` is not in `text`, which may be NULL. */
#define assert_contains(text, part) unit_assert_contains(text, part, __FILE__, __LINE__)

static inline void unit_assert_contains(const char *text, const char *part, const char *file,
                                        int line)
{
    if (!text || !strstr(text, part))
        _assert_string_equal(text ? text : "(nothing)", part, file, line);
}

#endif
