/*
 * A subcommand's own connection to the broker of a configuration. It has a client ID of its own and
 * no will, so a running bridge is not disturbed.
 */
#ifndef BRIDGE_CLI_READ_BROKER_H
#define BRIDGE_CLI_READ_BROKER_H

#include "bridge/mqtt/memory/retained.h"

/*
 * Passes on the retained messages under the filters, and `bridge/state` each time that it comes.
 * It publishes nothing. Exact topics are best: it returns as soon as all have come, while a
 * wildcard or a topic without a message takes seconds. On failure it has logged why.
 */
bool read_broker(const struct config *config, const char *const *filters, size_t count,
                 void (*take)(void *context, const char *topic, const char *payload),
                 void *context);

/* The connection itself, for a subcommand that does more. Set the first three, and zero the rest.
 */
struct broker_connection {
    void (*connected)(void *context);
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

/* The client ID is the bridge's, with the suffix. */
void broker_connection_open(struct broker_connection *connection, const struct config *config,
                            const char *id_suffix);

/* Returns after broker_connection_end(), or false once the broker has failed, which it logs. */
bool broker_connection_run(struct broker_connection *connection);
void broker_connection_end(struct broker_connection *connection, bool has_succeeded);

/* Closes the loop too, so whatever else is on it must have been freed. */
void broker_connection_close(struct broker_connection *connection);

#endif
