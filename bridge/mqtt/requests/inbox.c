#include "bridge/mqtt/requests/inbox.h"

#include <mosquitto.h>
#include <string.h>

#include "base/log.h"

enum {
    LEVELS_MAX = 200 /* Mosquitto disconnects whoever publishes to a deeper topic */
};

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
        return level_is(levels.name, LEVEL_BRIDGE) &&
               (level_is(levels.level, LEVEL_STATE) || level_is(levels.level, LEVEL_INFO));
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

static struct answer *answer_of(struct list *node)
{
    return CONTAINER_OF(node, struct answer, node);
}

static bool includes(const struct device *whole, const struct device *device)
{
    for (size_t i = 0; i < whole->member_count; i++)
        if (whole->members[i] == device)
            return true;
    return whole == device;
}

static bool share_a_display(const struct device *a, const struct device *b)
{
    for (size_t i = 0; i < a->member_count; i++)
        if (includes(b, a->members[i]))
            return true;
    return includes(b, a);
}

static bool share_a_setting(struct assignments a, struct assignments b)
{
    for (size_t i = 0; i < a.count; i++)
        for (size_t j = 0; j < b.count; j++)
            if (strcasecmp(a.items[i].name, b.items[j].name) == 0)
                return true;
    return false;
}

/* The answer is either among the waiting, or later than all of them. */
static bool must_wait(struct inbox *inbox, const struct answer *answer)
{
    if (recall_is_needed(inbox->recall, answer->device, answer->message.assignments))
        return true;
    LIST_EACH (node, &inbox->waiting) {
        const struct answer *earlier = answer_of(node);
        if (earlier == answer)
            break;
        if (share_a_setting(earlier->message.assignments, answer->message.assignments) &&
            share_a_display(earlier->device, answer->device))
            return true;
    }
    return false;
}

static size_t count_waiting(struct inbox *inbox, const struct device *device)
{
    size_t count = 0;

    LIST_EACH (node, &inbox->waiting)
        count += answer_of(node)->device == device;
    return count;
}

/* The answer may be gone before the call returns, so the assignments are taken out of it. */
static void pass_on(struct answer *answer)
{
    struct set_message message = answer->message;

    answer->message = (struct set_message){0};
    if (message.request_id)
        answer->message.request_id = arena_copy_text(&answer->message.arena, message.request_id);
    device_set(answer->device, message.assignments, (struct callback){answer_send, answer});
    payload_free(&message);
}

static void take_set(struct inbox *inbox, struct answer *answer, const char *setting,
                     const struct delivery *delivery)
{
    struct set_message *message = &answer->message;
    struct message why;
    const bool read =
        setting ? payload_read_value(setting, delivery->payload, delivery->length, message, &why)
                : payload_read_object(delivery->payload, delivery->length, message, &why);

    if (!read)
        answer_refuse(answer, STATUS_INVALID, setting, why.text);
    else if (!must_wait(inbox, answer))
        pass_on(answer);
    else if (count_waiting(inbox, answer->device) < REQUESTS_MAX)
        list_append(&inbox->waiting, &answer->node);
    else
        answer_refuse(answer, STATUS_BUSY, NULL, "too many sets are waiting already");
}

static void refuse_unknown_name(const struct devices *devices, struct answer *answer)
{
    const char *name = answer->name;
    struct suggestion suggestion = {.word = name};
    struct message why;

    for (size_t i = 0; i < devices->count; i++)
        suggestion_offer(&suggestion, devices->items[i]->name);
    message_fail(&why, "no display or group is called \"%.64s\"", name);
    suggestion_add_to(&suggestion, &why);
    answer_refuse(answer, STATUS_INVALID, NULL, why.text);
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
    answer->answers = &inbox->answers;
    answer->name = memory_copy_text(levels.name);
    answer->device = device;
    copy_reply_to(inbox, &delivery->reply_to, &answer->reply_to);
    if (level_is(verb_of(&levels), LEVEL_SET))
        answer->result_topic =
            memory_copy_text(topic_of(&topic, inbox->topics, levels.name, LEVEL_RESULT, NULL));

    if (!device || !answer->result_topic)
        payload_find_request_id(delivery->payload, delivery->length, &answer->message);
    if (!device)
        refuse_unknown_name(inbox->devices, answer);
    else if (answer->result_topic)
        take_set(inbox, answer, setting, delivery);
    else
        device_get(device, setting, (struct callback){answer_send, answer});
    return true;
}

void inbox_connected(struct inbox *inbox)
{
    struct topic rooms[4];
    const char *filters[COUNT_OF(rooms)] = {
        topic_of(&rooms[0], inbox->topics, "+", LEVEL_SET, NULL),
        topic_of(&rooms[1], inbox->topics, "+", LEVEL_GET, NULL),
        topic_of(&rooms[2], inbox->topics, "+", "+", LEVEL_SET),
        topic_of(&rooms[3], inbox->topics, "+", "+", LEVEL_GET),
    };

    client_subscribe(inbox->answers.client, filters, COUNT_OF(filters), QOS_AT_LEAST_ONCE);
    answers_send_held(&inbox->answers);
}

void inbox_release_waiting(struct inbox *inbox)
{
    LIST_EACH (node, &inbox->waiting) {
        if (!must_wait(inbox, answer_of(node))) {
            list_remove(node);
            pass_on(answer_of(node));
        }
    }
}

void inbox_end_waiting(struct inbox *inbox, const char *reason)
{
    LIST_EACH (node, &inbox->waiting) {
        list_remove(node);
        answer_refuse(answer_of(node), STATUS_OFFLINE, NULL, reason);
    }
}
