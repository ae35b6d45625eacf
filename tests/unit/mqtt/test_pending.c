/* What is published, when, and in which order. */
#include "tests/support/fake_bridge.h"

#define LOBBY "displays: {lobby: {port: tcp://lobby, model: agneovo}}\n"
#define THREE                                                                                      \
    "displays:\n"                                                                                  \
    "  a: {port: tcp://a, model: agneovo}\n"                                                       \
    "  b: {port: tcp://b, model: agneovo}\n"                                                       \
    "  c: {port: tcp://c, model: agneovo}\n"
#define PROFILES "profiles: {quiet: {volume: 5}, loud: {volume: 60}}\n"
#define WITH_PROFILE LOBBY "groups: {all: {displays: [lobby], profile: quiet}}\n"
#define STATE "sicp2mqtt/lobby"
#define DIAGNOSTICS "sicp2mqtt/lobby/diagnostics"
#define SNAPSHOT "sicp2mqtt/lobby/bridge-snapshot"
#define INFO "sicp2mqtt/bridge/info"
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

static void a_flood_of_one_kind_of_message_does_not_keep_out_the_others(void **state)
{
    (void)state;
    static char config[61 * 64];
    int length = snprintf(config, sizeof config, "groups: {all: ['d*']}\ndisplays:\n");

    for (int i = 0; i < 60; i++) {
        char host[16];
        snprintf(host, sizeof host, "d%d", i);
        fake_screen(record_keep(host), "agneovo");
        length += snprintf(config + length, sizeof config - (size_t)length,
                           "  %s: {port: tcp://%s, model: agneovo}\n", host, host);
    }
    fake_broker.bytes_a_second = 20000;
    fake_bridge_start(config);

    /* Their states alone are more than the broker takes. */
    for (int i = 0; i < 80; i++) {
        fake_publish("sicp2mqtt/all/volume/set", i % 2 ? "1" : "2");
        fake_pass(500);
        if (i == 20)
            fake_forget_heard();
    }
    assert_true(fake_count_heard("sicp2mqtt/+") > 60);
    assert_true(fake_count_heard("homeassistant/device/sicp2mqtt/+/config") > 2);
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

static void a_problem_is_in_the_diagnostics_and_in_the_bridges_info_while_it_lasts(void **state)
{
    (void)state;
    start_lobby(LOBBY);
    assert_contains(fake_retained(DIAGNOSTICS),
                    "\"problems\":[],\"problems_since\":{},\"silent_since\":null");
    assert_contains(fake_retained(DIAGNOSTICS), "\"last_error_at\":null,\"reply_ms\":10,");
    assert_contains(fake_retained(INFO), "\"problems\":{}");

    screen->dead = true;
    assert_within(20000, strcmp(fake_retained(STATE "/availability"), "offline") == 0);
    assert_within(1100, strstr(fake_retained(DIAGNOSTICS), "\"silent_since\":\"2"));
    assert_within(60000, strstr(fake_retained(INFO), "\"problems\":{\"lobby\":[\"offline\"]}"));
    assert_within(1100, strstr(fake_retained(DIAGNOSTICS),
                               "\"problems\":[\"offline\"],\"problems_since\":{\"offline\":\"2"));

    screen->dead = false;
    assert_within(60000, strstr(fake_retained(INFO), "\"problems\":{}"));
    assert_within(1100, strstr(fake_retained(DIAGNOSTICS), "\"problems\":[]"));
    assert_contains(fake_retained(DIAGNOSTICS), "\"silent_since\":null");
}

static void the_bridges_info_names_at_most_a_hundred_displays(void **state)
{
    (void)state;
    static char config[102 * 64];
    int length = snprintf(config, sizeof config, "homeassistant: {discovery: false}\ndisplays:\n");

    for (int i = 100; i <= 200; i++)
        length += snprintf(config + length, sizeof config - (size_t)length,
                           "  d%d: {port: tcp://h%d, model: philips-bdm}\n", i, i);
    fake_bridge_start(config);

    assert_within(60000, strstr(fake_retained(INFO), "\"d199\":[\"offline\"]"));
    fake_pass(2000);
    assert_contains(fake_retained(INFO), "\"displays\":101");
    assert_null(strstr(fake_retained(INFO), "d200"));
}

static void the_profile_has_a_topic_only_while_the_file_has_profiles(void **state)
{
    (void)state;
    struct fake_bridge *bridge = start_lobby(PROFILES WITH_PROFILE);

    assert_string_equal(fake_retained(STATE "/profile"), "quiet");
    assert_string_equal(fake_retained("sicp2mqtt/all/profile"), "quiet");
    assert_contains(fake_retained(STATE), "\"profile\":\"quiet\"");
    assert_contains(fake_retained(SNAPSHOT), "{\"version\":1,\"profile\":{");

    assert_contains(fake_set("lobby/profile", "loud"), "\"ok\"");
    assert_string_equal(fake_retained(STATE "/profile"), "loud");
    assert_string_equal(fake_retained(STATE "/volume"), "60");

    fake_bridge_reload(bridge, LOBBY "groups: {all: [lobby]}\n");
    fake_pass(10000);
    assert_int_equal(fake_count_retained("sicp2mqtt/+/profile"), 0);
    assert_int_equal(fake_count_retained("sicp2mqtt/+/bridge-snapshot"), 0);
    assert_null(strstr(fake_retained(STATE), "profile"));
}

static void a_restart_keeps_a_chosen_profile_and_what_people_have_changed(void **state)
{
    (void)state;
    struct fake_bridge *bridge = start_lobby(PROFILES WITH_PROFILE);

    fake_set("lobby/profile", "loud");
    fake_set("lobby/volume", "33");
    fake_bridge_stop(bridge);
    fake_forget_heard();
    record_forget_sent();
    fake_broker.delay = fake_delay_at_random;

    fake_bridge_start(PROFILES WITH_PROFILE);
    fake_pass(60000);
    assert_int_equal(record_count_sent("44"), 0);
    assert_non_null(fake_heard("sicp2mqtt/+/profile", 1));
    for (size_t i = 0; fake_heard("sicp2mqtt/+/profile", i); i++)
        assert_string_equal(fake_heard("sicp2mqtt/+/profile", i)->payload, "loud");
}

static void a_profile_is_applied_while_the_broker_is_down_and_remembered_later(void **state)
{
    (void)state;
    fake_broker.is_down = true;
    start_lobby(PROFILES WITH_PROFILE);
    assert_int_equal(record_count_sent("44 05"), 1);

    fake_broker.is_down = false;
    assert_within(10000, strstr(fake_retained(SNAPSHOT), "quiet"));
    assert_within(1000, strcmp(fake_retained(STATE "/profile"), "quiet") == 0);
}

static void a_profile_for_a_display_that_is_away_is_deferred_and_no_failure(void **state)
{
    (void)state;
    settle(PROFILES WITH_PROFILE);

    assert_string_equal(fake_set("lobby/profile", "loud"),
                        "{\"status\":\"deferred\",\"set\":{\"profile\":\"loud\"}}");
    assert_int_equal(record_count_logged("failed"), 0);
}

static void a_set_that_is_not_strict_lists_what_it_skipped(void **state)
{
    (void)state;
    static const char set[] = "{\"volume\":3,\"mute\":\"ON\",\"strict\":false}";

    start_lobby(LOBBY "groups: {all: [lobby]}\n");
    assert_contains(fake_set("lobby", set), "\"skipped\":{\"mute\":\"");
    assert_contains(fake_last_heard(STATE "/result"), "{\"status\":\"ok\"");
    assert_contains(fake_set("all", set), "\"skipped\":{\"lobby\":{\"mute\":\"");
    assert_string_equal(fake_retained(STATE "/volume"), "3");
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
        FAKE_TEST(a_flood_of_one_kind_of_message_does_not_keep_out_the_others),
        FAKE_TEST(diagnostics_come_at_once_and_then_ever_more_slowly),
        FAKE_TEST(a_problem_is_in_the_diagnostics_and_in_the_bridges_info_while_it_lasts),
        FAKE_TEST(the_bridges_info_names_at_most_a_hundred_displays),
        FAKE_TEST(the_profile_has_a_topic_only_while_the_file_has_profiles),
        FAKE_TEST(a_restart_keeps_a_chosen_profile_and_what_people_have_changed),
        FAKE_TEST(a_profile_is_applied_while_the_broker_is_down_and_remembered_later),
        FAKE_TEST(a_profile_for_a_display_that_is_away_is_deferred_and_no_failure),
        FAKE_TEST(a_set_that_is_not_strict_lists_what_it_skipped),
        FAKE_TEST(a_setting_that_is_gone_loses_its_topic_and_then_its_entity),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
