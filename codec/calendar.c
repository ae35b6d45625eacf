#include "codec/calendar.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { DAYS_A_WEEK = 7 };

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

bool calendar_parse_time(const char *text, int32_t *minutes)
{
    int32_t hour;
    int32_t minute;

    if (!read_digits(&text, 1, 2, &hour) || !skip_one_of(&text, ":") ||
        !read_digits(&text, 2, 2, &minute))
        return false;
    *minutes = hour * 60 + minute;
    return hour < 24 && minute < 60 && (*text == '\0' || strcmp(text, ":00") == 0);
}

bool calendar_parse_date(const char *text, int32_t *date)
{
    struct calendar_date parts;

    if (!read_digits(&text, 4, 4, &parts.year) || !skip_one_of(&text, "-/") ||
        !read_digits(&text, 1, 2, &parts.month) || !skip_one_of(&text, "-/") ||
        !read_digits(&text, 1, 2, &parts.day))
        return false;
    *date = calendar_join_date(parts);
    return *text == '\0' && calendar_date_exists(*date);
}

/* Reads a day's name, or at least its first three letters, and the spaces after it. */
static bool read_day(const char **text, int32_t *day)
{
    size_t length = 0;
    while (isalpha((unsigned char)(*text)[length]))
        length++;

    for (*day = 0; length >= 3 && *day < DAYS_A_WEEK; ++*day) {
        if (strncasecmp(*text, day_names[*day], length) == 0) {
            *text += length + strspn(*text + length, " ");
            return true;
        }
    }
    return false;
}

bool calendar_parse_days(const char *text, int32_t *days)
{
    *days = 0;
    do {
        int32_t day;
        if (!read_day(&text, &day))
            return false;

        int32_t last = day;
        if (skip_one_of(&text, "-")) {
            text += strspn(text, " ");
            if (!read_day(&text, &last))
                return false;
        }
        for (*days |= 1 << last; day != last; day = (day + 1) % DAYS_A_WEEK)
            *days |= 1 << day;
        text += strspn(text, ", ");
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
