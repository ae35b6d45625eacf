#include "bridge/mqtt/memory/leftover.h"

#include <string.h>

#include "bridge/mqtt/discovery/discovery.h"
#include "codec/possible.h"

#define ADDED_MARK "{\"being_removed\":true}"

enum step {
    STEP_SETTINGS,
    STEP_DESCRIPTION,
    STEP_MARK,
    STEP_NONE,
};

struct leftover_topic {
    struct leftover_topic *next;
    const char *text;
    enum step step;
};

bool leftover_is_mark(const char *diagnostics)
{
    return strstr(diagnostics, "\"" KEY_IGNORED_SETS "\":") || level_is(diagnostics, ADDED_MARK);
}

bool leftover_is_availability(const char *payload)
{
    return level_is(payload, WORD_ONLINE) || level_is(payload, WORD_OFFLINE);
}

bool leftover_is_our_discovery(const struct topics *topics, const struct delivery *delivery)
{
    cJSON *message = cJSON_ParseWithLength(delivery->payload, delivery->length);
    const bool is_ours = discovery_is_ours(topics, message);

    cJSON_Delete(message);
    return is_ours;
}

void leftover_forget_reading(struct leftover *leftover)
{
    arena_free(&leftover->arena);
    leftover->topics = NULL;
    leftover->has_availability = leftover->has_state_of_settings = false;
    leftover->has_diagnostics = false;
}

/* A name that stays gets no wildcard, which could deliver each of its sets a second time. */
void leftover_read(struct leftover *leftover, const struct leftover_scope *scope,
                   struct retained *reader, struct retained_job *job)
{
    static const char *const levels[] = {[LEFTOVER_DEVICE] = "+",
                                         [LEFTOVER_DIAGNOSTICS] = LEVEL_DIAGNOSTICS,
                                         [LEFTOVER_DISCOVERY] = NULL,
                                         [LEFTOVER_BRIDGE] = LEVEL_INFO};
    const char *level = levels[leftover->kind];
    struct topic topic;

    leftover_forget_reading(leftover);
    if (leftover->kind != LEFTOVER_DIAGNOSTICS)
        retained_read(reader, job, topic_of_discovery(&topic, scope->topics, leftover->name));
    if (leftover->kind == LEFTOVER_DEVICE)
        retained_read(reader, job, topic_of(&topic, scope->topics, leftover->name, NULL, NULL));
    if (level)
        retained_read(reader, job, topic_of(&topic, scope->topics, leftover->name, level, NULL));
}

static bool has_topic(const struct leftover *leftover, const char *text)
{
    const struct leftover_topic *topic = leftover->topics;

    while (topic && strcmp(topic->text, text) != 0)
        topic = topic->next;
    return topic != NULL;
}

static void add_topic(struct leftover *leftover, const char *text, enum step step, bool proves_ours)
{
    leftover->is_ours = leftover->is_ours || proves_ours;
    if (has_topic(leftover, text))
        return;

    struct leftover_topic *topic = arena_new(&leftover->arena, 1, sizeof *topic);
    *topic =
        (struct leftover_topic){leftover->topics, arena_copy_text(&leftover->arena, text), step};
    leftover->topics = topic;
}

/* Slow for a name that is in none, since it builds every variant. */
static bool is_in_a_table(const struct catalog *catalog, const char *name)
{
    const struct model *model;

    for (size_t i = 0; (model = possible_model(catalog, i)); i++)
        if (model_find_setting(model, name))
            return true;
    return false;
}

static void take_state(struct leftover *leftover, struct leftover_scope *scope,
                       const struct delivery *delivery)
{
    cJSON *state = cJSON_ParseWithLength(delivery->payload, delivery->length);

    if (cJSON_IsObject(state)) {
        const cJSON *member = state->child;
        while (member && !leftover->is_ours && is_in_a_table(scope->catalog, member->string))
            member = member->next;
        leftover->has_state_of_settings = member == NULL;
        leftover->settings = name_list_of(&scope->name_lists, state);
        add_topic(leftover, delivery->topic, STEP_DESCRIPTION, false);
    }
    cJSON_Delete(state);
}

void leftover_take(struct leftover *leftover, struct leftover_scope *scope,
                   const struct delivery *delivery)
{
    const char *payload = delivery->payload;
    struct levels levels;

    if (topic_split_discovery(scope->topics, delivery->topic, &levels)) {
        if (leftover_is_our_discovery(scope->topics, delivery))
            add_topic(leftover, delivery->topic, STEP_DESCRIPTION, true);
    } else if (!topic_split(scope->topics, delivery->topic, &levels) || !levels.level) {
        take_state(leftover, scope, delivery);
    } else if (leftover->kind == LEFTOVER_BRIDGE) {
        add_topic(leftover, delivery->topic, STEP_DESCRIPTION, true);
    } else if (level_is(levels.level, LEVEL_DIAGNOSTICS)) {
        leftover->has_diagnostics = true;
        if (leftover_is_mark(payload))
            add_topic(leftover, delivery->topic, STEP_MARK, true);
    } else if (!level_is(levels.level, LEVEL_AVAILABILITY)) {
        add_topic(leftover, delivery->topic, STEP_SETTINGS, false);
    } else if (leftover_is_availability(payload)) {
        leftover->has_availability = true;
        add_topic(leftover, delivery->topic, STEP_DESCRIPTION, false);
    }
    if (leftover->has_availability && leftover->has_state_of_settings)
        leftover->is_ours = true;
}

/* Which levels are settings can be told only after a reading, since the state may come last. */
static bool is_to_go(const struct leftover *leftover, const struct leftover_scope *scope,
                     const struct leftover_topic *topic)
{
    const char *level = strrchr(topic->text, '/') + 1;

    return topic->step != STEP_SETTINGS || name_list_has(leftover->settings, level) ||
           level_is(level, LEVEL_SNAPSHOT) || is_in_a_table(scope->catalog, level);
}

/* The state lists settings that the broker may hold although it has not sent them. */
static void begin(struct leftover *leftover, const struct leftover_scope *scope)
{
    const struct name_list *settings = leftover->settings;
    struct topic topic;

    leftover->is_begun = true;
    if (leftover->kind == LEFTOVER_DEVICE && !leftover->has_diagnostics)
        client_retain(scope->client,
                      topic_of(&topic, scope->topics, leftover->name, LEVEL_DIAGNOSTICS, NULL),
                      ADDED_MARK);
    for (size_t i = 0; settings && i < settings->count; i++)
        if (!has_topic(leftover, topic_of(&topic, scope->topics, leftover->name,
                                          settings->entries[i].name, NULL)))
            client_retain(scope->client, topic.text, "");
}

size_t leftover_clear(struct leftover *leftover, struct leftover_scope *scope)
{
    enum step step = STEP_NONE;
    size_t count = 0;

    for (struct leftover_topic *topic = leftover->topics; topic; topic = topic->next) {
        if (is_to_go(leftover, scope, topic))
            count++;
        else
            topic->step = STEP_NONE;
        step = MIN(step, topic->step);
    }
    if (count == 0)
        return 0;
    if (!leftover->is_begun) {
        scope->found_count += count;
        begin(leftover, scope);
    }
    for (const struct leftover_topic *topic = leftover->topics; topic; topic = topic->next)
        if (topic->step == step)
            client_retain(scope->client, topic->text, "");
    return count;
}
