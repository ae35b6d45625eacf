/* Standby, starting and stopping (rule 6). */
#include "tests/support/core_rig.h"

#define OFF "19 01"
#define ON "19 02"

static struct rig_display *add(const char *power)
{
    struct rig_display *display = rig_add("philips-sicp-1.88");

    screen_reports(&display->screen, "19", power);
    rig_poll_every(display, 2000, 30000, 300000);
    return display;
}

static struct rig_display *start(const char *power)
{
    struct rig_display *display = add(power);

    rig_start();
    return display;
}

static void in_standby_only_power_is_polled_and_values_stay(void **state)
{
    (void)state;
    for (int standby = SCREEN_REFUSES; standby <= SCREEN_ANSWERS; standby++, rig_reset()) {
        struct rig_display *a = start(ON);
        a->screen.standby = (enum screen_standby)standby;
        screen_reports(&a->screen, "19", OFF);
        rig_pass(SECONDS(3));
        record_forget_sent();
        rig_pass(SECONDS(600));
        assert_value(a, "power", "OFF");
        assert_value(a, "volume", "25");
        assert_value(a, "input", "HDMI 1");
        assert_in_range(record_count_sent("19"), 295, 300);
        assert_int_equal(record_count_sent(""), record_count_sent("19"));
    }
}

static void everything_is_read_once_it_is_switched_on_by_hand(void **state)
{
    (void)state;
    struct rig_display *a = start(OFF);

    assert_value(a, "brightness", "");
    screen_reports(&a->screen, "19", ON);
    rig_pass(SECONDS(4));
    assert_value(a, "power", "ON");
    assert_value(a, "brightness", "70");
    assert_value(a, "power_on_state", "Last status");
}

static void off_is_sent_only_after_a_reading_of_on(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one("philips-sicp-1.88");

    screen_reports(&a->screen, "19", OFF);
    assert_set(a, "power=OFF", "ok");
    assert_sent("19");

    screen_plays(&a->screen, "19", SCREEN_ALWAYS, "NAV");
    assert_set(a, "power=OFF", "rejected");
    assert_int_equal(record_count_sent("18"), 0);
}

static void off_is_sent_again_only_after_a_reading_of_on(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one("philips-sicp-1.88");

    screen_plays(&a->screen, "18", 1, "");
    screen_plays(&a->screen, "18", 1, "obey");
    assert_set(a, "power=OFF", "ok");
    assert_int_equal(record_count_sent("18 01"), 2);
    assert_true(record_sent_at("18", 1) - record_sent_at("18", 0) >= SECONDS(20));
    assert_contains(record_take_sent(), "19, 18 01, 19, 19");
}

static void a_set_in_standby_is_the_displays_to_refuse(void **state)
{
    (void)state;
    struct rig_display *a = start(OFF);
    const millis begin = rig_now();

    assert_set(a, "color_temperature=9300K", "rejected");
    assert_true(rig_now() - begin < 100);
}

static void while_it_stops_the_old_reading_is_not_believed_and_off_is_not_repeated(void **state)
{
    (void)state;
    struct rig_display *a = start(ON);

    screen_plays(&a->screen, "18", 1, "ACK");
    assert_set(a, "power=OFF", "ok");
    rig_pass(SECONDS(8));
    assert_value(a, "power", "OFF");
    assert_set(a, "power=OFF", "ok");
    screen_reports(&a->screen, "19", OFF);
    rig_pass(SECONDS(60));
    assert_int_equal(record_count_sent("18"), 1);
    assert_int_equal(record_events(&a->topics, "power"), 2);
}

static void the_opposite_command_waits_for_the_transition(void **state)
{
    (void)state;
    struct rig_display *a = start(OFF);

    screen_plays(&a->screen, "18", 1, "ACK");
    assert_set(a, "power=ON", "ok");
    const struct rig_result *off = rig_set(a, "power=OFF");
    rig_pass(SECONDS(30));
    assert_false(off->done);
    assert_int_equal(record_count_sent("18"), 1);
    screen_reports(&a->screen, "19", ON);
    assert_ends(off, "ok");
    assert_int_equal(record_count_sent("18 01"), 1);
}

