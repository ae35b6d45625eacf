/* When a profile is in force. The clock is set in UTC, which is 1 h behind, or 2 h in summer. */
#include "bridge/site/plan.h"
#include "tests/support/shop.h"

#include <time.h>

#define VOLUMES "profiles: {low: {volume: 1}, high: {volume: 2}, other: {volume: 3}}\n"
#define TIMED(lines) VOLUMES SHOP_DISPLAY("poll: {fast: 60}, profile: low, timetable: [" lines "]")
#define DAYTIME TIMED("{profile: high, from: '08:00', to: '20:00'}")

static struct fake_bridge *start_at(const char *utc, const char *config)
{
    shop_screen();
    shop_set_clock(utc);
    return shop_start(config);
}

static void jump_to(const char *utc)
{
    shop_set_clock(utc);
    fake_pass(SECONDS(15));
}

static void our_calendar_is_the_c_librarys(void **state)
{
    (void)state;
    const int64_t end = sizeof(time_t) > sizeof(int32_t) ? 4200000000 : INT32_MAX;

    for (int64_t at = 1767225600; at < end; at += 86400 + 61) {
        const time_t unix_time = (time_t)at;
        struct tm utc;
        gmtime_r(&unix_time, &utc);
        const struct host_time time = {(utc.tm_year + 1900) * 10000 + (utc.tm_mon + 1) * 100 +
                                           utc.tm_mday,
                                       (utc.tm_hour * 60 + utc.tm_min) * 60 + utc.tm_sec, 3600};
        assert_int_equal(host_time_to_unix(time), unix_time - 3600);
        assert_int_equal(local_minute_date(local_minute_of(time)), time.date);
        assert_int_equal(local_minute_weekday(local_minute_of(time)), 1 << (utc.tm_wday + 6) % 7);
    }
}

static void it_changes_on_the_minute(void **state)
{
    (void)state;
    start_at("2026-12-21 06:59", DAYTIME);
    fake_pass(SECONDS(29));
    assert_shows("a/volume", "1");
    fake_pass(SECONDS(2) + 200);
    assert_shows("a/volume", "2");
    assert_shows("a/profile", "high");
    assert_int_equal(record_count_logged("profile high: setting volume=2, since the timetable"), 1);
}

static void the_last_line_that_fits_wins_and_may_pass_midnight(void **state)
{
    static const char *const rows[][2] = {
        {"2026-12-19 16:59", "low"},  {"2026-12-19 17:00", "high"}, /* a Saturday */
        {"2026-12-20 00:59", "high"}, {"2026-12-20 01:00", "low"},    {"2026-12-20 17:00", "low"},
        {"2026-12-25 22:59", "low"},  {"2026-12-25 23:00", "other"},  {"2026-12-26 22:59", "other"},
        {"2026-12-26 23:00", "high"}, {"2027-01-01 00:00", "manual"},
    };

    (void)state;
    start_at("2026-12-19 12:00",
             TIMED("{profile: high, days: Sat, from: '18:00', to: '02:00'},"
                   "{profile: other, dates: [2026-12-26]},"
                   "{profile: manual, dates: 2026-12-31, from: 11pm, to: 3am}"));
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        jump_to(rows[i][0]);
        EXPECT(strcmp(fake_retained("sicp2mqtt/a/profile"), rows[i][1]) == 0, "at %s", rows[i][0]);
    }
}

static void midnight_is_no_change(void **state)
{
    (void)state;
    start_at("2026-12-21 22:55", TIMED("{profile: high, days: Mon}, {profile: high, days: Tue}"));
    fake_set("a/volume", "40");
    fake_pass(MINUTES(10));
    assert_shows("a/volume", "40");
}

static void a_change_ends_a_choice_and_what_people_did(void **state)
{
    (void)state;
    start_at("2026-12-21 18:55", DAYTIME);
    fake_set("a/profile", "manual");
    fake_set("a/volume", "40");
    fake_pass(MINUTES(4));
    assert_shows("a/profile", "manual");
    fake_pass(MINUTES(1));
    assert_shows("a/profile", "low");
    assert_shows("a/volume", "1");
}

static void a_change_in_the_hour_that_spring_skips_comes_at_its_end(void **state)
{
    (void)state;
    start_at("2027-03-28 00:58", TIMED("{profile: high, from: '02:30', to: '04:00'}"));
    fake_pass(SECONDS(85));
    assert_shows("a/volume", "1");
    fake_pass(SECONDS(10));
    assert_shows("a/volume", "2");
    fake_pass(HOURS(1));
    assert_shows("a/volume", "1");
}

