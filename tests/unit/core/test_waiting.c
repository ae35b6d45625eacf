/* Displays that are slow, or say nothing: how long each is waited for, and that no set is lost. */
#include <stdio.h>

#include "tests/support/core_rig.h"

#define PHILIPS "philips-sicp-2"

enum { REPLY_MS = 40, TCP_TIMEOUT_MS = 2000 };

static struct rig_display *add_on_tcp(void)
{
    struct rig_display *display = rig_add(PHILIPS);

    display->screen.reply_ms = REPLY_MS;
    display->options.timeout_ms = TCP_TIMEOUT_MS;
    display->line->reconnects = true;
    rig_poll_every(display, 2000, 30000, 300000);
    return display;
}

static struct rig_display *start_off(void)
{
    struct rig_display *display = add_on_tcp();

    screen_reports(&display->screen, "19", "19 01");
    rig_start();
    return display;
}

static void an_ignored_get_delays_no_set_and_is_asked_less_and_less(void **state)
{
    (void)state;
    struct rig_display *a = add_on_tcp();
    size_t slow_sets = 0;

    a->screen.ignores_unknown = true;
    rig_open();
    rig_pass(SECONDS(3));
    for (int i = 0; i < 100; i++) {
        const millis start = rig_now();
        slow_sets += rig_await(rig_set(a, i % 2 ? "volume=5" : "volume=6"))->at - start >= 300;
        rig_pass(430);
    }
    assert_true(slow_sets <= 5);
    rig_pass(SECONDS(300));
    record_forget_sent();
    rig_pass(SECONDS(120));
    assert_true(record_count_sent("59") <= 1); /* the signal, which is a fast poll */
    assert_int_equal(record_count_logged("offline"), 0);
    assert_int_equal(a->line->suspicions, 0);
}

static void the_time_out_grows_for_a_slow_display_unless_it_is_pinned(void **state)
{
    (void)state;
    for (int automatic = 0; automatic < 2; automatic++, rig_reset()) {
        struct rig_display *a = rig_add("iiyama-lhxx54");
        a->screen.reply_ms = 700;
        a->options.model = automatic ? NULL : a->options.model;
        rig_open();
        assert_set(a, "volume=5", "ok");
        assert_int_equal(record_count_logged("offline"), 0);
    }

    struct rig_display *pinned = rig_add(PHILIPS);
    pinned->options.timeout_is_pinned = true;
    rig_start();
    screen_plays(&pinned->screen, "41", SCREEN_ALWAYS, "+700 ACK");
    for (int i = 0; i < 3; i++)
        assert_set(pinned, "volume_up=PRESS", "timeout");
}

static void an_ack_counts_after_the_line_has_moved_on(void **state)
{
    (void)state;
    struct rig_display *a = add_on_tcp();
    struct rig_display *b = add_on_tcp();

    rig_start();
    screen_plays(&a->screen, "41", 1, "+1200 ACK");
    const struct rig_result *key = rig_set(a, "volume_up=PRESS");
    rig_pass(300);
    assert_set(b, "volume=5", "ok");
    assert_false(key->done);
    assert_ends(key, "ok");
    assert_int_equal(record_count_sent("41"), 1);
}

/* 06 01 01 00, and the 06 00 that begins the noise, have the size and checksum of an ACK. */
static void half_a_refusal_and_later_bytes_make_no_ack(void **state)
{
    (void)state;
    struct rig_display *a = add_on_tcp();
    struct rig_display *b = add_on_tcp();

    rig_poll_every(a, RIG_RARELY_MS, RIG_RARELY_MS, RIG_RARELY_MS);
    rig_poll_every(b, RIG_RARELY_MS, RIG_RARELY_MS, RIG_RARELY_MS);
    rig_start();
    screen_plays(&a->screen, "41", 1, "raw 06 01 01 00");
    screen_plays(&b->screen, "35", 1, "raw 06 00");
    const struct rig_result *key = rig_set(a, "volume_up=PRESS");
    while (record_count_sent("41") == 0)
        rig_pass(1);
    rig_get(b, "color_temperature");
    assert_ends(key, "timeout");
}

