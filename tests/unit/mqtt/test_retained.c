/* Reading retained messages back: soon where the broker allows it, and safely where it does not. */
#include <stdlib.h>

#include "bridge/mqtt/memory/retained.h"
#include "tests/support/fake_bridge.h"

enum { SILENCE_MS = 5000 };

static struct {
    struct config *config;
    struct topics topics;
    struct client *client;
    struct retained *reader;
    struct retained_job job;
    size_t found;
    size_t live; /* messages that are neither replayed nor copies */
    millis started_at;
    bool is_done;
    bool is_certain;
} rig;

static void ignore(void *context)
{
    (void)context;
}

static void on_received(void *context, const struct delivery *delivery)
{
    (void)context;
    rig.live += !retained_take(rig.reader, delivery) && !delivery->replayed;
}

static void on_acknowledged(void *context)
{
    (void)context;
    retained_acknowledged(rig.reader);
}

static void on_found(void *context, const struct delivery *delivery)
{
    (void)context;
    assert_string_equal(delivery->payload, fake_retained(delivery->topic));
    rig.found++;
}

static void on_done(void *context, bool certain)
{
    (void)context;
    rig.is_done = true;
    rig.is_certain = certain;
}

static int set_up(void **state)
{
    fake_set_up(state);
    memset(&rig, 0, sizeof rig);
    rig.config = fake_config("displays: {lobby: {port: tcp://lobby}}");
    topics_init(&rig.topics, rig.config);
    rig.client = client_new(
        fake_loop(), &rig.config->mqtt, NULL,
        (struct client_hooks){ignore, ignore, on_received, on_acknowledged, ignore, NULL});
    rig.reader = retained_new(fake_loop(), rig.client, &rig.topics);
    retained_job_init(&rig.job, (struct retained_hooks){on_found, on_done, NULL}, SILENCE_MS);
    fake_retain("sicp2mqtt/bridge/state", "offline");
    fake_retain("site/there", "1");
    fake_pass(100);
    return 0;
}

static int tear_down(void **state)
{
    retained_free(rig.reader);
    client_close(rig.client);
    config_free(rig.config);
    return fake_tear_down(state);
}

/* Returns how long the job has taken. */
static millis read_to_end(const char *filter)
{
    const millis start = fake_now();

    rig.is_done = false;
    retained_read(rig.reader, &rig.job, filter);
    assert_within(300000, rig.is_done);
    return fake_now() - start;
}

static void a_topic_that_is_there_takes_one_round_trip(void **state)
{
    (void)state;
    assert_int_equal(read_to_end("site/there"), 2);
    assert_int_equal(rig.found, 1);
}

static void a_broker_that_answers_in_order_soon_shows_a_topic_to_be_absent(void **state)
{
    (void)state;
    assert_in_range(read_to_end("site/absent"), 100, 400);
    assert_true(rig.is_certain);
    assert_int_equal(rig.found, 0);
}

static millis all_but_the_marker_take_4_s(const char *topic)
{
    return strstr(topic, "bridge/state") ? 1 : 4000;
}

static void a_marker_that_is_a_millisecond_late_costs_the_whole_silence(void **state)
{
    (void)state;
    fake_broker.delay = all_but_the_marker_take_4_s;
    read_to_end("site/there");
    assert_int_equal(rig.found, 1);

    fake_broker.delay = NULL;
    assert_in_range(read_to_end("site/absent"), SILENCE_MS, 3 * SILENCE_MS);
}

static millis the_marker_is_prompt_by_chance(const char *topic)
{
    return strstr(topic, "bridge/state") ? 0 : strstr(topic, "there") ? 100 : 4000;
}

static void so_does_any_other_message_that_is_late(void **state)
{
    (void)state;
    fake_retain("site/slow", "2");
    fake_broker.delay = the_marker_is_prompt_by_chance;
    read_to_end("site/+");
    assert_int_equal(rig.found, 2);
}

static millis held_back_for_half_a_minute(const char *topic)
{
    (void)topic;
    return 1 + rig.started_at + 30000 - MIN(fake_now(), rig.started_at + 30000);
}

static void silence_does_not_count_while_the_broker_holds_everything_back(void **state)
{
    (void)state;
    fake_broker.delay = the_marker_is_prompt_by_chance;
    read_to_end("site/there");
    rig.started_at = fake_now();
    fake_broker.delay = held_back_for_half_a_minute;

    assert_in_range(read_to_end("site/there"), 30000, 30010);
    assert_int_equal(rig.found, 2);
}

static millis drop_the_marker_at_first(const char *topic)
{
    return strstr(topic, "bridge/state") && fake_now() < rig.started_at + 100 ? NEVER : 0;
}

static void a_marker_that_is_dropped_is_asked_for_again_and_is_no_sign_of_disorder(void **state)
{
    (void)state;
    read_to_end("site/absent");
    rig.started_at = fake_now();
    fake_broker.delay = drop_the_marker_at_first;

    assert_in_range(read_to_end("site/absent"), 5000, 5500);
    assert_true(rig.is_certain);
}

