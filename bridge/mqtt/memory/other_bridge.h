/*
 * Signs that a second bridge runs under our base topic. Its displays look just like those that
 * have left our configuration, so nothing may be removed while there is one.
 *
 * A bridge with our client ID takes the connection from us within seconds. One with another ID
 * answers a set for the name `bridge`, as every release does for a name that it does not know.
 * One that is stalled has left `online` in `bridge/state`.
 *
 * No answer counts only if we have heard our own question. mochi-mqtt can leave two clients with
 * one ID connected, and then gives all new messages to one of them.
 */
#ifndef BRIDGE_MQTT_OTHER_BRIDGE_H
#define BRIDGE_MQTT_OTHER_BRIDGE_H

#include "base/clock.h"
#include "bridge/mqtt/connection/client.h"
#include "bridge/mqtt/topics.h"

/* Set the first three, and zero the rest. */
struct other_bridge {
    struct client *client;
    const struct topics *topics;
    bool may_share_id; /* our client ID is the configured one */

    const char *sign; /* the first one seen, in words, or NULL */
    bool is_asking;
    bool has_heard_question;
    char question[80];
};

/* After each connection. It brings `bridge/state` too. */
void other_bridge_subscribe(struct other_bridge *other);

/* What `bridge/state` held before we wrote to it. */
void other_bridge_note_state(struct other_bridge *other, const char *state);
void other_bridge_note_disconnection(struct other_bridge *other);

/* Returns how long the connection must then last without a sign, for there to be no other. */
millis other_bridge_ask(struct other_bridge *other);
void other_bridge_stop_asking(struct other_bridge *other);

/* Whether there is a sign. If it is asking, call this only once that time has passed. */
bool other_bridge_may_be_running(struct other_bridge *other);

/* Looks at every message. Returns true for our own question, which we must not answer. */
bool other_bridge_take(struct other_bridge *other, const struct delivery *delivery);

#endif