static void one_in_the_hour_that_autumn_repeats_comes_once(void **state)
{
    static const char config[] = TIMED("{profile: high, from: '02:30', to: '04:00'}");

    (void)state;
    struct fake_bridge *bridge = start_at("2026-10-25 00:28", config);
    shop_take_sets();
    fake_pass(MINUTES(40));
    fake_bridge_stop(bridge);
    shop_start(config);
    fake_pass(MINUTES(110));
    assert_shows("a/volume", "2");
    assert_int_equal(shop_take_sets(), 1);
    fake_pass(MINUTES(2));
    assert_shows("a/volume", "1");
}

static void a_clock_that_jumps_is_followed_but_not_one_that_slips(void **state)
{
    (void)state;
    start_at("2026-12-21 07:00", DAYTIME);
    shop_take_sets();
    jump_to("2026-12-21 06:59");
    fake_pass(MINUTES(2));
    assert_int_equal(shop_take_sets(), 0);

    jump_to("2026-12-21 06:30");
    assert_shows("a/volume", "1");
    jump_to("2031-05-05 10:00");
    assert_shows("a/volume", "2");

    /* Back from the future, the next change is no longer years away. */
    jump_to("2026-12-21 10:00");
    fake_set("a/volume", "40");
    jump_to("2026-12-22 10:00");
    assert_shows("a/volume", "2");
}

static void it_does_nothing_while_the_clock_is_unset(void **state)
{
    (void)state;
    start_at(NULL, DAYTIME);
    fake_pass(MINUTES(5));
    assert_int_equal(shop_take_sets(), 0);
    assert_shows("a/profile", "manual");

    jump_to("2026-12-21 20:00");
    assert_shows("a/volume", "1");
    jump_to(NULL);
    assert_shows("a/profile", "low");
}

static void a_restart_catches_up_even_on_the_same_profile(void **state)
{
    (void)state;
    struct fake_bridge *bridge = start_at("2026-12-21 12:00", DAYTIME);
    fake_set("a/profile", "other");
    fake_bridge_stop(bridge);

    shop_set_clock("2026-12-21 18:00");
    bridge = shop_start(DAYTIME);
    assert_shows("a/profile", "other");
    fake_bridge_stop(bridge);

    shop_set_clock("2026-12-22 12:00");
    shop_start(DAYTIME);
    assert_shows("a/profile", "high");
    assert_shows("a/volume", "2");
}

static void a_reload_takes_the_new_hours(void **state)
{
    (void)state;
    struct fake_bridge *bridge = start_at("2026-12-21 18:55", DAYTIME);
    fake_set("a/volume", "40");

    fake_bridge_reload(bridge, TIMED("{profile: high, from: '08:00', to: '22:00'}"));
    fake_pass(MINUTES(10));
    assert_shows("a/volume", "40");
    fake_bridge_reload(bridge, DAYTIME);
    fake_pass(SECONDS(5));
    assert_shows("a/volume", "1");
}

static void it_needs_no_broker(void **state)
{
    (void)state;
    fake_broker.is_down = true;
    struct screen *a = shop_screen();
    shop_set_clock("2026-12-21 18:55");
    struct fake_bridge *bridge = shop_start(DAYTIME);
    assert_int_equal(record_count_sent(SET_VOLUME " 02"), 1);

    shop_turn_volume(a, 40);
    fake_pass(SECONDS(90));
    fake_bridge_reload(bridge, DAYTIME);
    fake_pass(MINUTES(5));
    assert_int_equal(record_count_sent(SET_VOLUME " 01"), 1);
    assert_int_equal(shop_take_sets(), 2);
}

static void a_broker_that_comes_late_gives_back_the_choice(void **state)
{
    (void)state;
    struct fake_bridge *bridge = start_at("2026-12-21 12:00", DAYTIME);
    fake_set("a/profile", "other");
    fake_bridge_stop(bridge);

    fake_broker.is_down = true;
    shop_start(DAYTIME);
    fake_broker.is_down = false;
    fake_pass(MINUTES(2));
    assert_shows("a/profile", "other");
    assert_shows("a/volume", "3");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FAKE_TEST(our_calendar_is_the_c_librarys),
        FAKE_TEST(it_changes_on_the_minute),
        FAKE_TEST(the_last_line_that_fits_wins_and_may_pass_midnight),
        FAKE_TEST(midnight_is_no_change),
        FAKE_TEST(a_change_ends_a_choice_and_what_people_did),
        FAKE_TEST(a_change_in_the_hour_that_spring_skips_comes_at_its_end),
        FAKE_TEST(one_in_the_hour_that_autumn_repeats_comes_once),
        FAKE_TEST(a_clock_that_jumps_is_followed_but_not_one_that_slips),
        FAKE_TEST(it_does_nothing_while_the_clock_is_unset),
        FAKE_TEST(a_restart_catches_up_even_on_the_same_profile),
        FAKE_TEST(a_reload_takes_the_new_hours),
        FAKE_TEST(it_needs_no_broker),
        FAKE_TEST(a_broker_that_comes_late_gives_back_the_choice),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
