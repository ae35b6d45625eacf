/* Silence, and replies that are late, doubled or somebody else's (rules 2 and 3). */
#include "tests/support/core_rig.h"

#define PHILIPS "philips-sicp-1.88"

static void silence_is_a_timeout_after_two_retries(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);
    const millis start = rig_now();

    screen_plays(&a->screen, "34", SCREEN_ALWAYS, "");
    const struct rig_result *result = rig_set(a, "color_temperature=9300K");
    assert_ends(result, "timeout");
    assert_in_range(result->at - start, 3 * RIG_TIMEOUT_MS, 5 * RIG_TIMEOUT_MS);
    assert_int_equal(record_count_sent("34 04"), 3);
    assert_int_equal(display_diagnostics(a->display)->timeouts, 3);
    rig_pass(SECONDS(10));
    assert_value(a, "color_temperature", "6500K");
    assert_online(a);
}

static void a_set_that_timed_out_is_read_back(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "34", SCREEN_ALWAYS, "obey");
    assert_set(a, "color_temperature=9300K", "ok");
    assert_sent("34 04, 35");
    assert_value(a, "color_temperature", "9300K");
}

static void a_late_ack_confirms_a_retry_of_its_own_frame(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "35", SCREEN_ALWAYS, "");
    assert_ends(rig_get(a, "color_temperature"), "timeout");
    screen_plays(&a->screen, "34", 1, "obey, +700 ACK");
    screen_plays(&a->screen, "34", 1, "");
    assert_set(a, "color_temperature=9300K", "ok");
    assert_int_equal(record_count_sent("34 04"), 2);
}

static void a_late_ack_does_not_confirm_the_next_command(void **state)
{
    (void)state;
    for (millis delay = 1510; delay < 3000; delay += 70, rig_reset()) {
        struct rig_display *a = rig_start_one(PHILIPS);
        struct message late = {0};
        message_add(&late, "+%u ACK", (unsigned)delay);
        screen_plays(&a->screen, "34", 1, late.text);
        screen_plays(&a->screen, "34", SCREEN_ALWAYS, "");
        screen_plays(&a->screen, "A3", SCREEN_ALWAYS, "");
        rig_set(a, "color_temperature=9300K");
        assert_string_not_equal(rig_await(rig_set(a, "power_on_state=Off"))->status, "ok");
        assert_value(a, "power_on_state", "Last status");
    }
}

static void a_late_refusal_does_not_reject_the_next_command(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "34", 1, "+560 NAV");
    screen_plays(&a->screen, "A3", 1, "obey, +200 ACK");
    rig_set(a, "color_temperature=9300K");
    assert_set(a, "power_on_state=Off", "ok");
}

static void an_ack_displaced_by_a_late_refusal_confirms_nothing_else(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "45", 1, "+560 NAV");
    screen_plays(&a->screen, "34", 1, "obey, +400 ACK");
    screen_plays(&a->screen, "A3", SCREEN_ALWAYS, "+450 NAV");
    assert_ends(rig_get(a, "volume"), "ok");
    assert_set(a, "color_temperature=9300K", "ok");
    assert_set(a, "power_on_state=Off", "rejected");
}

static void a_double_that_trails_far_confirms_nothing_sent_at_once(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "34", 1, "obey, ACK, +300 ACK");
    screen_plays(&a->screen, "A3", SCREEN_ALWAYS, "");
    assert_set(a, "color_temperature=9300K,power_on_state=Off", "timeout");
}

static void a_late_ack_does_not_confirm_a_key_press(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one("agneovo");

    screen_plays(&a->screen, "FD A1", 1, "+1900 ACK");
    screen_plays(&a->screen, "FD B1", 1, "");
    const struct rig_result *first = rig_set(a, "remote_key=Menu");
    assert_set(a, "remote_key=OK", "timeout");
    assert_ends(first, "timeout");
    assert_int_equal(record_count_sent("FD"), 2);
}

static void a_key_press_waits_for_a_stalled_display_to_answer_something(void **state)
{
    (void)state;
    for (millis delay = 2500; delay < 4500; delay += 100, rig_reset()) {
        struct rig_display *a = rig_start_one(PHILIPS);
        struct message late = {0};
        message_add(&late, "+%u ACK", (unsigned)delay);
        screen_plays(&a->screen, "41", 1, late.text);
        assert_set(a, "volume_up=PRESS", "timeout");
        screen_plays(&a->screen, "45", SCREEN_ALWAYS, "NAV");
        rig_pass(1990);
        a->screen.dead = true;
        assert_set(a, "volume_down=PRESS", "timeout");
    }
}

