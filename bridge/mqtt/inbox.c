#include "bridge/mqtt/inbox.h"

#include <mosquitto.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "bridge/mqtt/payload.h"
#include "bridge/mqtt/publisher.h"

enum {
    LEVELS_MAX = 200 /* Mosquitto disconnects whoever publishes to a deeper topic */
};

/* Where the result of one message goes. It owns all of its texts. */
struct answer {
    struct list node;
    struct inbox *inbox;
    struct device *device; /* NULL for an unknown name; not to be used once it is held */
    char *result_topic;    /* NULL for a get */
    struct reply_to reply_to;
    char *request_id;
    char *payload;
};

static void free_answer(struct answer *answer)
{
    free(answer->result_topic);
    free(answer->reply_to.topic);
    free(answer->reply_to.correlation);
    free(answer->request_id);
    free(answer->payload);
    free(answer);
}

static void deliver(struct answer *answer)
{
    struct client *client = answer->inbox->client;
    const char *response_topic = answer->reply_to.topic;

    if (answer->result_topic && !level_is(response_topic, answer->result_topic))
        client_publish(client, answer->result_topic, answer->payload, NULL);
    if (response_topic)
        client_publish(client, response_topic, answer->payload, &answer->reply_to);
    free_answer(answer);
}

static void on_done(void *context, const struct outcome *outcome)
{
    struct answer *answer = context;

    answer->payload =
        payload_result(outcome, answer->result_topic ? LEVEL_SET : LEVEL_GET, answer->request_id);
    if (answer->result_topic)
        log_debug("%s: %s", answer->result_topic, answer->payload);
    if (answer->device)
        publisher_flush_values(answer->device);
    if (client_is_connected(answer->inbox->client))
        deliver(answer);
    else
        list_append(&answer->inbox->held, &answer->node);
}

static void refuse(struct answer *answer, const char *setting, const char *error)
{
    on_done(answer, &(struct outcome){.status = STATUS_INVALID, .failed = setting, .error = error});
}

static const char *verb_of(const struct levels *levels)
{
    const char *verb = levels->last ? levels->last : levels->level;
    return level_is(verb, LEVEL_SET) || level_is(verb, LEVEL_GET) ? verb : NULL;
}

/* Whether an answer there would be taken for a command, for state or for discovery. */
static bool would_loop_back(const struct inbox *inbox, const char *topic)
{
    struct levels levels;
    struct topic status;

    if (topic_split_discovery(inbox->topics, topic, &levels) ||
        level_is(topic, topic_of_homeassistant_status(&status, inbox->topics)))
        return true;
    if (!topic_split(inbox->topics, topic, &levels))
        return false;
    if (verb_of(&levels))
        return true;
    if (levels.last)
        return false;

    const struct device *device = devices_find(inbox->devices, levels.name);
    if (!device)
        return level_is(levels.name, LEVEL_BRIDGE) && level_is(levels.level, LEVEL_STATE);
    return !levels.level || level_is(levels.level, LEVEL_AVAILABILITY) ||
           level_is(levels.level, LEVEL_DIAGNOSTICS) || device_is_provisional(device) ||
           model_find_setting(device_model(device), levels.level);
}

static bool can_publish_to(const char *topic)
{
    size_t levels = 1;

    for (const char *c = topic; *c; c++)
        levels += *c == '/';
    return *topic != '\0' && *topic != '$' && levels <= LEVELS_MAX &&
           mosquitto_pub_topic_check(topic) == MOSQ_ERR_SUCCESS;
}

static void copy_reply_to(const struct inbox *inbox, const struct reply_to *from,
                          struct reply_to *to)
{
    if (!from->topic)
        return;
    if (!can_publish_to(from->topic) || would_loop_back(inbox, from->topic)) {
        log_warning("the response topic \"%.200s\" is not used: it would loop back into the "
                    "bridge's own topics, or cannot be published to",
                    from->topic);
        return;
    }
    to->topic = memory_copy_text(from->topic);
    to->correlation_size = from->correlation_size;
    if (from->correlation)
        to->correlation = memcpy(memory_new(from->correlation_size, 1), from->correlation,
                                 from->correlation_size);
}

static void take_set(struct answer *answer, const char *setting, const struct delivery *delivery)
{
    struct set_message message = {0};
    struct message why;
    const bool read =
        setting ? payload_read_value(setting, delivery->payload, delivery->length, &message, &why)
                : payload_read_object(delivery->payload, delivery->length, &message, &why);

    answer->request_id = message.request_id ? memory_copy_text(message.request_id) : NULL;
    if (read)
        device_set(answer->device, message.assignments, (struct callback){on_done, answer});
    else
        refuse(answer, setting, why.text);
    payload_free(&message);
}

static void refuse_unknown_name(struct answer *answer, const char *name)
{
    const struct devices *devices = answer->inbox->devices;
    struct suggestion suggestion = {.word = name};
    struct message why;

    for (size_t i = 0; i < devices->count; i++)
        suggestion_offer(&suggestion, devices->items[i]->name);
    message_fail(&why, "no display or group is called \"%.64s\"", name);
    suggestion_add_to(&suggestion, &why);
    refuse(answer, NULL, why.text);
}

/* Rule 12. And BASE/site/NAME/set may be meant for a bridge whose base topic lies under ours. */
static bool is_to_be_ignored(const struct delivery *delivery, const struct levels *levels,
                             const struct device *device)
{
    const bool is_set = level_is(verb_of(levels), LEVEL_SET);

    if (delivery->replayed && is_set)
        log_warning("%.200s holds a retained message, which is never carried out; clear it",
                    delivery->topic);
    if (delivery->replayed || (is_set && delivery->length == 0 && !delivery->reply_to.topic))
        return true;
    return !device && levels->last && (!is_set || *delivery->payload == '{');
}

bool inbox_take(struct inbox *inbox, const struct delivery *delivery)
{
    struct levels levels;
    struct topic topic;

    if (!topic_split(inbox->topics, delivery->topic, &levels) || !verb_of(&levels))
        return false;

    struct device *device = devices_find(inbox->devices, levels.name);
    if (is_to_be_ignored(delivery, &levels, device))
        return true;

    const char *setting = levels.last ? levels.level : NULL;
    struct answer *answer = memory_new(1, sizeof *answer);
    answer->inbox = inbox;
    answer->device = device;
    copy_reply_to(inbox, &delivery->reply_to, &answer->reply_to);
    if (level_is(verb_of(&levels), LEVEL_SET))
        answer->result_topic =
            memory_copy_text(topic_of(&topic, inbox->topics, levels.name, LEVEL_RESULT, NULL));

    if (!device)
        refuse_unknown_name(answer, levels.name);
    else if (answer->result_topic)
        take_set(answer, setting, delivery);
    else
        device_get(device, setting, (struct callback){on_done, answer});
    return true;
}

static void empty_held(struct inbox *inbox, void (*take)(struct answer *answer))
{
    LIST_EACH (node, &inbox->held)
        take(CONTAINER_OF(node, struct answer, node));
    list_init(&inbox->held);
}

void inbox_connected(struct inbox *inbox)
{
    static const char *const verbs[] = {LEVEL_SET, LEVEL_GET};
    struct topic topic;

    for (size_t i = 0; i < COUNT_OF(verbs); i++) {
        client_subscribe(inbox->client, topic_of(&topic, inbox->topics, "+", verbs[i], NULL));
        client_subscribe(inbox->client, topic_of(&topic, inbox->topics, "+", "+", verbs[i]));
    }
    empty_held(inbox, deliver);
}

void inbox_drop_held(struct inbox *inbox)
{
    empty_held(inbox, free_answer);
}
