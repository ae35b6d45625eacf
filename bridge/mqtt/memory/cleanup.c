#include "bridge/mqtt/memory/cleanup.h"

#include <stdlib.h>

#include "base/index.h"
#include "base/log.h"
#include "bridge/mqtt/memory/leftover.h"

enum {
    LIST_SILENCE_MS = 2000,
    READ_SILENCE_MS = 1000,
    TRIES_MAX = 3, /* in a row that remove nothing */
    TRY_AGAIN_MS = 1000,
    BATCH = 300, /* names that are removed side by side */
    /* Discovery is too large to be listed for more. Its names have other topics, as a rule. */
    DISCOVERY_LISTED_MAX = 100,
};

enum stage {
    STAGE_WAITING,
    STAGE_IN_BATCH,
    STAGE_CLEARED, /* the next listing must show it to be gone */
    STAGE_DROPPED,
};

struct entry {
    struct list node;
    struct leftover leftover;
    enum stage stage;
    bool has_come_back;
};

struct cleanup {
    struct cleanup_scope scope;
    struct leftover_scope shared;
    struct retained_job listing;
    struct retained_job reading;

    struct index entries; /* by name */
    struct list stages[STAGE_DROPPED];
    size_t fewest_left; /* topics, in any reading of this batch */
    unsigned vain_tries;
    bool has_asked; /* for another bridge, and given it time to answer */
    bool has_failed;
    bool is_over;
    struct arena arena;
};

static struct entry *entry_of(struct list *node)
{
    return CONTAINER_OF(node, struct entry, node);
}

static bool has_any(const struct cleanup *cleanup, enum stage stage)
{
    return !list_is_empty(&cleanup->stages[stage]);
}

static void move(struct cleanup *cleanup, struct entry *entry, enum stage stage)
{
    leftover_forget_reading(&entry->leftover);
    entry->stage = stage;
    list_remove(&entry->node);
    if (stage != STAGE_DROPPED)
        list_append(&cleanup->stages[stage], &entry->node);
}

static void give_up(struct cleanup *cleanup, struct entry *entry)
{
    log_error("%s: the broker has kept its retained topics; check its access rules",
              entry->leftover.name);
    cleanup->has_failed = true;
    move(cleanup, entry, STAGE_DROPPED);
}

static struct entry *find_entry(const struct cleanup *cleanup, const char *name)
{
    return (struct entry *)index_find(&cleanup->entries, name);
}

static void note_name(struct cleanup *cleanup, const char *name, enum leftover_kind kind,
                      bool is_ours)
{
    struct entry *entry = find_entry(cleanup, name);

    if (!entry) {
        entry = arena_new(&cleanup->arena, 1, sizeof *entry);
        entry->leftover =
            (struct leftover){.name = arena_copy_text(&cleanup->arena, name), .kind = kind};
        index_put(&cleanup->entries, entry->leftover.name, entry);
        list_append(&cleanup->stages[STAGE_WAITING], &entry->node);
    } else if (entry->stage == STAGE_CLEARED && entry->has_come_back) {
        give_up(cleanup, entry);
    } else if (entry->stage == STAGE_CLEARED) {
        entry->has_come_back = true;
        move(cleanup, entry, STAGE_WAITING);
    }
    entry->leftover.is_ours = entry->leftover.is_ours || is_ours;
}

static void finish(struct cleanup *cleanup, enum cleanup_result result)
{
    cleanup->is_over = true;
    other_bridge_stop_asking(cleanup->scope.other);
    cleanup->scope.done(cleanup->scope.context, result, cleanup->shared.found_count);
}

static void finish_unchecked(struct cleanup *cleanup)
{
    log_error("cannot tell what is left to remove: the broker does not give back %s/" LEVEL_BRIDGE
              "/" LEVEL_STATE ". Check its access rules, and that it keeps retained messages",
              cleanup->scope.topics->base);
    finish(cleanup, CLEANUP_FAILED);
}