static void a_transition_that_never_ends_is_corrected(void **state)
{
    (void)state;
    struct rig_display *a = start(OFF);

    screen_plays(&a->screen, "18", 1, "ACK");
    assert_set(a, "power=ON", "ok");
    rig_pass(SECONDS(59));
    assert_value(a, "power", "ON");
    rig_pass(SECONDS(2));
    assert_value(a, "power", "OFF");
    assert_int_equal(display_diagnostics(a->display)->ignored_sets, 1);
}

static void with_readback_power_waits_for_the_reading(void **state)
{
    (void)state;
    struct rig_display *a = add(ON);

    a->options.confirm_by_readback = true;
    rig_start();
    screen_plays(&a->screen, "18", 2, "ACK");
    assert_set(a, "power=OFF", "rejected");
    rig_pass(SECONDS(1));
    assert_value(a, "power", "ON");

    const struct rig_result *off = rig_set(a, "power=OFF");
    rig_pass(SECONDS(8));
    assert_false(off->done);
    screen_reports(&a->screen, "19", OFF);
    assert_ends(off, "ok");
}

static void power_on_goes_first_and_the_rest_is_held_while_it_starts(void **state)
{
    (void)state;
    struct rig_display *a = start(OFF);

    screen_plays(&a->screen, "18", 1, "ACK");
    a->screen.starting = true;
    const struct rig_result *result = rig_set(a, "input=HDMI 2,volume=5,power=ON");
    rig_pass(SECONDS(20));
    assert_int_equal(record_count_sent("AC"), 0);
    screen_reports(&a->screen, "19", ON);
    rig_pass(SECONDS(20));
    assert_false(result->done);

    const millis ready = rig_now();
    a->screen.starting = false;
    assert_ends(result, "ok");
    assert_true(result->at - ready < SECONDS(3));
    assert_value(a, "input", "HDMI 2");
    rig_pass(SECONDS(10));
    assert_value(a, "brightness", "70");
    assert_value(a, "power_on_state", "Last status");
    assert_value(a, "model_name", "BDL4230E");
}

static void commands_are_held_for_a_minute_at_most(void **state)
{
    (void)state;
    struct rig_display *a = start(OFF);
    const millis begin = rig_now();

    a->screen.starting = true;
    const struct rig_result *result = rig_set(a, "power=ON,input=HDMI 2");
    assert_ends(result, "rejected");
    assert_string_equal(result->failed, "input");
    assert_in_range(result->at - begin, SECONDS(60), SECONDS(61));
}

static void a_display_may_fall_silent_while_it_starts(void **state)
{
    (void)state;
    struct rig_display *a = start(OFF);
    const struct rig_result *result = rig_set(a, "power=ON,input=HDMI 2");

    rig_pass(1);
    a->screen.dead = true;
    rig_pass(SECONDS(40));
    assert_online(a);
    a->screen.dead = false;
    assert_ends(result, "ok");
}

static void a_display_may_fall_silent_after_it_reads_as_on(void **state)
{
    (void)state;
    struct rig_display *a = start(OFF);
    const struct rig_result *result = rig_set(a, "power=ON,input=HDMI 2");

    a->screen.starting = true;
    rig_pass(SECONDS(2));
    a->screen.dead = true;
    rig_pass(SECONDS(20));
    a->screen.dead = a->screen.starting = false;
    assert_ends(result, "ok");
}

static void a_key_press_is_not_retried_while_it_starts(void **state)
{
    (void)state;
    struct rig_display *a = start(OFF);

    a->screen.starting = true;
    assert_set(a, "power=ON,volume_up=PRESS", "rejected");
    assert_int_equal(record_count_sent("41"), 1);
}

