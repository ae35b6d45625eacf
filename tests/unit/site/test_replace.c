/* Replacing a display: the problem `replaced`, and `restore_previous`. */
#include "tests/support/shop.h"

#define CONFIG_WITH(keys)                                                                          \
    "poll: {fast: 30, normal: 3600, slow: 3600}\n"                                                 \
    "displays: {a: {port: tcp://a, allow_dangerous: true, " keys "}}"
#define CONFIG CONFIG_WITH("")

/* On HDMI 2 at volume 9 and muted, as the second of a wall of 2 by 1, with the ID of a group. */
static struct screen *add_old(void)
{
    struct screen *screen = fake_screen("a", "philips-sicp-2");

    screen_reports(screen, "15", "15 'OLD'");
    screen_reports(screen, "AD", "AD 06 00 01 00");
    screen_reports(screen, "45", "45 09 1E");
    screen_reports(screen, "46", "46 01");
    screen_reports(screen, "23", "23 01 00 02 02");
    screen_reports(screen, "A4", "A4 01");
    screen_reports(screen, "5D", "5D 07");
    return screen;
}

static void make_new(struct screen *screen, const char *kind, const char *serial_number)
{
    screen_init(screen, kind, 1);
    screen_reports(screen, "15", serial_number);
    screen_reports(screen, "23", "23 00 00 01 01");
}

static void exchange(struct screen *screen, const char *kind, const char *serial_number)
{
    screen->dead = true;
    fake_pass(MINUTES(2));
    make_new(screen, kind, serial_number);
    record_forget_sent();
    fake_pass(MINUTES(2));
}

static bool is_replaced(void)
{
    return strstr(fake_retained("sicp2mqtt/a/diagnostics"), "\"problems\":[\"replaced\"]") != NULL;
}

static void assert_restores(void)
{
    assert_true(is_replaced());
    assert_int_equal(shop_take_sets(), 0);
    assert_contains(fake_set("a/restore_previous", "PRESS"),
                    "{\"status\":\"ok\",\"set\":{\"restore_previous\":\"PRESS\"}");
    assert_true(record_sent_at("AC 06", 0) < record_sent_at("44 09 1E", 0));
    assert_int_equal(record_count_sent("22 01 00 02 02"), 1);
    assert_int_equal(record_count_sent("18") + record_count_sent("A3") + record_count_sent("5C"),
                     0);
    assert_within(SECONDS(5), !is_replaced());
    assert_shows("a/bridge-snapshot", "");
    assert_contains(fake_set("a/restore_previous", "PRESS"), "\"invalid\"");
}

static void the_new_display_gets_the_old_ones_settings_only_when_asked(void **state)
{
    (void)state;
    struct screen *screen = add_old();

    shop_start(CONFIG);
    assert_contains(fake_set("a/restore_previous", "PRESS"), "\"invalid\"");
    exchange(screen, "philips-sicp-2", "15 'NEW'");
    assert_int_equal(record_count_logged("its serial_number was OLD, and is now NEW"), 1);
    assert_restores();
}

static void the_same_display_with_other_values_is_no_replacement(void **state)
{
    (void)state;
    struct screen *screen = add_old();

    shop_start(CONFIG);
    exchange(screen, "philips-sicp-2", "15 'OLD'");
    exchange(screen, "philips-sicp-2", NULL);
    assert_int_equal(record_count_logged("replaced"), 0);
    assert_int_equal(fake_count_heard("sicp2mqtt/a/bridge-snapshot"), 0);
}

static void it_works_across_restarts_with_nothing_saved_beforehand(void **state)
{
    (void)state;
    struct screen *screen = add_old();

    fake_bridge_stop(shop_start(CONFIG));
    make_new(screen, "philips-sicp-2", "15 'NEW'");
    fake_bridge_stop(shop_start(CONFIG));
    fake_bridge_reload(shop_start(CONFIG), CONFIG);
    fake_pass(MINUTES(1));
    assert_int_equal(record_count_logged("has been replaced"), 1);
    assert_restores();
}

static void a_new_display_in_standby_is_noticed_once_it_tells_its_number(void **state)
{
    (void)state;
    struct screen *screen = add_old();

    shop_start(CONFIG);
    screen->dead = true;
    fake_pass(MINUTES(2));
    make_new(screen, "philips-sicp-2", "15 'NEW'");
    shop_switch(screen, false);
    fake_pass(MINUTES(10));
    assert_false(is_replaced());
    shop_switch(screen, true);
    fake_pass(MINUTES(2));

    shop_switch(screen, false);
    fake_pass(MINUTES(1));
    assert_contains(fake_set("a/restore_previous", "PRESS"), "switch it on first");
    shop_switch(screen, true);
    fake_pass(MINUTES(2));
    assert_restores();
}

