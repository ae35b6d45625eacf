/* What is owed to the broker for one device, and the messages that settle it. For the publisher. */
#ifndef BRIDGE_MQTT_LEDGER_H
#define BRIDGE_MQTT_LEDGER_H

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
    struct list waiting; /* ledgers with something due */
    struct alarm *alarm;
    struct roster_pool rosters;
};

/* In the order in which they are settled. */
enum debt {
    DEBT_MEMBERS, /* a group has yet to catch up with its members */
    DEBT_DISCOVERY,
    DEBT_REPEAT, /* Home Assistant wants the state again after its entities have changed */
    DEBT_VALUES,
    DEBT_AVAILABILITY,
    DEBT_STATE,
    DEBT_DIAGNOSTICS,
    DEBT_COUNT,
};

struct ledger {
    struct publisher *publisher;
    struct device *device;
    struct list node;
    struct alarm *alarm;
    millis due[DEBT_COUNT]; /* NEVER for what is not owed */

    bool *changed; /* by setting */
    size_t setting_count;
    const struct roster *settings; /* those with retained topics, or NULL */
    const struct roster *entities; /* those announced, or NULL */

    uint64_t discovery_hash; /* of the message sent last, or 0 if the next must go regardless */
    millis discovered_at;
    millis patience_until; /* until then, discovery waits for the texts that describe the display */
    millis first_read_until;
    millis diagnosed_at;
    millis diagnostics_pause;
};

/* Makes it due at that time, unless it is due sooner. */
void ledger_owe(struct ledger *ledger, enum debt debt, millis time);

/* Owes every value, under what may be a new model. */
void ledger_owe_values(struct ledger *ledger);
void ledger_owe_discovery(struct ledger *ledger);
void ledger_owe_diagnostics(struct ledger *ledger);

/* Publishes it, if it is owed at all. */
void ledger_settle(struct ledger *ledger, enum debt debt);

#endif
