#include "base/text.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { SUGGESTION_LENGTH_MAX = 64 };

static int lower(char c)
{
    return tolower((unsigned char)c);
}

void message_add_list(struct message *message, const char *format, va_list list)
{
    const size_t used = strlen(message->text);
    (void)vsnprintf(message->text + used, sizeof message->text - used, format, list);
    text_clean(message->text + used);
}

void message_add(struct message *message, const char *format, ...)
{
    va_list list;
    va_start(list, format);
    message_add_list(message, format, list);
    va_end(list);
}

void message_add_hex(struct message *message, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++)
        message_add(message, i == 0 ? "%02X" : " %02X", bytes[i]);
}

bool message_fail(struct message *message, const char *format, ...)
{
    struct message fresh = {0}; /* an argument may be the old text */
    va_list list;
    va_start(list, format);
    message_add_list(&fresh, format, list);
    va_end(list);
    *message = fresh;
    return false;
}

/* Decodes one character and returns its length, or 0 if it is malformed. */
static size_t decode_utf8(const char *bytes, size_t length, uint32_t *character)
{
    static const uint32_t lowest[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t lead = (uint8_t)bytes[0];

    *character = lead;
    if (lead < 0x80)
        return 1;
    if (lead < 0xC0 || lead >= 0xF8)
        return 0;

    const size_t size = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (size > length)
        return 0;
    *character = lead & (0x7FU >> size);
    for (size_t i = 1; i < size; i++) {
        if (((uint8_t)bytes[i] & 0xC0) != 0x80)
            return 0;
        *character = *character << 6 | ((uint8_t)bytes[i] & 0x3FU);
    }
    const bool surrogate = *character >= 0xD800 && *character <= 0xDFFF;
    return *character < lowest[size] || *character > 0x10FFFF || surrogate ? 0 : size;
}

bool text_is_utf8(const char *bytes, size_t length)
{
    for (size_t at = 0; at < length;) {
        uint32_t character;
        const size_t size = decode_utf8(bytes + at, length - at, &character);
        if (size == 0 || character == 0)
            return false;
        at += size;
    }
    return true;
}

void text_clean(char *text)
{
    const size_t length = strlen(text);

    for (size_t at = 0; at < length;) {
        uint32_t character;
        const size_t size = decode_utf8(text + at, length - at, &character);
        const bool control = character < 0x20 || (character >= 0x7F && character < 0xA0);
        if (size == 0 || control)
            text[at++] = '?';
        else
            at += size;
    }
}

static const char *skip_separators(const char *text)
{
    for (;; text += strlen(NO_BREAK_SPACE)) {
        text += strspn(text, " -_");
        if (strncmp(text, NO_BREAK_SPACE, strlen(NO_BREAK_SPACE)) != 0)
            return text;
    }
}

bool text_alike(const char *a, const char *b)
{
    for (;; a++, b++) {
        a = skip_separators(a);
        b = skip_separators(b);
        if (lower(*a) != lower(*b))
            return false;
        if (*a == '\0')
            return true;
    }
}

bool text_is_among(const char *text, const char *words)
{
    while (*words) {
        char word[SUGGESTION_LENGTH_MAX + 1];
        const size_t length = strcspn(words, " ");
        snprintf(word, sizeof word, "%.*s", (int)length, words);
        if (text_alike(text, word))
            return true;
        words += length + strspn(words + length, " ");
    }
    return false;
}

/* Matches the pattern up to its first '|'. Only the last '*' is backtracked to, which suffices. */
static bool fits_wildcards(const char *pattern, const char *text)
{
    const char *end = pattern + strcspn(pattern, "|");
    const char *after_star = NULL;
    const char *resume = NULL;

    while (*text) {
        if (pattern < end && *pattern == '*') {
            after_star = ++pattern;
            resume = text;
        } else if (pattern < end && (*pattern == '?' || lower(*pattern) == lower(*text))) {
            pattern++;
            text++;
        } else if (after_star) {
            pattern = after_star;
            text = ++resume;
        } else {
            return false;
        }
    }
    return pattern + strspn(pattern, "*") == end;
}

/* Reads the first number in the text, in hundredths: SICP 2.1 comes after 2.09. */
static bool read_version(const char **text, uint32_t *version)
{
    const char *at = *text + strcspn(*text, "0123456789");
    if (*at == '\0')
        return false;

    for (*version = 0; isdigit((unsigned char)*at); at++)
        *version = MIN(*version * 10 + (uint32_t)(*at - '0') * 100, UINT32_MAX / 16);
    if (*at == '.')
        for (uint32_t worth = 10; isdigit((unsigned char)*++at); worth /= 10)
            *version += (uint32_t)(*at - '0') * worth;
    *text = at;
    return true;
}

static bool fits_bounds(const char *pattern, const char *text)
{
    uint32_t version;
    if (!read_version(&text, &version))
        return false;

    while (*pattern == '<' || *pattern == '>') {
        const bool below = *pattern == '<';
        const bool or_equal = pattern[1] == '=';
        uint32_t bound;
        if (!read_version(&pattern, &bound))
            return false;
        if (version == bound ? !or_equal : (version < bound) != below)
            return false;
        pattern += strspn(pattern, " ");
    }
    return true;
}

bool text_matches(const char *pattern, const char *text)
{
    const bool negated = *pattern == '!';

    for (pattern += negated; pattern; pattern = strchr(pattern, '|')) {
        pattern += *pattern == '|';
        const bool bounds = *pattern == '<' || *pattern == '>';
        if (bounds ? fits_bounds(pattern, text) : fits_wildcards(pattern, text))
            return !negated;
    }
    return negated;
}

bool text_is_pattern(const char *text)
{
    return strpbrk(text, "*?|!") != NULL;
}

bool text_to_integer(const char *text, int64_t *number)
{
    if (!isdigit((unsigned char)text[*text == '-' || *text == '+']))
        return false;

    char *end;
    errno = 0;
    *number = strtoll(text, &end, 10);
    return errno == 0 && *end == '\0';
}

const char *text_read_decimal(const char *text, int64_t *millionths)
{
    const int64_t sign = *text == '-' ? -1 : 1;

    text += *text == '-' || *text == '+';
    if (!isdigit((unsigned char)*text))
        return NULL;

    int64_t whole = 0;
    for (; isdigit((unsigned char)*text); text++) {
        whole = whole * 10 + (*text - '0');
        if (whole > INT32_MAX)
            return NULL;
    }

    const size_t after_comma = *text == ',' ? strspn(text + 1, "0123456789") : 0;
    int64_t fraction = 0;
    if (*text == '.' || after_comma == 1 || after_comma == 2) {
        for (int64_t worth = MILLION / 10; isdigit((unsigned char)*++text); worth /= 10) {
            if (worth == 0 && *text != '0')
                return NULL;
            fraction += (*text - '0') * worth;
        }
    }
    *millionths = sign * (whole * MILLION + fraction);
    return text;
}

bool text_to_bytes(const char *text, uint8_t *bytes, size_t capacity, size_t *length)
{
    for (*length = 0;; text += 2) {
        text += strspn(text, " \t\r\n,:-");
        if (*text == '\0')
            return true;
        if (text[0] == '0' && lower(text[1]) == 'x')
            text += 2;
        if (!isxdigit((unsigned char)text[0]) || !isxdigit((unsigned char)text[1]) ||
            *length == capacity)
            return false;
        const char pair[] = {text[0], text[1], '\0'};
        bytes[(*length)++] = (uint8_t)strtoul(pair, NULL, 16);
    }
}

/*
 * The slips between two words: a letter added, dropped or changed, or two swapped. A changed first
 * letter counts twice, as it mostly makes another word. Both are at most SUGGESTION_LENGTH_MAX
 * long.
 */
static size_t count_slips(const char *a, const char *b)
{
    const size_t a_length = strlen(a);
    const size_t b_length = strlen(b);
    size_t rows[3][SUGGESTION_LENGTH_MAX + 1] = {0};

    for (size_t j = 0; j <= b_length; j++)
        rows[0][j] = j;
    for (size_t i = 1; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i - 1) % 3];
        row[0] = i;
        for (size_t j = 1; j <= b_length; j++) {
            const size_t change = lower(a[i - 1]) == lower(b[j - 1]) ? 0 : i + j == 2 ? 2 : 1;
            row[j] = MIN(above[j - 1] + change, MIN(above[j], row[j - 1]) + 1);
            if (i > 1 && j > 1 && lower(a[i - 1]) == lower(b[j - 2]) &&
                lower(a[i - 2]) == lower(b[j - 1]))
                row[j] = MIN(row[j], rows[(i - 2) % 3][j - 2] + 1);
        }
    }
    return rows[a_length % 3][b_length];
}

