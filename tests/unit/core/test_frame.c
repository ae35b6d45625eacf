/* What goes into a frame beside the value asked for, and what must happen before it (rule 5). */
#include "bridge/core/exchange.h"
#include "tests/support/core_rig.h"

#define PHILIPS "philips-sicp-1.88"

static void what_follows_a_change_of_input_waits_until_it_shows(void **state)
{
    (void)state;
    for (millis switch_ms = 1000; switch_ms <= 4000; switch_ms += 3000) {
        for (int together = 0; together < 2; together++, rig_reset()) {
            struct rig_display *a = rig_start_one(PHILIPS);
            screen_plays(&a->screen, "AC", 1, "ACK");

            const struct rig_result *result =
                rig_set(a, together ? "input=HDMI 2,brightness=30" : "input=HDMI 2");
            result = together ? result : rig_set(a, "brightness=30");
            rig_pass(switch_ms);
            assert_int_equal(record_count_sent("32"), 0);
            screen_reports(&a->screen, "AD", "AD 06 00 01 00");
            screen_reports(&a->screen, "33", "33 50 01 02 03 04 05 03");

            const millis shown_at = rig_now();
            assert_ends(result, "ok");
            assert_in_range(result->at - shown_at, 0, 300);
            assert_int_equal(record_count_sent("32 1E 01 02 03 04 05 03"), 1);
            rig_pass(SECONDS(10));
            assert_value(a, "contrast", "2");
            assert_int_equal(record_events(&a->topics, "input"), 2);
            assert_int_equal(display_diagnostics(a->display)->ignored_sets, 0);
        }
    }
}

static void an_input_that_never_shows_stops_the_rest_of_its_message(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "AC", 1, "ACK");
    const struct rig_result *result = rig_set(a, "input=HDMI 2,brightness=30");
    assert_ends(result, "rejected");
    assert_string_equal(result->failed, "input");
    assert_int_equal(record_count_sent("32"), 0);
    rig_pass(SECONDS(1));
    assert_value(a, "input", "HDMI 1");
}

static void an_input_that_cannot_be_read_is_given_its_settling_time(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "AD", SCREEN_ALWAYS, "NAV");
    assert_set(a, "input=HDMI 2,brightness=30", "ok");
    assert_in_range(record_sent_at("32", 0) - record_sent_at("AC", 0), 2000, 2300);
}

static void sets_that_break_a_rule_together_end_though_their_get_is_refused(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "B6", SCREEN_ALWAYS, "NAV");
    rig_set(a, "volume_min=50");
    rig_set(a, "volume_start=20");
    assert_set(a, "volume_max=10", "rejected");
    assert_in_range(record_count_sent(""), 1, 3 * TRIES);
}

static void a_reported_value_beats_a_default(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one("iiyama-lhxx54");

    screen_reports(&a->screen, "37", "37 FF FF FF 10 20 30");
    assert_string_equal(rig_await(rig_set(a, "red_gain=16"))->assumed, "");
    assert_sent("37, 36 10 FF FF 10 20 30");
}

static void an_assumed_value_gives_way_to_a_requested_one(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one("agneovo");

    assert_string_equal(rig_await(rig_set(a, "volume_max=20"))->assumed,
                        "volume_min=0,volume_start=20");
    assert_sent("B8 00 14 14");
    assert_string_equal(rig_await(rig_set(a, "volume=5,volume_min=25"))->assumed,
                        "volume_max=25,volume_start=25");
    assert_set(a, "volume_min=30,volume_max=20", "invalid");
}

static void a_code_that_is_only_reported_is_not_written_back(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_reports(&a->screen, "3D", "3D 00 04 00 00");
    screen_plays(&a->screen, "3C", 1, "ACK");
    assert_contains(rig_await(rig_set(a, "pip=On"))->assumed, "pip_position=");
    assert_int_equal(record_count_sent("3C 01"), 1);
    assert_int_equal(record_count_sent("3C 01 04"), 0);
}

static void a_report_in_an_unknown_form_is_an_unknown_value(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_reports(&a->screen, "85", "85 FE 0D 0D 0D");
    assert_string_equal(rig_await(rig_get(a, "pip_input"))->values, "pip_input=None");
    assert_sent("85");
    assert_int_equal(display_diagnostics(a->display)->timeouts, 0);
}

static void ten_quick_steps_are_ten_steps_though_the_display_lags(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "44", 9, "ACK");
    for (int i = 0; i < 9; i++, rig_pass(80))
        rig_set(a, "volume=UP");
    assert_string_equal(rig_await(rig_set(a, "volume=up"))->values, "volume=35");
    rig_pass(SECONDS(1));
    assert_value(a, "volume", "35");

    for (int i = 0; i < 9; i++)
        rig_set(a, "volume=DOWN 2");
    assert_string_equal(rig_await(rig_set(a, "volume=DOWN 2"))->values, "volume=15");
    assert_string_equal(rig_await(rig_set(a, "volume=DOWN 50"))->values, "volume=0");
    assert_string_equal(rig_await(rig_set(a, "volume=+5"))->values, "volume=5");
}

static void a_retry_never_doubles_a_step(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one("planar-ra");

    screen_plays(&a->screen, "AC", 1, "obey");
    assert_set(a, "volume=UP 5", "ok");
    assert_sent("AD, AC 1E, AD");
    screen_plays(&a->screen, "AC", 1, "");
    assert_set(a, "volume=UP 5", "ok");
    assert_int_equal(record_count_sent("AC 23"), 2);
    assert_int_equal(record_count_sent("AC"), 2);
}

