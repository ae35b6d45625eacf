#include "bridge/mqtt/publisher.h"

#include <stdlib.h>

#include "bridge/mqtt/discovery.h"
#include "bridge/mqtt/ledger.h"

enum {
    PATIENCE_MS = 3000,
    MEMBERS_MERGE_MS = 50,
    SLICE_MS = 5, /* of publishing, before the links get their turn */
};

static void on_ledger_due(void *context)
{
    struct ledger *ledger = context;
    struct publisher *publisher = ledger->publisher;

    if (list_is_empty(&ledger->node))
        list_append(&publisher->waiting, &ledger->node);
    alarm_advance(publisher->alarm, 0);
}

static void settle_what_is_due(struct ledger *ledger)
{
    const millis now = uv_now(ledger->publisher->loop);
    millis next = NEVER;

    for (enum debt debt = 0; debt < DEBT_COUNT; debt++)
        if (ledger->due[debt] <= now)
            ledger_settle(ledger, debt);
    for (enum debt debt = 0; debt < DEBT_COUNT; debt++)
        next = MIN(next, ledger->due[debt]);
    alarm_set(ledger->alarm, next);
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
        struct ledger *ledger = CONTAINER_OF(publisher->waiting.next, struct ledger, node);
        list_remove(&ledger->node);
        settle_what_is_due(ledger);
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
        struct ledger *ledger = memory_new(1, sizeof *ledger);
        ledger->publisher = publisher;
        ledger->first_read_until = uv_now(loop) + PATIENCE_MS;
        ledger->device = devices->items[i];
        ledger->device->ledger = ledger;
        ledger->alarm = alarm_new(loop, on_ledger_due, ledger);
        list_init(&ledger->node);
        for (enum debt debt = 0; debt < DEBT_COUNT; debt++)
            ledger->due[debt] = NEVER;
        ledger_owe_values(ledger);
    }
    return publisher;
}

static struct ledger *ledger_at(const struct publisher *publisher, size_t index)
{
    return publisher->devices->items[index]->ledger;
}

void publisher_free(struct publisher *publisher)
{
    for (size_t i = 0; i < publisher->devices->count; i++) {
        struct ledger *ledger = ledger_at(publisher, i);
        ledger->device->ledger = NULL;
        alarm_free(ledger->alarm);
        free(ledger->changed);
        free(ledger);
    }
    roster_empty_pool(&publisher->rosters);
    alarm_free(publisher->alarm);
    free(publisher);
}

void publisher_pause(struct publisher *publisher)
{
    publisher->paused = true;
    for (size_t i = 0; i < publisher->devices->count; i++)
        ledger_at(publisher, i)->settings = ledger_at(publisher, i)->entities = NULL;
    roster_empty_pool(&publisher->rosters);
}

void publisher_found_state(struct publisher *publisher, struct device *device, const cJSON *state)
{
    device->ledger->settings = roster_of(&publisher->rosters, state);
}

void publisher_found_discovery(struct publisher *publisher, struct device *device,
                               const cJSON *message)
{
    struct ledger *ledger = device->ledger;

    ledger->entities = roster_of(&publisher->rosters, discovery_components(message));
    /* It may have been sent a moment ago, before a reload or a restart. */
    ledger->discovered_at = uv_now(publisher->loop);
    ledger->due[DEBT_DISCOVERY] = NEVER;
}

void publisher_repeat_all(struct publisher *publisher)
{
    for (size_t i = 0; i < publisher->devices->count; i++) {
        struct ledger *ledger = ledger_at(publisher, i);
        ledger->discovery_hash = 0;
        ledger->diagnostics_pause = 0;
        ledger->patience_until = uv_now(publisher->loop) + PATIENCE_MS;
        ledger_owe_discovery(ledger);
        ledger_owe_values(ledger);
        ledger_owe(ledger, DEBT_AVAILABILITY, 0);
        ledger_owe_diagnostics(ledger);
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
    struct ledger *ledger = device->ledger;

    switch (event) {
    case EVENT_VALUE:
        if (setting->index < ledger->setting_count) /* or else EVENT_SETTINGS is about to follow */
            ledger->changed[setting->index] = true;
        ledger_owe(ledger, DEBT_VALUES, 0);
        if (device->display && discovery_shows(setting))
            ledger_owe_discovery(ledger);
        break;
    case EVENT_SETTINGS:
        ledger_owe_values(ledger);
        ledger_owe_discovery(ledger);
        break;
    case EVENT_AVAILABILITY:
        ledger_owe(ledger, DEBT_AVAILABILITY, 0);
        break;
    case EVENT_DIAGNOSTICS:
        ledger_owe_diagnostics(ledger);
        break;
    }
}

void publisher_note_member(struct device *device)
{
    struct ledger *ledger = device->ledger;
    ledger_owe(ledger, DEBT_MEMBERS, uv_now(ledger->publisher->loop) + MEMBERS_MERGE_MS);
}

void publisher_flush_values(struct device *device)
{
    if (device->ledger->publisher->paused)
        return;
    for (size_t i = 0; i < device->member_count; i++)
        ledger_settle(device->members[i]->ledger, DEBT_VALUES);
    ledger_settle(device->ledger, DEBT_MEMBERS);
    ledger_settle(device->ledger, DEBT_VALUES);
}

void publisher_finish(struct publisher *publisher)
{
    for (size_t i = 0; !publisher->paused && i < publisher->devices->count; i++) {
        publisher_flush_values(publisher->devices->items[i]);
        ledger_settle(ledger_at(publisher, i), DEBT_STATE);
    }
}

void publisher_withdraw(struct publisher *publisher, bool everything)
{
    static const char *const levels[] = {NULL, LEVEL_DIAGNOSTICS, LEVEL_AVAILABILITY};
    const struct topics *topics = publisher->topics;
    struct topic topic;

    for (size_t i = 0; i < publisher->devices->count; i++) {
        const struct ledger *ledger = ledger_at(publisher, i);
        const char *name = ledger->device->name;
        if (ledger->entities)
            client_retain(publisher->client, topic_of_discovery(&topic, topics, name), "");
        for (size_t j = 0; everything && ledger->settings && j < ledger->settings->count; j++)
            client_retain(publisher->client,
                          topic_of(&topic, topics, name, ledger->settings->entries[j].name, NULL),
                          "");
        for (size_t j = 0; everything && j < COUNT_OF(levels); j++)
            client_retain(publisher->client, topic_of(&topic, topics, name, levels[j], NULL), "");
    }
}
