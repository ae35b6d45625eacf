/* Displays that do not say "off" in standby, lose an ACK, or start by themselves (rule 6). */
#include "tests/support/core_rig.h"

#define PHILIPS "philips-sicp-1.88"
#define OFF "19 01"
#define ON "19 02"

static struct rig_display *add(const char *model, const char *power, enum screen_standby standby)
{
    struct rig_display *display = rig_add(model);

    screen_reports(&display->screen, "19", power);
    display->screen.standby = standby;
    rig_poll_every(display, 2000, 30000, 300000);
    return display;
}

static struct rig_display *start(const char *power, enum screen_standby standby)
{
    struct rig_display *display = add(PHILIPS, power, standby);

    rig_start();
    return display;
}

static void assert_can_be_switched_on(struct rig_display *display)
{
    rig_pass(SECONDS(600));
    assert_online(display);
    assert_value(display, "power", "OFF");
    assert_set(display, "power=ON,volume=5", "ok");
    assert_value(display, "power", "ON");
}

static void an_off_whose_ack_was_lost_is_not_repeated_while_the_display_stops(void **state)
{
    (void)state;
    struct rig_display *a = start(ON, SCREEN_REFUSES);

    screen_plays(&a->screen, "18", 1, "");
    const struct rig_result *off = rig_set(a, "power=OFF");
    rig_pass(SECONDS(8));
    screen_reports(&a->screen, "19", OFF);
    assert_ends(off, "ok");
    rig_pass(SECONDS(60));
    assert_int_equal(record_count_sent("18"), 1);
}

static void nor_is_one_whose_ack_fell_to_a_reload_or_a_dropped_link(void **state)
{
    (void)state;
    for (int reload = 0; reload < 2; reload++, rig_reset()) {
        struct rig_display *a = start(ON, SCREEN_REFUSES);
        screen_plays(&a->screen, "18", 1, "");
        rig_set(a, "power=OFF");
        while (record_count_sent("18") == 0)
            rig_pass(1);
        reload ? rig_reload(a->line) : rig_line_closes(a->line, true);

        const struct rig_result *again = rig_set(a, "power=OFF");
        rig_pass(SECONDS(8));
        screen_reports(&a->screen, "19", OFF);
        assert_ends(again, "ok");
        assert_int_equal(record_count_sent("18"), 1);
    }
}

static void off_does_not_wait_behind_a_set_that_is_retried_during_a_start(void **state)
{
    (void)state;
    struct rig_display *a = start(OFF, SCREEN_REFUSES);

    a->screen.starting = true;
    screen_reports(&a->screen, "19", ON);
    rig_pass(SECONDS(3));

    const struct rig_result *bass = rig_set(a, "bass=3");
    rig_pass(SECONDS(2));
    assert_false(bass->done);

    const millis begin = rig_now();
    assert_set(a, "power=OFF", "ok");
    assert_in_range(rig_now() - begin, 0, SECONDS(1));
    assert_ends(bass, "rejected");
}

static void a_display_that_has_plainly_started_is_not_waited_for(void **state)
{
    (void)state;
    struct rig_display *a = start(OFF, SCREEN_REFUSES);

    screen_reports(&a->screen, "19", ON);
    rig_pass(SECONDS(8));

    const millis begin = rig_now();
    assert_set(a, "bass=3", "rejected");
    assert_in_range(rig_now() - begin, 0, 100);
}

static void one_that_never_reports_its_power_is_not_waited_for_either(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);

    screen_plays(&a->screen, "19", SCREEN_ALWAYS, "NAV");
    rig_start();

    const millis begin = rig_now();
    assert_set(a, "power=ON,volume=5", "ok");
    assert_in_range(rig_now() - begin, 0, SECONDS(1));
    assert_int_equal(display_diagnostics(a->display)->ignored_sets, 0);
}

static void an_off_without_an_ack_and_then_silence_is_sent_and_means_off(void **state)
{
    (void)state;
    struct rig_display *a = start(ON, SCREEN_IS_SILENT);

    screen_plays(&a->screen, "18", 1, "obey");
    assert_set(a, "power=OFF", "sent");
    assert_value(a, "power", "OFF");
    assert_set(a, "power=OFF", "sent");
    assert_contains(rig_await(rig_set(a, "volume=1"))->error, "counts as off");
    assert_can_be_switched_on(a);
    assert_int_equal(record_count_sent("18 01"), 1);
    assert_int_equal(record_count_logged("offline"), 0);
}