static void a_guarded_display_is_replaced_once_the_file_has_its_number(void **state)
{
    (void)state;
    struct screen *screen = add_old();
    struct fake_bridge *bridge = shop_start(CONFIG_WITH("serial_number: OLD"));

    exchange(screen, "philips-sicp-2", "15 'NEW'");
    assert_int_equal(record_count_logged("has been replaced"), 0);
    assert_contains(fake_set("a/restore_previous", "PRESS"), "write serial_number");
    fake_bridge_reload(bridge, CONFIG_WITH("serial_number: NEW"));
    fake_pass(MINUTES(1));
    assert_restores();
}

static void the_old_settings_outlast_restarts_while_the_new_display_is_unknown(void **state)
{
    static const char *const configs[] = {
        CONFIG,
        CONFIG_WITH("model: philips-sicp-2"),
        CONFIG_WITH("serial_number: OLD"),
        CONFIG_WITH("serial_number: OLD, model: philips-sicp-2"),
    };

    (void)state;
    for (size_t i = 0; i < COUNT_OF(configs); i++, fake_reset()) {
        struct screen *screen = add_old();
        const char *config = configs[i];

        fake_bridge_stop(shop_start(config));
        make_new(screen, "philips-sicp-2", "15 'NEW'");
        shop_switch(screen, strstr(config, "serial_number") != NULL);
        fake_bridge_stop(shop_start(config));
        fake_bridge_stop(shop_start(config));
        shop_switch(screen, true);
        shop_start(CONFIG_WITH("serial_number: NEW"));
        assert_restores();
    }
}

static void another_model_takes_what_it_can_and_goes_on_after_a_refusal(void **state)
{
    (void)state;
    struct screen *screen = add_old();

    shop_start(CONFIG);
    exchange(screen, "iiyama-lhxx54", NULL);
    assert_int_equal(record_count_logged("its model_name was 43BDL4550D/00"), 1);
    screen_plays(screen, "44", SCREEN_ALWAYS, "NAV");

    const char *result = fake_set("a/restore_previous", "PRESS");
    assert_contains(result, "\"status\":\"rejected\"");
    assert_contains(strstr(result, "\"skipped\""), "\"mute\":");
    assert_contains(strstr(result, "\"skipped\""), "\"volume\":");
    assert_null(strstr(result, "sicp_version"));
    assert_true(record_sent_at("44", 0) < record_sent_at("32 46", 0));
    assert_within(SECONDS(5), !is_replaced());
}

static void the_settings_are_kept_if_the_display_goes_away_meanwhile(void **state)
{
    (void)state;
    struct screen *screen = add_old();

    shop_start(CONFIG);
    exchange(screen, "philips-sicp-2", "15 'NEW'");
    screen->dead = true;
    assert_null(strstr(fake_set("a/restore_previous", "PRESS"), "\"status\":\"ok\""));
    screen->dead = false;
    fake_pass(MINUTES(2));
    record_forget_sent();
    assert_restores();
}

static void the_problem_ends_after_a_week_or_when_the_old_display_is_back(void **state)
{
    (void)state;
    struct screen *screen = add_old();

    shop_start(CONFIG);
    exchange(screen, "philips-sicp-2", "15 'NEW'");
    exchange(screen, "philips-sicp-2", "15 'OLD'");
    assert_false(is_replaced());

    exchange(screen, "philips-sicp-2", "15 'NEW'"); /* while the host's clock is unset */
    shop_set_clock("2026-03-01 12:00");
    fake_pass(MINUTES(2));
    shop_set_clock("2026-03-08 11:55");
    fake_pass(MINUTES(2));
    assert_true(is_replaced());
    assert_within(MINUTES(10), !is_replaced());
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FAKE_TEST(the_new_display_gets_the_old_ones_settings_only_when_asked),
        FAKE_TEST(the_same_display_with_other_values_is_no_replacement),
        FAKE_TEST(it_works_across_restarts_with_nothing_saved_beforehand),
        FAKE_TEST(a_new_display_in_standby_is_noticed_once_it_tells_its_number),
        FAKE_TEST(a_guarded_display_is_replaced_once_the_file_has_its_number),
        FAKE_TEST(the_old_settings_outlast_restarts_while_the_new_display_is_unknown),
        FAKE_TEST(another_model_takes_what_it_can_and_goes_on_after_a_refusal),
        FAKE_TEST(the_settings_are_kept_if_the_display_goes_away_meanwhile),
        FAKE_TEST(the_problem_ends_after_a_week_or_when_the_old_display_is_back),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
