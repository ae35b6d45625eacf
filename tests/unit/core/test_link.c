/* Sharing a line, its pace, dead displays and dropped links (rules 2, 8 and 9). */
#include "tests/support/core_rig.h"

#define PHILIPS "philips-sicp-1.88"

/* The pause between a reply and the next frame, when there is work for the line. */
static millis measure_gap(struct rig_display *display)
{
    rig_pass(SECONDS(1));
    record_forget_sent();
    rig_get(display, "volume");
    assert_ends(rig_get(display, "brightness"), "ok");
    return record_sent_at("33", 0) - record_sent_at("45", 0) - SCREEN_REPLY_MS;
}

static void displays_of_a_chain_take_turns_one_request_at_a_time(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);
    struct rig_display *b = rig_add("agneovo");

    rig_start();
    rig_set(a, "volume=1,brightness=2");
    assert_set(b, "backlight_level=3", "ok");
    assert_in_range(record_count_sent(""), 1, 2);
    rig_pass(100);
    assert_int_equal(record_count_sent(""), 5);
    for (size_t i = 1; i < record_count_sent(""); i++)
        assert_int_equal(record_sent_at("", i) - record_sent_at("", i - 1), SCREEN_REPLY_MS);
}

static void a_configured_gap_is_a_floor(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);

    a->options.gap_ms = 80;
    rig_start();
    for (int i = 0; i < 30; i++)
        assert_in_range(measure_gap(a), 80, 81);
}

static void the_gap_widens_for_dropped_frames_and_narrows_slowly(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    assert_int_equal(measure_gap(a), 0);
    a->screen.needs_gap_ms = 70;
    assert_ends(rig_get(a, NULL), "ok");
    assert_in_range(display_diagnostics(a->display)->timeouts, 3, 8);
    assert_in_range(measure_gap(a), 60, 145);

    a->screen.needs_gap_ms = 0;
    assert_true(measure_gap(a) > 60);
    for (int i = 0; i < 15; i++)
        assert_ends(rig_get(a, NULL), "ok");
    assert_int_equal(measure_gap(a), 0);
}

static void the_gap_has_a_limit(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    a->screen.needs_gap_ms = 990;
    assert_ends(rig_get(a, NULL), "ok");
    a->screen.needs_gap_ms = 0;
    assert_in_range(measure_gap(a), 800, 1001);
}

static void a_key_press_is_not_risked_on_a_gap_that_is_on_trial(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    a->screen.needs_gap_ms = 70;
    assert_ends(rig_get(a, NULL), "ok");
    for (int i = 0; i < 200; i++)
        assert_set(a, "volume_up=PRESS", "ok");
}

static void a_dead_display_goes_offline_after_three_silences_and_comes_back(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);

    rig_poll_every(a, 2000, 30000, 300000);
    rig_start();
    a->screen.dead = true;
    while (record_count_sent("19") < 3)
        rig_pass(1);
    rig_pass(RIG_TIMEOUT_MS - 2);
    assert_online(a);
    rig_pass(2);
    assert_offline(a);

    record_forget_sent();
    rig_pass(SECONDS(300));
    assert_int_equal(record_count_sent(""), record_count_sent("19"));
    assert_true(record_longest_pause("19") <= SECONDS(10));
    assert_int_equal(record_count_logged("offline"), 1);
    assert_true(a->line->suspicions > 0);

    screen_reports(&a->screen, "A4", "A4 00");
    a->screen.dead = false;
    rig_pass(SECONDS(10));
    assert_online(a);
    assert_value(a, "power_on_state", "Off");
}

static void a_set_for_an_offline_display_looks_for_it_first(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);

    a->screen.dead = true;
    rig_start();
    assert_offline(a);
    const millis start = rig_now();
    assert_set(a, "volume=5", "timeout");
    assert_true(rig_now() - start <= SECONDS(1));

    rig_line_closes(a->line, false);
    rig_line_opens(a->line);
    a->screen.dead = false;
    assert_set(a, "volume=6", "ok");
    assert_int_equal(record_count_sent("44"), 1);
}