static void a_late_refusal_is_not_taken_for_that_of_the_power_get(void **state)
{
    (void)state;
    struct rig_display *a = add_on_tcp();

    rig_start();
    const size_t events = record_events(&a->topics, "power");
    screen_plays(&a->screen, "35", 1, "+130 NAV");
    rig_await(rig_get(a, "color_temperature"));
    rig_pass(SECONDS(5));
    assert_int_equal(record_events(&a->topics, "power"), events);
}

static void a_display_that_needs_a_new_connection_loses_no_set(void **state)
{
    (void)state;
    struct rig_display *a = add_on_tcp();

    a->screen.needs_reconnect = true;
    rig_start();
    a->screen.hung = true;
    assert_set(a, "volume=5", "ok");
    a->screen.hung = true;
    rig_pass(SECONDS(30));
    assert_int_equal(a->line->suspicions, 2);
    assert_int_equal(record_count_logged("offline"), 0);
}

static void a_second_off_is_only_sent_while_the_display_will_not_say(void **state)
{
    (void)state;
    struct rig_display *a = add_on_tcp();

    rig_start();
    screen_plays(&a->screen, "18 01", 1, "");
    const struct rig_result *first = rig_set(a, "power=OFF");
    rig_pass(SECONDS(3));
    screen_reports(&a->screen, "19", NULL);
    assert_ends(first, "sent");
    assert_set(a, "power=OFF", "sent");
}

static void an_outage_teaches_no_gap(void **state)
{
    (void)state;
    for (millis outage = 1000; outage < 5000; outage += 250, rig_reset()) {
        struct rig_display *a = add_on_tcp();
        a->options.timeout_ms = 200;
        rig_poll_every(a, 50, 30000, 300000);
        rig_start();
        a->screen.dead = true;
        rig_pass(outage);
        const bool was_offline = a->topics.availability == AVAILABILITY_OFFLINE;
        a->screen.dead = false;
        rig_pass(SECONDS(3));
        record_forget_sent();
        rig_pass(SECONDS(2));
        assert_true(!was_offline || record_count_sent("") > 30);
    }
}

static void an_on_without_an_ack_may_be_followed_by_a_silent_start(void **state)
{
    (void)state;
    struct rig_display *a = start_off();

    a->screen.start_silence_ms = SECONDS(25);
    assert_set(a, "power=ON,input=HDMI 2", "ok");
    assert_value(a, "input", "HDMI 2");
    assert_int_equal(record_count_logged("offline"), 0);
}

static void a_value_is_sent_again_until_a_starting_display_keeps_it(void **state)
{
    (void)state;
    struct rig_display *a = start_off();

    a->screen.warm_up_ms = SECONDS(8);
    assert_set(a, "power=ON,volume=7,input=HDMI 2", "ok");
    rig_pass(SECONDS(40));
    assert_value(a, "volume", "7");
    assert_value(a, "input", "HDMI 2");
    assert_true(record_count_sent("44") <= 7);
}

static void a_value_that_never_holds_gives_way_to_a_newer_one(void **state)
{
    (void)state;
    struct rig_display *a = start_off();

    screen_plays(&a->screen, "44 63", SCREEN_ALWAYS, "ACK");
    const struct rig_result *never = rig_set(a, "power=ON,volume=99");
    rig_pass(SECONDS(10));
    assert_false(never->done);
    const millis start = rig_now();
    assert_true(rig_await(rig_set(a, "volume=5"))->at - start < SECONDS(10));
    assert_ends(never, "rejected");
}

