#include "bridge/mqtt/sweep.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "bridge/mqtt/discovery.h"

/* One filter at a time, since a broker drops what exceeds its queue for a client. */
enum stage {
    STAGE_RECALL,
    STAGE_AVAILABILITY,
    STAGE_DIAGNOSTICS,
    STAGE_DISCOVERY,
    STAGE_STATE,
    STAGE_CLEAR, /* once for each stale name */
};

struct stale {
    struct stale *next;
    const char *name;
    const struct roster *settings;
    bool is_ours; /* other programs have availability topics too */
    bool has_availability;
    bool has_diagnostics;
    bool has_discovery;
    bool has_state;
};

struct sweep {
    struct sweep_scope scope;
    enum stage stage;
    struct stale *stale; /* while clearing, the first is being cleared */
    struct roster_pool rosters;
    struct arena arena;
    size_t cleared_count;
};

static void fetch(const struct sweep *sweep, const char *filter)
{
    client_fetch(sweep->scope.client, &filter, 1);
}

static void add_once(const char **filters, size_t *count, const char *filter, struct arena *arena)
{
    for (size_t i = 0; i < *count; i++)
        if (strcmp(filters[i], filter) == 0)
            return;
    filters[(*count)++] = arena_copy_text(arena, filter);
}

/* Returns false if no table has a setting that cannot be read. */
static bool fetch_unreadable(struct sweep *sweep)
{
    const struct catalog *catalog = sweep->scope.catalog;
    size_t capacity = 0;
    size_t count = 0;

    for (size_t i = 0; i < catalog->count; i++)
        capacity += catalog->models[i]->setting_count;

    const char **filters = memory_new(capacity, sizeof *filters);
    for (size_t i = 0; i < catalog->count; i++) {
        for (size_t j = 0; j < catalog->models[i]->setting_count; j++) {
            const struct setting *setting = &catalog->models[i]->settings[j];
            struct topic topic;
            if (!setting->readable && setting_has_state(setting))
                add_once(filters, &count,
                         topic_of(&topic, sweep->scope.topics, "+", setting->name, NULL),
                         &sweep->arena);
        }
    }
    if (count > 0)
        client_fetch(sweep->scope.client, filters, count);
    free(filters);
    return count > 0;
}

struct sweep *sweep_start(struct sweep_scope scope)
{
    struct sweep *sweep = memory_new(1, sizeof *sweep);

    sweep->scope = scope;
    if (!fetch_unreadable(sweep))
        sweep_continue(sweep);
    return sweep;
}

void sweep_free(struct sweep *sweep)
{
    if (!sweep)
        return;
    roster_empty_pool(&sweep->rosters);
    arena_free(&sweep->arena);
    free(sweep);
}

static struct stale *find_stale(const struct sweep *sweep, const char *name)
{
    struct stale *stale = sweep->stale;

    while (stale && strcmp(stale->name, name) != 0)
        stale = stale->next;
    return stale;
}

static struct stale *add_stale(struct sweep *sweep, const char *name)
{
    struct stale *stale = find_stale(sweep, name);

    if (!stale) {
        stale = arena_new(&sweep->arena, 1, sizeof *stale);
        *stale = (struct stale){.next = sweep->stale, .name = arena_copy_text(&sweep->arena, name)};
        sweep->stale = stale;
    }
    return stale;
}

static void clear(struct sweep *sweep, const char *topic)
{
    client_retain(sweep->scope.client, topic, "");
    sweep->cleared_count++;
}

static void take_discovery(struct sweep *sweep, const char *name, const struct delivery *delivery)
{
    struct device *device = devices_find(sweep->scope.devices, name);
    cJSON *message = cJSON_ParseWithLength(delivery->payload, delivery->length);

    if (discovery_is_ours(sweep->scope.topics, message)) {
        if (device) {
            publisher_found_discovery(sweep->scope.publisher, device, message);
        } else {
            struct stale *stale = add_stale(sweep, name);
            stale->is_ours = stale->has_discovery = true;
        }
    }
    cJSON_Delete(message);
}

static void take_diagnostics(struct sweep *sweep, const char *name, const struct delivery *delivery)
{
    const struct device *device = devices_find(sweep->scope.devices, name);

    if (!strstr(delivery->payload, "\"" KEY_IGNORED_SETS "\":"))
        return;
    if (!device) {
        struct stale *stale = add_stale(sweep, name);
        stale->is_ours = stale->has_diagnostics = true;
    } else if (device->group) { /* a display had the name before */
        clear(sweep, delivery->topic);
    }
}

static bool is_setting(const struct catalog *catalog, const char *name)
{
    for (size_t i = 0; i < catalog->count; i++)
        if (model_find_setting(catalog->models[i], name))
            return true;
    return false;
}

