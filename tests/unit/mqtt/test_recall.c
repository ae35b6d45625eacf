/* What a bridge reads back from the broker after a restart, however late the broker is. */
#include "tests/support/fake_bridge.h"

#define PHILIPS "philips-sicp-1.88"
#define LOBBY(model) "displays: {lobby: {port: tcp://lobby, model: " model "}}\n"
#define WITH_GROUP "groups: {all: [lobby]}\n"
#define STATE "sicp2mqtt/lobby"
#define RESULT "sicp2mqtt/lobby/result"
#define SNAPSHOT "sicp2mqtt/lobby/bridge-snapshot"

/* The AG Neovo manual's set of the three limits: minimum, maximum, and volume at switch-on. */
#define SET_20_55_50 "B8 14 37 32"

static struct screen *screen;
static millis limits_delay;
static millis released_at;

static millis delay_limits(const char *topic)
{
    return strstr(topic, "/volume_") ? limits_delay : 10;
}

static millis hold_everything(const char *topic)
{
    (void)topic;
    return released_at > fake_now() ? released_at - fake_now() : 10;
}

static void stop(struct fake_bridge *bridge)
{
    fake_bridge_stop(bridge);
    fake_forget_heard();
    record_forget_sent();
}

static void leave_limits(void)
{
    screen = fake_screen("lobby", "agneovo");
    struct fake_bridge *bridge = fake_bridge_start(LOBBY("agneovo"));

    fake_pass(10000);
    assert_contains(fake_set("lobby", "{\"volume_min\":20,\"volume_max\":55,\"volume_start\":40}"),
                    "\"ok\"");
    stop(bridge);
}

static struct fake_bridge *start_listening(const char *config)
{
    struct fake_bridge *bridge = fake_bridge_start(config);

    assert_within(5000, strcmp(fake_retained("sicp2mqtt/bridge/state"), "online") == 0);
    return bridge;
}

static struct fake_bridge *restart_with_late_limits(const char *config, millis delay)
{
    leave_limits();
    limits_delay = delay;
    fake_broker.delay = delay_limits;
    return start_listening(config);
}

static size_t count_heard_with(const char *topic, const char *part)
{
    size_t count = 0;

    for (size_t i = 0; fake_heard(topic, i); i++)
        count += strstr(fake_heard(topic, i)->payload, part) != NULL;
    return count;
}

static void a_set_straight_after_a_restart_keeps_the_other_limits(void **state)
{
    (void)state;
    static const millis delays[] = {10, 3000, NEVER}; /* the last leaves only the JSON state */

    for (size_t i = 0; i < 2 * COUNT_OF(delays); i++, fake_reset()) {
        restart_with_late_limits(i % 2 ? LOBBY("auto") : LOBBY("agneovo"), delays[i / 2]);
        assert_contains(fake_set("lobby/volume_start", "50"),
                        "\"assumed\":{\"volume_min\":20,\"volume_max\":55}");
        fake_pass(1000);
        assert_int_equal(record_count_sent("B8"), 1);
        assert_int_equal(record_count_sent(SET_20_55_50), 1);
        assert_int_equal(count_heard_with(STATE "/volume_min", "None"), 0);
        if (i % 2 == 0)
            assert_int_equal(count_heard_with(STATE, "\"volume_min\":null"), 0);
        assert_contains(fake_retained(STATE), "\"volume_min\":20");
    }
}

static void a_value_in_its_own_topic_wins_over_the_state_that_trails_it(void **state)
{
    (void)state;
    leave_limits();
    fake_retain(STATE "/volume_min", "10");
    fake_broker.delay = fake_delay_at_random;
    start_listening(LOBBY("agneovo"));

    assert_contains(fake_set("lobby/volume_start", "50"), "\"volume_min\":10,\"volume_max\":55");
}

static void on_an_empty_mosquitto_a_first_set_waits_under_a_second(void **state)
{
    (void)state;
    const millis start = fake_now();

    fake_screen("lobby", "agneovo");
    start_listening(LOBBY("agneovo"));

    assert_contains(fake_set("lobby/volume_max", "50"), "\"ok\"");
    assert_in_range(fake_now() - start, 0, 1000);
}

static void a_set_that_needs_no_old_value_does_not_wait(void **state)
{
    (void)state;
    restart_with_late_limits(LOBBY("agneovo"), 3000);
    const millis start = fake_now();

    assert_contains(fake_set("lobby/volume", "30"), "\"ok\"");
    assert_contains(fake_set("lobby", "{\"volume_min\":1,\"volume_max\":9,\"volume_start\":5}"),
                    "\"ok\"");
    assert_in_range(fake_now() - start, 0, 1000);
    fake_pass(10000);
    assert_string_equal(fake_retained(STATE "/volume_min"), "1");
}