static void on_listed(void *context, const struct delivery *delivery)
{
    struct cleanup *cleanup = context;
    const struct cleanup_scope *scope = &cleanup->scope;
    struct levels levels;
    const bool is_discovery = topic_split_discovery(scope->topics, delivery->topic, &levels);

    if ((!is_discovery && !topic_split(scope->topics, delivery->topic, &levels)) || !*levels.name)
        return;

    const struct device *device = scope->devices ? devices_find(scope->devices, levels.name) : NULL;
    const bool stays = device || level_is(levels.name, LEVEL_BRIDGE);
    if (is_discovery) {
        if ((!stays || !scope->keeps_discovery) &&
            leftover_is_our_discovery(scope->topics, delivery))
            note_name(cleanup, levels.name, stays ? LEFTOVER_DISCOVERY : LEFTOVER_DEVICE, true);
    } else if (level_is(levels.level, LEVEL_DIAGNOSTICS)) {
        if ((!stays || (device && device->group)) && leftover_is_mark(delivery->payload))
            note_name(cleanup, levels.name, stays ? LEFTOVER_DIAGNOSTICS : LEFTOVER_DEVICE, true);
    } else if (!stays && leftover_is_availability(delivery->payload)) {
        note_name(cleanup, levels.name, LEFTOVER_DEVICE, false);
    }
}

static bool lists_discovery(const struct cleanup_scope *scope)
{
    return !scope->keeps_discovery || scope->devices->count <= DISCOVERY_LISTED_MAX;
}

static void list_names(struct cleanup *cleanup, bool with_discovery)
{
    const struct cleanup_scope *scope = &cleanup->scope;
    struct topic topic;

    retained_read(scope->reader, &cleanup->listing,
                  topic_of(&topic, scope->topics, "+", LEVEL_AVAILABILITY, NULL));
    retained_read(scope->reader, &cleanup->listing,
                  topic_of(&topic, scope->topics, "+", LEVEL_DIAGNOSTICS, NULL));
    if (with_discovery)
        retained_read(scope->reader, &cleanup->listing,
                      topic_of_discovery(&topic, scope->topics, "+"));
}

static void read_batch(struct cleanup *cleanup)
{
    LIST_EACH (node, &cleanup->stages[STAGE_IN_BATCH])
        leftover_read(&entry_of(node)->leftover, &cleanup->shared, cleanup->scope.reader,
                      &cleanup->reading);
}

static void ask_for_other_bridge(struct cleanup *cleanup, struct retained_job *job)
{
    const millis answer_ms = other_bridge_ask(cleanup->scope.other);

    if (!cleanup->has_asked)
        retained_wait(cleanup->scope.reader, job, answer_ms);
    cleanup->has_asked = true;
}

static void start_batch(struct cleanup *cleanup)
{
    for (size_t i = 0; i < BATCH && has_any(cleanup, STAGE_WAITING); i++)
        move(cleanup, entry_of(cleanup->stages[STAGE_WAITING].next), STAGE_IN_BATCH);
    cleanup->fewest_left = SIZE_MAX;
    read_batch(cleanup);
}

static void on_listing_done(void *context, bool certain)
{
    struct cleanup *cleanup = context;

    if (!certain) {
        finish_unchecked(cleanup);
        return;
    }
    LIST_EACH (node, &cleanup->stages[STAGE_CLEARED]) {
        const struct leftover *leftover = &entry_of(node)->leftover;
        if (leftover->kind == LEFTOVER_DEVICE && leftover->is_begun &&
            !client_was_refused(cleanup->scope.client))
            log_info("%s: removed its retained topics and entities", leftover->name);
        move(cleanup, entry_of(node), STAGE_DROPPED);
    }
    if (has_any(cleanup, STAGE_WAITING))
        start_batch(cleanup);
    else
        finish(cleanup, cleanup->has_failed ? CLEANUP_FAILED : CLEANUP_DONE);
}

static void on_read(void *context, const struct delivery *delivery)
{
    struct cleanup *cleanup = context;
    struct levels levels;

    if (!topic_split_discovery(cleanup->scope.topics, delivery->topic, &levels) &&
        !topic_split(cleanup->scope.topics, delivery->topic, &levels))
        return;

    struct entry *entry = find_entry(cleanup, levels.name);
    if (entry && entry->stage == STAGE_IN_BATCH)
        leftover_take(&entry->leftover, &cleanup->shared, delivery);
}

