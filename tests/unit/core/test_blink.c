/* `blink` shows which screen it is, and leaves it as it was. The bytes are those of the manuals. */
#include "tests/support/core_rig.h"

#define DARK "32 00 37 32 28 32 32 03"
#define AS_IT_WAS "32 46 37 32 28 32 32 03"

static void every_model_blinks_and_never_by_power(void **state)
{
    const struct catalog *catalog = *state;

    for (size_t i = 0; i < catalog->count; i++) {
        const struct setting *blink = model_find_setting(catalog->models[i], "blink");
        assert_non_null(blink);
        for (const struct setting *const *way = blink->command->blinks; *way; way++)
            assert_true(text_is_among((*way)->name, "backlight backlight_level brightness"));
    }
}

static void the_screen_goes_dark_three_times_and_no_value_is_published(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("iiyama-lhxx54");

    rig_poll_every(a, 100, 100, RIG_RARELY_MS);
    rig_start();

    const size_t events = record_events(&a->topics, "brightness");
    const millis began = rig_now();
    assert_set(a, "blink=PRESS", "ok");
    assert_in_range(rig_now() - began, SECONDS(3), SECONDS(6));
    assert_in_range(record_sent_at(AS_IT_WAS, 0) - record_sent_at(DARK, 0), 500, 1000);
    rig_pass(SECONDS(10));
    assert_int_equal(record_count_sent(DARK), 3);
    assert_int_equal(record_count_sent(AS_IT_WAS), 3);
    assert_int_equal(record_count_sent("32"), 6);
    assert_int_equal(record_events(&a->topics, "brightness"), events);
    assert_value(a, "brightness", "70");
}

static void a_dark_screen_lights_up_instead(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one("agneovo"); /* which refuses its first way, A9 */

    assert_set(a, "backlight_level=10", "ok");
    assert_set(a, "blink=PRESS", "ok");
    assert_int_equal(record_count_sent("30 64"), 3);
    assert_int_equal(record_count_sent("30 0A"), 4);
}

static void a_setting_that_does_not_change_gives_way_to_the_next(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one("philips-sicp-2");

    screen_reports(&a->screen, "71", "71 00");
    screen_plays(&a->screen, "72", SCREEN_ALWAYS, "ACK");
    assert_set(a, "blink=PRESS", "ok");
    assert_int_equal(record_count_sent("72 01"), record_count_sent("72 00"));
    assert_int_equal(record_count_sent(DARK), 3);

    screen_plays(&a->screen, "32", SCREEN_ALWAYS, "NAV");

    const struct rig_result *result = rig_await(rig_set(a, "blink=PRESS"));
    assert_string_equal(result->status, "rejected");
    assert_string_equal(result->warning, "");
}

static void sets_that_arrive_meanwhile_wait_for_its_end(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one("iiyama-lhxx54");
    const struct rig_result *blink = rig_set(a, "blink=PRESS");

    rig_pass(300);
    assert_set(a, "contrast=9,power=OFF", "ok");
    assert_ends(blink, "ok");
    assert_true(record_sent_at(AS_IT_WAS, 2) < record_sent_at("32 46 37 09", 0));
}

static void any_one_frame_may_be_lost_or_refused(void **state)
{
    (void)state;
    for (size_t trial = 0; trial < 26; trial++, rig_reset()) {
        struct rig_display *a = rig_start_one("iiyama-lhxx54");
        const struct rig_result *result = rig_set(a, "blink=PRESS");

        while (record_count_sent("") < trial / 2)
            rig_pass(5);
        screen_plays(&a->screen, "", 1, trial % 2 && trial > 1 ? "NAV" : "");
        assert_ends(result, "ok");
        assert_ends(rig_get(a, "brightness"), "ok");
        assert_value(a, "brightness", "70");
    }
}

static void a_screen_that_may_have_stayed_dark_is_named(void **state)
{
    (void)state;
    for (int drops = false; drops <= true; drops++, rig_reset()) {
        struct rig_display *a = rig_start_one("iiyama-lhxx54");
        const struct rig_result *result = rig_set(a, "blink=PRESS");

        rig_pass(300);
        if (drops)
            rig_line_closes(a->line, true);
        else
            screen_plays(&a->screen, "32", SCREEN_ALWAYS, "NAV");
        assert_string_equal(rig_await(result)->warning,
                            "brightness may have been left at 0, in place of 70.");
        rig_pass(SECONDS(5));
        assert_value(a, "brightness", drops ? "70" : "0");
    }
}

static void a_display_that_is_off_is_not_switched_on_for_it(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("iiyama-lhxx54");

    screen_reports(&a->screen, "19", "19 01");
    a->screen.standby = SCREEN_ANSWERS;
    rig_start();
    assert_set(a, "blink=PRESS", "rejected");
    assert_sent("");
}

static void the_members_of_a_group_blink_together(void **state)
{
    (void)state;
    rig_add("iiyama-lhxx54");
    rig_add("iiyama-lhxx54");
    rig_start();

    const millis began = rig_now();
    assert_ends(
        rig_group_set(rig_group("ab", (struct group_options){.broadcast = true}), "blink=PRESS"),
        "ok");
    assert_true(rig_now() - began < SECONDS(6));
    assert_int_equal(record_count_sent("2:" DARK), 3);
}

static void
a_blink_that_the_link_cuts_short_is_put_back_unless_somebody_has_changed_it(void **state)
{
    (void)state;
    for (int is_changed = 0; is_changed < 2; is_changed++, rig_reset()) {
        struct rig_display *a = rig_start_one("iiyama-lhxx54");
        const struct rig_result *blink = rig_set(a, "blink=PRESS");
        while (record_count_sent(DARK) == 0)
            rig_pass(1);
        rig_line_closes(a->line, false);
        assert_ends(blink, "offline");
        if (is_changed)
            screen_reports(&a->screen, "33", "33 0A 37 32 28 32 32 03");
        rig_pass(SECONDS(60));
        rig_line_opens(a->line);
        rig_pass(SECONDS(60));
        assert_int_equal(record_count_sent(AS_IT_WAS), !is_changed);
        assert_value(a, "brightness", is_changed ? "10" : "70");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(every_model_blinks_and_never_by_power),
        RIG_TEST(the_screen_goes_dark_three_times_and_no_value_is_published),
        RIG_TEST(a_dark_screen_lights_up_instead),
        RIG_TEST(a_setting_that_does_not_change_gives_way_to_the_next),
        RIG_TEST(sets_that_arrive_meanwhile_wait_for_its_end),
        RIG_TEST(any_one_frame_may_be_lost_or_refused),
        RIG_TEST(a_screen_that_may_have_stayed_dark_is_named),
        RIG_TEST(a_display_that_is_off_is_not_switched_on_for_it),
        RIG_TEST(the_members_of_a_group_blink_together),
        RIG_TEST(a_blink_that_the_link_cuts_short_is_put_back_unless_somebody_has_changed_it),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
