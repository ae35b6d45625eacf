/*
 * A model of a broker on the fake clock. It takes the place of bridge/mqtt/connection/session.c, so
 * the real client talks to it. It is like Mosquitto until a test gives it other habits.
 */
#ifndef TESTS_SUPPORT_FAKE_BROKER_H
#define TESTS_SUPPORT_FAKE_BROKER_H

#include "tests/support/fake_loop.h"

enum fake_fate {
    FAKE_PASS,
    FAKE_DROP,
    FAKE_HANG_UP,
};

/* A test may change these at any time. */
extern struct fake_habits {
    millis latency_ms; /* each way; 1 at first */
    bool is_down;      /* it refuses connections; see fake_broker_hang_up() */
    bool has_only_version_3;
    bool merges_subscriptions; /* a message that fits two of them comes once */
    /*
     * As ioBroker 6.1.4. It keeps every message, passes on a live one with its flag, and echoes
     * none. 200 ms after a subscription it replays without the flag: an empty message for a topic
     * that has none, and for a wildcard all that fits any wildcard of that client's.
     */
    bool replays_like_iobroker;
    uint32_t bytes_a_second;    /* that it takes from a client, or 0 for any number */
    uint32_t retained_a_second; /* it passes on the rest without storing them, as EMQX does */
    size_t replays_max;         /* for one filter, or 0; the rest overflow its queue */

    /*
     * How late a retained message is replayed, or NEVER. One that is late is lost if its
     * subscription ends meanwhile, or if a newer message overtakes it. NULL: all come in order.
     */
    millis (*delay)(const char *topic);
    /* What becomes of a message that a client publishes. */
    enum fake_fate (*tamper)(const char *topic, const char *payload);
} fake_broker;

/* A `delay` of 20 to 400 ms, by a fixed sequence of chances. */
millis fake_delay_at_random(const char *topic);

void fake_broker_begin(void);
void fake_broker_end(void);

/* Ends every connection, with its will. A restart also loses the retained messages. */
void fake_broker_hang_up(void);
void fake_broker_restart(void);

/* The test as another client. An empty payload clears a retained topic. */
void fake_publish(const char *topic, const char *payload);
void fake_retain(const char *topic, const char *payload);

/* What the broker holds there, or "". */
const char *fake_retained(const char *topic);

/* Filters may have + and #. */
size_t fake_count_retained(const char *filter);

/* Every message that has reached the broker, oldest first. It lasts until the end of the test. */
struct fake_message {
    millis at;
    const char *topic;
    const char *payload;
    const void *sender; /* NULL for the test */
    bool retain;
    const void *correlation;
    uint16_t correlation_size;
};

size_t fake_count_heard(const char *filter);
const struct fake_message *fake_heard(const char *filter, size_t nth); /* from 0; or NULL */
const char *fake_last_heard(const char *filter);                       /* its payload, or "" */
void fake_forget_heard(void);

/* The last message to be retained on some topic, if the broker does not hold it; or NULL. */
const struct fake_message *fake_find_lost(void);

/* The most filters that one client has had at a time. */
size_t fake_most_filters(void);

#endif
