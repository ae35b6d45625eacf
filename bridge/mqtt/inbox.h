/* Turns set and get messages into requests, and their outcomes into results. */
#ifndef BRIDGE_MQTT_INBOX_H
#define BRIDGE_MQTT_INBOX_H

#include "base/list.h"
#include "bridge/mqtt/client.h"
#include "bridge/mqtt/device.h"
#include "bridge/mqtt/topics.h"

/* It must stay where it is, with all that it points to, while any request is unanswered. */
struct inbox {
    struct client *client;
    const struct topics *topics;
    const struct devices *devices;
    /* Results that came during an outage. No set arrives meanwhile, so the queues bound them. */
    struct list held;
};

/* After each connection: subscribes, and sends the results that were held. */
void inbox_connected(struct inbox *inbox);

/* Returns false for a message that is neither a set nor a get. */
bool inbox_take(struct inbox *inbox, const struct delivery *delivery);

void inbox_drop_held(struct inbox *inbox);

#endif
