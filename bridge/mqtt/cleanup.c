#include "bridge/mqtt/cleanup.h"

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
    const struct name_list *settings;
    bool is_ours; /* other programs have availability topics too */
    bool has_availability;
    bool has_diagnostics;
    bool has_discovery;
    bool has_state;
};

struct cleanup {
    struct cleanup_scope scope;
    enum stage stage;
    struct stale *stale; /* while clearing, the first is being cleared */
    struct name_list_pool name_lists;
    struct arena arena;
    size_t cleared_count;
};

static void fetch(const struct cleanup *cleanup, const char *filter)
{
    client_fetch(cleanup->scope.client, &filter, 1);
}

static void add_once(const char **filters, size_t *count, const char *filter, struct arena *arena)
{
    for (size_t i = 0; i < *count; i++)
        if (strcmp(filters[i], filter) == 0)
            return;
    filters[(*count)++] = arena_copy_text(arena, filter);
}

/* Returns false if no table has a setting that cannot be read. */
static bool fetch_unreadable(struct cleanup *cleanup)
{
    const struct catalog *catalog = cleanup->scope.catalog;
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
                         topic_of(&topic, cleanup->scope.topics, "+", setting->name, NULL),
                         &cleanup->arena);
        }
    }
    if (count > 0)
        client_fetch(cleanup->scope.client, filters, count);
    free(filters);
    return count > 0;
}

struct cleanup *cleanup_start(struct cleanup_scope scope)
{
    struct cleanup *cleanup = memory_new(1, sizeof *cleanup);

    cleanup->scope = scope;
    if (!fetch_unreadable(cleanup))
        cleanup_continue(cleanup);
    return cleanup;
}

void cleanup_free(struct cleanup *cleanup)
{
    if (!cleanup)
        return;
    name_list_empty_pool(&cleanup->name_lists);
    arena_free(&cleanup->arena);
    free(cleanup);
}

static struct stale *find_stale(const struct cleanup *cleanup, const char *name)
{
    struct stale *stale = cleanup->stale;

    while (stale && strcmp(stale->name, name) != 0)
        stale = stale->next;
    return stale;
}

static struct stale *add_stale(struct cleanup *cleanup, const char *name)
{
    struct stale *stale = find_stale(cleanup, name);

    if (!stale) {
        stale = arena_new(&cleanup->arena, 1, sizeof *stale);
        *stale =
            (struct stale){.next = cleanup->stale, .name = arena_copy_text(&cleanup->arena, name)};
        cleanup->stale = stale;
    }
    return stale;
}

static void clear(struct cleanup *cleanup, const char *topic)
{
    client_retain(cleanup->scope.client, topic, "");
    cleanup->cleared_count++;
}

static void take_discovery(struct cleanup *cleanup, const char *name,
                           const struct delivery *delivery)
{
    struct device *device = devices_find(cleanup->scope.devices, name);
    cJSON *message = cJSON_ParseWithLength(delivery->payload, delivery->length);

    if (discovery_is_ours(cleanup->scope.topics, message)) {
        if (device) {
            publisher_found_discovery(cleanup->scope.publisher, device, message);
        } else {
            struct stale *stale = add_stale(cleanup, name);
            stale->is_ours = stale->has_discovery = true;
        }
    }
    cJSON_Delete(message);
}

