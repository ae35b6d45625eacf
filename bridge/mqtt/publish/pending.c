#include "bridge/mqtt/publish/pending.h"

#include <stdlib.h>
#include <string.h>

#include "bridge/mqtt/discovery/discovery.h"
#include "bridge/mqtt/memory/snapshot_json.h"
#include "bridge/mqtt/payload.h"

enum {
    STATE_MERGE_MS = 100,
    FIRST_READ_WAIT_MS = 3000,
    DISCOVERY_PAUSE_MS = 1100, /* Home Assistant needs a second between two messages */
    DESCRIPTION_CHECK_MS = 50,
    MEMBERS_CHECK_MS = 500,
};

static millis now_of(const struct pending *pending)
{
    return uv_now(pending->scope->loop);
}

void pending_add(struct pending *pending, enum pending_item item, millis time)
{
    if (time < pending->due[item]) {
        pending->due[item] = time;
        alarm_advance(pending->alarm, time);
    }
}

void pending_add_value(struct pending *pending, const struct setting *setting)
{
    const size_t index = device_setting_index(pending->device, setting);

    if (index < pending->setting_count) /* or else EVENT_SETTINGS is about to follow */
        pending->changed[index] = true;
    pending->state_is_stale = true;
    pending_add(pending, PENDING_VALUES, 0);
}

void pending_add_values(struct pending *pending)
{
    pending->setting_count = device_setting_count(pending->device);
    pending->changed = memory_resize(pending->changed, pending->setting_count, sizeof(bool));
    memset(pending->changed, true, pending->setting_count);
    pending->state_is_stale = true;
    pending_add(pending, PENDING_VALUES, 0);
}

void pending_add_discovery(struct pending *pending)
{
    pending_add(pending, PENDING_DISCOVERY,
                pending->discovered_at ? pending->discovered_at + DISCOVERY_PAUSE_MS : 0);
}

void pending_add_diagnostics(struct pending *pending)
{
    if (pending->device->display)
        pending_add(pending, PENDING_DIAGNOSTICS,
                    diagnostics_due_at(&pending->diagnostics, pending->device));
}

void pending_add_snapshot(struct pending *pending)
{
    pending_add(pending, PENDING_SNAPSHOT, 0);
}

void pending_add_all(struct pending *pending)
{
    pending->repeats_discovery = true;
    pending->diagnostics.pause = 0;
    pending->description_wait_until = now_of(pending) + FIRST_READ_WAIT_MS;
    pending_add(pending, PENDING_AVAILABILITY, 0);
    pending_add_snapshot(pending);
    pending_add_diagnostics(pending);
    pending_add_values(pending);
    pending_add_discovery(pending);
}

static void retain(const struct pending *pending, const char *level, const char *payload)
{
    const struct pending_scope *scope = pending->scope;
    struct topic topic;

    client_retain(scope->client,
                  topic_of(&topic, scope->topics, pending->device->name, level, NULL), payload);
}

static void retain_json(const struct pending *pending, const char *level, cJSON *json)
{
    char *payload = payload_print(json);

    retain(pending, level, payload);
    free(payload);
}

/* Just after a connection, a message is worth putting off until it can be complete. */
static bool wait_for_description(struct pending *pending, enum pending_item item)
{
    if (now_of(pending) >= pending->description_wait_until || device_is_described(pending->device))
        return false;
    pending_add(pending, item, now_of(pending) + DESCRIPTION_CHECK_MS);
    return true;
}

static uint64_t hash_of(const char *text)
{
    uint64_t hash = 0xCBF29CE484222325U; /* FNV-1a */

    for (; *text; text++)
        hash = (hash ^ (uint8_t)*text) * 0x100000001B3U;
    return hash;
}

static void announce(struct pending *pending, const char *topic)
{
    struct pending_scope *scope = pending->scope;
    cJSON *message = discovery_build(scope->topics, pending->device, pending->entities);
    const struct name_list *entities =
        name_list_of(&scope->name_lists, discovery_components(message));
    const bool removes = discovery_add_removals(message, pending->entities);
    char *payload = discovery_print(message);
    const uint64_t hash = hash_of(payload);

    if ((hash != pending->discovery_hash || pending->repeats_discovery) &&
        (entities->count > 0 || removes || pending->discovery_hash)) {
        client_retain(scope->client, topic, entities->count > 0 || removes ? payload : "");
        pending->discovered_at = now_of(pending);
        if (pending->discovery_hash && pending->discovery_hash != hash)
            pending_add(pending, PENDING_REPEAT, now_of(pending) + DISCOVERY_PAUSE_MS);
        pending->discovery_hash = hash;
        pending->repeats_discovery = false;
    }
    pending->entities = entities;
    if (removes)
        pending_add_discovery(pending);
    free(payload);
}

