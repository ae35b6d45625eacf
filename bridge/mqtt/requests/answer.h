/* The result of each set and get: where it goes, what it may show, and its line in the log. */
#ifndef BRIDGE_MQTT_ANSWER_H
#define BRIDGE_MQTT_ANSWER_H

#include "base/list.h"
#include "bridge/mqtt/connection/client.h"
#include "bridge/mqtt/payload.h"
#include "bridge/mqtt/requests/failure_log.h"
#include "bridge/site/device.h"

/* It must stay where it is, with all that it points to, while any request is unanswered. */
struct answers {
    uv_loop_t *loop;
    struct client *client;
    const struct catalog *catalog;
    /* Results that came during an outage. No set arrives meanwhile, so the queues bound them. */
    struct list held;
    struct failure_log failures;
};

/* One message's. It owns all of its texts. */
struct answer {
    struct list node;
    struct answers *answers;
    struct device *device; /* NULL for an unknown name; not to be used once it is held */
    char *name;
    char *result_topic; /* NULL for a get */
    struct reply_to reply_to;
    struct set_message message;
    char *payload;
};

/* A `struct callback` for the core, whose context is an answer. It sends and frees that. */
void answer_send(void *context, const struct outcome *outcome);

/* The same, for a message that does not reach the core. `setting` may be NULL. */
void answer_refuse(struct answer *answer, enum status status, const char *setting,
                   const char *error);

void answers_send_held(struct answers *answers);
void answers_drop_held(struct answers *answers);

#endif
