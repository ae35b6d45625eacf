/* What is published, when, and in which order. */
#include "tests/support/fake_bridge.h"

#define LOBBY "displays: {lobby: {port: tcp://lobby, model: agneovo}}\n"
#define THREE                                                                                      \
    "displays:\n"                                                                                  \
    "  a: {port: tcp://a, model: agneovo}\n"                                                       \
    "  b: {port: tcp://b, model: agneovo}\n"                                                       \
    "  c: {port: tcp://c, model: agneovo}\n"
#define STATE "sicp2mqtt/lobby"
#define DISCOVERY "homeassistant/device/sicp2mqtt/lobby/config"

static struct screen *screen;

static struct fake_bridge *settle(const char *config)
{
    struct fake_bridge *bridge = fake_bridge_start(config);

    fake_pass(30000);
    fake_forget_heard();
    return bridge;
}

static struct fake_bridge *start_lobby(const char *config)
{
    screen = fake_screen("lobby", "agneovo");
    return settle(config);
}

static millis first_at(const char *filter)
{
    assert_non_null(fake_heard(filter, 0));
    return fake_heard(filter, 0)->at;
}

static millis last_at(const char *filter)
{
    assert_non_null(fake_heard(filter, 0));
    return fake_heard(filter, fake_count_heard(filter) - 1)->at;
}

static void an_idle_site_publishes_nothing(void **state)
{
    (void)state;
    screen = fake_screen("lobby", "agneovo");
    settle("displays: {lobby: {port: tcp://lobby, model: agneovo, include: [power, volume]}}\n"
           "groups: {all: [lobby]}\n");

    fake_pass(600000);
    assert_int_equal(fake_count_heard("#"), 0);
}

static void changes_within_a_tenth_of_a_second_share_one_state(void **state)
{
    (void)state;
    start_lobby(LOBBY);

    fake_set("lobby", "{\"volume\":30,\"backlight_level\":7}");
    fake_pass(1000);
    assert_int_equal(fake_count_heard(STATE), 1);
    assert_contains(fake_retained(STATE), "\"volume\":30");
    assert_contains(fake_retained(STATE), "\"backlight_level\":7");
    assert_in_range(first_at(STATE) - first_at(STATE "/volume"), 90, 110);
}

static void on_a_slow_broker_what_matters_most_goes_first_for_every_display(void **state)
{
    (void)state;
    fake_screen("a", "agneovo");
    fake_screen("b", "agneovo");
    fake_screen("c", "agneovo");
    settle(THREE);
    fake_broker.bytes_a_second = 2000;

    fake_publish("homeassistant/status", "online");
    assert_within(120000, fake_count_heard("homeassistant/device/sicp2mqtt/+/config") == 4);
    assert_int_equal(fake_count_heard("sicp2mqtt/+/availability"), 3);
    assert_true(last_at("sicp2mqtt/+/availability") <= first_at("sicp2mqtt/+/volume"));
    assert_true(last_at("sicp2mqtt/+/volume") <= first_at("homeassistant/device/+/a/config"));
}

static void diagnostics_come_at_once_and_then_ever_more_slowly(void **state)
{
    (void)state;
    start_lobby(LOBBY);
    screen_plays(screen, "45", SCREEN_ALWAYS, "raw FF FF, 45 19");

    assert_within(2500, fake_count_heard(STATE "/diagnostics") == 1);
    fake_pass(60000);
    fake_forget_heard();
    fake_pass(80000);
    assert_in_range(fake_count_heard(STATE "/diagnostics"), 9, 11);
}

static void a_setting_that_is_gone_loses_its_topic_and_then_its_entity(void **state)
{
    (void)state;
    struct fake_bridge *bridge = start_lobby(LOBBY);

    fake_bridge_reload(
        bridge, "displays: {lobby: {port: tcp://lobby, model: agneovo, exclude: [brightness]}}");
    fake_pass(10000);
    assert_string_equal(fake_retained(STATE "/brightness"), "");
    assert_null(strstr(fake_retained(STATE), "brightness"));
    /* Home Assistant removes an entity only on seeing it with nothing but its platform. */
    assert_contains(fake_heard(DISCOVERY, 0)->payload, "\"brightness\":{\"platform\":\"number\"}");
    assert_null(strstr(fake_retained(DISCOVERY), "\"brightness\""));
    assert_true(fake_heard(DISCOVERY, 1)->at >= first_at(DISCOVERY) + 1000);
    assert_true(last_at(STATE "/volume") >= last_at(DISCOVERY) + 1000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FAKE_TEST(an_idle_site_publishes_nothing),
        FAKE_TEST(changes_within_a_tenth_of_a_second_share_one_state),
        FAKE_TEST(on_a_slow_broker_what_matters_most_goes_first_for_every_display),
        FAKE_TEST(diagnostics_come_at_once_and_then_ever_more_slowly),
        FAKE_TEST(a_setting_that_is_gone_loses_its_topic_and_then_its_entity),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
