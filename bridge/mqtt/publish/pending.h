/* What is still to be published for one device, and the messages that do it. For the publisher. */
#ifndef BRIDGE_MQTT_PENDING_H
#define BRIDGE_MQTT_PENDING_H

#include "base/list.h"
#include "bridge/io/handles.h"
#include "bridge/mqtt/memory/recall.h"
#include "bridge/mqtt/name_list.h"
#include "bridge/mqtt/publish/info.h"
#include "bridge/mqtt/publish/size_check.h"

enum { FIRST_READ_WAIT_MS = 3000 };

struct publisher {
    uv_loop_t *loop;
    struct client *client;
    const struct topics *topics;
    const struct devices *devices;
    struct recall *recall;
    bool discovery;
    bool paused;
    struct size_check *size_check; /* NULL while it is paused */
    struct info *info;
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

    /* The JSON state and discovery are the record of those two, and are read before they change. */
    struct retained_job record;
    bool has_read_state;
    bool has_read_discovery;
    bool state_awaits_recall; /* it would lose values for a moment */
    char *old_state;          /* the JSON from before, while the model is not known; or NULL */
    bool withholds_offline;   /* it would overwrite the sign that silence means standby */

    uint64_t discovery_hash; /* of the message that the broker has, or 0 */
    bool repeats_discovery;  /* the next goes even if it is the same */
    millis discovered_at;
    millis description_wait_until; /* for the texts that describe the display */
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

/* Adds what was put off until the broker had given something back. */
void pending_add_withheld(struct pending *pending);

void pending_forget_old_state(struct pending *pending);

/* Starts to read the device's record from the broker. */
void pending_read_record(struct pending *pending, struct retained *reader, millis silence_ms);

/* Publishes it, if it is pending at all. */
void pending_publish(struct pending *pending, enum pending_item item);

#endif
