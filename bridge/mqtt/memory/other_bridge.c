#include "bridge/mqtt/memory/other_bridge.h"

#include <inttypes.h>
#include <string.h>

enum {
    ANSWER_MS = 2000,
    TAKEOVER_MS = CLIENT_RETRY_LATEST_MS + ANSWER_MS,
};

static void note_sign(struct other_bridge *other, const char *sign)
{
    if (!other->sign)
        other->sign = sign;
}

void other_bridge_subscribe(struct other_bridge *other)
{
    struct topic state;
    struct topic result;
    const char *filters[] = {topic_of_bridge_state(&state, other->topics),
                             topic_of(&result, other->topics, LEVEL_BRIDGE, LEVEL_RESULT, NULL)};

    client_subscribe(other->client, filters, COUNT_OF(filters), QOS_AT_MOST_ONCE);
}

void other_bridge_note_state(struct other_bridge *other, const char *state)
{
    if (level_is(state, WORD_ONLINE))
        note_sign(other, "bridge/state was online already");
}

void other_bridge_note_disconnection(struct other_bridge *other)
{
    if (client_is_id_shared(other->client))
        note_sign(other, "the broker has dropped this one again and again");
}

millis other_bridge_ask(struct other_bridge *other)
{
    const millis age = other->may_share_id ? client_connection_age(other->client) : NEVER;
    struct topic topic;

    if (!*other->question)
        snprintf(other->question, sizeof other->question,
                 "{\"" KEY_REQUEST_ID "\":\"is-another-bridge-here-%" PRIx64 "\"}", uv_hrtime());
    other->is_asking = true;
    client_publish(other->client, topic_of(&topic, other->topics, LEVEL_BRIDGE, LEVEL_SET, NULL),
                   other->question, NULL);
    return age < TAKEOVER_MS - ANSWER_MS ? TAKEOVER_MS - age : ANSWER_MS;
}

void other_bridge_stop_asking(struct other_bridge *other)
{
    other->is_asking = other->has_heard_question = false;
}

bool other_bridge_may_be_running(struct other_bridge *other)
{
    if (other->is_asking && other->may_share_id && !other->has_heard_question)
        note_sign(other, "the broker has not passed on this one's question in bridge/set");
    return other->sign != NULL;
}

/* A result ends with its request's ID, though release 0.1 leaves that out of this one. */
static bool answers_us(const struct other_bridge *other, const char *result)
{
    return strstr(result, other->question + 1) || !strstr(result, "\"" KEY_REQUEST_ID "\"");
}

bool other_bridge_take(struct other_bridge *other, const struct delivery *delivery)
{
    struct levels levels;

    if (!*other->question || delivery->replayed ||
        !topic_split(other->topics, delivery->topic, &levels) ||
        !level_is(levels.name, LEVEL_BRIDGE))
        return false;
    if (other->is_asking && level_is(levels.level, LEVEL_RESULT) && delivery->length > 0 &&
        answers_us(other, delivery->payload))
        note_sign(other, "it has just answered");
    if (!level_is(delivery->payload, other->question))
        return false;
    other->has_heard_question = true;
    return true;
}
