#include "bridge/mqtt/publish/publisher.h"

#include <stdlib.h>

#include "bridge/io/service.h"
#include "bridge/mqtt/discovery/discovery.h"
#include "bridge/mqtt/payload.h"
#include "bridge/mqtt/publish/info.h"
#include "bridge/mqtt/publish/pending.h"

enum {
    MEMBERS_MERGE_MS = 50,
    STRICT_ORDER_MS = 5000,
    TIDY_EVERY_MS = 1000,
    SLICE_MS = 5, /* of publishing, before the links get their turn */
};

struct publisher {
    struct pending_scope scope;
    const struct devices *devices;
    bool paused;
    struct info *info;
    struct list waiting[PENDING_COUNT]; /* devices, by the first item that they have due */
    millis busy_since;                  /* NEVER while those lists are empty */
    unsigned turn;
    bool is_untidy; /* it has built a discovery message, whose tree is large, since `tidied_at` */
    millis tidied_at;
    struct alarm *alarm;
};

static struct publisher *publisher_of(const struct pending *pending)
{
    return CONTAINER_OF(pending->scope, struct publisher, scope);
}

/* Returns PENDING_COUNT if none is due. Sets the device's alarm for those before it. */
static enum pending_item find_due(const struct pending *pending)
{
    const millis now = uv_now(pending->scope->loop);
    enum pending_item item = 0;
    millis next = NEVER;

    for (; item < PENDING_COUNT && pending->due[item] > now; item++)
        next = MIN(next, pending->due[item]);
    alarm_set(pending->alarm, next);
    return item;
}

/* A device that stays in its list keeps its place there. */
static void line_up(struct pending *pending)
{
    const enum pending_item item = find_due(pending);

    if (item == pending->listed_for && !list_is_empty(&pending->node))
        return;
    list_remove(&pending->node);
    pending->listed_for = item;
    if (item != PENDING_COUNT)
        list_append(&publisher_of(pending)->waiting[item], &pending->node);
}

static void on_pending_due(void *context)
{
    line_up(context);
    alarm_advance(publisher_of(context)->alarm, 0);
}

/* Once a backlog has lasted, every other turn goes round the items, so that none waits for ever. */
static struct pending *find_next(struct publisher *publisher)
{
    const millis now = uv_now(publisher->scope.loop);

    publisher->busy_since = MIN(publisher->busy_since, now);

    const bool goes_round = now - publisher->busy_since > STRICT_ORDER_MS && ++publisher->turn % 2;
    const unsigned first = goes_round ? publisher->turn / 2 : 0;
    for (unsigned i = 0; i < PENDING_COUNT; i++) {
        struct list *waiting = &publisher->waiting[(first + i) % PENDING_COUNT];
        if (!list_is_empty(waiting))
            return CONTAINER_OF(waiting->next, struct pending, node);
    }
    publisher->busy_since = NEVER;
    return NULL;
}

static void tidy(struct publisher *publisher)
{
    const millis now = uv_now(publisher->scope.loop);

    if (!publisher->is_untidy)
        return;
    if (now < publisher->tidied_at + TIDY_EVERY_MS) {
        alarm_advance(publisher->alarm, publisher->tidied_at + TIDY_EVERY_MS);
        return;
    }
    service_return_memory();
    publisher->is_untidy = false;
    publisher->tidied_at = now;
}

void publisher_flush(struct publisher *publisher)
{
    uv_loop_t *loop = publisher->scope.loop;
    const millis slice_end = uv_now(loop) + SLICE_MS;

    while (!publisher->paused && client_has_room(publisher->scope.client)) {
        if (loop_now(loop) > slice_end) {
            /* Not 0: libuv would ring it again before it looks at any socket. */
            alarm_set(publisher->alarm, uv_now(loop) + 1);
            return;
        }
        struct pending *pending = find_next(publisher);
        if (!pending) {
            tidy(publisher);
            return;
        }
        publisher->is_untidy = publisher->is_untidy || pending->listed_for == PENDING_DISCOVERY;
        list_remove(&pending->node);
        if (pending->due[pending->listed_for] <= uv_now(loop))
            pending_publish(pending, pending->listed_for);
        line_up(pending);
    }
}

static void on_alarm(void *context)
{
    publisher_flush(context);
}

static void on_snapshot_changed(struct snapshot *snapshot, enum snapshot_part part)
{
    struct pending *pending = CONTAINER_OF(snapshot, struct device, snapshot)->pending;

    pending_add_snapshot(pending);
    if (part == SNAPSHOT_ADDRESS)
        pending_add_diagnostics(pending);
}