static void raw_bytes_go_out_once_and_their_answer_is_in_the_result(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);
    struct rig_display *b = rig_add(PHILIPS);

    a->options.allow_dangerous = true;
    rig_start();
    assert_contains(rig_await(rig_set(b, "raw=A2 00"))->error, "allow_dangerous");
    assert_set(a, "raw=hello", "invalid");
    assert_sent("");

    assert_string_equal(rig_await(rig_set(a, "raw=A2 00"))->reply, "A2 56 31 2E 38 38");
    assert_string_equal(rig_await(rig_set(a, "raw=0x44 0x07 0x1E"))->reply, "00 06");
    rig_pass(SECONDS(3));
    assert_value(a, "volume", "7");

    const struct rig_result *refused = rig_set(a, "raw=7E");
    assert_ends(refused, "rejected");
    assert_string_equal(refused->reply, "00 18");
    screen_plays(&a->screen, "7F", SCREEN_ALWAYS, "");
    assert_set(a, "raw=7F 01", "timeout");
    assert_int_equal(record_count_sent("7F"), 1);
}

static void raw_works_on_a_display_of_no_known_model(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("agneovo");

    a->options.model = NULL;
    a->options.allow_dangerous = true;
    screen_reports(&a->screen, "A2 01", "A2 'ACME'");
    rig_start();
    assert_true(display_is_provisional(a->display));
    assert_string_equal(rig_await(rig_set(a, "raw=45"))->reply, "45 19");
}

static void a_set_takes_the_owners_name_for_an_input(void **state)
{
    (void)state;
    static const struct input_name names[] = {{"VGA", "Old laptop"}};
    struct rig_display *a = rig_add(PHILIPS);

    a->options.inputs = (struct input_names){names, COUNT_OF(names)};
    a->options.model = NULL;
    rig_open();
    assert_string_equal(rig_await(rig_set(a, "input=old laptop"))->values, "input=VGA");
    assert_set(a, "input=HDMI 2", "ok");
}

static void an_input_that_is_read_back_gets_as_long_to_show(void **state)
{
    (void)state;
    for (int in_doubt = 0; in_doubt < 2; in_doubt++, rig_reset()) {
        struct rig_display *a = rig_add(PHILIPS);
        a->options.confirm_by_readback = !in_doubt;
        rig_start();
        if (in_doubt) {
            screen_plays(&a->screen, "34", 1, "");
            assert_set(a, "color_temperature=9300K", "ok");
        }
        screen_plays(&a->screen, "AC", SCREEN_ALWAYS, "ACK");

        const struct rig_result *result = rig_set(a, "input=HDMI 2,brightness=30");
        rig_pass(SECONDS(4));
        screen_reports(&a->screen, "AD", "AD 06 00 01 00");
        assert_ends(result, "ok");
        assert_int_equal(record_count_sent("AC"), 1);
    }
}

static void a_reload_keeps_the_wait_for_an_input(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "AC", 1, "ACK");
    assert_set(a, "input=HDMI 2", "ok");
    rig_reload(a->line);

    const struct rig_result *result = rig_set(a, "brightness=30");
    rig_pass(SECONDS(1));
    assert_int_equal(record_count_sent("32"), 0);
    screen_reports(&a->screen, "AD", "AD 06 00 01 00");
    assert_ends(result, "ok");
}

static void a_frame_that_goes_again_keeps_what_the_remote_changed_meanwhile(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "44", 1, "");
    screen_plays(&a->screen, "44", 1, "obey, ACK");
    assert_set(a, "volume=1", "ok"); /* so the next ACK is in doubt */
    rig_pass(SECONDS(5));
    record_forget_sent();

    screen_plays(&a->screen, "44", 1, "ACK");
    const struct rig_result *result = rig_set(a, "volume=5");
    while (record_count_sent("44") == 0)
        rig_pass(1);
    screen_reports(&a->screen, "45", "45 01 40");
    assert_ends(result, "ok");
    assert_int_equal(record_count_sent("44 05 40"), 1);
}

static void a_reset_whose_ack_is_lost_makes_unreadable_values_unknown_too(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("agneovo");

    a->options.allow_dangerous = true;
    rig_build();
    rig_recall(a, "volume_max=50");
    display_stop_awaiting(a->display);
    rig_start();
    assert_value(a, "volume_max", "50");
    screen_plays(&a->screen, "FE", 1, "");
    assert_set(a, "factory_reset=PRESS", "timeout");
    assert_value(a, "volume_max", "None");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(what_follows_a_change_of_input_waits_until_it_shows),
        RIG_TEST(an_input_that_never_shows_stops_the_rest_of_its_message),
        RIG_TEST(an_input_that_cannot_be_read_is_given_its_settling_time),
        RIG_TEST(sets_that_break_a_rule_together_end_though_their_get_is_refused),
        RIG_TEST(a_reported_value_beats_a_default),
        RIG_TEST(an_assumed_value_gives_way_to_a_requested_one),
        RIG_TEST(a_code_that_is_only_reported_is_not_written_back),
        RIG_TEST(a_report_in_an_unknown_form_is_an_unknown_value),
        RIG_TEST(ten_quick_steps_are_ten_steps_though_the_display_lags),
        RIG_TEST(a_retry_never_doubles_a_step),
        RIG_TEST(raw_bytes_go_out_once_and_their_answer_is_in_the_result),
        RIG_TEST(raw_works_on_a_display_of_no_known_model),
        RIG_TEST(a_set_takes_the_owners_name_for_an_input),
        RIG_TEST(an_input_that_is_read_back_gets_as_long_to_show),
        RIG_TEST(a_reload_keeps_the_wait_for_an_input),
        RIG_TEST(a_frame_that_goes_again_keeps_what_the_remote_changed_meanwhile),
        RIG_TEST(a_reset_whose_ack_is_lost_makes_unreadable_values_unknown_too),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