static void sets_to_one_display_keep_their_order_behind_one_that_waits(void **state)
{
    (void)state;
    for (int i = 0; i < 2; i++, fake_reset()) {
        restart_with_late_limits(LOBBY("agneovo") WITH_GROUP, 3000);
        screen_reports(screen, "AD", "AD FD 05 00 00"); /* VGA */
        fake_publish(i ? "sicp2mqtt/all/set" : STATE "/set",
                     "{\"volume_start\":50,\"input\":\"VGA\"}");
        fake_publish(STATE "/backlight_level/set", "7");

        assert_within(20000, fake_count_heard("sicp2mqtt/+/result") == 2);
        assert_true(record_sent_at(SET_20_55_50, 0) < record_sent_at("AC", 0));
        assert_true(record_sent_at("AC", 0) < record_sent_at("30", 0));
    }
}

static void a_set_waits_for_a_broker_that_holds_back_all_it_has_for_half_a_minute(void **state)
{
    (void)state;
    leave_limits();
    released_at = fake_now() + 30000;
    fake_broker.delay = hold_everything;
    start_listening(LOBBY("agneovo"));

    fake_publish(STATE "/volume_start/set", "50");
    assert_within(40000, fake_count_heard(RESULT) == 1);
    assert_int_equal(record_count_sent(SET_20_55_50), 1);
}

static void waiting_sets_are_bounded_and_each_gets_a_result_when_the_bridge_stops(void **state)
{
    (void)state;
    struct fake_bridge *bridge = restart_with_late_limits(LOBBY("agneovo"), NEVER);

    for (int i = 0; i < 65; i++)
        fake_publish(STATE "/volume_start/set", "UP");
    fake_pass(1000);
    fake_bridge_stop(bridge);

    assert_contains(fake_heard(RESULT, 0)->payload, "\"busy\"");
    assert_int_equal(count_heard_with(RESULT, "\"offline\""), 64);
    assert_int_equal(record_count_sent("B8"), 0);
    assert_string_equal(fake_retained(STATE "/volume_min"), "20");
    assert_contains(fake_retained(STATE), "\"volume_min\":20");
}

static void a_set_that_waits_ends_when_the_broker_is_lost_and_holds_up_no_other(void **state)
{
    (void)state;
    restart_with_late_limits(LOBBY("agneovo"), NEVER);
    fake_publish(STATE "/volume_start/set", "50");
    fake_publish(STATE "/volume/set", "30");
    fake_pass(500);
    fake_broker.is_down = true;
    fake_broker_hang_up();

    assert_within(1000, record_count_sent("44") == 1);
    fake_broker.is_down = false;
    fake_broker.delay = NULL;
    assert_within(10000, fake_count_heard(RESULT) == 2);
    assert_contains(fake_heard(RESULT, 0)->payload, "\"offline\"");
    assert_contains(fake_set("lobby/volume_start", "50"), "\"ok\"");
    assert_int_equal(record_count_sent("B8"), 1);
    assert_int_equal(record_count_sent(SET_20_55_50), 1);
}

static void a_reload_keeps_such_values_without_the_broker(void **state)
{
    (void)state;
    struct fake_bridge *bridge = restart_with_late_limits(LOBBY("agneovo"), 10);

    fake_pass(10000);
    limits_delay = NEVER;
    fake_bridge_reload(bridge, LOBBY("agneovo"));
    const millis start = fake_now();

    assert_contains(fake_set("lobby/volume_start", "50"), "\"volume_min\":20");
    assert_in_range(fake_now() - start, 0, 1000);
}

