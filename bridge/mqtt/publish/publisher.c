#include "bridge/mqtt/publish/publisher.h"

#include <stdlib.h>

#include "bridge/mqtt/discovery/discovery.h"
#include "bridge/mqtt/payload.h"
#include "bridge/mqtt/publish/pending.h"

enum {
    RECORD_SILENCE_MS = 750,
    EXPECTED_RECORD_SILENCE_MS = 2500,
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
                                const struct devices *devices, struct recall *recall,
                                bool discovery)
{
    struct publisher *publisher = memory_new(1, sizeof *publisher);

    *publisher = (struct publisher){.loop = loop,
                                    .client = client,
                                    .topics = topics,
                                    .devices = devices,
                                    .recall = recall,
                                    .discovery = discovery,
                                    .info = info_new(loop, client, topics, devices),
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
        pending_forget_old_state(pending);
        free(pending->changed);
        free(pending);
    }
    name_list_empty_pool(&publisher->name_lists);
    info_free(publisher->info);
    alarm_free(publisher->alarm);
    free(publisher);
}

void publisher_pause(struct publisher *publisher)
{
    publisher->paused = true;
    size_check_free(publisher->size_check);
    publisher->size_check = NULL;
    for (size_t i = 0; i < publisher->devices->count; i++)
        pending_at(publisher, i)->settings = pending_at(publisher, i)->entities = NULL;
    name_list_empty_pool(&publisher->name_lists);
}

static void announce_bridge(const struct publisher *publisher)
{
    char *payload = payload_print(discovery_build_bridge(publisher->topics));
    struct topic topic;

    client_retain(publisher->client, topic_of_discovery(&topic, publisher->topics, LEVEL_BRIDGE),
                  payload);
    free(payload);
}

void publisher_repeat_all(struct publisher *publisher)
{
    if (publisher->discovery)
        announce_bridge(publisher);
    info_repeat(publisher->info);
    for (size_t i = 0; i < publisher->devices->count; i++) {
        struct pending *pending = pending_at(publisher, i);
        pending->repeats_discovery = true;
        pending->diagnostics_pause = 0;
        pending->description_wait_until = uv_now(publisher->loop) + FIRST_READ_WAIT_MS;
        pending_add_discovery(pending);
        pending_add_values(pending);
        pending_add(pending, PENDING_AVAILABILITY, 0);
        pending_add_diagnostics(pending);
    }
}

void publisher_resume(struct publisher *publisher, struct retained *reader, bool expected)
{
    publisher->paused = false;
    publisher->size_check = size_check_new(publisher->loop, reader);
    for (size_t i = 0; i < publisher->devices->count; i++)
        pending_read_record(pending_at(publisher, i), reader,
                            expected ? EXPECTED_RECORD_SILENCE_MS : RECORD_SILENCE_MS);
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
        recall_note_model(device);
        pending_add_values(pending);
        pending_add_discovery(pending);
        break;
    case EVENT_AVAILABILITY:
        pending_add(pending, PENDING_AVAILABILITY, 0);
        if (!pending->publisher->paused)
            info_note_change(pending->publisher->info);
        break;
    case EVENT_DIAGNOSTICS:
        pending_add_diagnostics(pending);
        break;
    }
}

void publisher_note_member(struct device *device, const struct setting *setting)
{
    struct pending *pending = device->pending;
    pending_add(pending, PENDING_MEMBERS, uv_now(pending->publisher->loop) + MEMBERS_MERGE_MS);
    if (setting && discovery_shows(setting))
        pending_add_discovery(pending);
}

void publisher_note_recall(struct device *device)
{
    pending_add(device->pending, PENDING_VALUES, 0);
    pending_add_withheld(device->pending);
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
        struct pending *pending = pending_at(publisher, i);
        publisher_flush_values(pending->device);
        /* A group has no diagnostics, so a later clean-up needs its state to know it for ours. */
        if (pending->device->group && !pending->has_read_state) {
            pending->has_read_state = true;
            pending_add(pending, PENDING_STATE, 0);
        }
        pending_publish(pending, PENDING_STATE);
    }
}

static void clear(const struct publisher *publisher, const char *name, const char *level)
{
    struct topic topic;
    client_retain(publisher->client, topic_of(&topic, publisher->topics, name, level, NULL), "");
}

/* Those that mark the name as ours go last, so that `purge` can finish what is cut short. */
static void clear_device(const struct pending *pending)
{
    static const char *const levels[] = {NULL, LEVEL_AVAILABILITY, LEVEL_DIAGNOSTICS};
    const struct device *device = pending->device;
    const struct model *model = device_model(device);

    for (size_t i = 0; pending->settings && i < pending->settings->count; i++)
        clear(pending->publisher, device->name, pending->settings->entries[i].name);
    for (size_t i = 0; i < model->setting_count; i++)
        if (device_publishes(device, &model->settings[i]) &&
            !name_list_has(pending->settings, model->settings[i].name))
            clear(pending->publisher, device->name, model->settings[i].name);
    for (size_t i = 0; i < COUNT_OF(levels); i++)
        clear(pending->publisher, device->name, levels[i]);
}

void publisher_withdraw(struct publisher *publisher, bool everything)
{
    const struct devices *devices = publisher->devices;
    struct topic topic;

    for (size_t i = 0; everything && i < devices->count; i++)
        clear_device(pending_at(publisher, i));
    if (everything)
        clear(publisher, LEVEL_BRIDGE, LEVEL_INFO);
    for (size_t i = 0; publisher->discovery && i <= devices->count; i++) {
        const char *name = i < devices->count ? devices->items[i]->name : LEVEL_BRIDGE;
        client_retain(publisher->client, topic_of_discovery(&topic, publisher->topics, name), "");
    }
}
