/* Polling and gets (rules 1, 2 and 7). */
#include "tests/support/core_rig.h"

#define PHILIPS "philips-sicp-1.88"

static struct rig_display *start_polled(const char *model)
{
    struct rig_display *display = rig_add(model);

    rig_poll_every(display, 2000, 30000, 300000);
    rig_start();
    return display;
}

static void everything_is_read_as_soon_as_it_is_reached(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);

    rig_open();
    assert_false(display_is_described(a->display));
    assert_int_equal(display_availability(a->display), AVAILABILITY_UNKNOWN);
    rig_pass(SECONDS(1));
    assert_online(a);
    assert_true(display_is_described(a->display));
    assert_value(a, "model_name", "BDL4230E");
    assert_value(a, "gamma", "2.2");
    assert_value(a, "treble", "None");
    for (size_t i = 0; i < a->options.model->setting_count; i++) {
        const struct setting *setting = &a->options.model->settings[i];
        assert_true(display_has_said(a->display, setting) || setting->command->dangerous);
    }
}

static void each_class_has_its_interval_and_only_changes_are_published(void **state)
{
    (void)state;
    struct rig_display *a = start_polled(PHILIPS);

    rig_pass(SECONDS(3000));
    assert_in_range(record_longest_pause("45"), 2000, 2200);
    assert_in_range(record_count_sent("45"), 1480, 1500);
    assert_in_range(record_count_sent("33"), 99, 100);
    assert_int_equal(record_count_sent("A4"), 10);
    assert_int_equal(record_count_sent("A1 00"), 0);
    assert_int_equal(record_events(&a->topics, "volume"), 1);

    screen_reports(&a->screen, "45", "45 07 1E");
    rig_pass(2200);
    assert_value(a, "volume", "7");
    assert_int_equal(record_events(&a->topics, "audio_out_volume"), 1);
}

static void a_command_goes_ahead_of_the_polls(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);

    rig_open();
    rig_pass(205);
    record_forget_sent();
    assert_set(a, "power_on_state=On", "ok");
    assert_sent("A3 01");
}

static void an_unknown_code_gives_none_and_one_line(void **state)
{
    (void)state;
    struct rig_display *a = start_polled(PHILIPS);

    screen_reports(&a->screen, "35", "35 7F");
    rig_pass(SECONDS(300));
    assert_value(a, "color_temperature", "None");
    assert_int_equal(record_count_logged("color_temperature was reported as 0x7F"), 1);
}

static void a_refused_get_is_asked_ever_more_rarely_but_not_given_up(void **state)
{
    (void)state;
    struct rig_display *a = start_polled(PHILIPS);

    screen_reports(&a->screen, "45", NULL);
    rig_pass(SECONDS(3));
    assert_value(a, "volume", "None");
    record_forget_sent();
    rig_pass(SECONDS(600));
    for (size_t i = 2; i < 6; i++)
        assert_true(record_sent_at("45", i) - record_sent_at("45", i - 1) >
                    record_sent_at("45", i - 1) - record_sent_at("45", i - 2));
    assert_in_range(record_count_sent("45"), 6, 8);

    screen_reports(&a->screen, "45", "45 07 1E");
    rig_pass(SECONDS(600));
    assert_value(a, "volume", "7");
}

static void a_refused_get_is_tried_again_after_a_change_of_input_or_power(void **state)
{
    (void)state;
    struct rig_display *a = start_polled(PHILIPS);

    rig_pass(SECONDS(3000));
    screen_reports(&a->screen, "43", "43 01 02");
    screen_reports(&a->screen, "AD", "AD 05 00 01 00");
    rig_pass(SECONDS(4));
    assert_value(a, "treble", "1");

    assert_set(a, "power=OFF", "ok");
    screen_reports(&a->screen, "3F", "3F 01");
    assert_set(a, "power=ON", "ok");
    rig_pass(SECONDS(2));
    assert_value(a, "power_on_logo", "On");
}

static void a_get_that_is_passed_over_in_silence_does_not_make_it_offline(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);

    rig_poll_every(a, 2000, 30000, 300000);
    screen_plays(&a->screen, "43", SCREEN_ALWAYS, "");
    screen_plays(&a->screen, "5B", SCREEN_ALWAYS, "");
    rig_start();
    rig_pass(SECONDS(600));
    assert_int_equal(record_count_logged("offline"), 0);
    assert_value(a, "treble", "None");
    assert_in_range(record_count_sent("43"), 1, 4);
}

static void a_slow_chain_stretches_the_intervals_of_a_class_alike(void **state)
{
    (void)state;
    for (int i = 0; i < 8; i++)
        rig_poll_every(rig_add("iiyama-lhxx54"), 20, 200, 2000);
    rig_start();
    rig_pass(SECONDS(600));

    const size_t volumes = record_count_sent("45");
    assert_in_range(record_count_sent("8:45"), volumes * 9 / 10, volumes * 11 / 10);
    const size_t pictures = record_count_sent("8:33");
    assert_true(pictures >= volumes / 12);
    assert_in_range(record_count_sent("8:A4"), pictures / 12, pictures / 8);
    assert_true(record_longest_pause("8:19") < record_longest_pause("8:45"));
}

static void an_overloaded_line_is_logged_once_and_a_busy_start_is_not(void **state)
{
    (void)state;
    struct rig_display *displays[8];

    for (size_t i = 0; i < COUNT_OF(displays); i++)
        rig_poll_every(displays[i] = rig_add(PHILIPS), 2000, 30000, 300000);
    rig_start();
    rig_pass(SECONDS(60));
    assert_int_equal(record_count_logged("too slow"), 0);

    for (size_t i = 0; i < COUNT_OF(displays); i++) {
        screen_plays(&displays[i]->screen, "19", SCREEN_ALWAYS, "+300 19 02");
        screen_plays(&displays[i]->screen, "45", SCREEN_ALWAYS, "+300 45 19 1E");
    }
    rig_pass(SECONDS(300));
    assert_int_equal(record_count_logged("too slow"), 1);
}

