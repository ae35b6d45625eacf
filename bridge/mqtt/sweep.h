/*
 * Looks through what the broker has retained for this bridge: recalls the values that displays
 * cannot be asked for, tells the publisher what is there, and clears what is no longer configured.
 *
 * The broker is the bridge's only memory, so this needs no file. A name counts as ours if it has
 * our diagnostics, a discovery message that names our bridge, or an availability topic together
 * with a JSON state of nothing but settings. Under such a name, only settings count.
 */
#ifndef BRIDGE_MQTT_SWEEP_H
#define BRIDGE_MQTT_SWEEP_H

#include "bridge/mqtt/publisher.h"

struct sweep;

/* All of it must outlive the sweep. */
struct sweep_scope {
    struct client *client;
    const struct topics *topics;
    const struct catalog *catalog;
    const struct devices *devices; /* those to keep */
    struct publisher *publisher;   /* paused now, and resumed by the sweep; NULL without devices */
};

struct sweep *sweep_start(struct sweep_scope scope);

/* Takes NULL too. */
void sweep_free(struct sweep *sweep);

/* The owner passes on the client's retained messages, and its `fetched` hook. */
void sweep_take(struct sweep *sweep, const struct delivery *delivery);

/* Returns false once all is done. */
bool sweep_continue(struct sweep *sweep);

size_t sweep_cleared_count(const struct sweep *sweep);

#endif
