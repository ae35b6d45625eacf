/* A lenient set does what can be done, and lists the rest. */
#include "tests/support/core_rig.h"

#define PHILIPS "philips-sicp-1.88"

static void send_leniently(void *display, struct assignments assignments, struct callback callback)
{
    display_set_as_member(display, assignments, (struct group_terms){.is_lenient = true}, callback);
}

static const struct rig_result *set(struct rig_display *display, const char *list)
{
    return rig_await(rig_send(send_leniently, display->display, list));
}

static void what_the_display_lacks_is_skipped(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);
    const struct rig_result *result = set(a, "nonesuch=1,volume=7,input=Scart");

    assert_ends(result, "ok");
    assert_string_equal(result->skipped, "nonesuch,input");
    assert_value(a, "volume", "7");

    rig_pass(SECONDS(5));
    record_forget_sent();
    result = set(a, "volume=101,nonesuch=1");
    assert_ends(result, "invalid");
    assert_string_equal(result->skipped, "volume,nonesuch");
    assert_contains(result->error, "from 0 to");
    assert_sent("");
}

static void it_goes_on_after_a_refusal_or_a_silence_and_still_fails(void **state)
{
    static const char *const rows[][2] = {{"NAV", "rejected"}, {"", "timeout"}};

    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++, rig_reset()) {
        struct rig_display *a = rig_start_one(PHILIPS);
        screen_plays(&a->screen, "44", SCREEN_ALWAYS, rows[i][0]);

        const struct rig_result *result = set(a, "volume=7,input=HDMI 2");
        assert_ends(result, rows[i][1]);
        assert_string_equal(result->failed, "volume");
        assert_string_equal(result->skipped, "volume");
        assert_value(a, "input", "HDMI 2");
    }
}

static void it_ends_with_a_refused_on(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);
    screen_reports(&a->screen, "19", "19 01");
    screen_plays(&a->screen, "18", SCREEN_ALWAYS, "NAV");
    rig_start();

    assert_ends(set(a, "power=ON,volume=7"), "rejected");
    assert_int_equal(record_count_sent("44") + record_count_sent("45"), 0);
}

static void it_skips_once_the_model_is_known(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("iiyama-lhxx54");
    a->options.model = NULL;
    rig_open();

    const struct rig_result *result = set(a, "tiling=ON,tiling_rows=2,volume=7");
    assert_ends(result, "ok");
    assert_string_equal(result->skipped, "tiling,tiling_rows");
    assert_value(a, "volume", "7");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(what_the_display_lacks_is_skipped),
        RIG_TEST(it_goes_on_after_a_refusal_or_a_silence_and_still_fails),
        RIG_TEST(it_ends_with_a_refused_on),
        RIG_TEST(it_skips_once_the_model_is_known),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
