#include "base/text.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"

enum { SUGGESTION_LENGTH_MAX = 64, THOUSAND = 1000, BILLION = 1000000000 };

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

/* Whether it breaks a line, drives a terminal, or turns the direction of the text around it. */
static bool is_control(uint32_t character)
{
    static const uint32_t ranges[][2] = {
        {0x0000, 0x001F}, {0x007F, 0x009F}, {0x061C, 0x061C},
        {0x200E, 0x200F}, {0x2028, 0x202E}, {0x2066, 0x2069},
    };

    for (size_t i = 0; i < COUNT_OF(ranges) && character >= ranges[i][0]; i++)
        if (character <= ranges[i][1])
            return true;
    return false;
}

void text_clean(char *text)
{
    const size_t length = strlen(text);

    for (size_t at = 0; at < length;) {
        uint32_t character;
        const size_t size = decode_utf8(text + at, length - at, &character);
        if (size == 0 || is_control(character))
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
        char word[SUGGESTION_LENGTH_MAX + 1] = "";
        const size_t length = strcspn(words, " ");
        if (text_alike(text, memcpy(word, words, MIN(length, sizeof word - 1))))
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
    const char *at = *text + strcspn(*text, DIGITS);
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

/* Reads a number without a sign, and drops what is finer than a billionth. */
static const char *read_billionths(const char *text, int64_t *billionths)
{
    if (!isdigit((unsigned char)*text))
        return NULL;

    for (*billionths = 0; isdigit((unsigned char)*text); text++) {
        if (*billionths / BILLION > INT32_MAX / 10)
            return NULL;
        *billionths = *billionths * 10 + (int64_t)(*text - '0') * BILLION;
    }

    const size_t after_comma = *text == ',' ? strspn(text + 1, DIGITS) : 0;
    if (*text == '.' || after_comma == 1 || after_comma == 2)
        for (int64_t worth = BILLION / 10; isdigit((unsigned char)*++text); worth /= 10)
            *billionths += (*text - '0') * worth;

    /* Programs print what should have been 0 as 5.5e-17. */
    if (lower(text[0]) == 'e' && text[1] == '-' && isdigit((unsigned char)text[2])) {
        for (long places = strtol(text + 2, NULL, 10); places > 0 && *billionths > 0; places--)
            *billionths /= 10;
        text += 2 + strspn(text + 2, DIGITS);
    }
    return text;
}

const char *text_read_decimal(const char *text, int64_t *millionths)
{
    int64_t billionths;
    const char *rest = read_billionths(text + (*text == '-' || *text == '+'), &billionths);

    if (!rest)
        return NULL;

    const int64_t of_three_places = (billionths + MILLION / 2) / MILLION * MILLION;
    if (llabs(billionths - of_three_places) <= THOUSAND)
        billionths = of_three_places;
    *millionths = (*text == '-' ? -billionths : billionths) / THOUSAND;
    return billionths % THOUSAND == 0 && billionths / BILLION <= INT32_MAX ? rest : NULL;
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
 * long. It stops counting once there are surely more than `limit`.
 */
static size_t count_slips(const char *a, const char *b, size_t limit)
{
    const size_t a_length = strlen(a);
    const size_t b_length = strlen(b);

    if (a_length > b_length + limit || b_length > a_length + limit)
        return limit + 1;

    size_t rows[3][SUGGESTION_LENGTH_MAX + 1] = {0};
    for (size_t j = 0; j <= b_length; j++)
        rows[0][j] = j;
    for (size_t i = 1; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i - 1) % 3];
        size_t fewest = row[0] = i;
        for (size_t j = 1; j <= b_length; j++) {
            const size_t change = lower(a[i - 1]) == lower(b[j - 1]) ? 0 : i + j == 2 ? 2 : 1;
            row[j] = MIN(above[j - 1] + change, MIN(above[j], row[j - 1]) + 1);
            if (i > 1 && j > 1 && lower(a[i - 1]) == lower(b[j - 2]) &&
                lower(a[i - 2]) == lower(b[j - 1]))
                row[j] = MIN(row[j], rows[(i - 2) % 3][j - 2] + 1);
            fewest = MIN(fewest, row[j]);
        }
        if (fewest > limit + 1) /* a swap, which reaches back two rows, can win only one back */
            return fewest;
    }
    return rows[a_length % 3][b_length];
}

/*
 * Whether it starts the candidate, as "bri" does, or is its end, as "format" in
 * "picture_format".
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
    const size_t slips = text_alike(word, candidate) ? 0 : count_slips(word, candidate, slips_max);
    if (slips <= slips_max)
        keep_if_nearer(suggestion, candidate, slips);
    else if (is_part_of(word, candidate))
        keep_if_nearer(suggestion, candidate, slips_max + strlen(candidate) - length);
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

uint32_t text_digest(const char *text)
{
    uint32_t digest = 1;

    for (; *text; text++)
        digest = digest * 131 + (uint8_t)*text;
    return digest ? digest : 1;
}
