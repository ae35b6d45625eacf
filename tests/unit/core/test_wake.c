/* Wake-on-LAN, for displays that say nothing while they are off (rule 6). */
#include "tests/support/core_rig.h"

#define OFF "19 01"
#define ON "19 02"

static struct rig_display *add_wakeable(const char *power)
{
    struct rig_display *display = rig_add("philips-sicp-1.88");

    screen_reports(&display->screen, "19", power);
    display->screen.standby = SCREEN_IS_SILENT;
    display->options.wake_on_lan = true;
    rig_poll_every(display, 2000, 30000, 300000);
    return display;
}

static struct rig_display *start_wakeable(const char *power)
{
    struct rig_display *display = add_wakeable(power);

    rig_start();
    return display;
}

static void with_a_mac_silence_counts_as_off(void **state)
{
    (void)state;
    struct rig_display *a = start_wakeable(ON);

    a->screen.dead = true;
    rig_pass(SECONDS(10));
    assert_online(a);
    assert_value(a, "power", "OFF");
    assert_set(a, "power=OFF", "timeout"); /* it may be on, with its cable pulled */
    assert_set(a, "volume=5", "timeout");
    assert_int_equal(record_count_sent("18"), 0);
    assert_int_equal(a->wakes, 0);
}

static void off_is_ok_for_a_silent_display_that_acknowledged_off(void **state)
{
    (void)state;
    struct rig_display *a = start_wakeable(ON);

    assert_set(a, "power=OFF", "ok");
    rig_pass(SECONDS(30));
    assert_set(a, "power=OFF", "ok");
    assert_int_equal(record_count_sent("18"), 1);
}

static void off_is_not_ok_for_a_silent_display_that_may_have_been_woken_since(void **state)
{
    (void)state;
    struct rig_display *a = start_wakeable(ON);

    assert_set(a, "power=OFF", "ok");
    a->screen.dead = true;
    rig_pass(SECONDS(30));
    assert_set(a, "power=ON", "timeout");
    assert_set(a, "power=OFF", "timeout");
}

static void wake_on_lan_repeats_until_the_display_answers(void **state)
{
    (void)state;
    struct rig_display *a = start_wakeable(OFF);

    a->screen.dead = true;
    const struct rig_result *result = rig_set(a, "power=ON,input=HDMI 2");
    rig_pass(SECONDS(11));
    assert_int_equal(a->wakes, 6);
    assert_value(a, "power", "OFF");
    a->screen.dead = false;
    screen_reports(&a->screen, "19", ON);
    assert_ends(result, "ok");
    assert_value(a, "power", "ON");
    rig_pass(SECONDS(60));
    assert_in_range(a->wakes, 6, 7);
}

static void wake_on_lan_works_without_a_connection_or_a_model(void **state)
{
    (void)state;
    struct rig_display *a = add_wakeable(ON);

    a->options.model = NULL;
    rig_build();
    rig_line_fails(a->line);
    assert_online(a);
    assert_value(a, "power", "OFF");

    const struct rig_result *result = rig_set(a, "power=ON,input=HDMI 2");
    for (int i = 0; i < 10; i++) {
        rig_pass(SECONDS(3));
        rig_line_fails(a->line);
    }
    rig_line_opens(a->line);
    assert_ends(result, "ok");
    assert_int_equal(record_count_sent("AC 06"), 1);
}

static void a_wake_that_fails_ends_after_a_minute(void **state)
{
    (void)state;
    struct rig_display *a = start_wakeable(ON);
    const millis begin = rig_now();

    rig_line_closes(a->line, false);
    const struct rig_result *result = rig_set(a, "power=ON,volume=5");
    assert_ends(result, "offline");
    assert_int_equal(result->at - begin, SECONDS(60));
    rig_line_opens(a->line);
    rig_pass(SECONDS(60));
    assert_int_equal(record_count_sent("18") + record_count_sent("44"), 0);
    assert_int_equal(a->wakes, 30);
}

static void a_reload_that_removes_the_mac_ends_the_waking(void **state)
{
    (void)state;
    struct rig_display *a = start_wakeable(OFF);

    a->screen.dead = true;
    rig_set(a, "power=ON");
    rig_pass(SECONDS(1));
    a->options.wake_on_lan = false;
    rig_reload(a->line);
    rig_pass(SECONDS(10));
    assert_int_equal(a->wakes, 1);
}

static void a_toggle_wakes_a_silent_display(void **state)
{
    (void)state;
    struct rig_display *a = start_wakeable(OFF);
    const struct rig_result *result = rig_set(a, "power=TOGGLE");

    assert_ends(result, "ok");
    assert_string_equal(result->values, "power=ON");
    assert_int_equal(a->wakes, 1);
}

static void a_silent_display_that_never_wakes_counts_as_off_again(void **state)
{
    (void)state;
    struct rig_display *a = start_wakeable(ON);

    assert_set(a, "power=OFF", "ok");
    rig_pass(SECONDS(30));
    screen_plays(&a->screen, "18", 1, "ACK");
    assert_set(a, "power=ON", "ok");
    rig_pass(SECONDS(65));
    assert_value(a, "power", "OFF");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(with_a_mac_silence_counts_as_off),
        RIG_TEST(off_is_ok_for_a_silent_display_that_acknowledged_off),
        RIG_TEST(off_is_not_ok_for_a_silent_display_that_may_have_been_woken_since),
        RIG_TEST(wake_on_lan_repeats_until_the_display_answers),
        RIG_TEST(wake_on_lan_works_without_a_connection_or_a_model),
        RIG_TEST(a_wake_that_fails_ends_after_a_minute),
        RIG_TEST(a_reload_that_removes_the_mac_ends_the_waking),
        RIG_TEST(a_toggle_wakes_a_silent_display),
        RIG_TEST(a_silent_display_that_never_wakes_counts_as_off_again),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
