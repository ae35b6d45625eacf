/* The names of topics, both ways. */
#include "bridge/mqtt/topics.h"
#include "tests/support/unit.h"

static struct topics topics_under(const char *base)
{
    const struct config config = {.mqtt.base_topic = base, .homeassistant.prefix = "ha"};
    struct topics topics;

    topics_init(&topics, &config);
    return topics;
}

static void topics_are_joined_as_far_as_the_first_null(void **state)
{
    (void)state;
    const struct topics topics = topics_under("site/av");
    struct topic room;

    assert_string_equal(topic_of(&room, &topics, "lobby", NULL, "set"), "site/av/lobby");
    assert_string_equal(topic_of(&room, &topics, "lobby", "mute", "set"), "site/av/lobby/mute/set");
    assert_string_equal(topic_of_bridge_state(&room, &topics), "site/av/bridge/state");
    assert_string_equal(topic_of_homeassistant_status(&room, &topics), "ha/status");
}

static void discovery_has_one_underscore_for_each_forbidden_character(void **state)
{
    (void)state;
    const struct topics topics = topics_under("K\xC3\xB6ln/a-1 \xE2\x82\xAC");
    struct topic room;

    assert_string_equal(topic_of_discovery(&room, &topics, "lobby"),
                        "ha/device/K_ln_a-1__/lobby/config");
}

static void a_topic_is_split_only_under_the_base(void **state)
{
    (void)state;
    const struct topics topics = topics_under("site/av");
    struct levels levels;

    assert_false(topic_split(&topics, "site/av", &levels));
    assert_false(topic_split(&topics, "site/av2/lobby", &levels));
    assert_true(topic_split(&topics, "site/av/lobby", &levels));
    assert_string_equal(levels.name, "lobby");
    assert_null(levels.level);
    assert_null(levels.last);
    assert_true(topic_split(&topics, "site/av/lobby//x/set", &levels));
    assert_string_equal(levels.level, "");
    assert_string_equal(levels.last, "x/set");
}

static void only_our_own_discovery_topics_are_split(void **state)
{
    (void)state;
    const struct topics topics = topics_under("site/av");
    struct levels levels;

    assert_true(topic_split_discovery(&topics, "ha/device/site_av/lobby/config", &levels));
    assert_string_equal(levels.name, "lobby");
    assert_false(topic_split_discovery(&topics, "ha/device/site_av2/lobby/config", &levels));
    assert_false(topic_split_discovery(&topics, "ha/device/site_av/lobby", &levels));
    assert_false(topic_split_discovery(&topics, "ha/device/site_av/lobby/config/x", &levels));
}

static void a_long_topic_is_cut_off_cleanly(void **state)
{
    (void)state;
    const struct topics topics = topics_under("b");
    char topic[3000] = "b/";
    struct levels levels;
    struct topic room;

    for (size_t i = 2; i + 2 < sizeof topic; i += 2) {
        topic[i] = '\xC3';
        topic[i + 1] = '\xA9';
    }
    assert_true(topic_split(&topics, topic, &levels));
    assert_int_equal(strlen(levels.name), sizeof room.text - 1);
    assert_true(text_is_utf8(levels.name, strlen(levels.name)));
    assert_int_equal(strlen(topic_of(&room, &topics, levels.name, "result", NULL)),
                     sizeof room.text - 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(topics_are_joined_as_far_as_the_first_null),
        cmocka_unit_test(discovery_has_one_underscore_for_each_forbidden_character),
        cmocka_unit_test(a_topic_is_split_only_under_the_base),
        cmocka_unit_test(only_our_own_discovery_topics_are_split),
        cmocka_unit_test(a_long_topic_is_cut_off_cleanly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
