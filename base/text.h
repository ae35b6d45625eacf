/* Text from people and displays: composing it safely, comparing it loosely. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/memory.h"

#define NO_BREAK_SPACE "\xC2\xA0" /* as in text that is copied from a web page */

enum { MESSAGE_SIZE = 1024, MILLION = 1000000 };

/*
 * A sentence for a person, such as the cause of a failure. It is always valid UTF-8 on one line:
 * anything else becomes '?', and what does not fit is cut off. A zeroed message is empty.
 */
struct message {
    char text[MESSAGE_SIZE];
};

PRINTF_LIKE(2, 3) void message_add(struct message *message, const char *format, ...);
PRINTF_LIKE(2, 0) void message_add_list(struct message *message, const char *format, va_list list);

/* Adds bytes as "A6 01 00". */
void message_add_hex(struct message *message, const uint8_t *bytes, size_t length);

/* Replaces the text and returns false, so that a failing function can end with it. */
PRINTF_LIKE(2, 3) bool message_fail(struct message *message, const char *format, ...);

/* Whether the bytes are well-formed UTF-8 without NUL. */
bool text_is_utf8(const char *bytes, size_t length);

/*
 * Replaces each byte of malformed UTF-8 and of control characters by '?', in place. Those that
 * turn the direction of text count as such.
 */
void text_clean(char *text);

/* Equality that ignores letter case, spaces, '-' and '_': "hdmi1" is "HDMI 1". */
bool text_alike(const char *a, const char *b);

/* Whether the text is alike to one of the words, which have a space between each two. */
bool text_is_among(const char *text, const char *words);

/* Whether `text` fits a pattern as docs/mappings.md defines it: wildcards, or version bounds. */
bool text_matches(const char *pattern, const char *text);

/* Whether the text is more to text_matches() than a name that stands for itself. */
bool text_is_pattern(const char *text);

/* A number that is never 0, and seldom the same for two texts. */
uint32_t text_digest(const char *text);

/* A whole decimal number with nothing around it. */
bool text_to_integer(const char *text, int64_t *number);

/*
 * Reads the number at the start of the text, in millionths, and gives what follows it, or NULL.
 * Floating-point arithmetic makes 57.99999999999999 of 58, so a number within a millionth of one
 * with three decimal places is that one. Nothing else is rounded. A comma is a decimal point only
 * before one or two digits, since 1,000 may be a thousand.
 */
const char *text_read_decimal(const char *text, int64_t *millionths);

/*
 * Hex bytes as people write them: "A6 01", "0xA6,0x01", "a6:01" or "A601". Fails on anything else,
 * and on more than `capacity` bytes.
 */
bool text_to_bytes(const char *text, uint8_t *bytes, size_t capacity, size_t *length);

/*
 * Finds what an unknown word most likely meant. Set `word`, then offer each candidate. From the
 * best to the worst, the word is another name of a candidate, a slip of the fingers, or a part of
 * it.
 */
struct suggestion {
    const char *word;
    const char *best; /* NULL until a candidate is near enough */
    size_t distance;
};

void suggestion_offer(struct suggestion *suggestion, const char *candidate);

/* Offers a candidate by what else people call it: `other_names` as for text_is_among(). */
void suggestion_offer_meaning(struct suggestion *suggestion, const char *candidate,
                              const char *other_names);

/* Adds `; did you mean "…"?` if there is a candidate to name. */
void suggestion_add_to(const struct suggestion *suggestion, struct message *message);

#endif
