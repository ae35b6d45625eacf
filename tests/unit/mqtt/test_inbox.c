/* Which messages are carried out, and that each set gets exactly one result. */
#include <stdlib.h>

#include "tests/support/fake_bridge.h"

#define LOBBY "displays: {lobby: {port: tcp://lobby, model: agneovo}}\n"
#define BOTH                                                                                       \
    "displays: {lobby: {port: tcp://lobby, model: agneovo},\n"                                     \
    "           attic: {port: tcp://attic, model: agneovo}}\n"                                     \
    "groups: {all: [lobby, attic]}\n"

static bool is_online(void)
{
    return strcmp(fake_last_heard("sicp2mqtt/bridge/state"), "online") == 0;
}

static void a_set_that_iobroker_replays_without_the_flag_is_never_carried_out(void **state)
{
    (void)state;
    fake_broker.replays_like_iobroker = fake_broker.has_only_version_3 = true;
    fake_screen("lobby", "agneovo");
    fake_publish("sicp2mqtt/lobby/power/set", "OFF");

    for (size_t starts = 1; starts <= 2; starts++) {
        struct fake_bridge *bridge = fake_bridge_start(LOBBY);
        assert_within(3000, is_online());
        assert_contains(fake_set("lobby/volume", "30"), "\"ok\"");
        fake_pass(30000);
        fake_bridge_reload(bridge, LOBBY);
        fake_pass(30000);
        fake_broker_hang_up();
        fake_pass(30000);
        fake_bridge_stop(bridge);
        assert_int_equal(fake_count_heard("sicp2mqtt/lobby/result"), starts);
        assert_int_equal(record_count_sent("44"), starts);
    }
    assert_int_equal(record_count_sent("18"), 0);
    assert_true(record_count_logged("replays old sets") > 0);
}

static void on_other_brokers_the_very_first_set_is_carried_out(void **state)
{
    (void)state;
    fake_screen("lobby", "agneovo");
    fake_bridge_start(LOBBY);
    assert_within(1000, fake_most_filters() > 0);

    assert_contains(fake_set("lobby/volume", "30"), "\"ok\"");
}

static void the_log_names_iobroker_as_a_cause_of_a_retained_set(void **state)
{
    (void)state;
    fake_screen("lobby", "agneovo");
    fake_retain("sicp2mqtt/lobby/power/set", "OFF");
    fake_bridge_start(LOBBY);
    fake_pass(10000);

    assert_int_equal(record_count_logged("ioBroker"), 1);
    assert_int_equal(record_count_sent("18"), 0);
    assert_int_equal(fake_count_heard("sicp2mqtt/lobby/result"), 0);
}

enum { FLOOD_COUNT = 1200 };

static void assert_one_result_each(void)
{
    uint8_t counts[FLOOD_COUNT] = {0};
    const struct fake_message *result;

    for (size_t i = 0; (result = fake_heard("sicp2mqtt/+/result", i)) != NULL; i++) {
        const char *id = strstr(result->payload, "\"request_id\":");
        assert_non_null(id);
        if (!strstr(result->topic, "/bridge/")) /* the question for a second bridge */
            counts[strtol(strchr(id, ':') + 1, NULL, 10)]++;
    }
    for (size_t i = 0; i < FLOOD_COUNT; i++)
        if (counts[i] != 1)
            fail_msg("set %zu has %d results", i, counts[i]);
}

/* The names attic and all leave, are cleaned up, and come back in the midst of that. */
static void each_set_gets_one_result_during_reloads_and_clean_ups(void **state)
{
    (void)state;
    static const char *const topics[] = {"sicp2mqtt/lobby/set", "sicp2mqtt/attic/set",
                                         "sicp2mqtt/all/set"};

    for (int i = 0; i < 2; i++, fake_reset()) {
        fake_broker.has_only_version_3 = i == 1;
        fake_broker.latency_ms = 20;
        fake_screen("lobby", "agneovo");
        fake_screen("attic", "agneovo");
        struct fake_bridge *bridge = fake_bridge_start(BOTH);
        fake_pass(10000);

        for (int sent = 0, next_reload = 10, reloads = 0; sent < FLOOD_COUNT; sent++) {
            char payload[64];
            snprintf(payload, sizeof payload, "{\"volume\":%d,\"request_id\":%d}", sent % 50, sent);
            fake_publish(topics[sent % 3], payload);
            fake_pass(13);
            if (sent == next_reload) {
                fake_bridge_reload(bridge, reloads++ % 2 ? BOTH : LOBBY);
                next_reload += reloads % 2 ? 20 * reloads : 30;
            }
        }
        fake_pass(10000);
        assert_one_result_each();
    }
}

static void home_assistant_is_heard_under_its_own_name_whatever_the_prefix(void **state)
{
    (void)state;
    static const char *const births[] = {"homeassistant/status", "ha/status"};

    fake_screen("lobby", "agneovo");
    fake_bridge_start(LOBBY "homeassistant: {prefix: ha}");
    fake_pass(10000);
    for (size_t i = 0; i < COUNT_OF(births); i++) {
        fake_forget_heard();
        fake_publish(births[i], "online");
        fake_pass(10000);
        assert_int_equal(fake_count_heard("ha/device/sicp2mqtt/lobby/config"), 1);
        assert_int_equal(fake_count_heard("sicp2mqtt/lobby/volume"), 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FAKE_TEST(a_set_that_iobroker_replays_without_the_flag_is_never_carried_out),
        FAKE_TEST(on_other_brokers_the_very_first_set_is_carried_out),
        FAKE_TEST(the_log_names_iobroker_as_a_cause_of_a_retained_set),
        FAKE_TEST(each_set_gets_one_result_during_reloads_and_clean_ups),
        FAKE_TEST(home_assistant_is_heard_under_its_own_name_whatever_the_prefix),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
