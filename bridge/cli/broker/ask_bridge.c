#include "bridge/cli/broker/ask_bridge.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "bridge/cli/broker/read_broker.h"
#include "bridge/io/handles.h"
#include "bridge/mqtt/payload.h"

enum {
    AT_ONCE = 32,
    GREETING_MS = 2000,       /* for a bridge to show that it runs, */
    BUSY_GREETING_MS = 15000, /* or this, if the broker says that one does */
    RESULT_MS = 300000,       /* a start takes a minute, and other sets may be ahead */
};

/* Request 0 is a greeting: a get for `bridge`, which any running bridge refuses at once. */
struct asking {
    struct broker_connection connection;
    const struct cli_arguments *arguments;
    const struct bridge_request *requests;
    size_t count;
    bridge_result_hook *take;
    void *context;

    char id_prefix[sizeof "cli-1234567890abcdef-"];
    struct alarm *alarm;
    bool *is_answered; /* these two count the greeting */
    size_t sent;
    size_t answered;
    bool is_said_online;
};

static void give_up(struct asking *asking, const char *why)
{
    cli_say(asking->arguments, "%s under \"%s\"", why, asking->connection.topics.base);
    broker_connection_end(&asking->connection, false);
}

static void send_next(struct asking *asking)
{
    static const struct bridge_request greeting = {.name = LEVEL_BRIDGE};
    const struct bridge_request *request =
        asking->sent == 0 ? &greeting : &asking->requests[asking->sent - 1];
    const char *verb = request->values.count > 0 ? LEVEL_SET : LEVEL_GET;
    cJSON *json = payload_object_of(request->values);
    struct message id = {0};
    struct topic topic;

    message_add(&id, "%s%zu", asking->id_prefix, asking->sent++);
    cJSON_AddStringToObject(json, KEY_REQUEST_ID, id.text);
    topic_of(&topic, &asking->connection.topics, request->name,
             request->setting ? request->setting : verb, request->setting ? verb : NULL);

    char *payload = payload_print(json);
    client_publish(asking->connection.client, topic.text, payload, NULL);
    free(payload);
}

static void wait_for(struct asking *asking, millis span)
{
    alarm_set(asking->alarm, loop_now(asking->connection.loop) + span);
}

static void on_alarm(void *context)
{
    struct asking *asking = context;

    if (asking->answered > 0) {
        give_up(asking, "no result came from the bridge");
    } else if (asking->is_said_online) {
        asking->is_said_online = false;
        wait_for(asking, BUSY_GREETING_MS);
    } else {
        give_up(asking, "no bridge is running");
    }
}

static void on_connected(void *context)
{
    struct asking *asking = context;
    const struct topics *topics = &asking->connection.topics;
    struct topic rooms[3];
    const char *filters[COUNT_OF(rooms)] = {
        topic_of_bridge_state(&rooms[0], topics),
        topic_of(&rooms[1], topics, "+", LEVEL_RESULT, NULL),
        topic_of(&rooms[2], topics, "+", LEVEL_GET, LEVEL_RESULT),
    };

    client_subscribe(asking->connection.client, filters, COUNT_OF(filters), QOS_AT_LEAST_ONCE);
}

static void on_subscribed(void *context)
{
    struct asking *asking = context;

    if (asking->sent > 0)
        return;
    send_next(asking);
    wait_for(asking, GREETING_MS);
}

static void take_result(struct asking *asking, const cJSON *result)
{
    const char *id = payload_text(result, KEY_REQUEST_ID);
    const size_t length = strlen(asking->id_prefix);
    int64_t number;

    if (!id || strncmp(id, asking->id_prefix, length) != 0 ||
        !text_to_integer(id + length, &number) || number < 0 || (uint64_t)number >= asking->sent ||
        asking->is_answered[number])
        return;
    asking->is_answered[number] = true;
    asking->answered++;
    if (number > 0)
        asking->take(asking->context, (size_t)number - 1, result);
    while (asking->sent <= asking->count && asking->sent - asking->answered < AT_ONCE)
        send_next(asking);
    wait_for(asking, RESULT_MS);
    if (asking->answered > asking->count)
        broker_connection_end(&asking->connection, true);
}

static void on_received(void *context, const struct delivery *delivery)
{
    struct asking *asking = context;
    struct topic state;

    if (!level_is(delivery->topic, topic_of_bridge_state(&state, &asking->connection.topics))) {
        cJSON *result = cJSON_Parse(delivery->payload);
        take_result(asking, result);
        cJSON_Delete(result);
    } else if (level_is(delivery->payload, WORD_ONLINE)) {
        asking->is_said_online = true;
    } else if (asking->answered == 0) {
        give_up(asking, "no bridge is running");
    } else if (!delivery->replayed) {
        give_up(asking, "the bridge has stopped");
    }
}

bool ask_bridge(const struct cli_arguments *arguments, const struct config *config,
                const struct bridge_request *requests, size_t count, bridge_result_hook *take,
                void *context)
{
    struct asking asking = {.connection = {.connected = on_connected,
                                           .subscribed = on_subscribed,
                                           .received = on_received,
                                           .context = &asking},
                            .arguments = arguments,
                            .requests = requests,
                            .count = count,
                            .take = take,
                            .context = context,
                            .is_answered = memory_new(count + 1, sizeof(bool))};

    snprintf(asking.id_prefix, sizeof asking.id_prefix, "cli-%" PRIx64 "-", uv_hrtime());
    broker_connection_open(&asking.connection, config, NULL);
    asking.alarm = alarm_new(asking.connection.loop, on_alarm, &asking);

    const bool has_succeeded = broker_connection_run(&asking.connection);
    alarm_free(asking.alarm);
    broker_connection_close(&asking.connection);
    free(asking.is_answered);
    return has_succeeded;
}

bool bridge_result_is(const cJSON *result, enum status status)
{
    return level_is(payload_text(result, "status"), status_name(status));
}

bool bridge_result_is_success(const cJSON *result)
{
    return bridge_result_is(result, STATUS_OK) || bridge_result_is(result, STATUS_SENT);
}

static size_t say_skipped(const struct cli_arguments *arguments, const char *name,
                          const cJSON *skipped)
{
    const cJSON *item;
    size_t count = 0;

    cJSON_ArrayForEach(item, skipped)
    {
        if (cJSON_IsString(item))
            cli_say(arguments, "%s%sskipped %s: %s", name ? name : "", name ? ": " : "",
                    item->string, item->valuestring);
        count += cJSON_IsString(item) ? 1 : say_skipped(arguments, item->string, item);
    }
    return count;
}

size_t bridge_result_say_skipped(const struct cli_arguments *arguments, const char *name,
                                 const cJSON *result)
{
    return say_skipped(arguments, name, cJSON_GetObjectItemCaseSensitive(result, "skipped"));
}

void bridge_result_explain(const cJSON *result, struct message *why)
{
    const char *status = payload_text(result, "status");
    const char *failed = payload_text(result, "failed");
    const char *error = payload_text(result, "error");

    message_fail(why, "%s", status ? status : "?");
    if (failed && !bridge_result_is(result, STATUS_OFFLINE) && !(error && strstr(error, failed)))
        message_add(why, ": %s", failed);
    if (error)
        message_add(why, ": %s", error);
}