static void take_diagnostics(struct cleanup *cleanup, const char *name,
                             const struct delivery *delivery)
{
    const struct device *device = devices_find(cleanup->scope.devices, name);

    if (!strstr(delivery->payload, "\"" KEY_IGNORED_SETS "\":"))
        return;
    if (!device) {
        struct stale *stale = add_stale(cleanup, name);
        stale->is_ours = stale->has_diagnostics = true;
    } else if (device->group) { /* a display had the name before */
        clear(cleanup, delivery->topic);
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

static void take_state(struct cleanup *cleanup, const char *name, const struct delivery *delivery)
{
    struct device *device = devices_find(cleanup->scope.devices, name);
    struct stale *stale = device ? NULL : find_stale(cleanup, name);
    cJSON *state = cJSON_ParseWithLength(delivery->payload, delivery->length);

    if (cJSON_IsObject(state) && device) {
        publisher_found_state(cleanup->scope.publisher, device, state);
    } else if (cJSON_IsObject(state) && stale) {
        stale->is_ours = stale->is_ours || holds_only_settings(cleanup->scope.catalog, state);
        stale->has_state = true;
        stale->settings = name_list_of(&cleanup->name_lists, state);
    }
    cJSON_Delete(state);
}

static void take_level(struct cleanup *cleanup, const struct levels *levels,
                       const struct delivery *delivery)
{
    const struct device *device = devices_find(cleanup->scope.devices, levels->name);

    if (cleanup->stage == STAGE_DIAGNOSTICS && level_is(levels->level, LEVEL_DIAGNOSTICS)) {
        take_diagnostics(cleanup, levels->name, delivery);
    } else if (device && device->display && cleanup->stage == STAGE_RECALL) {
        display_recall(device->display, levels->level, delivery->payload);
    } else if (!device && cleanup->stage < STAGE_CLEAR) {
        if (level_is(levels->level, LEVEL_AVAILABILITY) &&
            (level_is(delivery->payload, WORD_ONLINE) || level_is(delivery->payload, WORD_OFFLINE)))
            add_stale(cleanup, levels->name)->has_availability = true;
    } else if (cleanup->stale && level_is(levels->name, cleanup->stale->name) &&
               (name_list_has(cleanup->stale->settings, levels->level) ||
                is_setting(cleanup->scope.catalog, levels->level))) {
        clear(cleanup, delivery->topic);
    }
}

void cleanup_take(struct cleanup *cleanup, const struct delivery *delivery)
{
    struct levels levels;

    if (topic_split_discovery(cleanup->scope.topics, delivery->topic, &levels))
        take_discovery(cleanup, levels.name, delivery);
    else if (!topic_split(cleanup->scope.topics, delivery->topic, &levels) || levels.last)
        return;
    else if (levels.level)
        take_level(cleanup, &levels, delivery);
    else
        take_state(cleanup, levels.name, delivery);
}

/* The topics that mark the name as ours go last, so that a clean-up that is cut short can be
 * redone.
 */
static void finish_stale(struct cleanup *cleanup)
{
    const struct stale *stale = cleanup->stale;
    const struct topics *topics = cleanup->scope.topics;
    struct topic topic;

    if (stale->has_state)
        clear(cleanup, topic_of(&topic, topics, stale->name, NULL, NULL));
    if (stale->has_discovery)
        clear(cleanup, topic_of_discovery(&topic, topics, stale->name));
    if (stale->has_availability)
        clear(cleanup, topic_of(&topic, topics, stale->name, LEVEL_AVAILABILITY, NULL));
    if (stale->has_diagnostics)
        clear(cleanup, topic_of(&topic, topics, stale->name, LEVEL_DIAGNOSTICS, NULL));
    log_info("%s: removed its retained topics and entities", stale->name);
    cleanup->stale = stale->next;
}

bool cleanup_continue(struct cleanup *cleanup)
{
    const struct topics *topics = cleanup->scope.topics;
    struct topic topic;

    if (cleanup->stage == STAGE_CLEAR)
        finish_stale(cleanup);
    else if (++cleanup->stage == STAGE_CLEAR && cleanup->scope.publisher)
        publisher_resume(cleanup->scope.publisher);
    while (cleanup->stage == STAGE_CLEAR && cleanup->stale && !cleanup->stale->is_ours)
        cleanup->stale = cleanup->stale->next;

    if (cleanup->stage == STAGE_AVAILABILITY)
        fetch(cleanup, topic_of(&topic, topics, "+", LEVEL_AVAILABILITY, NULL));
    else if (cleanup->stage == STAGE_DIAGNOSTICS)
        fetch(cleanup, topic_of(&topic, topics, "+", LEVEL_DIAGNOSTICS, NULL));
    else if (cleanup->stage == STAGE_DISCOVERY)
        fetch(cleanup, topic_of_discovery(&topic, topics, "+"));
    else if (cleanup->stage == STAGE_STATE)
        fetch(cleanup, topic_of(&topic, topics, "+", NULL, NULL));
    else if (cleanup->stale)
        fetch(cleanup, topic_of(&topic, topics, cleanup->stale->name, "+", NULL));
    else
        return false;
    return true;
}

size_t cleanup_cleared_count(const struct cleanup *cleanup)
{
    return cleanup->cleared_count;
}
