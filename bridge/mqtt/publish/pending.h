/* What is still to be published for one device, and the messages that do it. For the publisher. */
#ifndef BRIDGE_MQTT_PENDING_H
#define BRIDGE_MQTT_PENDING_H

#include "base/list.h"
#include "bridge/io/handles.h"
#include "bridge/mqtt/memory/recall.h"
#include "bridge/mqtt/name_list.h"
#include "bridge/mqtt/publish/diagnostics.h"

/* What all devices' messages are made with. */
struct pending_scope {
    uv_loop_t *loop;
    struct client *client;
    const struct topics *topics;
    bool discovery;
    struct name_list_pool name_lists;
};

/* What matters most is first. As a rule, each goes out for all devices before the next does. */
enum pending_item {
    PENDING_MEMBERS, /* a group has yet to catch up with its members */
    PENDING_REPEAT,  /* Home Assistant wants the state again after its entities have changed */
    PENDING_AVAILABILITY,
    PENDING_SNAPSHOT, /* before the state, which may be the only other record of what it holds */
    PENDING_STATE,
    PENDING_DIAGNOSTICS,
    PENDING_VALUES,
    PENDING_DISCOVERY,
    PENDING_COUNT,
};

struct pending {
    struct pending_scope *scope;
    struct device *device;
    struct list node; /* the publisher's, in its list for that item */
    enum pending_item listed_for;
    struct alarm *alarm;       /* it rings when an item falls due */
    millis due[PENDING_COUNT]; /* NEVER for what is not pending */

    bool *changed; /* by setting */
    size_t setting_count;
    const struct name_list *settings; /* those with retained topics, or NULL */
    const struct name_list *entities; /* those announced, or NULL */

    /* The JSON state and discovery are the record of those two, and are read before they change. */
    bool has_read_state;
    bool has_read_discovery;
    bool state_is_stale;
    bool withholds_offline; /* it would overwrite the sign that silence means standby */
    bool repeats_discovery; /* the next goes even if it is the same */
    bool has_snapshot_topic;

    uint64_t discovery_hash; /* of the message that the broker has, or 0 */
    millis discovered_at;
    millis description_wait_until; /* for the texts that describe the display */
    millis first_read_until;
    struct diagnostics_pace diagnostics;
    problem_set problems; /* as bridge/info was last told */
};

/* It becomes the device's `pending`, with every value to be published. `due` is its alarm's. */
void pending_new(struct pending_scope *scope, struct device *device, void (*due)(void *pending));
void pending_free(struct pending *pending);

/* Makes it due at that time, unless it is due sooner. */
void pending_add(struct pending *pending, enum pending_item item, millis time);

void pending_add_value(struct pending *pending, const struct setting *setting);

/* Adds every value, under what may be a new model. */
void pending_add_values(struct pending *pending);
void pending_add_discovery(struct pending *pending);
void pending_add_diagnostics(struct pending *pending);
void pending_add_snapshot(struct pending *pending);
void pending_add_all(struct pending *pending);

void pending_take_record(struct pending *pending, const struct record *record);

/* Another connection may find other topics. */
void pending_forget_records(struct pending *pending);

/* Publishes it, if it is pending at all. */
void pending_publish(struct pending *pending, enum pending_item item);

#endif