/* The byte 12 is 3 by 2 when a row counts fifteen, and 3 by 4 when it counts five. */
static void a_choice_of_variant_comes_and_goes_with_its_line(void **state)
{
    (void)state;
#define WALL(keys) "displays: {lobby: {port: tcp://lobby, model: philips-sicp-2, " keys "}}"
#define CHOICE ", variants: {tiling_base_15: true}"
    static const char *const configs[][2] = {
        {WALL("verify_model: true"), WALL("verify_model: true" CHOICE)},
        {WALL("verify_model: false"), WALL("verify_model: false" CHOICE)}};

    for (size_t i = 0; i < COUNT_OF(configs); i++, fake_reset()) {
        screen = fake_screen("lobby", "philips-sicp-2");
        screen_reports(screen, "A2 00", "A2 'V2.03'");
        screen_reports(screen, "23", "23 01 00 01 12");
        struct fake_bridge *bridge = fake_bridge_start(configs[i][0]);
        assert_within(20000, strcmp(fake_retained(STATE "/tiling_rows"), "4") == 0);

        fake_bridge_reload(bridge, configs[i][1]);
        assert_within(20000, strcmp(fake_retained(STATE "/tiling_rows"), "2") == 0);

        /* It stops naming itself. The old choice must not pass for its word. */
        screen_plays(screen, "A1", SCREEN_ALWAYS, "NAV");
        screen_plays(screen, "A2", SCREEN_ALWAYS, "NAV");
        fake_bridge_reload(bridge, configs[i][0]);
        assert_within(30000, strcmp(fake_retained(STATE "/tiling_rows"), "4") == 0);
    }
}

/* Leaves a display in standby, with a brightness of 70. */
static void leave_standby(const char *config, enum screen_standby standby)
{
    fake_screen("lobby", PHILIPS)->standby = standby;
    struct fake_bridge *bridge = fake_bridge_start(config);

    fake_pass(10000);
    fake_set("lobby/power", "OFF");
    fake_pass(60000);
    stop(bridge);
}

static void values_stand_in_for_a_display_in_standby_and_its_group(void **state)
{
    (void)state;
    static const char *const configs[] = {LOBBY(PHILIPS) WITH_GROUP, LOBBY("auto") WITH_GROUP};

    for (size_t i = 0; i < 2 * COUNT_OF(configs); i++, fake_reset()) {
        leave_standby(configs[i / 2], i % 2 ? SCREEN_IS_SILENT : SCREEN_REFUSES);
        for (int restarts = 0; restarts < 2; restarts++) {
            struct fake_bridge *bridge = fake_bridge_start(configs[i / 2]);
            fake_pass(30000);
            fake_bridge_reload(bridge, configs[i / 2]);
            fake_pass(30000);
            assert_contains(fake_last_heard(STATE), "\"power\":\"OFF\"");
            assert_contains(fake_last_heard(STATE), "\"brightness\":70");
            assert_contains(fake_last_heard("sicp2mqtt/all"), "\"brightness\":70");
            assert_int_equal(count_heard_with("sicp2mqtt/all", "\"brightness\":null"), 0);
            assert_int_equal(count_heard_with("sicp2mqtt/+/brightness", "None"), 0);
            assert_int_equal(count_heard_with("sicp2mqtt/+/availability", "offline"), 0);
            stop(bridge);
        }
    }
}

static void a_dead_displays_values_outlast_a_bridge_that_stops_before_it_is_missed(void **state)
{
    (void)state;
    leave_limits();
    screen->dead = true;

    for (millis lasts = 1000; lasts <= 30000; lasts *= 30) {
        struct fake_bridge *bridge = fake_bridge_start(LOBBY("agneovo"));
        fake_pass(lasts);
        fake_bridge_stop(bridge);
        assert_contains(fake_retained(STATE), "\"volume\":25");
    }
    assert_contains(fake_last_heard(STATE), "\"volume\":25");
}

/* As when the bridge's host starts, and the broker comes up a little later. */
static void standby_survives_although_the_display_is_missed_before_the_broker_answers(void **state)
{
    (void)state;
    leave_standby(LOBBY(PHILIPS), SCREEN_IS_SILENT);
    fake_broker.is_down = true;
    fake_broker.delay = fake_delay_at_random;
    fake_bridge_start(LOBBY(PHILIPS));
    assert_within(30000, record_count_logged("lobby: offline") > 0);

    fake_broker.is_down = false;
    fake_pass(20000);
    assert_string_equal(fake_last_heard(STATE "/power"), "OFF");
    assert_string_equal(fake_last_heard(STATE "/availability"), "online");
    assert_int_equal(count_heard_with(STATE "/availability", "offline"), 0);
}

