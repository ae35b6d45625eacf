/* The result of each set and get: where it goes, what it may show, and its line in the log. */
#ifndef BRIDGE_MQTT_RESPONSE_H
#define BRIDGE_MQTT_RESPONSE_H

#include "base/list.h"
#include "bridge/mqtt/connection/client.h"
#include "bridge/mqtt/requests/failure_log.h"
#include "bridge/site/device.h"

/* It must stay where it is, with all that it points to, while any request is unanswered. */
struct responses {
    uv_loop_t *loop;
    struct client *client;
    const struct catalog *catalog;
    /* Results that came during an outage. No set arrives meanwhile, so the queues bound them. */
    struct list held;
    struct failure_log failures;
};

/* One message's. It owns all of its texts. */
struct response {
    struct list node;
    struct responses *responses;
    struct device *device; /* NULL for an unknown name; not to be used once it is held */
    char *name;
    bool is_set;
    char *result_topic; /* NULL for a get, unless it has only a request_id to be answered by */
    struct reply_to reply_to;
    char *request_id; /* as JSON, or NULL */
    char *payload;
};

/* A `struct callback` for the core, whose context is a response. It sends and frees that. */
void response_send(void *context, const struct outcome *outcome);

void responses_send_held(struct responses *responses);
void responses_drop_held(struct responses *responses);

#endif
