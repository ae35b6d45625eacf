/* The host's local time, which the core's owner reads for it. */
#ifndef BRIDGE_CORE_HOST_TIME_H
#define BRIDGE_CORE_HOST_TIME_H

#include <stdbool.h>
#include <stdint.h>

/* The settings that make up a display's clock. */
#define SETTING_CLOCK_TIME "time"
#define SETTING_CLOCK_DATE "date"
#define SETTING_CLOCK_SYNC "time_sync"

struct host_time {
    int32_t date;       /* YYYYMMDD */
    int32_t seconds;    /* since midnight */
    int32_t utc_offset; /* in seconds; changes with daylight saving time */
};

typedef struct host_time host_clock(void);

/* A clock that shows a year before this program's is plainly unset. */
static inline bool host_time_is_set(struct host_time time)
{
    enum { EARLIEST_DATE = 20260101 };

    return time.date >= EARLIEST_DATE;
}

#endif