struct publisher *publisher_new(uv_loop_t *loop, struct client *client, const struct topics *topics,
                                const struct devices *devices, bool discovery)
{
    struct publisher *publisher = memory_new(1, sizeof *publisher);

    *publisher = (struct publisher){
        .scope = {.loop = loop, .client = client, .topics = topics, .discovery = discovery},
        .devices = devices,
        .info = info_new(loop, client, topics, devices),
        .paused = true,
        .alarm = alarm_new(loop, on_alarm, publisher)};
    for (enum pending_item item = 0; item < PENDING_COUNT; item++)
        list_init(&publisher->waiting[item]);
    for (size_t i = 0; i < devices->count; i++) {
        pending_new(&publisher->scope, devices->items[i], on_pending_due);
        devices->items[i]->snapshot.changed = on_snapshot_changed;
    }
    return publisher;
}

static struct pending *pending_at(const struct publisher *publisher, size_t index)
{
    return publisher->devices->items[index]->pending;
}

void publisher_free(struct publisher *publisher)
{
    for (size_t i = 0; i < publisher->devices->count; i++) {
        publisher->devices->items[i]->snapshot.changed = NULL;
        pending_free(pending_at(publisher, i));
    }
    name_list_empty_pool(&publisher->scope.name_lists);
    info_free(publisher->info);
    alarm_free(publisher->alarm);
    free(publisher);
}

void publisher_pause(struct publisher *publisher)
{
    publisher->paused = true;
    for (size_t i = 0; i < publisher->devices->count; i++)
        pending_forget_records(pending_at(publisher, i));
    name_list_empty_pool(&publisher->scope.name_lists);
}

static void announce_bridge(const struct publisher *publisher)
{
    char *payload = payload_print(discovery_build_bridge(publisher->scope.topics));
    struct topic topic;

    client_retain(publisher->scope.client,
                  topic_of_discovery(&topic, publisher->scope.topics, LEVEL_BRIDGE), payload);
    free(payload);
}

void publisher_repeat_all(struct publisher *publisher)
{
    if (publisher->scope.discovery)
        announce_bridge(publisher);
    info_repeat(publisher->info);
    for (size_t i = 0; i < publisher->devices->count; i++)
        pending_add_all(pending_at(publisher, i));
}

void publisher_resume(struct publisher *publisher)
{
    publisher->paused = false;
    publisher->busy_since = NEVER;
    publisher_repeat_all(publisher);
    alarm_advance(publisher->alarm, 0);
}

void publisher_note(struct device *device, enum display_event event, const struct setting *setting)
{
    struct pending *pending = device->pending;

    switch (event) {
    case EVENT_VALUE:
        pending_add_value(pending, setting);
        if (device->display && discovery_shows(setting))
            pending_add_discovery(pending);
        break;
    case EVENT_SETTINGS:
        recall_note_model(device);
        pending_add_values(pending);
        pending_add_discovery(pending);
        break;
    case EVENT_AVAILABILITY:
        pending_add(pending, PENDING_AVAILABILITY, 0);
        if (!publisher_of(pending)->paused)
            info_note_change(publisher_of(pending)->info);
        break;
    case EVENT_DIAGNOSTICS:
        pending_add_diagnostics(pending);
        if (!publisher_of(pending)->paused && device->problems.raised != pending->problems)
            info_note_change(publisher_of(pending)->info);
        pending->problems = device->problems.raised;
        break;
    }
}

void publisher_note_member(struct device *device, const struct setting *setting)
{
    struct pending *pending = device->pending;
    pending_add(pending, PENDING_MEMBERS, uv_now(pending->scope->loop) + MEMBERS_MERGE_MS);
    if (setting && discovery_shows(setting))
        pending_add_discovery(pending);
}

void publisher_take_record(struct device *device, const struct record *record)
{
    pending_take_record(device->pending, record);
}

void publisher_flush_values(struct device *device)
{
    if (publisher_of(device->pending)->paused)
        return;
    for (size_t i = 0; i < device->member_count; i++)
        pending_publish(device->members[i]->pending, PENDING_VALUES);
    pending_publish(device->pending, PENDING_MEMBERS);
    pending_publish(device->pending, PENDING_VALUES);
}

void publisher_finish(struct publisher *publisher)
{
    for (size_t i = 0; !publisher->paused && i < publisher->devices->count; i++) {
        struct pending *pending = pending_at(publisher, i);
        publisher_flush_values(pending->device);
        /* A group has no diagnostics, so a later clean-up needs its state to know it for ours. */
        if (pending->device->group && !pending->has_read_state) {
            pending->has_read_state = true;
            pending_add(pending, PENDING_STATE, 0);
        }
        pending_publish(pending, PENDING_SNAPSHOT);
        pending_publish(pending, PENDING_STATE);
    }
}