static void a_port_that_is_back_is_searched_in_every_framing_first(void **state)
{
    (void)state;
    static const char *const models[] = {PHILIPS, "philips-sicp-legacy", "planar-ra"};

    for (size_t i = 0; i < 8 * COUNT_OF(models); i++, rig_reset()) {
        struct rig_display *a = rig_add(models[i % COUNT_OF(models)]);
        a->options.model = NULL;
        a->screen.dead = true;
        rig_start();
        rig_pass(i * 500);
        rig_line_closes(a->line, false);
        rig_line_opens(a->line);
        a->screen.dead = false;
        assert_set(a, "volume=6", "ok");
    }
}

static void a_dead_display_takes_a_small_share_of_its_chain(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);
    struct rig_display *b = rig_add(PHILIPS);

    rig_poll_every(a, 2000, 30000, 300000);
    b->screen.dead = true;
    rig_start();
    rig_pass(SECONDS(600));
    assert_true(record_count_sent("2:") * RIG_TIMEOUT_MS <= SECONDS(60));
    assert_true(record_longest_pause("2:") <= SECONDS(10));
    assert_true(record_longest_pause("19") <= 2100 + RIG_TIMEOUT_MS);
    assert_int_equal(a->line->suspicions, 0);

    record_forget_sent();
    for (int i = 0; i < 200; i++) {
        rig_set(b, "volume_up=PRESS");
        rig_pass(300);
    }
    assert_true(record_count_sent("2:") * RIG_TIMEOUT_MS <= SECONDS(16));
}

static void a_dropped_link_fails_its_sets_and_none_fires_later(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);
    const struct rig_result *flying = rig_set(a, "color_temperature=9300K");
    const struct rig_result *queued = rig_set(a, "volume=5");

    rig_pass(1);
    record_forget_sent();
    rig_line_closes(a->line, false);
    assert_true(flying->done && queued->done);
    assert_ends(flying, "offline");
    assert_contains(queued->error, "connection reset");
    assert_offline(a);
    assert_set(a, "volume=6", "offline");

    rig_pass(SECONDS(60));
    rig_line_opens(a->line);
    rig_pass(SECONDS(2));
    assert_online(a);
    assert_value(a, "color_temperature", "9300K");
    assert_int_equal(record_count_sent("34") + record_count_sent("44"), 0);
}

static void a_set_cut_off_by_a_brief_drop_is_read_back(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);
    const struct rig_result *flying = rig_set(a, "color_temperature=9300K");

    rig_pass(1);
    rig_line_closes(a->line, true);
    assert_ends(flying, "offline");
    rig_pass(SECONDS(2));
    assert_int_equal(record_count_logged("offline"), 0);
    assert_value(a, "color_temperature", "9300K");
}

static void requests_wait_until_the_port_has_been_tried(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);

    rig_build();
    const struct rig_result *result = rig_set(a, "volume=5");
    rig_pass(SECONDS(5));
    assert_true(link_has_requests(a->line->link));
    rig_line_opens(a->line);
    assert_ends(result, "ok");
    assert_false(link_has_requests(a->line->link));
}

static void a_peer_may_close_after_every_reply(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("agneovo");

    a->line->closes_after_reply = true;
    a->options.model = NULL;
    rig_start();
    assert_value(a, "operating_hours", "4210");
    assert_set(a, "volume=5,keypad_lock=Locked,remote_key=Menu,volume_max=50", "ok");
    assert_int_equal(record_count_sent("FD"), 1);
    assert_set(a, "power=OFF", "ok");
    assert_int_equal(record_count_logged("offline"), 0);
    assert_int_equal(display_diagnostics(a->display)->timeouts, 1); /* the other framing */
}