static void publish_discovery(struct pending *pending)
{
    const struct pending_scope *scope = pending->scope;
    struct topic topic;

    if (!scope->discovery || !pending->has_read_discovery)
        return;
    /* Its entities stay until the display can say what it is (rule 10). */
    if (device_is_provisional(pending->device) && discovery_has_more_than_power(pending->entities))
        return;
    if (!wait_for_description(pending, PENDING_DISCOVERY))
        announce(pending, topic_of_discovery(&topic, scope->topics, pending->device->name));
}

static void publish_repeat(struct pending *pending)
{
    pending_add_values(pending);
    pending_add(pending, PENDING_AVAILABILITY, 0);
}

/* What the broker holds may yet show that the display's silence is standby. */
static bool may_turn_out_asleep(const struct pending *pending)
{
    return device_availability(pending->device) == AVAILABILITY_OFFLINE &&
           (!pending->has_read_state || recall_reads_availability(pending->device));
}

static bool has_untried_member(const struct device *device)
{
    for (size_t i = 0; i < device->member_count; i++)
        if (device_availability(device->members[i]) == AVAILABILITY_UNKNOWN ||
            may_turn_out_asleep(device->members[i]->pending))
            return true;
    return false;
}

/* At first a group's value is unknown only because its members have yet to be read. */
static bool awaits_members(struct pending *pending, const struct setting *setting)
{
    if (!pending->device->group || now_of(pending) >= pending->first_read_until ||
        device_value(pending->device, setting).kind != VALUE_UNKNOWN)
        return false;
    pending_add(pending, PENDING_VALUES, pending->first_read_until);
    return true;
}

static void bring_on_state(struct pending *pending)
{
    if (pending->state_is_stale)
        pending_add(pending, PENDING_STATE, now_of(pending) + STATE_MERGE_MS);
}

static void publish_values(struct pending *pending)
{
    struct device *device = pending->device;

    if (has_untried_member(device)) {
        pending->first_read_until = now_of(pending) + FIRST_READ_WAIT_MS;
        pending_add(pending, PENDING_VALUES, now_of(pending) + MEMBERS_CHECK_MS);
    }
    for (size_t i = 0; i < pending->setting_count; i++) {
        const struct setting *setting = device_setting(device, i);
        struct value_text room;
        if (pending->changed[i] && awaits_members(pending, setting))
            continue;
        if (pending->changed[i] && device_publishes(device, setting) &&
            device_has_said(device, setting))
            retain(pending, setting->name,
                   value_format(setting, device_value(device, setting), &room));
        pending->changed[i] = false;
    }
    bring_on_state(pending);
}

static void publish_availability(struct pending *pending)
{
    const enum availability availability = device_availability(pending->device);

    pending->withholds_offline = may_turn_out_asleep(pending);
    if (availability != AVAILABILITY_UNKNOWN && !pending->withholds_offline)
        retain(pending, LEVEL_AVAILABILITY,
               availability == AVAILABILITY_ONLINE ? WORD_ONLINE : WORD_OFFLINE);
    bring_on_state(pending);
}

static void publish_snapshot(struct pending *pending)
{
    const struct snapshot *snapshot = &pending->device->snapshot;

    if (!snapshot_knows_stored(snapshot))
        return;

    char *payload = snapshot_print_stored(snapshot);
    if (payload || pending->has_snapshot_topic)
        retain(pending, LEVEL_SNAPSHOT, payload ? payload : "");
    pending->has_snapshot_topic = payload != NULL;
    free(payload);
}

/* Until it can say what it is, a device that is off or gone keeps the values that it had. */
static bool shows_old_values(const struct device *device)
{
    const struct setting *power = device_model(device)->power; /* a group may lack it */

    return device_is_provisional(device) &&
           !(power && value_equal(device_value(device, power), value_of_switch(true)));
}

/* Of each setting that the state had and has no more, keeps the key or clears the topic. */
static void follow_lost_settings(struct pending *pending, cJSON *state, struct arena *arena)
{
    const struct device *device = pending->device;
    const struct name_list *before = pending->settings;
    cJSON *old = shows_old_values(device)
                     ? payload_object_of(snapshot_list(&device->snapshot, SNAPSHOT_VALUES, arena))
                     : NULL;

    pending->settings = name_list_of(&pending->scope->name_lists, state);
    for (size_t i = 0; before && before != pending->settings && i < before->count; i++) {
        const char *name = before->entries[i].name;
        if (name_list_has(pending->settings, name))
            continue;
        cJSON *value = cJSON_DetachItemFromObjectCaseSensitive(old, name);
        if (device_is_provisional(device))
            cJSON_AddItemToObject(state, name, value ? value : cJSON_CreateNull());
        else
            retain(pending, name, "");
    }
    cJSON_Delete(old);
    if (device_is_provisional(device))
        pending->settings = name_list_of(&pending->scope->name_lists, state);
}