static void after_our_off_a_refusal_or_a_strange_code_means_off_too(void **state)
{
    (void)state;
    static const char *const scripts[] = {"NAV", "19 7F"};

    for (size_t i = 0; i < 2 * COUNT_OF(scripts); i++, rig_reset()) {
        struct rig_display *a = start(ON, SCREEN_REFUSES);
        screen_plays(&a->screen, "18", 1, i < 2 ? "obey, ACK" : "obey");

        const struct rig_result *off = rig_set(a, "power=OFF");
        while (record_count_sent("18") == 0)
            rig_pass(1);
        screen_plays(&a->screen, "19", SCREEN_ALWAYS, scripts[i % 2]);
        assert_ends(off, i < 2 ? "ok" : "sent");
        rig_pass(SECONDS(60));
        assert_value(a, "power", "OFF");
        assert_int_equal(record_count_sent("18"), 1);
        assert_int_equal(display_diagnostics(a->display)->ignored_sets, 0);
    }
}

static void it_may_say_off_for_a_while_before_it_falls_silent(void **state)
{
    (void)state;
    struct rig_display *a = start(ON, SCREEN_REFUSES);

    assert_set(a, "power=OFF", "ok");
    rig_pass(SECONDS(120));
    a->screen.standby = SCREEN_IS_SILENT;
    assert_can_be_switched_on(a);
}

static void it_may_start_without_an_ack_and_miss_the_first_on(void **state)
{
    (void)state;
    struct rig_display *a = start(ON, SCREEN_IS_SILENT);

    assert_set(a, "power=OFF", "ok");
    screen_plays(&a->screen, "18", 1, "");
    screen_plays(&a->screen, "18", 1, "obey");
    assert_can_be_switched_on(a);
}

static void silence_is_offline_without_our_off_without_a_link_or_after_a_vain_on(void **state)
{
    (void)state;
    struct rig_display *a = start(OFF, SCREEN_REFUSES);

    a->screen.dead = true;
    rig_pass(SECONDS(10));
    assert_offline(a);
    assert_contains(display_diagnostics(a->display)->last_error, "standby: silent");

    rig_reset();
    a = start(ON, SCREEN_IS_SILENT);
    assert_set(a, "power=OFF", "ok");
    rig_pass(SECONDS(30));
    rig_line_closes(a->line, false);
    assert_offline(a);
    rig_line_opens(a->line);
    rig_pass(1);
    assert_online(a);

    a->screen.dead = true;
    assert_set(a, "power=ON", "timeout");
    assert_offline(a);
}

static void with_standby_silent_any_silence_means_off(void **state)
{
    (void)state;
    struct rig_display *a = add(PHILIPS, ON, SCREEN_IS_SILENT);

    a->options.silent_in_standby = true;
    rig_start();
    screen_reports(&a->screen, "19", OFF);
    assert_can_be_switched_on(a);
}

static void a_silent_display_that_was_never_heard_is_switched_on_in_any_framing(void **state)
{
    (void)state;
    static const char *const models[] = {PHILIPS, "philips-sicp-legacy", "iiyama-lhxx54"};

    for (size_t i = 0; i < 2 * COUNT_OF(models); i++, rig_reset()) {
        struct rig_display *a = add(models[i / 2], OFF, SCREEN_IS_SILENT);
        a->options.model = NULL;
        a->options.silent_in_standby = i % 2 == 0;
        rig_build();
        if (!a->options.silent_in_standby)
            rig_recall(a, "power=OFF");
        rig_start();
        assert_can_be_switched_on(a);
        assert_int_equal(record_count_sent("A3"), 0); /* Planar's power is others' power-on state */
    }
}