/* The topic late/N comes N seconds late. */
static millis as_late_as_its_name_says(const char *topic)
{
    return strstr(topic, "bridge/state") ? 1
                                         : 1000 * (millis)strtol(strrchr(topic, '/') + 1, NULL, 10);
}

static void silence_counts_from_the_last_message_and_grows_with_the_gaps(void **state)
{
    const char *const topics[] = {"late/1", "late/2", "late/3", "late/4",  "late/5",
                                  "late/6", "late/7", "late/8", "late/12", "late/22"};

    (void)state;
    for (size_t i = 0; i < COUNT_OF(topics); i++)
        fake_retain(topics[i], "4");
    fake_broker.delay = as_late_as_its_name_says;
    read_to_end("late/+");
    assert_int_equal(rig.found, COUNT_OF(topics));
}

static void without_a_marker_the_end_is_not_certain(void **state)
{
    (void)state;
    fake_retain("sicp2mqtt/bridge/state", "");
    assert_in_range(read_to_end("site/absent"), SILENCE_MS, 3 * SILENCE_MS);
    assert_false(rig.is_certain);
}

static void a_wait_is_not_shortened(void **state)
{
    (void)state;
    retained_wait(rig.reader, &rig.job, 2000);
    assert_in_range(read_to_end("site/there"), 2000, 2020);
}

static void ask_for_thousands(struct retained_job *job)
{
    for (unsigned i = 0; i < 2500; i++) {
        struct message topic = {0};
        message_add(&topic, "site/%u", i);
        if (i % 5 == 0)
            fake_retain(topic.text, "3");
        retained_read(rig.reader, job, topic.text);
    }
}

static void a_large_site_is_read_in_portions_and_in_any_order(void **state)
{
    (void)state;
    fake_broker.delay = fake_delay_at_random;
    ask_for_thousands(&rig.job);
    read_to_end("site/there");
    assert_int_equal(rig.found, 501);
    assert_in_range(fake_most_filters(), 32, 1001);
}

static void a_job_can_be_hurried_past_the_others_or_cancelled(void **state)
{
    struct retained_job large;

    (void)state;
    retained_job_init(&large, rig.job.hooks, SILENCE_MS);
    ask_for_thousands(&large);
    retained_read(rig.reader, &rig.job, "site/there");
    retained_hurry(rig.reader, &rig.job);
    assert_within(5, rig.is_done);

    retained_cancel(rig.reader, &large);
    rig.is_done = false;
    rig.found = 0;
    fake_pass(60000);
    assert_true(!rig.is_done && rig.found == 0);
}

static void iobroker_gives_a_topic_back_without_the_flag_and_an_absent_one_empty(void **state)
{
    (void)state;
    fake_broker.replays_like_iobroker = true;
    retained_read(rig.reader, &rig.job, "site/absent");
    assert_in_range(read_to_end("site/there"), SILENCE_MS, 2 * SILENCE_MS);
    assert_int_equal(rig.found, 1);
}

static void a_wildcard_does_not_double_the_owners_messages(void **state)
{
    (void)state;
    client_subscribe(rig.client, (const char *[]){"+/set"}, 1, QOS_AT_LEAST_ONCE);
    retained_read(rig.reader, &rig.job, "site/+");
    fake_pass(10);
    for (unsigned i = 0; i < 500; i++) { /* until well after the reading */
        fake_publish("site/set", "TOGGLE");
        fake_publish("site/set", "TOGGLE");
        fake_pass(1);
    }
    assert_true(rig.is_done);
    assert_int_equal(rig.live, 1000);
}

#define READER_TEST(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        READER_TEST(a_topic_that_is_there_takes_one_round_trip),
        READER_TEST(a_broker_that_answers_in_order_soon_shows_a_topic_to_be_absent),
        READER_TEST(a_marker_that_is_a_millisecond_late_costs_the_whole_silence),
        READER_TEST(so_does_any_other_message_that_is_late),
        READER_TEST(silence_does_not_count_while_the_broker_holds_everything_back),
        READER_TEST(a_marker_that_is_dropped_is_asked_for_again_and_is_no_sign_of_disorder),
        READER_TEST(silence_counts_from_the_last_message_and_grows_with_the_gaps),
        READER_TEST(without_a_marker_the_end_is_not_certain),
        READER_TEST(a_wait_is_not_shortened),
        READER_TEST(a_large_site_is_read_in_portions_and_in_any_order),
        READER_TEST(a_job_can_be_hurried_past_the_others_or_cancelled),
        READER_TEST(iobroker_gives_a_topic_back_without_the_flag_and_an_absent_one_empty),
        READER_TEST(a_wildcard_does_not_double_the_owners_messages),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
