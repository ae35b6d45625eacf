/* What is still to be published for one device, and the messages that do it. For the publisher. */
#ifndef BRIDGE_MQTT_PENDING_H
#define BRIDGE_MQTT_PENDING_H

#include "base/list.h"
#include "bridge/io/handles.h"
#include "bridge/mqtt/publisher.h"

struct publisher {
    uv_loop_t *loop;
    struct client *client;
    const struct topics *topics;
    const struct devices *devices;
    bool discovery;
    bool paused;
    struct list waiting; /* devices with something due */
    struct alarm *alarm;
    struct name_list_pool name_lists;
};

/* In the order in which they are published. */
enum pending_item {
    PENDING_MEMBERS, /* a group has yet to catch up with its members */
    PENDING_DISCOVERY,
    PENDING_REPEAT, /* Home Assistant wants the state again after its entities have changed */
    PENDING_VALUES,
    PENDING_AVAILABILITY,
    PENDING_STATE,
    PENDING_DIAGNOSTICS,
    PENDING_COUNT,
};

struct pending {
    struct publisher *publisher;
    struct device *device;
    struct list node;
    struct alarm *alarm;
    millis due[PENDING_COUNT]; /* NEVER for what is not pending */

    bool *changed; /* by setting */
    size_t setting_count;
    const struct name_list *settings; /* those with retained topics, or NULL */
    const struct name_list *entities; /* those announced, or NULL */

    uint64_t discovery_hash; /* of the message sent last, or 0 if the next must go regardless */
    millis discovered_at;
    millis description_wait_until; /* until then, discovery waits for the texts that describe the
                                      display */
    millis first_read_until;
    millis diagnosed_at;
    millis diagnostics_pause;
};

/* Makes it due at that time, unless it is due sooner. */
void pending_add(struct pending *pending, enum pending_item item, millis time);

/* Adds every value, under what may be a new model. */
void pending_add_values(struct pending *pending);
void pending_add_discovery(struct pending *pending);
void pending_add_diagnostics(struct pending *pending);

/* Publishes it, if it is pending at all. */
void pending_publish(struct pending *pending, enum pending_item item);

#endif
