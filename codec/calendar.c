#include "codec/calendar.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"

enum { DAYS_A_WEEK = 7, MONTHS_A_YEAR = 12, MONDAY_TO_FRIDAY = 0x1F };

static const char *const day_names[DAYS_A_WEEK] = {"Monday", "Tuesday",  "Wednesday", "Thursday",
                                                   "Friday", "Saturday", "Sunday"};

struct calendar_date calendar_split_date(int32_t date)
{
    return (struct calendar_date){date / 10000, date / 100 % 100, date % 100};
}

int32_t calendar_join_date(struct calendar_date date)
{
    return date.year * 10000 + date.month * 100 + date.day;
}

bool calendar_date_exists(int32_t date)
{
    static const int32_t lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    const struct calendar_date parts = calendar_split_date(date);
    const bool leap = parts.year % 4 == 0 && (parts.year % 100 != 0 || parts.year % 400 == 0);

    return parts.month >= 1 && parts.month <= 12 && parts.day >= 1 &&
           parts.day <= lengths[parts.month - 1] + (leap && parts.month == 2);
}

/* Reads `fewest` to `most` digits and moves past them. */
static bool read_digits(const char **text, size_t fewest, size_t most, int32_t *number)
{
    size_t count = 0;

    for (*number = 0; count < most && isdigit((unsigned char)**text); count++)
        *number = *number * 10 + (*(*text)++ - '0');
    return count >= fewest;
}

/* Moves past the next character if it is one of `characters`. */
static bool skip_one_of(const char **text, const char *characters)
{
    const bool found = **text != '\0' && strchr(characters, **text);
    *text += found;
    return found;
}

/* Moves past the word, in any letter case, unless more letters follow it. */
static bool skip_word(const char **text, const char *word)
{
    const size_t length = strlen(word);
    const bool found =
        strncasecmp(*text, word, length) == 0 &&
        !(isalpha((unsigned char)word[length - 1]) && isalpha((unsigned char)(*text)[length]));
    *text += found ? length : 0;
    return found;
}

/* Clocks and spreadsheets put a no-break space, or a narrow one, before PM. */
static void skip_spaces(const char **text)
{
    while (skip_one_of(text, " ") || skip_word(text, NO_BREAK_SPACE) ||
           skip_word(text, "\xE2\x80\xAF"))
        continue;
}

/* Reads one of the names, or at least its first three letters, and the spaces after it. */
static bool read_name(const char **text, const char *const *names, int32_t count, int32_t *position)
{
    size_t length = 0;
    while (isalpha((unsigned char)(*text)[length]))
        length++;

    for (*position = 0; length >= 3 && *position < count; ++*position) {
        if (strncasecmp(*text, names[*position], length) == 0) {
            *text += length;
            skip_one_of(text, ".");
            skip_spaces(text);
            return true;
        }
    }
    return false;
}

bool calendar_parse_time(const char *text, int32_t *minutes)
{
    int32_t hour;
    int32_t minute = 0;

    *minutes = text_alike(text, "midnight") ? 0 : CALENDAR_MINUTES_A_DAY / 2;
    if (text_is_among(text, "midnight noon midday"))
        return true;
    if (!read_digits(&text, 1, 2, &hour))
        return false;

    /* Without am or pm, 7 may be either, and 7.25 may be a quarter past. */
    const bool plainly_a_time = *text == ':' || *text == 'h';
    if (skip_one_of(&text, ":.h") && (!read_digits(&text, 2, 2, &minute) || minute >= 60))
        return false;
    skip_word(&text, ":00");
    skip_spaces(&text);

    const bool pm = text_is_among(text, "pm p.m.");
    if (pm || text_is_among(text, "am a.m.")) {
        *minutes = (hour % 12 + (pm ? 12 : 0)) * 60 + minute;
        return hour >= 1 && hour <= 12;
    }
    *minutes = hour * 60 + minute;
    return plainly_a_time && hour < 24 && *text == '\0';
}

static bool read_month_name(const char **text, int32_t *month)
{
    static const char *const names[MONTHS_A_YEAR] = {
        "January", "February", "March",     "April",   "May",      "June",
        "July",    "August",   "September", "October", "November", "December"};
    const bool found = read_name(text, names, MONTHS_A_YEAR, month);

    ++*month;
    return found;
}

static bool parse_year_first(const char *text, struct calendar_date *date)
{
    return read_digits(&text, 4, 4, &date->year) && skip_one_of(&text, "-/.") &&
           read_digits(&text, 1, 2, &date->month) && skip_one_of(&text, "-/.") &&
           read_digits(&text, 1, 2, &date->day) && *text == '\0';
}

static bool parse_with_month_name(const char *text, struct calendar_date *date)
{
    const bool month_first = read_month_name(&text, &date->month);

    if (!read_digits(&text, 1, 2, &date->day) || !skip_one_of(&text, " -.,"))
        return false;
    skip_spaces(&text);
    if (!month_first && !read_month_name(&text, &date->month))
        return false;
    skip_one_of(&text, "-");
    return read_digits(&text, 4, 4, &date->year) && *text == '\0';
}

bool calendar_parse_date(const char *text, int32_t *date)
{
    struct calendar_date parts;

    if (!parse_year_first(text, &parts) && !parse_with_month_name(text, &parts))
        return false;
    *date = calendar_join_date(parts);
    return calendar_date_exists(*date);
}

/* Adds a word for several days, a day, or a range of days. */
static bool read_days(const char **text, int32_t *days)
{
    static const struct {
        const char *word;
        int32_t days;
    } words[] = {
        {"daily", CALENDAR_EVERY_DAY},
        {"every day", CALENDAR_EVERY_DAY},
        {"everyday", CALENDAR_EVERY_DAY},
        {"all", CALENDAR_EVERY_DAY},
        {"weekdays", MONDAY_TO_FRIDAY},
        {"workdays", MONDAY_TO_FRIDAY},
        {"weekends", CALENDAR_EVERY_DAY & ~MONDAY_TO_FRIDAY},
        {"weekend", CALENDAR_EVERY_DAY & ~MONDAY_TO_FRIDAY},
    };
    int32_t day;

    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (skip_word(text, words[i].word)) {
            *days |= words[i].days;
            return true;
        }
    }
    if (!read_name(text, day_names, DAYS_A_WEEK, &day))
        return false;

    int32_t last = day;
    if (skip_one_of(text, "-") || skip_word(text, "–") || skip_word(text, "to")) {
        skip_spaces(text);
        if (!read_name(text, day_names, DAYS_A_WEEK, &last))
            return false;
    }
    for (*days |= 1 << last; day != last; day = (day + 1) % DAYS_A_WEEK)
        *days |= 1 << day;
    return true;
}

bool calendar_parse_days(const char *text, int32_t *days)
{
    *days = 0;
    do {
        if (!read_days(&text, days))
            return false;
        while (skip_one_of(&text, ",;/&+ ") || skip_word(&text, "and"))
            continue;
    } while (*text != '\0');
    return true;
}

void calendar_format_days(int32_t days, char *text, size_t size)
{
    text[0] = '\0';
    for (int32_t day = 0; day < DAYS_A_WEEK; day++) {
        const size_t used = strlen(text);
        if (days & (1 << day))
            snprintf(text + used, size - used, "%s%.3s", used ? "," : "", day_names[day]);
    }
}
