#include "bridge/mqtt/requests/answer.h"

#include <stdlib.h>

#include "base/log.h"
#include "bridge/mqtt/publish/publisher.h"
#include "bridge/mqtt/requests/secrets.h"

static void free_answer(struct answer *answer)
{
    free(answer->name);
    free(answer->result_topic);
    free(answer->reply_to.topic);
    free(answer->reply_to.correlation);
    payload_free(&answer->message);
    free(answer->payload);
    free(answer);
}

static void deliver(struct answer *answer)
{
    struct client *client = answer->answers->client;
    const char *response_topic = answer->reply_to.topic;

    if (answer->result_topic && !level_is(response_topic, answer->result_topic))
        client_publish(client, answer->result_topic, answer->payload, NULL);
    if (response_topic)
        client_publish(client, response_topic, answer->payload, &answer->reply_to);
    free_answer(answer);
}

void answer_send(void *context, const struct outcome *outcome)
{
    struct answer *answer = context;
    struct answers *answers = answer->answers;
    struct arena arena = {0};
    const struct outcome shown = secrets_hide(
        outcome, answer->device ? device_model(answer->device) : NULL, answers->catalog, &arena);

    answer->payload = payload_result(&shown, answer->result_topic ? LEVEL_SET : LEVEL_GET,
                                     answer->message.request_id);
    if (answer->result_topic) {
        log_debug("%s: %s", answer->result_topic, status_name(outcome->status));
        /* A set for `bridge` is how another bridge asks whether we are here. */
        if (!level_is(answer->name, LEVEL_BRIDGE))
            failure_log_note(&answers->failures, uv_now(answers->loop), answer->name, &shown);
    }
    arena_free(&arena);
    if (answer->device)
        publisher_flush_values(answer->device);
    if (client_is_connected(answers->client))
        deliver(answer);
    else
        list_append(&answers->held, &answer->node);
}

void answer_refuse(struct answer *answer, enum status status, const char *setting,
                   const char *error)
{
    answer_send(answer, &(struct outcome){.status = status,
                                          .failed = setting,
                                          .error = error,
                                          .values = answer->message.assignments});
}

static void empty_held(struct answers *answers, void (*take)(struct answer *answer))
{
    LIST_EACH (node, &answers->held)
        take(CONTAINER_OF(node, struct answer, node));
    list_init(&answers->held);
}

void answers_send_held(struct answers *answers)
{
    empty_held(answers, deliver);
}

void answers_drop_held(struct answers *answers)
{
    empty_held(answers, free_answer);
}
