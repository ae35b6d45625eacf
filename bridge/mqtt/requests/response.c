#include "bridge/mqtt/requests/response.h"

#include <stdlib.h>

#include "base/log.h"
#include "bridge/mqtt/payload.h"
#include "bridge/mqtt/publish/publisher.h"
#include "bridge/mqtt/requests/secrets.h"

static void free_response(struct response *response)
{
    free(response->name);
    free(response->result_topic);
    free(response->reply_to.topic);
    free(response->reply_to.correlation);
    free(response->request_id);
    free(response->payload);
    free(response);
}

static void deliver(struct response *response)
{
    struct client *client = response->responses->client;
    const char *response_topic = response->reply_to.topic;

    if (response->result_topic && !level_is(response_topic, response->result_topic))
        client_publish(client, response->result_topic, response->payload, NULL);
    if (response_topic)
        client_publish(client, response_topic, response->payload, &response->reply_to);
    free_response(response);
}

void response_send(void *context, const struct outcome *outcome)
{
    struct response *response = context;
    struct responses *responses = response->responses;
    struct arena arena = {0};
    const struct outcome shown =
        secrets_hide(outcome, response->device ? device_model(response->device) : NULL,
                     responses->catalog, &arena);

    response->payload =
        payload_result(&shown, response->is_set ? LEVEL_SET : LEVEL_GET, response->request_id);
    if (response->is_set) {
        log_debug("%s: %s", response->result_topic, status_name(outcome->status));
        /* A set for `bridge` is how another bridge asks whether we are here. */
        if (!level_is(response->name, LEVEL_BRIDGE))
            failure_log_note(&responses->failures, uv_now(responses->loop), response->name, &shown);
    }
    arena_free(&arena);
    if (response->device)
        publisher_flush_values(response->device);
    if (client_is_connected(responses->client))
        deliver(response);
    else
        list_append(&responses->held, &response->node);
}

static void empty_held(struct responses *responses, void (*take)(struct response *response))
{
    LIST_EACH (node, &responses->held)
        take(CONTAINER_OF(node, struct response, node));
    list_init(&responses->held);
}

void responses_send_held(struct responses *responses)
{
    empty_held(responses, deliver);
}

void responses_drop_held(struct responses *responses)
{
    empty_held(responses, free_response);
}
