/*
 * Reads back a few of the retained messages that were sent, since some brokers drop one and give
 * the sender no sign.
 *
 * The largest may be too large or forbidden, and that is logged. And EMQX stores only so many a
 * second: if a sample from a burst is missing, the client is slowed down and all is sent again.
 * Messages in a burst carry a stamp, by which an older one with the same text is told from them.
 */
#ifndef BRIDGE_MQTT_READ_BACK_H
#define BRIDGE_MQTT_READ_BACK_H

#include "bridge/mqtt/memory/retained.h"

/* All of it must outlive the read-back. */
struct read_back_scope {
    uv_loop_t *loop;
    struct client *client;
    struct retained *reader;
    const struct topics *topics;
    void (*publish_again)(void *context);
    void *context;
};

/* For one connection. It takes the client's tap. */
struct read_back *read_back_new(struct read_back_scope scope);

/* Takes NULL too. */
void read_back_free(struct read_back *check);

#endif