static void power_off_goes_last(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one("philips-sicp-1.88");

    assert_set(a, "power=OFF,color_temperature=9300K", "ok");
    assert_sent("34 04, 19, 18 01");
}

static void on_for_a_display_that_is_on_holds_nothing_up(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one("philips-sicp-1.88");

    screen_plays(&a->screen, "34", SCREEN_ALWAYS, "NAV");
    assert_set(a, "power=ON,color_temperature=9300K", "rejected");
    assert_sent("18 02, 19, 34 04");

    screen_plays(&a->screen, "18", 1, "NAV");
    assert_set(a, "power=ON", "ok");
}

static void power_toggles_by_a_fresh_reading(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one("philips-sicp-1.88");

    screen_reports(&a->screen, "19", OFF);
    const struct rig_result *first = rig_set(a, "power=TOGGLE");
    const struct rig_result *second = rig_set(a, "power=TOGGLE");
    assert_ends(second, "ok");
    assert_string_equal(first->values, "power=ON");
    assert_string_equal(second->values, "power=OFF");
    assert_int_equal(record_count_sent("18"), 2);
}

static void a_display_that_is_silent_in_standby_still_gets_on(void **state)
{
    (void)state;
    struct rig_display *a = start(ON);

    a->screen.standby = SCREEN_IS_SILENT;
    assert_set(a, "power=OFF", "ok");
    rig_pass(SECONDS(30));
    assert_online(a);
    assert_value(a, "power", "OFF");
    assert_set(a, "power=ON,input=VGA", "ok");
    assert_online(a);
}

static void a_reload_keeps_a_stop_under_way(void **state)
{
    (void)state;
    struct rig_display *a = start(ON);

    screen_plays(&a->screen, "18", 1, "ACK");
    assert_set(a, "power=OFF", "ok");
    rig_reload(a->line);
    rig_pass(SECONDS(3));
    assert_set(a, "power=OFF", "ok");
    assert_int_equal(record_count_sent("18"), 1);
    assert_value(a, "power", "OFF");
}

static void what_was_refused_during_a_start_is_read_once_anything_is(void **state)
{
    (void)state;
    struct rig_display *a = start(OFF);

    a->screen.starting = true;
    assert_set(a, "power=ON", "ok");
    rig_pass(SECONDS(35));
    a->screen.starting = false;
    rig_pass(SECONDS(3));
    assert_value(a, "brightness", "70");
}

static void an_identified_display_is_read_soon_after_its_start(void **state)
{
    (void)state;
    for (int by_set = 0; by_set < 2; by_set++, rig_reset()) {
        struct rig_display *a = start(ON);
        assert_set(a, "power=OFF", "ok");
        a->screen.starting = true;
        assert_set(a, "power=ON", "ok");
        rig_pass(SECONDS(35));
        assert_value(a, "brightness", "None");
        a->screen.starting = false;
        assert_ends(by_set ? rig_set(a, "power_on_state=On") : rig_get(a, "volume"), "ok");
        rig_pass(SECONDS(2));
        assert_value(a, "brightness", "70");
    }
}

static void a_refused_or_unanswered_power_set_fails(void **state)
{
    (void)state;
    struct rig_display *a = start(OFF);

    screen_plays(&a->screen, "18", 1, "NAV");
    assert_set(a, "power=ON", "rejected");
    screen_plays(&a->screen, "18", SCREEN_ALWAYS, "");
    assert_set(a, "power=ON", "timeout");
    assert_int_equal(record_count_sent("18"), 1 + 3);

    screen_reports(&a->screen, "19", ON);
    rig_pass(SECONDS(70));
    assert_set(a, "power=OFF", "timeout");
    a->screen.dead = true;
    assert_set(a, "power=OFF", "timeout");
    assert_value(a, "power", "ON");
}