static void two_settings_that_fade_together_both_get_frames(void **state)
{
    (void)state;
    struct rig_display *a = add_on_tcp();
    char text[40];

    a->screen.reply_ms = 60;
    rig_start();
    for (int i = 1; i <= 40; i++) {
        snprintf(text, sizeof text, "volume=%d,brightness=%d", i, i);
        rig_set(a, text);
        rig_pass(100);
    }
    assert_true(record_count_sent("44") >= 8);
    assert_true(record_count_sent("32") >= 8);
    rig_pass(SECONDS(1));
    assert_value(a, "brightness", "40");
}

static void the_time_out_remembers_a_late_reply_through_many_quick_ones(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "41", SCREEN_ALWAYS, "+1200 ACK");
    assert_set(a, "volume_up=PRESS", "timeout");
    rig_pass(SECONDS(2));
    for (int i = 0; i < 60; i++)
        assert_ends(rig_get(a, "mute"), "ok");
    assert_set(a, "volume_up=PRESS", "ok");
}

static void any_report_reads_a_set_back_whoever_asked_for_it(void **state)
{
    (void)state;
    for (uint32_t lost = 1; lost <= 2; lost++, rig_reset()) {
        struct rig_display *a = rig_add(PHILIPS);
        a->options.confirm_by_readback = true;
        a->screen.reply_ms = 490;
        rig_start();
        rig_pass(SECONDS(300));
        screen_plays(&a->screen, "35", lost, "");
        screen_plays(&a->screen, "35", 1, "35 04");
        screen_plays(&a->screen, "35", SCREEN_ALWAYS, "");
        assert_set(a, "color_temperature=9300K", "ok");
    }
}

static void a_connection_that_hangs_at_a_reload_is_replaced_as_soon_as_any(void **state)
{
    (void)state;
    struct rig_display *a = add_on_tcp();

    rig_start();
    a->screen.dead = true;
    rig_reload(a->line);
    rig_pass(2 * TCP_TIMEOUT_MS + 500);
    assert_int_equal(a->line->suspicions, 1);
}

static void replies_that_are_always_too_late_keep_no_set_waiting(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);

    rig_add(PHILIPS); /* so that searches are rare, and no late reply meets the next one */
    a->options.timeout_is_pinned = true;
    rig_poll_every(a, 2000, 30000, 300000);
    rig_start();
    a->screen.dead = true;
    rig_pass(SECONDS(10));
    a->screen.dead = false;
    a->screen.reply_ms = 700;
    rig_pass(SECONDS(20));

    const struct rig_result *result = rig_set(a, "volume=5");
    rig_pass(SECONDS(10));
    assert_true(result->done);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(an_ignored_get_delays_no_set_and_is_asked_less_and_less),
        RIG_TEST(the_time_out_grows_for_a_slow_display_unless_it_is_pinned),
        RIG_TEST(an_ack_counts_after_the_line_has_moved_on),
        RIG_TEST(half_a_refusal_and_later_bytes_make_no_ack),
        RIG_TEST(a_late_refusal_is_not_taken_for_that_of_the_power_get),
        RIG_TEST(a_display_that_needs_a_new_connection_loses_no_set),
        RIG_TEST(a_second_off_is_only_sent_while_the_display_will_not_say),
        RIG_TEST(an_outage_teaches_no_gap),
        RIG_TEST(an_on_without_an_ack_may_be_followed_by_a_silent_start),
        RIG_TEST(a_value_is_sent_again_until_a_starting_display_keeps_it),
        RIG_TEST(a_value_that_never_holds_gives_way_to_a_newer_one),
        RIG_TEST(two_settings_that_fade_together_both_get_frames),
        RIG_TEST(the_time_out_remembers_a_late_reply_through_many_quick_ones),
        RIG_TEST(any_report_reads_a_set_back_whoever_asked_for_it),
        RIG_TEST(a_connection_that_hangs_at_a_reload_is_replaced_as_soon_as_any),
        RIG_TEST(replies_that_are_always_too_late_keep_no_set_waiting),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
