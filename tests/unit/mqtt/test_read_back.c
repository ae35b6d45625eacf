/* Brokers that drop a retained message, and give the sender no sign. */
#include "tests/support/fake_bridge.h"

#define TOO_FAST "came too fast"
#define TOO_LARGE "has not kept the"

static void start_ten(void)
{
    struct message config = {"displays: {"};

    for (unsigned id = 1; id <= 10; id++) {
        fake_screen("wall", "philips-sicp-2")->reply_ms = 1;
        message_add(&config, "d%u: {port: tcp://wall, id: %u, model: philips-sicp-2},", id, id);
    }
    message_add(&config, "}");
    fake_bridge_start(config.text);
}

/* The last word on each topic is what the broker must hold. */
static void assert_all_is_retained(void)
{
    const struct fake_message *lost = fake_find_lost();

    EXPECT(!lost, "the broker lacks %s", lost->topic);
    assert_int_equal(fake_count_retained("sicp2mqtt/+/availability"), 10);
    assert_int_equal(fake_count_retained("homeassistant/#"), 11);
}

static void a_broker_that_keeps_all_is_not_slowed_down(void **state)
{
    (void)state;
    fake_broker.delay = fake_delay_at_random;
    start_ten();
    fake_pass(40000);
    const size_t count = fake_count_retained("#");

    fake_broker.delay = NULL;
    fake_broker_restart();
    assert_within(2000, fake_count_retained("#") == count);
    fake_pass(40000);
    assert_int_equal(record_count_logged(TOO_FAST) + record_count_logged(TOO_LARGE), 0);
}

static void with_a_limit_on_the_rate_all_is_retained_within_40_seconds(void **state)
{
    static const struct {
        uint32_t rate;
        size_t most_warnings;
    } cases[] = {{1000, 1}, {400, 3}};

    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        fake_reset();
        start_ten();
        fake_pass(40000);
        assert_true(fake_count_retained("#") > 1200);
        fake_broker.retained_a_second = cases[i].rate;
        fake_broker.delay = fake_delay_at_random;

        fake_broker_restart();
        fake_pass(40000);
        assert_all_is_retained();
        assert_in_range(record_count_logged(TOO_FAST), 1, cases[i].most_warnings);
        assert_int_equal(record_count_logged(TOO_LARGE), 0);
    }
}

static void a_loss_is_noticed_although_the_broker_has_most_values_from_before(void **state)
{
    (void)state;
    start_ten();
    fake_pass(40000);
    fake_broker.retained_a_second = 1000;
    fake_retain("sicp2mqtt/d9/volume", "99");

    fake_publish("homeassistant/status", "online");
    fake_pass(40000);
    assert_int_equal(record_count_logged(TOO_FAST), 1);
    assert_string_equal(fake_retained("sicp2mqtt/d9/volume"), "25");
}

static millis hide_the_values(const char *topic)
{
    return strstr(topic, "sicp2mqtt/d") == topic ? NEVER : 0;
}

static void topics_that_may_not_be_read_are_no_sign_of_a_limit(void **state)
{
    (void)state;
    fake_broker.delay = hide_the_values;
    start_ten();
    fake_pass(40000);
    assert_int_equal(record_count_logged(TOO_FAST), 0);
}

static enum fake_fate drop_what_is_large(const char *topic, const char *payload)
{
    (void)topic;
    return strlen(payload) > 20000 ? FAKE_DROP : FAKE_PASS;
}

static void a_large_message_that_is_dropped_is_logged_once_with_its_cure(void **state)
{
    (void)state;
    fake_broker.tamper = drop_what_is_large;
    start_ten();
    fake_pass(40000);
    fake_publish("homeassistant/status", "online");
    fake_pass(20000);
    assert_int_equal(record_count_logged(TOO_LARGE), 1);
    assert_int_equal(record_count_logged("message_size_limit"), 1);
    assert_int_equal(record_count_logged(TOO_FAST), 0);
    assert_contains(fake_set("d1/volume", "30"), "\"ok\"");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FAKE_TEST(a_broker_that_keeps_all_is_not_slowed_down),
        FAKE_TEST(with_a_limit_on_the_rate_all_is_retained_within_40_seconds),
        FAKE_TEST(a_loss_is_noticed_although_the_broker_has_most_values_from_before),
        FAKE_TEST(topics_that_may_not_be_read_are_no_sign_of_a_limit),
        FAKE_TEST(a_large_message_that_is_dropped_is_logged_once_with_its_cure),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