/* The state would lose old values, which may yet stand in. The display's events bring it on. */
static bool awaits_old_values(const struct device *device)
{
    return device->display && !snapshot_is_empty(&device->snapshot, SNAPSHOT_VALUES) &&
           (device_availability(device) == AVAILABILITY_UNKNOWN ||
            display_awaits_value(device->display, NULL));
}

/* The keys of the JSON state are also the record of which topics are ours to clear. */
static void publish_state(struct pending *pending)
{
    struct device *device = pending->device;
    struct arena arena = {0};

    if (!pending->has_read_state || awaits_old_values(device))
        return;
    if (pending->settings && has_untried_member(device)) {
        pending_add(pending, PENDING_STATE, now_of(pending) + STATE_MERGE_MS);
        return;
    }
    pending_publish(pending, PENDING_MEMBERS);

    cJSON *state = payload_object_of(device_values(device, &arena));
    follow_lost_settings(pending, state, &arena);
    retain_json(pending, NULL, state);
    pending->state_is_stale = false;
    /* A display does this itself, once it has used them. */
    if (device->group && !shows_old_values(device))
        snapshot_put(&device->snapshot, SNAPSHOT_VALUES, (struct assignments){0});
    arena_free(&arena);
}

static void publish_diagnostics(struct pending *pending)
{
    if (!wait_for_description(pending, PENDING_DIAGNOSTICS))
        retain_json(pending, LEVEL_DIAGNOSTICS,
                    diagnostics_build(&pending->diagnostics, pending->device, now_of(pending)));
}

static void publish_members(struct pending *pending)
{
    group_update(pending->device->group);
}

static void take_discovery(struct pending *pending, const struct record *record)
{
    struct pending_scope *scope = pending->scope;

    if (record->json && discovery_is_ours(scope->topics, record->json)) {
        pending->entities = name_list_of(&scope->name_lists, discovery_components(record->json));
        pending->discovery_hash = hash_of(record->payload);
        /* It may have been sent a moment ago, before a reload or a restart. */
        pending->discovered_at = now_of(pending);
        pending->due[PENDING_DISCOVERY] = NEVER;
    }
    pending->has_read_discovery = true;
    pending_add_discovery(pending);
}

void pending_take_record(struct pending *pending, const struct record *record)
{
    switch (record->kind) {
    case RECORD_STATE:
        if (record->json)
            pending->settings = name_list_of(&pending->scope->name_lists, record->json);
        pending->has_read_state = true;
        pending_add(pending, PENDING_STATE, now_of(pending) + STATE_MERGE_MS);
        break;
    case RECORD_DISCOVERY:
        take_discovery(pending, record);
        break;
    case RECORD_SNAPSHOT:
        pending->has_snapshot_topic = pending->has_snapshot_topic || record->payload;
        pending_add_snapshot(pending);
        break;
    case RECORD_AVAILABILITY:
        break;
    }
    if (pending->withholds_offline)
        pending_add(pending, PENDING_AVAILABILITY, 0);
}

void pending_forget_records(struct pending *pending)
{
    pending->settings = pending->entities = NULL;
    pending->has_read_state = pending->has_read_discovery = false;
    pending->discovery_hash = 0;
}

void pending_new(struct pending_scope *scope, struct device *device, void (*due)(void *pending))
{
    struct pending *pending = memory_new(1, sizeof *pending);

    *pending = (struct pending){.scope = scope,
                                .device = device,
                                .alarm = alarm_new(scope->loop, due, pending),
                                .first_read_until = uv_now(scope->loop) + FIRST_READ_WAIT_MS};
    list_init(&pending->node);
    for (enum pending_item item = 0; item < PENDING_COUNT; item++)
        pending->due[item] = NEVER;
    pending_add_values(pending);
    device->pending = pending;
}

void pending_free(struct pending *pending)
{
    pending->device->pending = NULL;
    alarm_free(pending->alarm);
    free(pending->changed);
    free(pending);
}

void pending_publish(struct pending *pending, enum pending_item item)
{
    static void (*const publishers[PENDING_COUNT])(struct pending *) = {
        [PENDING_MEMBERS] = publish_members,
        [PENDING_REPEAT] = publish_repeat,
        [PENDING_AVAILABILITY] = publish_availability,
        [PENDING_SNAPSHOT] = publish_snapshot,
        [PENDING_STATE] = publish_state,
        [PENDING_DIAGNOSTICS] = publish_diagnostics,
        [PENDING_VALUES] = publish_values,
        [PENDING_DISCOVERY] = publish_discovery,
    };

    if (pending->due[item] != NEVER) {
        pending->due[item] = NEVER;
        publishers[item](pending);
    }
}