static void a_reload_in_standby_keeps_the_values_and_the_switch(void **state)
{
    (void)state;
    for (int i = 0; i < 4; i++, rig_reset()) {
        struct rig_display *a = add(PHILIPS, ON, i < 2 ? SCREEN_REFUSES : SCREEN_IS_SILENT);
        a->options.model = i % 2 ? NULL : a->options.model;
        rig_start();
        assert_set(a, "power=OFF", "ok");
        rig_pass(SECONDS(30));
        memset(&a->topics, 0, sizeof a->topics);
        rig_reload(a->line);

        struct rig_group *group = rig_group("a", (struct group_options){0});
        rig_pass(SECONDS(30));
        assert_value(a, "brightness", "70");
        assert_value(group, "brightness", "70");
        assert_can_be_switched_on(a);
    }
}

static void values_from_before_a_restart_stand_in_only_while_it_is_off(void **state)
{
    (void)state;
    for (int is_on = 0; is_on < 2; is_on++, rig_reset()) {
        struct rig_display *a = add(PHILIPS, is_on ? ON : OFF, SCREEN_REFUSES);
        rig_build();
        rig_recall(a, "brightness=55");
        rig_start();
        assert_value(a, "brightness", is_on ? "70" : "55");
        assert_int_equal(record_events(&a->topics, "brightness"), 1);
    }
}

static void a_set_that_is_refused_in_standby_says_that_the_display_is_off(void **state)
{
    (void)state;
    struct rig_display *a = start(OFF, SCREEN_REFUSES);

    assert_contains(rig_await(rig_set(a, "volume=5"))->error, "the display is off");
    assert_contains(rig_await(rig_set(a, "color_temperature=9300K"))->error, "the display is off");
}

static void what_works_in_standby_is_still_read(void **state)
{
    (void)state;
    struct rig_display *a = add("philips-sicp-2", ON, SCREEN_ANSWERS);

    screen_reports(&a->screen, "F4", "F4 01 FF F2 00");
    rig_start();
    assert_set(a, "power=OFF", "ok");
    rig_pass(SECONDS(30));
    record_forget_sent();
    screen_reports(&a->screen, "F4", "F4 01 00 F2 00");
    rig_pass(SECONDS(300));
    assert_value(a, "led_strip_red", "0");
    assert_int_equal(record_count_sent("45"), 0);
}

static void off_is_only_sent_to_one_that_has_shown_life_since_it_acknowledged_off(void **state)
{
    (void)state;
    struct rig_display *a = start(ON, SCREEN_IS_SILENT);

    assert_set(a, "power=OFF", "ok");
    rig_pass(SECONDS(30));
    screen_plays(&a->screen, "19", 1, "NAV");
    rig_pass(SECONDS(30));
    assert_set(a, "power=OFF", "sent");
}

static void a_set_says_so_too_before_a_poll_has_found_it_off(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_reports(&a->screen, "19", OFF);
    assert_contains(rig_await(rig_set(a, "volume=5"))->error, "the display is off");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(an_off_whose_ack_was_lost_is_not_repeated_while_the_display_stops),
        RIG_TEST(nor_is_one_whose_ack_fell_to_a_reload_or_a_dropped_link),
        RIG_TEST(off_does_not_wait_behind_a_set_that_is_retried_during_a_start),
        RIG_TEST(a_display_that_has_plainly_started_is_not_waited_for),
        RIG_TEST(one_that_never_reports_its_power_is_not_waited_for_either),
        RIG_TEST(an_off_without_an_ack_and_then_silence_is_sent_and_means_off),
        RIG_TEST(after_our_off_a_refusal_or_a_strange_code_means_off_too),
        RIG_TEST(it_may_say_off_for_a_while_before_it_falls_silent),
        RIG_TEST(it_may_start_without_an_ack_and_miss_the_first_on),
        RIG_TEST(silence_is_offline_without_our_off_without_a_link_or_after_a_vain_on),
        RIG_TEST(with_standby_silent_any_silence_means_off),
        RIG_TEST(a_silent_display_that_was_never_heard_is_switched_on_in_any_framing),
        RIG_TEST(a_reload_in_standby_keeps_the_values_and_the_switch),
        RIG_TEST(values_from_before_a_restart_stand_in_only_while_it_is_off),
        RIG_TEST(a_set_that_is_refused_in_standby_says_that_the_display_is_off),
        RIG_TEST(what_works_in_standby_is_still_read),
        RIG_TEST(off_is_only_sent_to_one_that_has_shown_life_since_it_acknowledged_off),
        RIG_TEST(a_set_says_so_too_before_a_poll_has_found_it_off),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