static void a_reload_keeps_unreadable_values_counters_and_doubt(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("agneovo");

    a->options.verify_model = false;
    rig_start();
    assert_set(a, "volume_max=50", "ok");
    screen_plays(&a->screen, "44", 3, "");
    assert_set(a, "volume=5", "timeout");
    rig_reload(a->line);
    assert_int_equal(display_diagnostics(a->display)->timeouts, 3);

    screen_plays(&a->screen, "30", 1, "ACK");
    screen_plays(&a->screen, "30", SCREEN_ALWAYS, "NAV");
    assert_set(a, "backlight_level=1", "rejected");
    assert_contains(rig_await(rig_set(a, "volume_min=1"))->assumed, "volume_max=50");
}

static void a_suspect_connection_is_replaced_without_failing_requests(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "34", 1, "");
    const struct rig_result *result = rig_set(a, "color_temperature=9300K");
    rig_pass(100);
    link_reopening(a->line->link);
    rig_line_opens(a->line);
    assert_ends(result, "ok");
}

static void an_ask_is_not_answered_on_another_connection(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "34", 1, "+105 ACK");
    screen_plays(&a->screen, "34", SCREEN_ALWAYS, "NAV");
    const struct rig_result *result = rig_set(a, "color_temperature=9300K");
    rig_pass(100);
    rig_line_opens(a->line);
    assert_ends(result, "rejected");
}

static void a_long_gap_is_learned_though_first_reads_wait_too(void **state)
{
    (void)state;
    for (millis gap = 300; gap <= 900; gap += 200, rig_reset()) {
        struct rig_display *a = rig_add("philips-sicp-legacy");
        a->screen.needs_gap_ms = gap;
        a->screen.reply_ms = 60;
        rig_poll_every(a, 2000, 30000, 300000);
        rig_open();
        rig_pass(SECONDS(20));
        assert_value(a, "input", "HDMI 1");
        assert_value(a, "volume", "25");
        assert_in_range(display_diagnostics(a->display)->timeouts, 1,
                        8); /* 20 ms, doubled to 1 s */
    }
}

static void a_report_that_equals_its_get_is_no_echo(void **state)
{
    (void)state;
    for (int echoes = 0; echoes < 2; echoes++, rig_reset()) {
        struct rig_display *a = rig_add("philips-sicp-2");
        a->line->echoes = echoes;
        screen_reports(&a->screen, "7C 01", "7C 01");
        rig_start();
        assert_value(a, "schedule_1_brightness", "1");
        screen_reports(&a->screen, "7C 01", "7C 32");
        assert_ends(rig_get(a, "schedule_1_brightness"), "ok");
        assert_value(a, "schedule_1_brightness", "50");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(displays_of_a_chain_take_turns_one_request_at_a_time),
        RIG_TEST(a_configured_gap_is_a_floor),
        RIG_TEST(the_gap_widens_for_dropped_frames_and_narrows_slowly),
        RIG_TEST(the_gap_has_a_limit),
        RIG_TEST(a_key_press_is_not_risked_on_a_gap_that_is_on_trial),
        RIG_TEST(a_dead_display_goes_offline_after_three_silences_and_comes_back),
        RIG_TEST(a_set_for_an_offline_display_looks_for_it_first),
        RIG_TEST(a_port_that_is_back_is_searched_in_every_framing_first),
        RIG_TEST(a_dead_display_takes_a_small_share_of_its_chain),
        RIG_TEST(a_dropped_link_fails_its_sets_and_none_fires_later),
        RIG_TEST(a_set_cut_off_by_a_brief_drop_is_read_back),
        RIG_TEST(requests_wait_until_the_port_has_been_tried),
        RIG_TEST(a_peer_may_close_after_every_reply),
        RIG_TEST(a_reload_keeps_unreadable_values_counters_and_doubt),
        RIG_TEST(a_suspect_connection_is_replaced_without_failing_requests),
        RIG_TEST(an_ask_is_not_answered_on_another_connection),
        RIG_TEST(a_long_gap_is_learned_though_first_reads_wait_too),
        RIG_TEST(a_report_that_equals_its_get_is_no_echo),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
