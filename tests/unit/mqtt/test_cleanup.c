/* Removing retained topics, at the start and with `purge`: all of this bridge's, and no other's. */
#include "tests/support/fake_purge.h"

#define LOBBY "lobby: {port: tcp://lobby, model: agneovo}"
#define CANTEEN "canteen: {port: tcp://canteen, model: agneovo}"
#define SITE "displays: {" LOBBY ", " CANTEEN "}\ngroups: {floor: [lobby, canteen]}\n"
#define ONLY_LOBBY "displays: {" LOBBY "}\n"
#define NO_DISCOVERY "homeassistant: {discovery: false}\n"
#define DISCOVERY(name) "homeassistant/device/sicp2mqtt/" name "/config"
#define MARK "{\"ignored_sets\":0}"

/* Mosquitto, and a broker that replays late and in any order. */
static millis (*const delays[])(const char *topic) = {NULL, fake_delay_at_random};

static const char *chosen_topic; /* for the two functions below */

static enum fake_fate hang_up_there(const char *topic, const char *payload)
{
    (void)payload;
    return strcmp(topic, chosen_topic) == 0 ? FAKE_HANG_UP : FAKE_PASS;
}

static enum fake_fate drop_there(const char *topic, const char *payload)
{
    (void)payload;
    return strcmp(topic, chosen_topic) == 0 ? FAKE_DROP : FAKE_PASS;
}

static void run_for_a_while(const char *config)
{
    struct fake_bridge *bridge = fake_bridge_start(config);

    fake_pass(40000);
    fake_bridge_stop(bridge);
}

static void leave_site(const char *config)
{
    fake_screen("lobby", "agneovo");
    fake_screen("canteen", "agneovo");
    run_for_a_while(config);
    assert_string_equal(fake_retained("sicp2mqtt/canteen/volume"), "25");
    assert_string_equal(fake_retained("sicp2mqtt/floor/volume"), "25");
    fake_forget_heard();
}

static void assert_purge_removes(size_t count)
{
    const size_t before = fake_count_retained("#");
    struct message words = {0};

    snprintf(words.text, sizeof words.text, "Removed %zu retained topic(s) of sicp2mqtt.\n", count);
    assert_string_equal(fake_purge(false), words.text);
    assert_int_equal(fake_count_retained("#"), before - count);
}

static size_t count_under(const char *name)
{
    struct message filter = {0};
    struct message state = {0};
    struct message discovery = {0};

    message_add(&filter, "sicp2mqtt/%s/+", name);
    message_add(&state, "sicp2mqtt/%s", name);
    message_add(&discovery, DISCOVERY("%s"), name);
    return fake_count_retained(filter.text) + fake_count_retained(state.text) +
           fake_count_retained(discovery.text);
}

static millis cleared_at(const char *topic)
{
    assert_int_equal(fake_count_heard(topic), 1);
    assert_string_equal(fake_last_heard(topic), "");
    return fake_heard(topic, 0)->at;
}

static void a_name_that_has_left_goes_in_three_steps_and_then_the_log_says_so(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(delays); i++) {
        fake_reset();
        fake_broker.delay = delays[i];
        leave_site(SITE);
        const size_t lobby = count_under("lobby");
        fake_retain("sicp2mqtt/canteen/note", "not ours");
        fake_retain("sicp2mqtt/canteen/bridge-snapshot", "{\"version\":1}");
        fake_forget_heard();

        fake_bridge_start(ONLY_LOBBY);
        assert_within(40000, record_count_logged("canteen: removed its retained topics"));

        assert_int_equal(count_under("canteen"), 1);
        assert_string_equal(fake_retained("sicp2mqtt/canteen/note"), "not ours");
        assert_int_equal(count_under("floor"), 0);
        assert_int_equal(count_under("lobby"), lobby);
        const millis second_step = cleared_at("sicp2mqtt/canteen");
        assert_true(cleared_at("sicp2mqtt/canteen/volume") < second_step);
        assert_true(cleared_at("sicp2mqtt/canteen/bridge-snapshot") < second_step);
        assert_int_equal(cleared_at("sicp2mqtt/canteen/availability"), second_step);
        assert_int_equal(cleared_at(DISCOVERY("canteen")), second_step);
        assert_true(cleared_at("sicp2mqtt/canteen/diagnostics") > second_step);
    }
}

static void a_start_with_nothing_to_remove_clears_nothing_and_asks_nobody(void **state)
{
    (void)state;
    leave_site(SITE);
    const size_t count = fake_count_retained("#");

    run_for_a_while(SITE);
    assert_int_equal(fake_count_retained("#"), count);
    assert_int_equal(fake_count_heard("sicp2mqtt/bridge/set"), 0);
}

static void a_reload_removes_what_has_left_without_discovery_too(void **state)
{
    (void)state;
    leave_site(SITE NO_DISCOVERY);
    struct fake_bridge *bridge = fake_bridge_start(SITE NO_DISCOVERY);
    fake_pass(10000);

    fake_bridge_reload(bridge, ONLY_LOBBY NO_DISCOVERY);
    assert_within(3000, count_under("canteen") + count_under("floor") == 0);
}

