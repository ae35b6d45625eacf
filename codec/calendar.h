/*
 * Times, dates and weekdays as text, for value.c.
 *
 * A time is minutes since midnight, a date is YYYYMMDD, and weekdays are a mask with Monday lowest.
 */
#ifndef CODEC_CALENDAR_H
#define CODEC_CALENDAR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    CALENDAR_MINUTES_A_DAY = 24 * 60,
    CALENDAR_EVERY_DAY = 0x7F,
};

struct calendar_date {
    int32_t year;
    int32_t month;
    int32_t day;
};

struct calendar_date calendar_split_date(int32_t date);

/* Month and day must be below 100. */
int32_t calendar_join_date(struct calendar_date date);
bool calendar_date_exists(int32_t date);

/* "7:30", "07:30:00", "19h30", "7:30 pm", "7pm" or "noon". */
bool calendar_parse_time(const char *text, int32_t *minutes);

/* "2026-01-31", "2026/1/31" or "31 Jan 2026". A form such as 01/02/2026 is ambiguous, and fails. */
bool calendar_parse_date(const char *text, int32_t *date);

/* "Mon,Tue", "monday friday", "Mon-Fri", "daily", "weekdays" or "weekends". */
bool calendar_parse_days(const char *text, int32_t *days);
void calendar_format_days(int32_t days, char *text, size_t size);

#endif