static void a_doubled_ack_does_not_confirm_the_next_command(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "34", 1, "obey, ACK, +15 ACK");
    screen_plays(&a->screen, "A3", SCREEN_ALWAYS, "NAV");
    const struct rig_result *first = rig_set(a, "color_temperature=9300K");
    assert_set(a, "power_on_state=Off", "rejected");
    assert_ends(first, "ok");
    assert_int_equal(record_events(&a->topics, "power_on_state"), 1);
}

static void a_doubled_ack_does_not_confirm_a_key_press(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one("agneovo");

    screen_plays(&a->screen, "FD A1", 1, "ACK, +15 ACK");
    screen_plays(&a->screen, "FD B1", 1, "");
    rig_set(a, "remote_key=Menu");
    assert_set(a, "remote_key=OK", "timeout");
    assert_sent("FD A1, 19, FD B1");
}

static void a_doubled_ack_does_not_confirm_power(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_reports(&a->screen, "19", "19 01");
    screen_plays(&a->screen, "34", 1, "ACK, +15 ACK");
    screen_plays(&a->screen, "18", SCREEN_ALWAYS, "");
    rig_set(a, "color_temperature=9300K");
    assert_set(a, "power=ON", "timeout");
    rig_pass(SECONDS(1));
    assert_value(a, "power", "OFF");
}

static void a_doubled_refusal_does_not_hide_the_next_setting(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "43", 1, "NAV, +15 NAV");
    rig_get(a, "treble");
    rig_get(a, "volume");
    rig_pass(SECONDS(2));
    assert_value(a, "volume", "25");
}

static void doubt_after_a_stray_frame_passes(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "19", 1, "19 02, +100 ACK");
    assert_ends(rig_get(a, "power"), "ok");
    rig_pass(SECONDS(29));
    assert_int_equal(display_diagnostics(a->display)->bad_frames, 1);
    assert_set(a, "color_temperature=9300K", "ok");
    assert_sent("19, 34 04, 35");

    rig_pass(SECONDS(2));
    record_forget_sent();
    assert_set(a, "color_temperature=5000K", "ok");
    assert_sent("34 09");
}

static void a_doubted_set_that_cannot_be_read_back_is_sent_again_behind_a_barrier(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "A4", SCREEN_ALWAYS, "NAV");
    rig_set(a, "color_temperature=9300K");
    assert_set(a, "power_on_state=Off", "ok");
    assert_sent("34 04, A3 00, A4, 19, A3 00");
}

static void a_reply_needs_the_right_id_code_and_checksum(void **state)
{
    (void)state;
    static const char *const wrong[] = {
        "raw 06 02 01 35 04 34", /* from display 2 */
        "raw 06 01 01 35 04 00", /* corrupt */
        "raw 06 01 01 35",       /* cut */
        "3B 04",
        "ACK",
    };

    for (size_t i = 0; i < COUNT_OF(wrong); i++, rig_reset()) {
        struct rig_display *a = rig_start_one(PHILIPS);
        screen_plays(&a->screen, "35", 1, wrong[i]);
        assert_string_equal(rig_await(rig_get(a, "color_temperature"))->values,
                            "color_temperature=6500K");
        assert_int_equal(record_count_sent("35"), 2);
        assert_int_equal(display_diagnostics(a->display)->bad_frames, 1);
    }
}

static void a_reply_is_found_in_pieces_behind_noise(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "35", 1, "+5 raw 1D 01 06, +90 raw 01 01 35, +300 raw 04 37");
    assert_string_equal(rig_await(rig_get(a, "color_temperature"))->values,
                        "color_temperature=9300K");
    assert_sent("35");
}

static void an_echo_is_not_a_reply(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);

    a->line->echoes = true;
    screen_reports(&a->screen, "0F 02", "0F 01 00");
    rig_start();
    assert_true(display_is_identified(a->display));
    assert_value(a, "operating_hours", "256");
    screen_plays(&a->screen, "34", SCREEN_ALWAYS, "");
    assert_set(a, "color_temperature=9300K", "timeout");
    assert_int_equal(display_diagnostics(a->display)->bad_frames, 0);
}

static void a_report_is_not_taken_for_that_of_another_selector(void **state)
{
    (void)state;
    static const char *const scripts[] = {
        "0F 00 02, +15 0F 00 02",
        "+515 0F 00 02",
        "+530 0F 00 02",
        "+2400 0F 00 02",
    };

    for (size_t i = 0; i < COUNT_OF(scripts); i++, rig_reset()) {
        struct rig_display *a = rig_start_one("agneovo");
        screen_plays(&a->screen, "0F 01", 1, scripts[i]);
        screen_plays(&a->screen, "0F 02", 1, "+400 0F 10 72");
        rig_get(a, "signal");
        assert_string_equal(rig_await(rig_get(a, "operating_hours"))->values,
                            "operating_hours=4210");
    }
}