static void entities_go_when_discovery_is_turned_off(void **state)
{
    (void)state;
    leave_site(SITE);
    const size_t count = fake_count_retained("sicp2mqtt/#");
    assert_int_equal(fake_count_retained("homeassistant/#"), 4);

    run_for_a_while(SITE NO_DISCOVERY);
    assert_int_equal(fake_count_retained("homeassistant/#"), 0);
    assert_int_equal(fake_count_retained("sicp2mqtt/#"), count);
}

static void a_name_of_which_only_discovery_is_left_goes(void **state)
{
    (void)state;
    leave_site(SITE);
    fake_retain(DISCOVERY("attic"), fake_retained(DISCOVERY("canteen")));

    run_for_a_while(SITE);
    assert_int_equal(count_under("attic"), 0);

    fake_retain(DISCOVERY("attic"), fake_retained(DISCOVERY("canteen")));
    assert_purge_removes(fake_count_retained("#"));
}

static void a_group_that_takes_a_displays_name_loses_its_diagnostics(void **state)
{
    (void)state;
    leave_site(SITE);

    run_for_a_while(ONLY_LOBBY "groups: {canteen: [lobby]}");
    assert_string_equal(fake_retained("sicp2mqtt/canteen/diagnostics"), "");
    assert_string_equal(fake_retained("sicp2mqtt/canteen/volume"), "25");
}

static void a_new_base_topic_is_used_once_the_old_one_is_empty(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(delays); i++) {
        fake_reset();
        fake_broker.delay = delays[i];
        leave_site(SITE);
        const size_t count = fake_count_retained("#");
        struct fake_bridge *bridge = fake_bridge_start(SITE);
        fake_pass(20000);

        fake_bridge_reload(bridge, SITE "mqtt: {base_topic: signs}");
        assert_int_equal(fake_count_retained("#"), 1);
        fake_pass(20000);
        assert_int_equal(fake_count_retained("sicp2mqtt/#"), 0);
        assert_int_equal(fake_count_retained("#"), count);
    }
}

static void a_new_prefix_moves_the_entities_alone(void **state)
{
    (void)state;
    leave_site(SITE);
    struct fake_bridge *bridge = fake_bridge_start(SITE);
    fake_pass(20000);
    const size_t count = fake_count_retained("sicp2mqtt/#");

    fake_bridge_reload(bridge, SITE "homeassistant: {prefix: ha}");
    assert_int_equal(fake_count_retained("#"), count);
    assert_within(5000, fake_count_retained("ha/#") == 4);
    assert_contains(fake_set("lobby/volume", "30"), "\"ok\"");
    assert_string_equal(fake_retained("sicp2mqtt/lobby/volume"), "30");
}

/* Returns how many topics that adds. */
static size_t leave_others_topics(void)
{
    static const char *const bases[] = {"elsewhere", "sicp2mqtt/annex", "sicp2mqtt/canteen"};
    static const char *const strangers[][2] = {
        {"zigbee2mqtt/lamp", "ON"},
        {"sicp2mqtt2/canteen/volume", "5"},
        {"homeassistant/device/sicp2mqtt2/canteen/config", "{\"components\":{}}"},
        {"homeassistant/sensor/sicp2mqtt/canteen/config", "{}"},
        {"sicp2mqtt/lamp/availability", "online"},
        {"sicp2mqtt/lamp", "{\"brightness\":80,\"linkquality\":60}"},
        {"sicp2mqtt/lamp/brightness", "80"},
        {"sicp2mqtt/lamp/diagnostics", "{\"uptime\":5}"},
        {"sicp2mqtt/plug/availability", "offline"},
        {"sicp2mqtt/plug/power", "ON"},
    };
    const size_t before = fake_count_retained("#");

    for (size_t i = 0; i < COUNT_OF(bases); i++) {
        struct message config = {0};
        message_add(
            &config,
            "{mqtt: {base_topic: %s}, displays: {attic: {port: tcp://lobby, model: agneovo}}}",
            bases[i]);
        run_for_a_while(config.text);
    }
    for (size_t i = 0; i < COUNT_OF(strangers); i++)
        fake_retain(strangers[i][0], strangers[i][1]);
    assert_true(fake_count_retained("#") > before + 2 * COUNT_OF(strangers));
    return fake_count_retained("#") - before;
}

static void other_programs_and_bridges_keep_their_topics(void **state)
{
    (void)state;
    leave_site(SITE);
    const size_t kept = count_under("lobby") + count_under("bridge");
    const size_t others = leave_others_topics();

    run_for_a_while(ONLY_LOBBY);
    assert_int_equal(fake_count_retained("#"), kept + others);
    assert_purge_removes(kept);
    assert_int_equal(count_under("lobby") + count_under("bridge"), 0);
}