/* Whether it starts the candidate, as "bri" does, or is its end, as "format" in "picture_format".
 */
static bool is_part_of(const char *word, const char *candidate)
{
    const size_t length = strlen(word);

    if (length < 3 || length >= strlen(candidate))
        return false;

    const char *end = candidate + strlen(candidate) - length;
    return strncasecmp(word, candidate, length) == 0 ||
           (strchr("_-", end[-1]) && strcasecmp(word, end) == 0);
}

static void keep_if_nearer(struct suggestion *suggestion, const char *candidate, size_t distance)
{
    if (!suggestion->best || distance < suggestion->distance) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

void suggestion_offer(struct suggestion *suggestion, const char *candidate)
{
    const char *word = suggestion->word;
    const size_t length = strlen(word);
    if (length > SUGGESTION_LENGTH_MAX || strlen(candidate) > SUGGESTION_LENGTH_MAX)
        return;

    const size_t slips_max = length < 3 ? 0 : length < 8 ? 1 : 2;
    const size_t slips = text_alike(word, candidate) ? 0 : count_slips(word, candidate);
    if (slips <= slips_max)
        keep_if_nearer(suggestion, candidate, slips);
    else if (is_part_of(word, candidate))
        keep_if_nearer(suggestion, candidate, slips_max + slips);
}

void suggestion_offer_meaning(struct suggestion *suggestion, const char *candidate,
                              const char *other_names)
{
    if (text_is_among(suggestion->word, other_names))
        keep_if_nearer(suggestion, candidate, 0);
}

void suggestion_add_to(const struct suggestion *suggestion, struct message *message)
{
    if (suggestion->best)
        message_add(message, "; did you mean \"%s\"?", suggestion->best);
}
