#include "bridge/mqtt/publisher.h"

#include <stdlib.h>

#include "bridge/mqtt/discovery.h"
#include "bridge/mqtt/pending.h"

enum {
    FIRST_READ_WAIT_MS = 3000,
    MEMBERS_MERGE_MS = 50,
    SLICE_MS = 5, /* of publishing, before the links get their turn */
};

static void on_pending_due(void *context)
{
    struct pending *pending = context;
    struct publisher *publisher = pending->publisher;

    if (list_is_empty(&pending->node))
        list_append(&publisher->waiting, &pending->node);
    alarm_advance(publisher->alarm, 0);
}

static void publish_what_is_due(struct pending *pending)
{
    const millis now = uv_now(pending->publisher->loop);
    millis next = NEVER;

    for (enum pending_item item = 0; item < PENDING_COUNT; item++)
        if (pending->due[item] <= now)
            pending_publish(pending, item);
    for (enum pending_item item = 0; item < PENDING_COUNT; item++)
        next = MIN(next, pending->due[item]);
    alarm_set(pending->alarm, next);
}

void publisher_flush(struct publisher *publisher)
{
    const millis slice_end = uv_now(publisher->loop) + SLICE_MS;

    while (!publisher->paused && !list_is_empty(&publisher->waiting) &&
           client_has_room(publisher->client)) {
        if (loop_now(publisher->loop) > slice_end) {
            /* Not 0: libuv would ring it again before it looks at any socket. */
            alarm_set(publisher->alarm, uv_now(publisher->loop) + 1);
            return;
        }
        struct pending *pending = CONTAINER_OF(publisher->waiting.next, struct pending, node);
        list_remove(&pending->node);
        publish_what_is_due(pending);
    }
}

static void on_alarm(void *context)
{
    publisher_flush(context);
}

struct publisher *publisher_new(uv_loop_t *loop, struct client *client, const struct topics *topics,
                                const struct devices *devices, bool discovery)
{
    struct publisher *publisher = memory_new(1, sizeof *publisher);

    *publisher = (struct publisher){.loop = loop,
                                    .client = client,
                                    .topics = topics,
                                    .devices = devices,
                                    .discovery = discovery,
                                    .paused = true,
                                    .alarm = alarm_new(loop, on_alarm, publisher)};
    list_init(&publisher->waiting);
    for (size_t i = 0; i < devices->count; i++) {
        struct pending *pending = memory_new(1, sizeof *pending);
        pending->publisher = publisher;
        pending->first_read_until = uv_now(loop) + FIRST_READ_WAIT_MS;
        pending->device = devices->items[i];
        pending->device->pending = pending;
        pending->alarm = alarm_new(loop, on_pending_due, pending);
        list_init(&pending->node);
        for (enum pending_item item = 0; item < PENDING_COUNT; item++)
            pending->due[item] = NEVER;
        pending_add_values(pending);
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
        struct pending *pending = pending_at(publisher, i);
        pending->device->pending = NULL;
        alarm_free(pending->alarm);
        free(pending->changed);
        free(pending);
    }
    name_list_empty_pool(&publisher->name_lists);
    alarm_free(publisher->alarm);
    free(publisher);
}

void publisher_pause(struct publisher *publisher)
{
    publisher->paused = true;
    for (size_t i = 0; i < publisher->devices->count; i++)
        pending_at(publisher, i)->settings = pending_at(publisher, i)->entities = NULL;
    name_list_empty_pool(&publisher->name_lists);
}

void publisher_found_state(struct publisher *publisher, struct device *device, const cJSON *state)
{
    device->pending->settings = name_list_of(&publisher->name_lists, state);
}

void publisher_found_discovery(struct publisher *publisher, struct device *device,
                               const cJSON *message)
{
    struct pending *pending = device->pending;

    pending->entities = name_list_of(&publisher->name_lists, discovery_components(message));
    /* It may have been sent a moment ago, before a reload or a restart. */
    pending->discovered_at = uv_now(publisher->loop);
    pending->due[PENDING_DISCOVERY] = NEVER;
}

void publisher_repeat_all(struct publisher *publisher)
{
    for (size_t i = 0; i < publisher->devices->count; i++) {
        struct pending *pending = pending_at(publisher, i);
        pending->discovery_hash = 0;
        pending->diagnostics_pause = 0;
        pending->description_wait_until = uv_now(publisher->loop) + FIRST_READ_WAIT_MS;
        pending_add_discovery(pending);
        pending_add_values(pending);
        pending_add(pending, PENDING_AVAILABILITY, 0);
        pending_add_diagnostics(pending);
    }
}

void publisher_resume(struct publisher *publisher)
{
    publisher->paused = false;
    publisher_repeat_all(publisher);
    alarm_advance(publisher->alarm, 0);
}

void publisher_note(struct device *device, enum display_event event, const struct setting *setting)
{
    struct pending *pending = device->pending;

    switch (event) {
    case EVENT_VALUE:
        if (setting->index < pending->setting_count) /* or else EVENT_SETTINGS is about to follow */
            pending->changed[setting->index] = true;
        pending_add(pending, PENDING_VALUES, 0);
        if (device->display && discovery_shows(setting))
            pending_add_discovery(pending);
        break;
    case EVENT_SETTINGS:
        pending_add_values(pending);
        pending_add_discovery(pending);
        break;
    case EVENT_AVAILABILITY:
        pending_add(pending, PENDING_AVAILABILITY, 0);
        break;
    case EVENT_DIAGNOSTICS:
        pending_add_diagnostics(pending);
        break;
    }
}

void publisher_note_member(struct device *device)
{
    struct pending *pending = device->pending;
    pending_add(pending, PENDING_MEMBERS, uv_now(pending->publisher->loop) + MEMBERS_MERGE_MS);
}

void publisher_flush_values(struct device *device)
{
    if (device->pending->publisher->paused)
        return;
    for (size_t i = 0; i < device->member_count; i++)
        pending_publish(device->members[i]->pending, PENDING_VALUES);
    pending_publish(device->pending, PENDING_MEMBERS);
    pending_publish(device->pending, PENDING_VALUES);
}

void publisher_finish(struct publisher *publisher)
{
    for (size_t i = 0; !publisher->paused && i < publisher->devices->count; i++) {
        publisher_flush_values(publisher->devices->items[i]);
        pending_publish(pending_at(publisher, i), PENDING_STATE);
    }
}

void publisher_withdraw(struct publisher *publisher, bool everything)
{
    static const char *const levels[] = {NULL, LEVEL_DIAGNOSTICS, LEVEL_AVAILABILITY};
    const struct topics *topics = publisher->topics;
    struct topic topic;

    for (size_t i = 0; i < publisher->devices->count; i++) {
        const struct pending *pending = pending_at(publisher, i);
        const char *name = pending->device->name;
        if (pending->entities)
            client_retain(publisher->client, topic_of_discovery(&topic, topics, name), "");
        for (size_t j = 0; everything && pending->settings && j < pending->settings->count; j++)
            client_retain(publisher->client,
                          topic_of(&topic, topics, name, pending->settings->entries[j].name, NULL),
                          "");
        for (size_t j = 0; everything && j < COUNT_OF(levels); j++)
            client_retain(publisher->client, topic_of(&topic, topics, name, levels[j], NULL), "");
    }
}
