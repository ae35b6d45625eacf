/* Which problems a display has, and when they begin and end, as MQTT and the log tell it. */
#include "tests/support/shop.h"

#define CONFIG(keys)                                                                               \
    "displays: {a: {port: tcp://a, include: [power, input, signal, temperature*], " keys "}}"

static struct screen *add_healthy(void)
{
    struct screen *screen = fake_screen("a", "philips-sicp-2");

    screen_reports(screen, "59", "59 01");
    screen_reports(screen, "2F", "2F 28 FF");
    screen_reports(screen, "15", "15 'HA1'");
    return screen;
}

static bool has_problems(const char *list)
{
    struct message wanted = {0};

    message_add(&wanted, "\"problems\":[%s]", list);
    return strstr(fake_retained("sicp2mqtt/a/diagnostics"), wanted.text) != NULL;
}

static void no_signal_is_known_within_a_minute_and_only_while_it_is_on(void **state)
{
    (void)state;
    struct screen *screen = add_healthy();

    shop_start(CONFIG(""));
    assert_true(has_problems(""));
    screen_reports(screen, "59", "59 00");
    fake_pass(SECONDS(15)); /* as after a change of input */
    screen_reports(screen, "59", "59 01");
    fake_pass(MINUTES(2));
    assert_int_equal(record_count_logged("problem"), 0);

    screen_reports(screen, "59", "59 00");
    assert_within(MINUTES(1), has_problems("\"no_signal\""));
    shop_switch(screen, false);
    assert_within(MINUTES(1), has_problems(""));
    assert_int_equal(record_count_logged("a: problem: no_signal"), 1);
    assert_int_equal(record_count_logged("a: problem over: no_signal"), 1);
}

static void a_temperature_at_the_limit_raises_one_alarm_at_most(void **state)
{
    (void)state;
    struct screen *screen = add_healthy();

    screen_reports(screen, "2F", "2F 41 FF");
    shop_start(CONFIG(""));
    fake_pass(MINUTES(2));
    assert_true(has_problems(""));

    screen_reports(screen, "2F", "2F 28 42");
    assert_within(MINUTES(1), has_problems("\"too_hot\""));
    for (int i = 0; i < 4; i++) {
        screen_reports(screen, "2F", i % 2 ? "2F 42 FF" : "2F 40 FF");
        fake_pass(MINUTES(2));
    }
    assert_int_equal(record_count_logged("problem"), 1);
    assert_int_equal(record_count_logged("too_hot: 66 degrees, and max_temperature is 65"), 1);
    screen_reports(screen, "2F", "2F 3E FF");
    assert_within(MINUTES(1), has_problems(""));
}

static void the_owner_sets_the_limit_and_what_is_ignored(void **state)
{
    (void)state;
    screen_reports(add_healthy(), "59", "59 00");

    struct fake_bridge *bridge = shop_start(CONFIG("max_temperature: 39"));
    assert_within(MINUTES(1), has_problems("\"no_signal\",\"too_hot\""));
    fake_bridge_reload(bridge, CONFIG("max_temperature: 39, ignore_problems: [no_signal]"));
    assert_within(SECONDS(5), has_problems("\"too_hot\""));
    fake_pass(MINUTES(2));
    assert_int_equal(record_count_logged("too_hot"), 1); /* the reload has not ended it */
}

static void a_display_that_is_gone_is_offline_and_nothing_else(void **state)
{
    (void)state;
    struct screen *screen = add_healthy();

    screen_reports(screen, "59", "59 00");
    shop_start(CONFIG(""));
    screen->dead = true;
    assert_within(MINUTES(1), has_problems("\"offline\""));
    screen_reports(screen, "59", "59 01");
    screen->dead = false;
    assert_within(MINUTES(1), has_problems(""));
}

static void silence_that_counts_as_off_is_a_problem_once_on_has_failed(void **state)
{
    (void)state;
    struct screen *screen = add_healthy();

    shop_start(CONFIG("standby: silent"));
    screen->dead = true;
    fake_pass(MINUTES(5));
    assert_true(has_problems(""));

    assert_contains(fake_set("a/power", "ON"), "\"timeout\"");
    assert_within(SECONDS(5), has_problems("\"does_not_wake\""));
    assert_shows("a/availability", "online");
    screen->dead = false;
    assert_within(MINUTES(1), has_problems(""));
}

static void another_model_and_another_serial_number_are_told_apart(void **state)
{
    (void)state;
    add_healthy();

    struct fake_bridge *bridge = shop_start(CONFIG("model: agneovo"));
    assert_within(MINUTES(1), has_problems("\"wrong_model\""));
    fake_bridge_reload(bridge, CONFIG("serial_number: HA2"));
    assert_within(MINUTES(1), has_problems("\"wrong_serial_number\""));
    fake_bridge_reload(bridge, CONFIG("serial_number: HA1"));
    assert_within(MINUTES(1), has_problems(""));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FAKE_TEST(no_signal_is_known_within_a_minute_and_only_while_it_is_on),
        FAKE_TEST(a_temperature_at_the_limit_raises_one_alarm_at_most),
        FAKE_TEST(the_owner_sets_the_limit_and_what_is_ignored),
        FAKE_TEST(a_display_that_is_gone_is_offline_and_nothing_else),
        FAKE_TEST(silence_that_counts_as_off_is_a_problem_once_on_has_failed),
        FAKE_TEST(another_model_and_another_serial_number_are_told_apart),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
