/*
 * Removes what the broker has retained for displays and groups that are no longer configured.
 *
 * The broker is the bridge's only memory, so this needs no file. It lists the names that the broker
 * has, makes sure that no other bridge is running, and removes those that are ours, a batch at a
 * time. Then it lists again, since a broker drops the end of a list that overflows its queue.
 */
#ifndef BRIDGE_MQTT_CLEANUP_H
#define BRIDGE_MQTT_CLEANUP_H

#include "bridge/mqtt/memory/other_bridge.h"
#include "bridge/mqtt/memory/retained.h"
#include "bridge/site/device.h"

struct cleanup;

/* Each fault but another bridge has been logged. */
enum cleanup_result {
    CLEANUP_DONE, /* a last reading has shown nothing left */
    CLEANUP_FAILED,
    CLEANUP_OTHER_BRIDGE,
};

/* All of it must outlive the clean-up. */
struct cleanup_scope {
    struct client *client;
    struct retained *reader;
    struct other_bridge *other;
    const struct topics *topics;
    const struct catalog *catalog;
    const struct devices *devices; /* those to keep; NULL for all to go but `bridge/state` */
    bool keeps_discovery;          /* of those devices, and of the bridge */

    /* Called once. It may not free the clean-up. */
    void (*done)(void *context, enum cleanup_result result, size_t removed_count);
    void *context;
};

struct cleanup *cleanup_start(struct cleanup_scope scope);
bool cleanup_is_over(const struct cleanup *cleanup);

/* Stops it, if it is still under way. Takes NULL too. */
void cleanup_free(struct cleanup *cleanup);

#endif