/* A broker that limits its rate takes only some removals at a time, so any progress counts. */
static void clear_batch(struct cleanup *cleanup)
{
    size_t left = 0;

    LIST_EACH (node, &cleanup->stages[STAGE_IN_BATCH]) {
        const size_t count = leftover_clear(&entry_of(node)->leftover, &cleanup->shared);
        if (count == 0)
            move(cleanup, entry_of(node), STAGE_CLEARED);
        left += count;
    }
    cleanup->vain_tries = left < cleanup->fewest_left ? 0 : cleanup->vain_tries + 1;
    cleanup->fewest_left = MIN(cleanup->fewest_left, left);
    if (cleanup->vain_tries > TRIES_MAX)
        LIST_EACH (node, &cleanup->stages[STAGE_IN_BATCH])
            give_up(cleanup, entry_of(node));
    else if (cleanup->vain_tries > 0)
        retained_wait(cleanup->scope.reader, &cleanup->reading, TRY_AGAIN_MS);
}

static void on_reading_done(void *context, bool certain)
{
    struct cleanup *cleanup = context;

    if (!certain) {
        finish_unchecked(cleanup);
        return;
    }
    LIST_EACH (node, &cleanup->stages[STAGE_IN_BATCH])
        if (!entry_of(node)->leftover.is_ours)
            move(cleanup, entry_of(node), STAGE_DROPPED);
    if (has_any(cleanup, STAGE_IN_BATCH) && other_bridge_may_be_running(cleanup->scope.other)) {
        finish(cleanup, CLEANUP_OTHER_BRIDGE);
        return;
    }
    if (cleanup->has_asked)
        clear_batch(cleanup);

    if (has_any(cleanup, STAGE_IN_BATCH)) {
        /* Each time, in case one has started since. */
        ask_for_other_bridge(cleanup, &cleanup->reading);
        read_batch(cleanup);
    } else if (has_any(cleanup, STAGE_WAITING)) {
        start_batch(cleanup);
    } else {
        list_names(cleanup, lists_discovery(&cleanup->scope));
    }
}

struct cleanup *cleanup_start(struct cleanup_scope scope)
{
    struct cleanup *cleanup = memory_new(1, sizeof *cleanup);

    cleanup->scope = scope;
    cleanup->shared = (struct leftover_scope){
        .client = scope.client, .topics = scope.topics, .catalog = scope.catalog};
    for (size_t i = 0; i < COUNT_OF(cleanup->stages); i++)
        list_init(&cleanup->stages[i]);
    retained_job_init(&cleanup->listing,
                      (struct retained_hooks){on_listed, on_listing_done, cleanup},
                      LIST_SILENCE_MS);
    retained_job_init(&cleanup->reading, (struct retained_hooks){on_read, on_reading_done, cleanup},
                      READ_SILENCE_MS);
    if (!scope.devices) {
        note_name(cleanup, LEVEL_BRIDGE, LEFTOVER_BRIDGE, false);
        ask_for_other_bridge(cleanup, &cleanup->listing);
    }
    /* When all must go, most discovery messages have gone with their names by the next listing. */
    list_names(cleanup, scope.devices && lists_discovery(&scope));
    return cleanup;
}

bool cleanup_is_over(const struct cleanup *cleanup)
{
    return cleanup->is_over;
}

void cleanup_free(struct cleanup *cleanup)
{
    if (!cleanup)
        return;
    retained_cancel(cleanup->scope.reader, &cleanup->listing);
    retained_cancel(cleanup->scope.reader, &cleanup->reading);
    other_bridge_stop_asking(cleanup->scope.other);
    LIST_EACH (node, &cleanup->stages[STAGE_IN_BATCH])
        move(cleanup, entry_of(node), STAGE_DROPPED);
    name_list_empty_pool(&cleanup->shared.name_lists);
    index_free(&cleanup->entries);
    arena_free(&cleanup->arena);
    free(cleanup);
}
