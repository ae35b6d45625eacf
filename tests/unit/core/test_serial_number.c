/* A display with a `serial_number` gets no set until it has shown that number. */
#include "tests/support/core_rig.h"

#define OURS "15 'HA1A0917000001'"
#define OTHER "15 'HA1A0917000002'"

static struct rig_display *add_guarded(const char *model, const char *report)
{
    struct rig_display *display = rig_add(model);

    display->options.serial_number = "ha1a0917000001";
    screen_reports(&display->screen, "15", report);
    rig_poll_every(display, 2000, RIG_RARELY_MS, RIG_RARELY_MS);
    return display;
}

static void the_number_is_asked_for_before_the_first_set_however_the_table_is_chosen(void **state)
{
    (void)state;
    for (int way = 0; way < 3; way++, rig_reset()) {
        struct rig_display *a = add_guarded("agneovo", OURS);

        a->options.model = way == 0 ? NULL : a->options.model;
        a->options.verify_model = way != 1;
        rig_open();
        assert_false(display_has_shown_serial_number(a->display));
        assert_set(a, "volume=5", "ok");
        assert_true(display_has_shown_serial_number(a->display));
        assert_true(record_sent_at("15", 0) < record_sent_at("44", 0));
    }
}

/* Its get, C4, sets the black level of a QX. */
static void a_planar_is_asked_only_once_it_is_known_to_be_one(void **state)
{
    (void)state;
    struct rig_display *a = add_guarded("agneovo", NULL);

    a->options.model = rig_model("planar-ra");
    screen_reports(&a->screen, "A2 01", NULL);
    rig_open();
    rig_pass(SECONDS(100));
    assert_int_equal(record_count_sent("C4"), 0);

    screen_init(&a->screen, "planar-ra", 1);
    screen_reports(&a->screen, "C4", "C4 'HA1A0917000001'");
    rig_pass(SECONDS(40));
    assert_set(a, "volume=5", "ok");
}

static void
another_number_gets_nothing_and_gives_no_values_until_the_right_one_is_back(void **state)
{
    (void)state;
    struct rig_display *a = add_guarded("philips-sicp-2", OTHER);

    a->options.allow_dangerous = true;
    rig_open();
    assert_contains(rig_await(rig_set(a, "power=ON"))->error,
                    "write serial_number: \"HA1A0917000002\"");
    assert_set(a, "raw=44 05 05", "invalid");
    rig_pass(SECONDS(600));
    assert_offline(a);
    assert_int_equal(display_mismatch(a->display), MISMATCH_SERIAL_NUMBER);
    assert_string_not_equal(record_published(&a->topics, "power"), "ON");
    assert_int_equal(record_count_sent("18") + record_count_sent("44") + record_count_sent("45"),
                     0);
    assert_int_equal(record_count_logged("not the configured display"), 1);

    screen_reports(&a->screen, "15", NULL);
    rig_pass(SECONDS(60));
    assert_set(a, "power=ON", "invalid");

    screen_reports(&a->screen, "15", OURS);
    rig_pass(SECONDS(35));
    assert_online(a);
    assert_value(a, "volume", "25");
    assert_set(a, "volume=5", "ok");
}

static void another_model_with_another_number_does_not_replace_the_table(void **state)
{
    (void)state;
    struct rig_display *a = add_guarded("agneovo", OURS);

    a->options.model = NULL;
    rig_start();
    screen_init(&a->screen, "iiyama-lhxx54", 1);
    screen_reports(&a->screen, "15", OTHER);
    rig_line_closes(a->line, true);
    rig_pass(SECONDS(5));
    assert_int_equal(display_mismatch(a->display), MISMATCH_SERIAL_NUMBER);
    assert_string_equal(display_model(a->display)->name, "agneovo");
}

static void each_new_connection_needs_the_number_again(void **state)
{
    (void)state;
    struct rig_display *a = add_guarded("agneovo", OURS);

    rig_start();
    rig_pass(SECONDS(1));
    screen_reports(&a->screen, "15", OTHER);
    rig_line_closes(a->line, true);
    assert_set(a, "volume=5", "invalid");
    assert_int_equal(record_count_sent("44"), 0);

    screen_reports(&a->screen, "15", OURS);
    rig_pass(SECONDS(1));
    rig_line_closes(a->line, true);
    assert_set(a, "volume=5", "ok");
}

static void a_set_is_not_tried_again_on_a_connection_to_another_display(void **state)
{
    (void)state;
    struct rig_display *a = add_guarded("agneovo", OURS);

    rig_start();
    screen_plays(&a->screen, "44", 1, "");

    const struct rig_result *result = rig_set(a, "volume=5");
    while (record_count_sent("44") == 0)
        rig_pass(1);
    screen_reports(&a->screen, "15", OTHER);
    link_reopening(a->line->link);
    rig_line_opens(a->line);
    assert_string_not_equal(rig_await(result)->status, "ok");
    assert_int_equal(record_count_sent("44"), 1);
}

static void a_display_that_closes_after_each_reply_still_works(void **state)
{
    (void)state;
    struct rig_display *a = add_guarded("agneovo", OURS);

    a->line->closes_after_reply = true;
    rig_start();
    assert_set(a, "volume=5", "ok");
}

static void one_that_will_not_tell_in_standby_gets_on_and_the_rest_once_it_has_told(void **state)
{
    (void)state;
    for (int is_ours = false; is_ours <= true; is_ours++, rig_reset()) {
        struct rig_display *a = add_guarded("agneovo", is_ours ? OURS : OTHER);

        screen_reports(&a->screen, "19", "19 01");
        rig_start();
        assert_online(a);
        assert_set(a, "power=OFF", "ok");
        assert_contains(rig_await(rig_set(a, "volume=5"))->error, "serial number");
        assert_set(a, "power=ON,volume=5", is_ours ? "ok" : "rejected");
        assert_int_equal(record_count_sent("18"), 1);
        assert_int_equal(record_count_sent("44"), is_ours);
    }
}

static void one_that_is_on_and_will_not_tell_gets_neither_off_nor_raw_bytes(void **state)
{
    (void)state;
    struct rig_display *a = add_guarded("agneovo", NULL);

    a->options.allow_dangerous = true;
    screen_reports(&a->screen, "19", "19 01");
    rig_start();
    screen_reports(&a->screen, "19", "19 02");
    assert_contains(rig_await(rig_set(a, "power=OFF"))->error, "serial number");
    assert_set(a, "raw=44 05", "rejected");
    rig_pass(SECONDS(100));
    assert_int_equal(record_count_sent("18") + record_count_sent("44"), 0);
    assert_contains(display_diagnostics(a->display)->last_error, "does not tell its serial number");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(the_number_is_asked_for_before_the_first_set_however_the_table_is_chosen),
        RIG_TEST(a_planar_is_asked_only_once_it_is_known_to_be_one),
        RIG_TEST(another_number_gets_nothing_and_gives_no_values_until_the_right_one_is_back),
        RIG_TEST(another_model_with_another_number_does_not_replace_the_table),
        RIG_TEST(each_new_connection_needs_the_number_again),
        RIG_TEST(a_set_is_not_tried_again_on_a_connection_to_another_display),
        RIG_TEST(a_display_that_closes_after_each_reply_still_works),
        RIG_TEST(one_that_will_not_tell_in_standby_gets_on_and_the_rest_once_it_has_told),
        RIG_TEST(one_that_is_on_and_will_not_tell_gets_neither_off_nor_raw_bytes),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
