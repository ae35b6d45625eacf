/*
 * A subcommand's own connection to the broker of a configuration. It has a client ID of its own and
 * no will, so a running bridge is not disturbed.
 */
#ifndef BRIDGE_CLI_READ_BROKER_H
#define BRIDGE_CLI_READ_BROKER_H

#include "bridge/mqtt/memory/retained.h"

/*
 * Passes on the retained messages under the filters, in any order, and `bridge/state`. It publishes
 * nothing, and returns as soon as all have come: a thousand displays take under a second.
 *
 * Exact topics are best, since the answer to a wildcard may overflow the broker's queue. A topic
 * without a message costs 0.2 s for each thousand on Mosquitto, and 2 s on other brokers. Where no
 * bridge has ever run, it takes 7 s. On failure it has logged why.
 */
bool read_broker(const struct config *config, const char *const *filters, size_t count,
                 void (*take)(void *context, const char *topic, const char *payload),
                 void *context);

/*
 * The connection itself, for a subcommand that publishes too. Set the first four and zero the
 * rest; then open, run and close it. It is made once: an outage ends the run.
 *
 * The subcommand may use the loop, the topics, the client and the reader from `connected` on.
 */
struct broker_connection {
    void (*connected)(void *context);
    void (*subscribed)(void *context); /* the broker has taken every subscription; may be NULL */
    /* Gets every message once, the reader's too. It may be NULL. */
    void (*received)(void *context, const struct delivery *delivery);
    void *context;

    uv_loop_t *loop;
    struct topics topics;
    struct client *client;
    struct retained *reader;
    struct alarm *silence_alarm;
    bool has_connected;
    bool is_over;
    bool has_succeeded;
};

/* The client ID is the bridge's with the suffix, or for NULL with one that no other has. */
void broker_connection_open(struct broker_connection *connection, const struct config *config,
                            const char *id_suffix);

/*
 * Returns after broker_connection_end(), or false once the broker has failed, which it logs: it
 * cannot be reached, refuses a subscription, or leaves one unanswered for 45 s. A wait for anything
 * else needs an alarm of the subcommand's own.
 */
bool broker_connection_run(struct broker_connection *connection);
void broker_connection_end(struct broker_connection *connection, bool has_succeeded);

/* Closes the loop too, so whatever else is on it must have been freed. */
void broker_connection_close(struct broker_connection *connection);

#endif