static void a_large_site_is_read_in_portions(void **state)
{
    (void)state;
    enum { COUNT = 120 };
    static char config[COUNT * 80];
    int length = snprintf(config, sizeof config, "displays:\n");

    for (int i = 0; i < COUNT; i++)
        length += snprintf(config + length, sizeof config - (size_t)length,
                           "  d%d: {port: tcp://h%d, model: planar-ra, include: [power]}\n", i, i);
    for (int i = 0; i < COUNT; i++) {
        char topic[64];
        snprintf(topic, sizeof topic, "sicp2mqtt/d%d", i);
        fake_retain(topic, "{}");
        snprintf(topic, sizeof topic, "sicp2mqtt/d%d/bridge-snapshot", i);
        fake_retain(topic, "{\"version\":1}");
        snprintf(topic, sizeof topic, "homeassistant/device/sicp2mqtt/d%d/config", i);
        fake_retain(topic, "{}");
    }
    fake_broker.delay = delay_limits;
    fake_bridge_start(config);

    assert_within(20000, fake_count_retained("sicp2mqtt/+/bridge-snapshot") == 0);
    assert_in_range(fake_most_filters(), 1, COUNT - 1);
}

static void a_bridge_with_nothing_to_keep_has_no_snapshot_topic(void **state)
{
    (void)state;
    fake_screen("lobby", "agneovo");
    struct fake_bridge *bridge = fake_bridge_start(LOBBY("agneovo") WITH_GROUP);

    fake_pass(20000);
    fake_bridge_reload(bridge, LOBBY("agneovo") WITH_GROUP);
    fake_pass(20000);
    fake_bridge_stop(bridge);
    assert_int_equal(fake_count_heard("sicp2mqtt/+/bridge-snapshot"), 0);
}

static void a_snapshot_outlasts_a_reload_and_a_broker_that_loses_it(void **state)
{
    (void)state;
    static const char stored[] = "{\"version\":1,\"previous\":{\"volume\":15,\"input\":\"VGA\"}}";

    fake_retain("sicp2mqtt/all/bridge-snapshot", stored);
    fake_broker.delay = fake_delay_at_random;
    struct fake_bridge *bridge = fake_bridge_start(LOBBY("agneovo") WITH_GROUP);
    fake_pass(20000);
    fake_broker.is_down = true;
    fake_broker_restart();
    fake_bridge_reload(bridge, LOBBY("agneovo") WITH_GROUP);
    fake_pass(20000);

    fake_broker.is_down = false;
    assert_within(10000, strcmp(fake_retained("sicp2mqtt/all/bridge-snapshot"), stored) == 0);
}

static void a_damaged_or_newer_snapshot_is_named_and_left_alone(void **state)
{
    (void)state;
    static const char *const payloads[] = {"{\"version\":2,\"previous\":{\"volume\":15}}",
                                           "{\"version\":1,", "[1]", "{}"};

    for (size_t i = 0; i < COUNT_OF(payloads); i++, fake_reset()) {
        fake_retain(SNAPSHOT, payloads[i]);
        fake_bridge_start(LOBBY("agneovo"));
        fake_pass(20000);
        assert_int_equal(record_count_logged(SNAPSHOT " is damaged, or is from a newer"), 1);
        assert_string_equal(fake_retained(SNAPSHOT), payloads[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FAKE_TEST(a_set_straight_after_a_restart_keeps_the_other_limits),
        FAKE_TEST(a_value_in_its_own_topic_wins_over_the_state_that_trails_it),
        FAKE_TEST(on_an_empty_mosquitto_a_first_set_waits_under_a_second),
        FAKE_TEST(a_set_that_needs_no_old_value_does_not_wait),
        FAKE_TEST(sets_to_one_display_keep_their_order_behind_one_that_waits),
        FAKE_TEST(a_set_waits_for_a_broker_that_holds_back_all_it_has_for_half_a_minute),
        FAKE_TEST(waiting_sets_are_bounded_and_each_gets_a_result_when_the_bridge_stops),
        FAKE_TEST(a_set_that_waits_ends_when_the_broker_is_lost_and_holds_up_no_other),
        FAKE_TEST(a_reload_keeps_such_values_without_the_broker),
        FAKE_TEST(a_choice_of_variant_comes_and_goes_with_its_line),
        FAKE_TEST(values_stand_in_for_a_display_in_standby_and_its_group),
        FAKE_TEST(a_dead_displays_values_outlast_a_bridge_that_stops_before_it_is_missed),
        FAKE_TEST(standby_survives_although_the_display_is_missed_before_the_broker_answers),
        FAKE_TEST(a_large_site_is_read_in_portions),
        FAKE_TEST(a_bridge_with_nothing_to_keep_has_no_snapshot_topic),
        FAKE_TEST(a_snapshot_outlasts_a_reload_and_a_broker_that_loses_it),
        FAKE_TEST(a_damaged_or_newer_snapshot_is_named_and_left_alone),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
