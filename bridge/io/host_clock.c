#include "bridge/io/host_clock.h"

#include <time.h>

#include "codec/calendar.h"

struct host_time host_clock_read(void)
{
    const time_t now = time(NULL);
    struct tm local;

    tzset(); /* localtime_r() need not notice that the zone has been changed */
    if (!localtime_r(&now, &local))
        return (struct host_time){0};

    const struct calendar_date date = {local.tm_year + 1900, local.tm_mon + 1, local.tm_mday};
    return (struct host_time){.date = calendar_join_date(date),
                              .seconds =
                                  (local.tm_hour * 60 + local.tm_min) * 60 + local.tm_sec % 60,
                              .utc_offset = (int32_t)local.tm_gmtoff};
}
