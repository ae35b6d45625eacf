/* The connection to the broker, under a whole bridge: outages, old brokers and slow ones. */
#include "tests/support/fake_bridge.h"

#define LOBBY "displays: {lobby: {port: tcp://lobby, model: agneovo}}\n"

static struct screen *start_lobby(void)
{
    struct screen *screen = fake_screen("lobby", "agneovo");

    fake_bridge_start(LOBBY);
    fake_pass(10000);
    return screen;
}

static void a_broker_that_is_down_is_logged_once_and_found_within_four_seconds(void **state)
{
    (void)state;
    fake_broker.is_down = true;
    start_lobby();
    fake_pass(60000);
    assert_int_equal(record_count_logged("cannot connect to the broker"), 1);

    fake_broker.is_down = false;
    assert_within(4500, *fake_retained("sicp2mqtt/lobby/volume"));
    assert_contains(fake_set("lobby/volume", "30"), "\"ok\"");
}

static void a_broker_that_has_lost_its_messages_gets_them_all_again(void **state)
{
    (void)state;
    start_lobby();
    const size_t count = fake_count_retained("#");

    fake_broker_restart();
    assert_within(10000, fake_count_retained("#") == count);
    assert_string_equal(fake_retained("sicp2mqtt/lobby/volume"), "25");
    assert_string_equal(fake_retained("sicp2mqtt/bridge/state"), "online");
}

static void under_mqtt_311_a_result_waits_a_round_trip_behind_its_value(void **state)
{
    (void)state;
    fake_broker.has_only_version_3 = true;
    start_lobby();
    fake_forget_heard();

    assert_contains(fake_set("lobby/volume", "30"), "\"ok\"");
    assert_int_equal(record_count_logged("with MQTT 3.1.1"), 1);
    assert_int_equal(fake_heard("sicp2mqtt/lobby/result", 0)->at,
                     fake_heard("sicp2mqtt/lobby/volume", 0)->at + 2 * fake_broker.latency_ms);
}

static void on_a_slow_broker_a_result_waits_for_one_large_message_at_most(void **state)
{
    struct message config = {"displays: {"};

    (void)state;
    for (unsigned id = 1; id <= 10; id++) {
        fake_screen("wall", "philips-sicp-1.88");
        message_add(&config, "d%u: {port: tcp://wall, id: %u, model: philips-sicp-1.88},", id, id);
    }
    message_add(&config, "}");
    fake_bridge_start(config.text);
    fake_pass(60000);
    const size_t largest = strlen(fake_retained("homeassistant/device/sicp2mqtt/d1/config"));
    assert_true(largest > 25000);
    fake_broker.bytes_a_second = 50000;
    fake_forget_heard();

    fake_publish("homeassistant/status", "online");
    while (fake_count_heard("homeassistant/device/+/+/config") < 11) {
        const millis sent_at = fake_now();
        assert_contains(fake_set("d1/volume", "30"), "\"ok\"");
        assert_in_range(fake_now() - sent_at, 0, 100 + (32768 + largest) / 50);
        assert_in_range(fake_now() - fake_heard("#", 0)->at, 0, 30000);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FAKE_TEST(a_broker_that_is_down_is_logged_once_and_found_within_four_seconds),
        FAKE_TEST(a_broker_that_has_lost_its_messages_gets_them_all_again),
        FAKE_TEST(under_mqtt_311_a_result_waits_a_round_trip_behind_its_value),
        FAKE_TEST(on_a_slow_broker_a_result_waits_for_one_large_message_at_most),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
