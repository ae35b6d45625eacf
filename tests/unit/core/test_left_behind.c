/* A set that takes several frames puts back what it changes on the way, or says that it has not. */
#include "tests/support/core_rig.h"

/* Schedule 1 is on, from 07:30 to 18:00. */
#define SCHEDULE "07 1E 12 00 0D FF 00"
#define CHANGED "08 00 12 00 0D FF 00"

static struct rig_display *start_with_schedule(void)
{
    struct rig_display *a = rig_add("iiyama-lhxx54");

    a->options.model = rig_model("iiyama-lh");
    screen_reports(&a->screen, "A1 00", "A1 'LH4366UHSB-B1AG'");
    screen_reports(&a->screen, "5B 01", "5B 01 " SCHEDULE);
    rig_start();
    return a;
}

static void a_schedule_that_stays_switched_off_is_named(void **state)
{
    static const char *const second_answers[] = {"NAV", ""};

    (void)state;
    for (size_t i = 0; i < COUNT_OF(second_answers); i++, rig_reset()) {
        struct rig_display *a = start_with_schedule();

        screen_plays(&a->screen, "5A 10", 1, "ACK");
        screen_plays(&a->screen, "5A 11", SCREEN_ALWAYS, second_answers[i]);
        assert_string_equal(
            rig_await(rig_set(a, "schedule_1_start=08:00,schedule_1_playlist=0"))->warning,
            "schedule_1_enabled may have been left at OFF, in place of ON.");
    }
}

static void nothing_is_left_if_the_first_frame_is_refused_or_the_second_taken(void **state)
{
    (void)state;
    struct rig_display *a = start_with_schedule();

    screen_plays(&a->screen, "5A", 1, "NAV");
    screen_plays(&a->screen, "5A", 2, "ACK");
    assert_string_equal(rig_await(rig_set(a, "schedule_1_start=08:00"))->warning, "");
    screen_reports(&a->screen, "5B 01", "5B 01 " CHANGED); /* for when it is read back */

    const struct rig_result *result = rig_await(rig_set(a, "schedule_1_start=08:00"));
    assert_string_equal(result->status, "ok");
    assert_string_equal(result->warning, "");
}

static void a_second_try_switches_the_schedule_on_again(void **state)
{
    (void)state;
    struct rig_display *a = start_with_schedule();

    assert_set(a, "power=OFF", "ok");
    rig_pass(SECONDS(30));
    screen_plays(&a->screen, "5A 11", 1, "NAV");
    screen_plays(&a->screen, "5A", SCREEN_ALWAYS, "ACK");

    const struct rig_result *result = rig_set(a, "power=ON,schedule_1_start=08:00");
    while (record_count_sent("5A 11") == 0)
        rig_pass(1);
    screen_reports(&a->screen, "5B 01", "5B 00 " CHANGED);
    assert_ends(result, "ok");
    assert_int_equal(record_count_sent("5A 11 " CHANGED), 2);
}

static void a_message_that_fails_halfway_names_what_went_before(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one("philips-sicp-2");

    screen_plays(&a->screen, "47", SCREEN_ALWAYS, "NAV");
    assert_string_equal(rig_await(rig_set(a, "volume=5,mute=ON,brightness=9"))->warning,
                        "Sent before that: volume.");
    assert_string_equal(rig_await(rig_set(a, "mute=ON,volume=6"))->warning, "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(a_schedule_that_stays_switched_off_is_named),
        RIG_TEST(nothing_is_left_if_the_first_frame_is_refused_or_the_second_taken),
        RIG_TEST(a_second_try_switches_the_schedule_on_again),
        RIG_TEST(a_message_that_fails_halfway_names_what_went_before),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
