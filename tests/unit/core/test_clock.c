/* `now` and `sync_clock`. In Philips's manual, 87 reports hour and minute, and 86 sets them. */
#include "tests/support/core_rig.h"

#define AT(hour, minute, second) (((hour)*60 + (minute)) * 60 + (second))

static struct rig_display *add_synced(const char *time)
{
    struct rig_display *display = rig_add("philips-sicp-2");

    rig_set_host_time((struct host_time){20270410, AT(9, 30, 10), 3600});
    display->options.sync_clock = true;
    screen_reports(&display->screen, "87", time);
    screen_reports(&display->screen, "89", "89 00");
    screen_reports(&display->screen, "95", "95 0A 04 1B 14");
    screen_plays(&display->screen, "86", SCREEN_ALWAYS, "obey, ACK");
    return display;
}

static size_t count_corrections_at_start(void)
{
    rig_open();
    rig_pass(SECONDS(20));
    return record_count_sent("86") + record_count_sent("96");
}

static void now_is_the_hosts_time_when_the_frame_goes_out(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one("philips-sicp-2");

    assert_contains(rig_await(rig_set(a, "time=now"))->error, "clock is not set");
    rig_set_host_time((struct host_time){20270410, AT(19, 5, 30), 0});
    assert_string_equal(rig_await(rig_set(a, "date=now,time=NOW"))->values,
                        "date=2027-04-10,time=19:05");
    assert_int_equal(record_count_sent("96 0A 04 1B 14"), 1);
    assert_int_equal(record_count_sent("86 13 05"), 1);
}

static void only_a_clock_that_is_over_a_minute_out_is_corrected(void **state)
{
    (void)state;
    static const struct {
        const char *report;
        size_t corrections;
    } rows[] = {{"87 09 1E", 0}, {"87 09 1D", 0}, {"87 09 1F", 0},
                {"87 09 1C", 1}, {"87 09 20", 1}, {"87 15 1E", 1}};

    for (size_t i = 0; i < COUNT_OF(rows); i++, rig_reset()) {
        add_synced(rows[i].report);
        assert_int_equal(count_corrections_at_start(), rows[i].corrections);
        assert_int_equal(record_count_sent("86 09 1E"), rows[i].corrections);
    }
}

static void the_date_is_corrected_too_even_if_it_is_not_published(void **state)
{
    (void)state;
    static const char *const include[] = {"power"};
    struct rig_display *a = add_synced("87 09 1E");

    a->options.include = (struct name_patterns){include, COUNT_OF(include)};
    screen_reports(&a->screen, "95", "95 01 01 14 14");
    assert_int_equal(count_corrections_at_start(), 1);
    assert_int_equal(record_count_sent("96 0A 04 1B 14"), 1);
}

static void a_clock_that_has_lost_its_date_or_time_is_set(void **state)
{
    (void)state;
    screen_reports(&add_synced("87 09 1E")->screen, "95", "95 01 01 46 13");
    assert_int_equal(count_corrections_at_start(), 1);
    assert_int_equal(record_count_logged("date was out, and has been set to 2027-04-10"), 1);
    assert_int_equal(record_count_logged("time was out"), 0);

    rig_reset();
    add_synced("87 18 3C");
    assert_int_equal(count_corrections_at_start(), 1);
    assert_int_equal(record_count_sent("86 09 1E"), 1);
}

static void nothing_is_set_while_the_host_has_no_time_or_the_display_keeps_its_own(void **state)
{
    (void)state;
    screen_reports(&add_synced("87 01 00")->screen, "89", "89 01");
    assert_int_equal(count_corrections_at_start(), 0);

    rig_reset();
    add_synced("87 01 00");
    rig_set_host_time((struct host_time){19700101, AT(0, 0, 30), 0});
    assert_int_equal(count_corrections_at_start(), 0);
    rig_set_host_time((struct host_time){20270410, AT(9, 30, 0), 0});
    rig_pass(SECONDS(40));
    assert_int_equal(record_count_sent("86 09 1E"), 1);
}

static void it_is_corrected_after_a_start(void **state)
{
    (void)state;
    struct rig_display *a = add_synced("87 09 1E");

    assert_int_equal(count_corrections_at_start(), 0);
    assert_set(a, "power=OFF", "ok");
    screen_reports(&a->screen, "87", "87 00 00");
    assert_set(a, "power=ON", "ok");
    rig_pass(SECONDS(5));
    assert_int_equal(record_count_sent("86 09 1E"), 1);
}

static void it_follows_daylight_saving_time_even_in_standby(void **state)
{
    (void)state;
    for (int off = 0; off < 2; off++, rig_reset()) {
        struct rig_display *a = add_synced("87 09 1E");
        a->screen.standby = SCREEN_ANSWERS;
        screen_reports(&a->screen, "19", off ? "19 01" : "19 02");
        assert_int_equal(count_corrections_at_start(), 0);
        rig_set_host_time((struct host_time){20270410, AT(10, 30, 0), 7200});
        rig_pass(SECONDS(35));
        assert_int_equal(record_count_sent("86 0A 1E"), 1);
    }
}

static void a_display_without_a_clock_is_named_once(void **state)
{
    (void)state;
    add_synced("87 00 00");
    rig_add("agneovo")->options.sync_clock = true;
    rig_start();
    rig_pass(SECONDS(1000));
    assert_int_equal(record_count_logged("b: sync_clock does nothing"), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(now_is_the_hosts_time_when_the_frame_goes_out),
        RIG_TEST(only_a_clock_that_is_over_a_minute_out_is_corrected),
        RIG_TEST(the_date_is_corrected_too_even_if_it_is_not_published),
        RIG_TEST(a_clock_that_has_lost_its_date_or_time_is_set),
        RIG_TEST(nothing_is_set_while_the_host_has_no_time_or_the_display_keeps_its_own),
        RIG_TEST(it_is_corrected_after_a_start),
        RIG_TEST(it_follows_daylight_saving_time_even_in_standby),
        RIG_TEST(a_display_without_a_clock_is_named_once),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
