/*
 * Sends the packets of one connection, in forms that every broker takes. For client.c.
 *
 * A SUBSCRIBE has at most 8 filters, as AWS IoT demands. And Aedes lets a plain message overtake
 * the retained ones that it reads together with it, and then withholds those from whoever
 * subscribes to both. So under MQTT 3.1.1, which is all that Aedes has, a plain message after a
 * retained one is held for a round trip, and with it all that follow.
 *
 * The network's buffers take many seconds' worth for a slow broker, and a result would wait behind
 * all that. So after 32 kB there is no room until a round trip has shown that they have arrived.
 */
#ifndef BRIDGE_MQTT_OUTBOX_H
#define BRIDGE_MQTT_OUTBOX_H

#include "base/list.h"
#include "bridge/mqtt/connection/session.h"

/* The end of a sentence in the log, for a message that is too large. */
#define OUTBOX_SIZE_CURE                                                                           \
    "raise the broker's limit on the size of a message (in Mosquitto, max_packet_size and "        \
    "message_size_limit), or give the display fewer settings with `include` or `exclude`"

/* A zeroed one is closed, and drops whatever it is given. */
struct outbox {
    struct session *session;
    bool version_5;
    const char *unused_filter;

    size_t unacknowledged; /* subscriptions, and ends of them */
    bool was_refused;      /* one of those */
    size_t largest_payload;
    bool has_dropped_message;

    int round_trip_id;       /* of the one under way, or 0 */
    size_t unconfirmed_size; /* these two are of what was sent since the last one began */
    bool follows_retained;
    struct list held;
};

/* A round trip is the end of a subscription to `unused_filter`, which must outlive the outbox. */
void outbox_open(struct outbox *outbox, struct session *session, bool version_5,
                 const char *unused_filter);

/* Drops what is held. The counts stay. */
void outbox_close(struct outbox *outbox);

/* Returns false if the message is known not to reach the broker. The first that it refuses is
 * logged. */
bool outbox_publish(struct outbox *outbox, const char *topic, const char *payload, bool retain,
                    const struct reply_to *reply_to);

void outbox_subscribe(struct outbox *outbox, const char *const *filters, size_t count,
                      enum qos qos);
void outbox_unsubscribe(struct outbox *outbox, const char *const *filters, size_t count);

/* Returns false if it answers a round trip of the outbox's own. */
bool outbox_note_acknowledgement(struct outbox *outbox, int packet_id, bool refused);

bool outbox_has_room(const struct outbox *outbox);

/* Sends all that is held, at once. */
void outbox_flush(struct outbox *outbox);

#endif