static void one_lost_poll_does_not_keep_another_selector_waiting_for_good(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("agneovo");

    rig_poll_every(a, 2000, 30000, 300000);
    rig_start();
    screen_plays(&a->screen, "0F 01", 1, "");
    rig_pass(SECONDS(3));

    const millis start = rig_now();
    assert_true(rig_await(rig_get(a, "operating_hours"))->at - start < SECONDS(6));
}

static void polls_that_are_refused_without_pause_hold_up_no_key(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);

    rig_poll_every(a, 1, 30000, 300000);
    rig_start();
    screen_plays(&a->screen, "19", 1, "NAV, ACK");
    screen_plays(&a->screen, "19", SCREEN_ALWAYS, "NAV");
    rig_pass(SECONDS(1));

    const millis start = rig_now();
    assert_true(rig_await(rig_set(a, "volume_up=PRESS"))->at - start < SECONDS(1));
}

static void refused_pages_cause_no_wait_once_nothing_is_owed(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one("philips-sicp-1.88");

    screen_plays(&a->screen, "5B", SCREEN_ALWAYS, "NAV");
    screen_plays(&a->screen, "45", 1, "");
    assert_ends(rig_get(a, "volume"), "ok");
    rig_pass(SECONDS(3));

    const millis start = rig_now();
    assert_in_range(rig_await(rig_get(a, NULL))->at - start, 0, SECONDS(3));
}

static void a_stale_ack_on_a_new_connection_confirms_nothing(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    rig_line_closes(a->line, true);
    screen_plays(&a->screen, "34", 1, "+1 ACK");
    screen_plays(&a->screen, "34", SCREEN_ALWAYS, "NAV");
    assert_set(a, "color_temperature=9300K", "rejected");
}

static void a_late_reading_of_on_does_not_cause_a_second_off(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "19", 1, "+600 19 02");
    screen_plays(&a->screen, "19", 1, "+700 19 02");
    screen_plays(&a->screen, "19", 1, "+200 19 01");
    screen_plays(&a->screen, "18", 1, "obey, +750 ACK");
    assert_set(a, "power=OFF", "ok");
    assert_int_equal(record_count_sent("18"), 1);
}

static void an_off_that_was_lost_amid_doubt_is_sent_again_once_a_stop_would_be_over(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "19", 1, "");
    screen_plays(&a->screen, "18", 1, "");
    assert_set(a, "power=OFF", "ok");
    assert_true(record_sent_at("18", 1) - record_sent_at("18", 0) >= SECONDS(20));
}

static void late_texts_are_not_swapped(void **state)
{
    (void)state;
    for (millis delay = 520; delay < 2400; delay += 60, rig_reset()) {
        struct rig_display *a = rig_add(PHILIPS);
        struct message late = {0};
        message_add(&late, "+%u A2 'V1.88'", (unsigned)delay);
        screen_plays(&a->screen, "A2 00", 1, late.text);
        screen_plays(&a->screen, "A1 00", 1, "");
        screen_plays(&a->screen, "A2 01", SCREEN_ALWAYS, "+400 A2 'Eagle'");
        rig_start();
        assert_true(display_is_identified(a->display));
        assert_value(a, "platform", "Eagle");
    }
}

static void the_ack_of_a_retry_does_not_confirm_a_key_press(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "34", 1, "obey, +900 ACK");
    screen_plays(&a->screen, "34", 1, "+2200 ACK");
    screen_plays(&a->screen, "41", 1, "");
    assert_set(a, "color_temperature=9300K,volume_up=PRESS", "timeout");
}

static void a_doubted_ack_is_not_ok_if_the_display_then_falls_silent(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "A4", SCREEN_ALWAYS, "");
    rig_set(a, "color_temperature=9300K");
    assert_set(a, "power_on_state=Off", "timeout");
}

static void an_old_refusal_does_not_clear_the_way_for_another_selector(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("agneovo");

    a->options.timeout_is_pinned = true;
    rig_start();
    screen_plays(&a->screen, "45", 1, "+2700 NAV");
    screen_plays(&a->screen, "45", SCREEN_ALWAYS, "NAV");
    screen_plays(&a->screen, "19", SCREEN_ALWAYS, "NAV");
    screen_plays(&a->screen, "0F 01", 1, "+400 0F 00 02");
    screen_plays(&a->screen, "0F 01", SCREEN_ALWAYS, "NAV");
    screen_plays(&a->screen, "0F 02", SCREEN_ALWAYS, "+450 0F 10 72");
    rig_get(a, "volume");
    rig_pass(2650);
    rig_get(a, "signal");
    assert_string_equal(rig_await(rig_get(a, "operating_hours"))->values, "operating_hours=4210");
}

