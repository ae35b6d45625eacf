/* A second bridge that is left on the first one's base topic removes nothing of the first one's. */
#include "tests/support/fake_purge.h"

#define FIRST "displays: {lobby: {port: tcp://lobby, model: agneovo}}\n"
#define SECOND "displays: {attic: {port: tcp://attic, model: agneovo}}\n"
#define OWN_ID "mqtt: {client_id: second}\n"
#define LEFT_ALONE "left alone, because another bridge may be running"

static struct fake_bridge *start(const char *config)
{
    struct fake_bridge *bridge = fake_bridge_start(config);

    fake_pass(20000);
    return bridge;
}

static struct fake_bridge *start_first(void)
{
    fake_screen("lobby", "agneovo");
    fake_screen("attic", "agneovo");
    return start(FIRST);
}

static void assert_nothing_cleared(void)
{
    const struct fake_message *message;

    for (size_t i = 0; (message = fake_heard("#", i)); i++)
        EXPECT(*message->payload, "%s was cleared", message->topic);
}

static void assert_left_alone(const char *sign)
{
    assert_int_not_equal(record_count_logged(LEFT_ALONE), 0);
    assert_int_not_equal(record_count_logged(sign), 0);
    assert_nothing_cleared();
}

static void with_the_same_client_id_even_after_the_first_has_stopped(void **state)
{
    struct fake_bridge *first = start_first();

    (void)state;
    start(SECOND);
    assert_int_not_equal(record_count_logged("seems to use the same client ID"), 0);

    fake_bridge_stop(first);
    fake_pass(20000);
    assert_left_alone(LEFT_ALONE);
}

static void with_another_client_id_neither_removes_the_others(void **state)
{
    struct fake_bridge *first = start_first();

    (void)state;
    start(SECOND OWN_ID);
    assert_left_alone("online already");

    fake_bridge_reload(first, FIRST);
    fake_pass(20000);
    assert_left_alone("has just answered");
}

/* Release 0.1 echoes no request_id for a name that it does not know. */
static void one_of_the_first_release_is_known_by_an_answer_within_two_seconds(void **state)
{
    (void)state;
    fake_bridge_stop(start_first());
    struct fake_bridge *second = start(FIRST);
    fake_bridge_reload(second, SECOND);
    assert_within(1000, fake_count_heard("sicp2mqtt/bridge/set"));
    fake_pass(1900);

    fake_publish("sicp2mqtt/bridge/result", "{\"status\":\"invalid\",\"set\":{}}");
    fake_pass(20000);
    assert_left_alone("has just answered");
}

static void one_with_our_id_has_time_to_come_back_after_its_longest_pause(void **state)
{
    (void)state;
    fake_bridge_stop(start_first());
    fake_bridge_start(SECOND);
    fake_pass(5000);
    assert_nothing_cleared();
    assert_within(2000, !*fake_retained("sicp2mqtt/lobby/volume"));
}

static enum fake_fate drop_the_question(const char *topic, const char *payload)
{
    (void)payload;
    return strstr(topic, "bridge/set") ? FAKE_DROP : FAKE_PASS;
}

static void no_answer_means_nothing_if_the_question_did_not_get_through(void **state)
{
    (void)state;
    fake_bridge_stop(start_first());
    fake_broker.tamper = drop_the_question;
    start(SECOND);
    assert_left_alone("has not passed on");
}

static void the_goodbye_of_the_second_does_not_leave_the_first_offline(void **state)
{
    (void)state;
    start_first();
    fake_bridge_stop(start(SECOND OWN_ID));
    fake_pass(10);
    assert_string_equal(fake_heard("sicp2mqtt/bridge/state", 2)->payload, "offline");
    assert_string_equal(fake_retained("sicp2mqtt/bridge/state"), "online");
}

static void once_the_second_has_its_own_base_topic_the_first_can_tidy_up(void **state)
{
    struct fake_bridge *first = start_first();
    const size_t lobby = fake_count_retained("sicp2mqtt/lobby/+");

    (void)state;
    fake_bridge_reload(start(SECOND OWN_ID), SECOND "mqtt: {client_id: second, base_topic: annex}");
    assert_within(20000, *fake_retained("annex/attic/volume"));
    assert_nothing_cleared();

    fake_bridge_reload(first, FIRST);
    assert_within(3000, fake_count_retained("sicp2mqtt/attic/+") == 0);
    assert_int_equal(fake_count_retained("sicp2mqtt/lobby/+"), lobby);
}

static void purge_refuses_while_a_bridge_is_running_even_if_forced(void **state)
{
    (void)state;
    start_first();
    assert_string_equal(fake_purge(false), "failed");
    assert_int_equal(record_count_logged("bridge/state is online"), 1);
    assert_string_equal(fake_purge(true), "failed");
    assert_int_equal(record_count_logged("has just answered"), 1);
    assert_int_equal(record_count_logged("lost the broker"), 0);
    assert_nothing_cleared();
}

static void purge_can_be_forced_past_the_state_that_a_power_cut_has_left(void **state)
{
    (void)state;
    fake_bridge_stop(start_first());
    fake_retain("sicp2mqtt/bridge/state", "online");

    assert_string_equal(fake_purge(false), "failed");
    assert_int_equal(record_count_logged("--force"), 1);
    assert_contains(fake_purge(true), "Removed");
    assert_int_equal(fake_count_retained("#"), 0);
}

static void an_empty_message_from_iobroker_is_no_answer_though_purge_fails_there(void **state)
{
    (void)state;
    fake_broker.replays_like_iobroker = true;
    fake_bridge_stop(start_first());

    assert_string_equal(fake_purge(false), "failed");
    assert_int_equal(record_count_logged("seems to be running"), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FAKE_TEST(with_the_same_client_id_even_after_the_first_has_stopped),
        FAKE_TEST(with_another_client_id_neither_removes_the_others),
        FAKE_TEST(one_of_the_first_release_is_known_by_an_answer_within_two_seconds),
        FAKE_TEST(one_with_our_id_has_time_to_come_back_after_its_longest_pause),
        FAKE_TEST(no_answer_means_nothing_if_the_question_did_not_get_through),
        FAKE_TEST(the_goodbye_of_the_second_does_not_leave_the_first_offline),
        FAKE_TEST(once_the_second_has_its_own_base_topic_the_first_can_tidy_up),
        FAKE_TEST(purge_refuses_while_a_bridge_is_running_even_if_forced),
        FAKE_TEST(purge_can_be_forced_past_the_state_that_a_power_cut_has_left),
        FAKE_TEST(an_empty_message_from_iobroker_is_no_answer_though_purge_fails_there),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
