/*
 * Keeps rule 12 on a broker that replays old sets without the retain flag, as ioBroker's 6.1.4
 * does.
 *
 * That broker answers a subscription to any topic, even to one that nobody has ever published. So
 * such a topic is subscribed to just before the sets, and a message on it opens their replay. It is
 * then subscribed to again, and the second message closes the replay. Other brokers send neither,
 * so on them no set is ever lost to this.
 */
#ifndef BRIDGE_MQTT_REPLAY_GUARD_H
#define BRIDGE_MQTT_REPLAY_GUARD_H

#include "bridge/mqtt/connection/client.h"
#include "bridge/mqtt/topics.h"

/* A zeroed one is ready. */
struct replay_guard {
    struct topic topic;
    unsigned answer_count; /* on this connection */
    millis replays_until;  /* a set that comes before then may be an old one */
};

/* For a new connection. Returns the topic, which goes first in the SUBSCRIBE of the sets. */
const char *replay_guard_begin(struct replay_guard *guard, const struct topics *topics, millis now);

/* Looks at every message. Returns true for its own, which may have moved `replays_until`. */
bool replay_guard_take(struct replay_guard *guard, struct client *client,
                       const struct delivery *delivery, millis now);

/* Such a broker replays the sets again after each subscription to any wildcard. */
static inline bool replay_guard_forbids_wildcards(const struct replay_guard *guard)
{
    return guard->answer_count > 0;
}

#endif