static void a_get_reads_now_and_publishes_even_the_same_value(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);
    const struct rig_result *first = rig_get(a, "Volume");
    const struct rig_result *second = rig_get(a, "audio_out_volume");

    assert_string_equal(rig_await(second)->values, "audio_out_volume=30");
    assert_string_equal(first->values, "volume=25");
    assert_sent("45");
    assert_int_equal(record_events(&a->topics, "volume"), 2);
}

static void a_get_is_not_answered_by_a_read_that_was_under_way(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    rig_get(a, "volume");
    rig_pass(1);
    screen_reports(&a->screen, "45", "45 07 1E");
    assert_string_equal(rig_await(rig_get(a, "volume"))->values, "volume=7");
}

static void a_get_of_everything_reads_each_command_once(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one("agneovo");
    const struct rig_result *result = rig_await(rig_get(a, NULL));

    assert_string_equal(result->status, "ok");
    assert_contains(result->values, "power=ON,model_name=AGNEOVO SX-19G,firmware=007,");
    assert_contains(result->values, "treble=None");
    assert_null(strstr(result->values, "remote_key"));
    assert_int_equal(record_count_sent(""), 20);

    record_forget_sent();
    screen_reports(&a->screen, "19", "19 01");
    assert_contains(rig_await(rig_get(a, NULL))->values, "power=OFF");
    assert_sent("19");
}

static void a_get_fails_with_its_cause(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    assert_contains(rig_await(rig_get(a, "volme"))->error, "did you mean \"volume\"");
    assert_ends(rig_get(a, "volume_up"), "invalid");
    assert_ends(rig_get(a, "group_id"), "invalid");
    assert_sent("");
    assert_ends(rig_get(a, "treble"), "rejected");
    screen_plays(&a->screen, "45", SCREEN_ALWAYS, "");
    assert_ends(rig_get(a, "volume"), "timeout");
    a->screen.dead = true;
    assert_ends(rig_get(a, NULL), "timeout");

    for (size_t i = 0; i < REQUESTS_MAX; i++)
        assert_false(rig_get(a, "volume")->done);
    assert_ends(rig_get(a, "volume"), "busy");
    rig_line_closes(a->line, false);
    assert_false(link_has_requests(a->line->link));
    assert_ends(rig_get(a, "volume"), "offline");
}

static void a_get_ends_while_a_starting_display_is_silent(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    assert_set(a, "power=OFF", "ok");
    assert_set(a, "power=ON", "ok");
    a->screen.dead = true;
    assert_ends(rig_get(a, NULL), "timeout");
    assert_ends(rig_get(a, "volume"), "timeout");
}

static void reads_on_request_do_not_lengthen_the_back_off(void **state)
{
    (void)state;
    struct rig_display *a = start_polled(PHILIPS);

    screen_reports(&a->screen, "45", NULL);
    for (int i = 0; i < 10; i++)
        assert_ends(rig_get(a, "volume"), "rejected");
    screen_reports(&a->screen, "45", "45 07 1E");
    rig_pass(SECONDS(5));
    assert_value(a, "volume", "7");
}

static void on_demand_nothing_is_sent_but_what_a_request_needs(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);

    a->options.on_demand = true;
    rig_poll_every(a, 2000, 30000, 300000);
    rig_open();
    rig_pass(SECONDS(60));
    assert_sent("");
    assert_set(a, "color_temperature=9300K", "ok");
    rig_pass(SECONDS(60));
    assert_sent("19, A2 00, A1 00, A2 01, 34 04");
}

static void sets_that_may_change_anything_do_not_put_off_the_everyday_polls(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("philips-sicp-1.88");

    a->options.allow_dangerous = true;
    rig_poll_every(a, 2000, 30000, 300000);
    rig_start();
    for (int i = 0; i < 20; i++) {
        assert_set(a, "raw=34 04", "ok");
        rig_pass(500);
    }
    assert_true(record_count_sent("AD") >= 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(everything_is_read_as_soon_as_it_is_reached),
        RIG_TEST(each_class_has_its_interval_and_only_changes_are_published),
        RIG_TEST(a_command_goes_ahead_of_the_polls),
        RIG_TEST(an_unknown_code_gives_none_and_one_line),
        RIG_TEST(a_refused_get_is_asked_ever_more_rarely_but_not_given_up),
        RIG_TEST(a_refused_get_is_tried_again_after_a_change_of_input_or_power),
        RIG_TEST(a_get_that_is_passed_over_in_silence_does_not_make_it_offline),
        RIG_TEST(a_slow_chain_stretches_the_intervals_of_a_class_alike),
        RIG_TEST(an_overloaded_line_is_logged_once_and_a_busy_start_is_not),
        RIG_TEST(a_get_reads_now_and_publishes_even_the_same_value),
        RIG_TEST(a_get_is_not_answered_by_a_read_that_was_under_way),
        RIG_TEST(a_get_of_everything_reads_each_command_once),
        RIG_TEST(a_get_fails_with_its_cause),
        RIG_TEST(a_get_ends_while_a_starting_display_is_silent),
        RIG_TEST(reads_on_request_do_not_lengthen_the_back_off),
        RIG_TEST(on_demand_nothing_is_sent_but_what_a_request_needs),
        RIG_TEST(sets_that_may_change_anything_do_not_put_off_the_everyday_polls),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
