#include "bridge/mqtt/requests/inbox.h"

#include <mosquitto.h>
#include <string.h>

#include "base/log.h"
#include "bridge/mqtt/memory/recall.h"
#include "bridge/mqtt/payload.h"

enum {
    LEVELS_MAX = 200 /* Mosquitto disconnects whoever publishes to a deeper topic */
};

static const char *verb_of(const struct levels *levels)
{
    const char *verb = levels->last ? levels->last : levels->level;
    return level_is(verb, LEVEL_SET) || level_is(verb, LEVEL_GET) ? verb : NULL;
}

/* Whether a response there would be taken for a command, for state or for discovery. */
static bool would_loop_back(const struct inbox *inbox, const char *topic)
{
    struct levels levels;

    if (topic_split_discovery(inbox->topics, topic, &levels) ||
        topic_is_homeassistant_status(inbox->topics, topic) ||
        level_is(topic, inbox->guard.topic.text))
        return true;
    if (!topic_split(inbox->topics, topic, &levels))
        return false;
    if (verb_of(&levels))
        return true;
    if (levels.last)
        return false;

    const struct device *device = devices_find(inbox->devices, levels.name);
    if (!device)
        return level_is(levels.name, LEVEL_BRIDGE) &&
               (level_is(levels.level, LEVEL_STATE) || level_is(levels.level, LEVEL_INFO));
    return !levels.level || level_is(levels.level, LEVEL_AVAILABILITY) ||
           level_is(levels.level, LEVEL_DIAGNOSTICS) || level_is(levels.level, LEVEL_SNAPSHOT) ||
           device_is_provisional(device) || device_find_setting(device, levels.level);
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

static void keep_request_id(struct response *response, const struct set_message *message)
{
    response->request_id = message->request_id ? memory_copy_text(message->request_id) : NULL;
}

static void take_set(struct response *response, const char *setting,
                     const struct delivery *delivery)
{
    struct set_message message = {0};
    struct message why;
    const bool read =
        setting ? payload_read_value(setting, delivery->payload, delivery->length, &message, &why)
                : payload_read_object(delivery->payload, delivery->length, &message, &why);

    keep_request_id(response, &message);
    if (read) {
        recall_hurry(response->device);
        device_set(response->device, message.assignments,
                   (struct callback){response_send, response});
    } else {
        response_send(response, &(struct outcome){.status = STATUS_INVALID,
                                                  .failed = setting,
                                                  .error = why.text,
                                                  .values = message.assignments});
    }
    payload_free(&message);
}

static void find_request_id(struct response *response, const struct delivery *delivery)
{
    struct set_message message = {0};

    payload_find_request_id(delivery->payload, delivery->length, &message);
    keep_request_id(response, &message);
    payload_free(&message);
}

static void refuse_unknown_name(const struct devices *devices, struct response *response)
{
    const char *name = response->name;
    struct suggestion suggestion = {.word = name};
    struct message why;

    for (size_t i = 0; i < devices->count; i++)
        suggestion_offer(&suggestion, devices->items[i]->name);
    message_fail(&why, "no display or group is called \"%.64s\"", name);
    suggestion_add_to(&suggestion, &why);
    response_send(response, &(struct outcome){.status = STATUS_INVALID, .error = why.text});
}

/* Rule 12. And BASE/site/NAME/set may be meant for a bridge whose base topic lies under ours. */
static bool is_to_be_ignored(const struct delivery *delivery, const struct levels *levels,
                             const struct device *device)
{
    const bool is_set = level_is(verb_of(levels), LEVEL_SET);

    if (delivery->replayed && is_set)
        log_warning(
            "%.200s holds a retained message, which is never carried out; clear it, and send "
            "sets without that flag. ioBroker's broker 6.1.4 puts it on all that its "
            "scripts write, and 8.1.0 does not",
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
    if (uv_now(inbox->responses.loop) < inbox->guard.replays_until ||
        is_to_be_ignored(delivery, &levels, device))
        return true;

    const char *setting = levels.last ? levels.level : NULL;
    struct response *response = memory_new(1, sizeof *response);
    response->responses = &inbox->responses;
    response->name = memory_copy_text(levels.name);
    response->device = device;
    copy_reply_to(inbox, &delivery->reply_to, &response->reply_to);
    response->is_set = level_is(verb_of(&levels), LEVEL_SET);
    if (!device || !response->is_set)
        find_request_id(response, delivery);
    if (response->is_set)
        response->result_topic =
            memory_copy_text(topic_of(&topic, inbox->topics, levels.name, LEVEL_RESULT, NULL));
    else if (response->request_id && !response->reply_to.topic)
        response->result_topic =
            memory_copy_text(topic_of(&topic, inbox->topics, levels.name, LEVEL_GET, LEVEL_RESULT));

    if (!device)
        refuse_unknown_name(inbox->devices, response);
    else if (response->is_set)
        take_set(response, setting, delivery);
    else
        device_get(device, setting, (struct callback){response_send, response});
    return true;
}

void inbox_connected(struct inbox *inbox)
{
    struct topic rooms[4];
    const char *filters[] = {
        replay_guard_begin(&inbox->guard, inbox->topics, uv_now(inbox->responses.loop)),
        topic_of(&rooms[0], inbox->topics, "+", LEVEL_SET, NULL),
        topic_of(&rooms[1], inbox->topics, "+", LEVEL_GET, NULL),
        topic_of(&rooms[2], inbox->topics, "+", "+", LEVEL_SET),
        topic_of(&rooms[3], inbox->topics, "+", "+", LEVEL_GET),
    };

    client_subscribe(inbox->responses.client, filters, COUNT_OF(filters), QOS_AT_LEAST_ONCE);
    responses_send_held(&inbox->responses);
}
