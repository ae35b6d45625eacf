/* Turns set and get messages into requests. */
#ifndef BRIDGE_MQTT_INBOX_H
#define BRIDGE_MQTT_INBOX_H

#include "bridge/mqtt/requests/replay_guard.h"
#include "bridge/mqtt/requests/response.h"

/* It must stay where it is, with all that it points to, while any request is unanswered. */
struct inbox {
    const struct topics *topics;
    const struct devices *devices;
    struct responses responses;
    struct replay_guard guard;
};

/* After each connection: subscribes, and sends the results that were held. */
void inbox_connected(struct inbox *inbox);

/* Returns false for a message that is neither a set nor a get. */
bool inbox_take(struct inbox *inbox, const struct delivery *delivery);

#endif