static void purge_counts_what_it_removes_and_takes_three_seconds_on_mosquitto(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(delays); i++) {
        fake_reset();
        fake_broker.delay = delays[i];
        leave_site(SITE);
        const millis start = fake_now();

        assert_purge_removes(fake_count_retained("#"));
        assert_in_range(fake_now() - start, 2000, fake_broker.delay ? 40000 : 2700);
    }
}

static void purge_counts_only_what_was_there(void **state)
{
    (void)state;
    fake_retain("sicp2mqtt/old/diagnostics", MARK);
    assert_purge_removes(1);
}

static void a_purge_that_is_cut_short_can_be_finished(void **state)
{
    static const char *const last[] = {"sicp2mqtt/canteen/volume", "sicp2mqtt/canteen",
                                       "sicp2mqtt/floor/availability", "sicp2mqtt/floor"};

    (void)state;
    for (size_t i = 0; i < COUNT_OF(last); i++) {
        fake_reset();
        leave_site(SITE NO_DISCOVERY);
        chosen_topic = last[i];
        fake_broker.tamper = hang_up_there;
        assert_string_equal(fake_purge(false), "failed");

        fake_broker.tamper = NULL;
        assert_purge_removes(fake_count_retained("#"));
    }
}

static void a_topic_that_the_broker_keeps_fails_the_purge_and_keeps_its_marks(void **state)
{
    (void)state;
    leave_site(SITE);
    chosen_topic = "sicp2mqtt/canteen/volume";
    fake_broker.tamper = drop_there;

    assert_string_equal(fake_purge(false), "failed");
    assert_int_equal(record_count_logged("the broker has kept"), 1);
    assert_int_equal(record_count_logged("canteen: the broker has kept"), 1);
    assert_int_equal(record_count_logged("canteen: removed"), 0);
    assert_contains(fake_retained("sicp2mqtt/canteen/diagnostics"), "ignored_sets");
    assert_int_equal(count_under("lobby"), 0);
}

static void so_does_an_entity_or_the_state(void **state)
{
    static const char *const kept[] = {DISCOVERY("canteen"), "sicp2mqtt/bridge/state"};

    (void)state;
    for (size_t i = 0; i < COUNT_OF(kept); i++) {
        fake_reset();
        leave_site(SITE);
        chosen_topic = kept[i];
        fake_broker.tamper = drop_there;
        assert_string_equal(fake_purge(false), "failed");
        assert_int_equal(record_count_logged("check its access rules"), 1);
    }
}

static void leave_names(unsigned count)
{
    static const char *const topics[][2] = {{"/diagnostics", MARK},
                                            {"/availability", "online"},
                                            {"", "{\"volume\":1}"},
                                            {"/volume", "1"}};

    for (unsigned i = 0; i < count * COUNT_OF(topics); i++) {
        struct message topic = {0};
        message_add(&topic, "sicp2mqtt/d%u%s", i % count, topics[i / count][0]);
        fake_retain(topic.text, topics[i / count][1]);
    }
}

static void names_that_overflow_the_brokers_queue_go_in_a_later_round(void **state)
{
    (void)state;
    leave_names(25);
    fake_broker.replays_max = 10;
    assert_purge_removes(100);
}

static void a_broker_that_takes_few_removals_a_second_is_asked_until_all_have_gone(void **state)
{
    (void)state;
    leave_names(60);
    fake_broker.retained_a_second = 10;
    fake_pass(1000);
    assert_purge_removes(240);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FAKE_TEST(a_name_that_has_left_goes_in_three_steps_and_then_the_log_says_so),
        FAKE_TEST(a_start_with_nothing_to_remove_clears_nothing_and_asks_nobody),
        FAKE_TEST(a_reload_removes_what_has_left_without_discovery_too),
        FAKE_TEST(entities_go_when_discovery_is_turned_off),
        FAKE_TEST(a_name_of_which_only_discovery_is_left_goes),
        FAKE_TEST(a_group_that_takes_a_displays_name_loses_its_diagnostics),
        FAKE_TEST(a_new_base_topic_is_used_once_the_old_one_is_empty),
        FAKE_TEST(a_new_prefix_moves_the_entities_alone),
        FAKE_TEST(other_programs_and_bridges_keep_their_topics),
        FAKE_TEST(purge_counts_what_it_removes_and_takes_three_seconds_on_mosquitto),
        FAKE_TEST(purge_counts_only_what_was_there),
        FAKE_TEST(a_purge_that_is_cut_short_can_be_finished),
        FAKE_TEST(a_topic_that_the_broker_keeps_fails_the_purge_and_keeps_its_marks),
        FAKE_TEST(so_does_an_entity_or_the_state),
        FAKE_TEST(names_that_overflow_the_brokers_queue_go_in_a_later_round),
        FAKE_TEST(a_broker_that_takes_few_removals_a_second_is_asked_until_all_have_gone),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
