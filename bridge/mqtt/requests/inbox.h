/* Turns set and get messages into requests. */
#ifndef BRIDGE_MQTT_INBOX_H
#define BRIDGE_MQTT_INBOX_H

#include "bridge/mqtt/memory/recall.h"
#include "bridge/mqtt/requests/answer.h"

/* It must stay where it is, with all that it points to, while any request is unanswered. */
struct inbox {
    const struct topics *topics;
    const struct devices *devices;
    struct recall *recall;
    struct answers answers;
    /* Sets that need a recalled value, and later ones that would otherwise be undone by them. */
    struct list waiting;
};

/* After each connection: subscribes, and sends the results that were held. */
void inbox_connected(struct inbox *inbox);

/* Returns false for a message that is neither a set nor a get. */
bool inbox_take(struct inbox *inbox, const struct delivery *delivery);

/* Passes on the waiting sets that have what they need. */
void inbox_release_waiting(struct inbox *inbox);

/* Ends them all as `offline`. */
void inbox_end_waiting(struct inbox *inbox, const char *reason);

#endif