static void a_retry_of_on_may_be_refused_because_the_first_try_worked(void **state)
{
    (void)state;
    struct rig_display *a = start(OFF);

    screen_plays(&a->screen, "18", 1, "");
    screen_plays(&a->screen, "18", 1, "NAV");
    const struct rig_result *result = rig_set(a, "power=ON");
    rig_pass(SECONDS(15));
    screen_reports(&a->screen, "19", ON);
    assert_ends(result, "ok");
    assert_int_equal(record_count_sent("18"), 2);
}

static void a_set_is_not_retried_for_long_once_its_get_works(void **state)
{
    (void)state;
    struct rig_display *a = start(OFF);
    const millis begin = rig_now();

    screen_plays(&a->screen, "34", SCREEN_ALWAYS, "NAV");
    assert_set(a, "power=ON,color_temperature=9300K", "rejected");
    assert_in_range(rig_now() - begin, SECONDS(5), SECONDS(7));
}

static void off_follows_its_reading_of_on_before_any_neighbour_has_a_turn(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("philips-sicp-2");
    struct rig_display *b = rig_add("philips-sicp-2");

    rig_start();
    rig_set(a, "power=OFF");
    rig_await(rig_set(b, "power=OFF"));
    assert_sent("19, 18 01, 2:19, 2:18 01");
}

static void an_old_ack_confirms_no_off_while_the_last_reading_is_still_to_come(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("philips-sicp-2");

    a->options.timeout_is_pinned = true;
    rig_start();
    screen_plays(&a->screen, "18", 1, "ACK");
    assert_set(a, "power=OFF", "ok");
    rig_pass(19500);
    screen_plays(&a->screen, "19", 2, "");
    rig_pass(1000);
    assert_set(a, "power=OFF", "ok");
    assert_int_equal(record_count_sent("18 01"), 2);
}

static void off_goes_out_however_long_the_gap_after_its_reading(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("iiyama-lhxx54");

    a->options.gap_ms = 6000;
    rig_start();
    assert_set(a, "power=OFF", "ok");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(in_standby_only_power_is_polled_and_values_stay),
        RIG_TEST(everything_is_read_once_it_is_switched_on_by_hand),
        RIG_TEST(off_is_sent_only_after_a_reading_of_on),
        RIG_TEST(off_is_sent_again_only_after_a_reading_of_on),
        RIG_TEST(a_set_in_standby_is_the_displays_to_refuse),
        RIG_TEST(while_it_stops_the_old_reading_is_not_believed_and_off_is_not_repeated),
        RIG_TEST(the_opposite_command_waits_for_the_transition),
        RIG_TEST(a_transition_that_never_ends_is_corrected),
        RIG_TEST(with_readback_power_waits_for_the_reading),
        RIG_TEST(power_on_goes_first_and_the_rest_is_held_while_it_starts),
        RIG_TEST(commands_are_held_for_a_minute_at_most),
        RIG_TEST(a_display_may_fall_silent_while_it_starts),
        RIG_TEST(a_display_may_fall_silent_after_it_reads_as_on),
        RIG_TEST(a_key_press_is_not_retried_while_it_starts),
        RIG_TEST(power_off_goes_last),
        RIG_TEST(on_for_a_display_that_is_on_holds_nothing_up),
        RIG_TEST(power_toggles_by_a_fresh_reading),
        RIG_TEST(a_display_that_is_silent_in_standby_still_gets_on),
        RIG_TEST(a_reload_keeps_a_stop_under_way),
        RIG_TEST(what_was_refused_during_a_start_is_read_once_anything_is),
        RIG_TEST(an_identified_display_is_read_soon_after_its_start),
        RIG_TEST(a_refused_or_unanswered_power_set_fails),
        RIG_TEST(a_retry_of_on_may_be_refused_because_the_first_try_worked),
        RIG_TEST(a_set_is_not_retried_for_long_once_its_get_works),
        RIG_TEST(off_follows_its_reading_of_on_before_any_neighbour_has_a_turn),
        RIG_TEST(an_old_ack_confirms_no_off_while_the_last_reading_is_still_to_come),
        RIG_TEST(off_goes_out_however_long_the_gap_after_its_reading),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
