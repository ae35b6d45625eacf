/*
 * Looks through what the broker has retained for this bridge: recalls the values that displays
 * cannot be asked for, tells the publisher what is there, and clears what is no longer configured.
 *
 * The broker is the bridge's only memory, so this needs no file. A name counts as ours if it has
 * our diagnostics, a discovery message that names our bridge, or an availability topic together
 * with a JSON state of nothing but settings. Under such a name, only settings count.
 */
#ifndef BRIDGE_MQTT_CLEANUP_H
#define BRIDGE_MQTT_CLEANUP_H

#include "bridge/mqtt/publisher.h"

struct cleanup;

/* All of it must outlive the clean-up. */
struct cleanup_scope {
    struct client *client;
    const struct topics *topics;
    const struct catalog *catalog;
    const struct devices *devices; /* those to keep */
    struct publisher *publisher; /* paused now, and resumed by the clean-up; NULL without devices */
};

struct cleanup *cleanup_start(struct cleanup_scope scope);

/* Takes NULL too. */
void cleanup_free(struct cleanup *cleanup);

/* The owner passes on the client's retained messages, and its `fetched` hook. */
void cleanup_take(struct cleanup *cleanup, const struct delivery *delivery);

/* Returns false once all is done. */
bool cleanup_continue(struct cleanup *cleanup);

size_t cleanup_cleared_count(const struct cleanup *cleanup);

#endif
