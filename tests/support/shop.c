#include "tests/support/shop.h"

#include <stdlib.h>
#include <time.h>

#include "bridge/io/host_clock.h"
#include "bridge/io/wake.h"

static time_t clock_set_to;
static millis clock_set_at;

/* In place of bridge/io/host_clock.c, as fake_loop.h explains. The C library knows the zone. */
struct host_time host_clock_read(void)
{
    const time_t now = clock_set_to + (time_t)((fake_now() - clock_set_at) / 1000);
    struct tm local;

    assert_non_null(localtime_r(&now, &local));
    return (struct host_time){.date = (local.tm_year + 1900) * 10000 + (local.tm_mon + 1) * 100 +
                                      local.tm_mday,
                              .seconds = (local.tm_hour * 60 + local.tm_min) * 60 + local.tm_sec,
                              .utc_offset = (int32_t)local.tm_gmtoff};
}

/* In place of bridge/io/wake.c: no packet leaves the test. */
void wake_send(uv_loop_t *loop, const struct wake_address *address)
{
    (void)loop, (void)address;
}

void shop_set_clock(const char *utc)
{
    struct tm parts = {0};

    assert_non_null(strptime(utc ? utc : "1970-01-01 12:00", "%Y-%m-%d %H:%M", &parts));
    setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", 1);
    tzset();
    clock_set_to = timegm(&parts);
    clock_set_at = fake_now();
}

struct screen *shop_screen(void)
{
    struct screen *screen = fake_screen("a", "philips-sicp-1.88");

    screen->reply_ms = 40;
    shop_set_clock(NULL);
    return screen;
}

struct fake_bridge *shop_start(const char *config)
{
    struct fake_bridge *bridge = fake_bridge_start(config);

    fake_pass(SECONDS(30));
    return bridge;
}

void shop_turn_volume(struct screen *screen, unsigned volume)
{
    struct message report = {0};

    message_add(&report, "45 %02X 1E", volume);
    screen_reports(screen, "45", report.text);
}

void shop_switch(struct screen *screen, bool on)
{
    screen_reports(screen, "19", on ? "19 02" : "19 01");
}

size_t shop_take_sets(void)
{
    const size_t count =
        record_count_sent(SET_POWER) + record_count_sent(SET_INPUT) + record_count_sent(SET_VOLUME);

    record_forget_sent();
    return count;
}