static bool holds_only_settings(const struct catalog *catalog, const cJSON *state)
{
    for (const cJSON *member = state->child; member; member = member->next)
        if (!is_setting(catalog, member->string))
            return false;
    return true;
}

static void take_state(struct sweep *sweep, const char *name, const struct delivery *delivery)
{
    struct device *device = devices_find(sweep->scope.devices, name);
    struct stale *stale = device ? NULL : find_stale(sweep, name);
    cJSON *state = cJSON_ParseWithLength(delivery->payload, delivery->length);

    if (cJSON_IsObject(state) && device) {
        publisher_found_state(sweep->scope.publisher, device, state);
    } else if (cJSON_IsObject(state) && stale) {
        stale->is_ours = stale->is_ours || holds_only_settings(sweep->scope.catalog, state);
        stale->has_state = true;
        stale->settings = roster_of(&sweep->rosters, state);
    }
    cJSON_Delete(state);
}

static void take_level(struct sweep *sweep, const struct levels *levels,
                       const struct delivery *delivery)
{
    const struct device *device = devices_find(sweep->scope.devices, levels->name);

    if (sweep->stage == STAGE_DIAGNOSTICS && level_is(levels->level, LEVEL_DIAGNOSTICS)) {
        take_diagnostics(sweep, levels->name, delivery);
    } else if (device && device->display && sweep->stage == STAGE_RECALL) {
        display_recall(device->display, levels->level, delivery->payload);
    } else if (!device && sweep->stage < STAGE_CLEAR) {
        if (level_is(levels->level, LEVEL_AVAILABILITY) &&
            (level_is(delivery->payload, WORD_ONLINE) || level_is(delivery->payload, WORD_OFFLINE)))
            add_stale(sweep, levels->name)->has_availability = true;
    } else if (sweep->stale && level_is(levels->name, sweep->stale->name) &&
               (roster_has(sweep->stale->settings, levels->level) ||
                is_setting(sweep->scope.catalog, levels->level))) {
        clear(sweep, delivery->topic);
    }
}

void sweep_take(struct sweep *sweep, const struct delivery *delivery)
{
    struct levels levels;

    if (topic_split_discovery(sweep->scope.topics, delivery->topic, &levels))
        take_discovery(sweep, levels.name, delivery);
    else if (!topic_split(sweep->scope.topics, delivery->topic, &levels) || levels.last)
        return;
    else if (levels.level)
        take_level(sweep, &levels, delivery);
    else
        take_state(sweep, levels.name, delivery);
}

/* The topics that mark the name as ours go last, so that a sweep that is cut short can be redone.
 */
static void finish_stale(struct sweep *sweep)
{
    const struct stale *stale = sweep->stale;
    const struct topics *topics = sweep->scope.topics;
    struct topic topic;

    if (stale->has_state)
        clear(sweep, topic_of(&topic, topics, stale->name, NULL, NULL));
    if (stale->has_discovery)
        clear(sweep, topic_of_discovery(&topic, topics, stale->name));
    if (stale->has_availability)
        clear(sweep, topic_of(&topic, topics, stale->name, LEVEL_AVAILABILITY, NULL));
    if (stale->has_diagnostics)
        clear(sweep, topic_of(&topic, topics, stale->name, LEVEL_DIAGNOSTICS, NULL));
    log_info("%s: removed its retained topics and entities", stale->name);
    sweep->stale = stale->next;
}

bool sweep_continue(struct sweep *sweep)
{
    const struct topics *topics = sweep->scope.topics;
    struct topic topic;

    if (sweep->stage == STAGE_CLEAR)
        finish_stale(sweep);
    else if (++sweep->stage == STAGE_CLEAR && sweep->scope.publisher)
        publisher_resume(sweep->scope.publisher);
    while (sweep->stage == STAGE_CLEAR && sweep->stale && !sweep->stale->is_ours)
        sweep->stale = sweep->stale->next;

    if (sweep->stage == STAGE_AVAILABILITY)
        fetch(sweep, topic_of(&topic, topics, "+", LEVEL_AVAILABILITY, NULL));
    else if (sweep->stage == STAGE_DIAGNOSTICS)
        fetch(sweep, topic_of(&topic, topics, "+", LEVEL_DIAGNOSTICS, NULL));
    else if (sweep->stage == STAGE_DISCOVERY)
        fetch(sweep, topic_of_discovery(&topic, topics, "+"));
    else if (sweep->stage == STAGE_STATE)
        fetch(sweep, topic_of(&topic, topics, "+", NULL, NULL));
    else if (sweep->stale)
        fetch(sweep, topic_of(&topic, topics, sweep->stale->name, "+", NULL));
    else
        return false;
    return true;
}

size_t sweep_cleared_count(const struct sweep *sweep)
{
    return sweep->cleared_count;
}