static void a_reload_does_not_shorten_the_wait_for_another_selectors_report(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);

    a->options.timeout_is_pinned = true;
    rig_start();
    screen_plays(&a->screen, "A1 01", 1, "+2300 A1 'FB01.02'");
    screen_plays(&a->screen, "A1 00", SCREEN_ALWAYS, "+450 A1 'BDL4230E'");
    rig_get(a, "firmware");
    rig_pass(1);
    rig_reload(a->line);
    rig_pass(SECONDS(4));
    assert_value(a, "model_name", "BDL4230E");
}

static void a_silence_casts_doubt_on_the_refusal_of_a_selector_before_it(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);

    a->options.timeout_is_pinned = true;
    screen_plays(&a->screen, "A2 00", 1, "NAV, +600 A2 'V1.88'");
    screen_plays(&a->screen, "A1 00", 1, "");
    screen_plays(&a->screen, "19", 1, "19 02");
    screen_plays(&a->screen, "19", 1, "+200 19 02");
    screen_plays(&a->screen, "A2 01", SCREEN_ALWAYS, "+200 A2 'Eagle'");
    rig_open();
    while (!*record_published(&a->topics, "platform"))
        rig_pass(1);
    assert_value(a, "platform", "Eagle");
}

static void an_old_refusal_and_an_old_reading_cause_no_second_off(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "19", 1, "19 02, +15 19 02");
    assert_ends(rig_get(a, "power"), "ok");
    rig_pass(100);
    screen_plays(&a->screen, "18", 1, "obey, NAV");
    screen_plays(&a->screen, "19", 3, "19 02");
    rig_await(rig_set(a, "power=OFF"));
    rig_await(rig_set(a, "power=OFF"));
    assert_int_equal(record_count_sent("18 01"), 1);
}

static void one_wait_shows_that_a_display_that_refuses_everything_owes_no_reply(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one("philips-sicp-1.88");

    screen_plays(&a->screen, "45", 1, "");
    screen_plays(&a->screen, "", SCREEN_ALWAYS, "NAV");
    assert_ends(rig_get(a, "volume"), "rejected");

    const millis start = rig_now();
    assert_in_range(rig_await(rig_get(a, NULL))->at - start, 0, SECONDS(6));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(silence_is_a_timeout_after_two_retries),
        RIG_TEST(a_set_that_timed_out_is_read_back),
        RIG_TEST(a_late_ack_confirms_a_retry_of_its_own_frame),
        RIG_TEST(a_late_ack_does_not_confirm_the_next_command),
        RIG_TEST(a_late_refusal_does_not_reject_the_next_command),
        RIG_TEST(an_ack_displaced_by_a_late_refusal_confirms_nothing_else),
        RIG_TEST(a_double_that_trails_far_confirms_nothing_sent_at_once),
        RIG_TEST(a_late_ack_does_not_confirm_a_key_press),
        RIG_TEST(a_key_press_waits_for_a_stalled_display_to_answer_something),
        RIG_TEST(a_doubled_ack_does_not_confirm_the_next_command),
        RIG_TEST(a_doubled_ack_does_not_confirm_a_key_press),
        RIG_TEST(a_doubled_ack_does_not_confirm_power),
        RIG_TEST(a_doubled_refusal_does_not_hide_the_next_setting),
        RIG_TEST(doubt_after_a_stray_frame_passes),
        RIG_TEST(a_doubted_set_that_cannot_be_read_back_is_sent_again_behind_a_barrier),
        RIG_TEST(a_reply_needs_the_right_id_code_and_checksum),
        RIG_TEST(a_reply_is_found_in_pieces_behind_noise),
        RIG_TEST(an_echo_is_not_a_reply),
        RIG_TEST(a_report_is_not_taken_for_that_of_another_selector),
        RIG_TEST(one_lost_poll_does_not_keep_another_selector_waiting_for_good),
        RIG_TEST(polls_that_are_refused_without_pause_hold_up_no_key),
        RIG_TEST(refused_pages_cause_no_wait_once_nothing_is_owed),
        RIG_TEST(a_stale_ack_on_a_new_connection_confirms_nothing),
        RIG_TEST(a_late_reading_of_on_does_not_cause_a_second_off),
        RIG_TEST(an_off_that_was_lost_amid_doubt_is_sent_again_once_a_stop_would_be_over),
        RIG_TEST(late_texts_are_not_swapped),
        RIG_TEST(the_ack_of_a_retry_does_not_confirm_a_key_press),
        RIG_TEST(a_doubted_ack_is_not_ok_if_the_display_then_falls_silent),
        RIG_TEST(an_old_refusal_does_not_clear_the_way_for_another_selector),
        RIG_TEST(a_reload_does_not_shorten_the_wait_for_another_selectors_report),
        RIG_TEST(a_silence_casts_doubt_on_the_refusal_of_a_selector_before_it),
        RIG_TEST(an_old_refusal_and_an_old_reading_cause_no_second_off),
        RIG_TEST(one_wait_shows_that_a_display_that_refuses_everything_owes_no_reply),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
