/* Gets that no table need have, as `capture` sends them. */
#include "tests/support/core_rig.h"

#define PHILIPS "philips-sicp-1.88"

static void a_raw_get_gives_the_report_the_refusal_or_nothing(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_reports(&a->screen, "E7", "E7 01 02");
    screen_plays(&a->screen, "E9", SCREEN_ALWAYS, "");
    assert_string_equal(rig_await(rig_get_raw(a, "E7"))->reply, "E7 01 02");

    const struct rig_result *refused = rig_get_raw(a, "E8");
    assert_ends(refused, "rejected");
    assert_string_equal(refused->reply, "00 18");
    assert_ends(rig_get_raw(a, "E9"), "timeout");
    assert_int_equal(record_count_sent("E9"), 2);
    assert_online(a);
}

static void a_reply_with_another_code_counts_if_no_better_one_comes(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "E7", SCREEN_ALWAYS, "E6 05");
    screen_plays(&a->screen, "E8", SCREEN_ALWAYS, "E6 05, +40 E8 07");
    assert_string_equal(rig_await(rig_get_raw(a, "E7"))->reply, "E6 05");
    assert_string_equal(rig_await(rig_get_raw(a, "E8"))->reply, "E8 07");
}

static void a_report_with_the_bytes_of_its_get_counts_unless_the_line_echoes(void **state)
{
    (void)state;
    for (int echoes = 0; echoes < 2; echoes++, rig_reset()) {
        struct rig_display *a = rig_add("philips-sicp-legacy");
        a->line->echoes = echoes;
        rig_start();
        screen_plays(&a->screen, "0F 01", SCREEN_ALWAYS, echoes ? "0F 00" : "0F 01");
        assert_string_equal(rig_await(rig_get_raw(a, "0F 01"))->reply, echoes ? "0F 00" : "0F 01");
    }
}

static void a_link_goes_on_without_a_display_that_was_removed(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);
    struct rig_display *b = rig_add(PHILIPS);

    rig_start();
    assert_set(a, "volume=3", "ok");
    link_remove_display(a->line->link, a->display);
    record_forget_sent();
    assert_set(b, "volume=4", "ok");
    rig_pass(SECONDS(5));
    assert_int_equal(record_count_sent("2:44 04"), 1);
    assert_int_equal(record_count_sent("45"), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(a_raw_get_gives_the_report_the_refusal_or_nothing),
        RIG_TEST(a_reply_with_another_code_counts_if_no_better_one_comes),
        RIG_TEST(a_report_with_the_bytes_of_its_get_counts_unless_the_line_echoes),
        RIG_TEST(a_link_goes_on_without_a_display_that_was_removed),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
