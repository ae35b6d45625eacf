#include "bridge/mqtt/ledger.h"

#include <stdlib.h>
#include <string.h>

#include "bridge/mqtt/discovery.h"
#include "bridge/mqtt/payload.h"

enum {
    STATE_MERGE_MS = 100,
    DISCOVERY_PAUSE_MS = 1100, /* Home Assistant needs a second between two messages */
    PATIENCE_STEP_MS = 50,
    DIAGNOSTICS_SOONEST_MS = 1000,
    DIAGNOSTICS_LATEST_MS = 8000,
};

static millis now_of(const struct ledger *ledger)
{
    return uv_now(ledger->publisher->loop);
}

void ledger_owe(struct ledger *ledger, enum debt debt, millis time)
{
    if (time < ledger->due[debt]) {
        ledger->due[debt] = time;
        alarm_advance(ledger->alarm, time);
    }
}

void ledger_owe_values(struct ledger *ledger)
{
    ledger->setting_count = device_model(ledger->device)->setting_count;
    ledger->changed = memory_resize(ledger->changed, ledger->setting_count, sizeof(bool));
    memset(ledger->changed, true, ledger->setting_count);
    ledger_owe(ledger, DEBT_VALUES, 0);
}

void ledger_owe_discovery(struct ledger *ledger)
{
    ledger_owe(ledger, DEBT_DISCOVERY,
               ledger->discovered_at ? ledger->discovered_at + DISCOVERY_PAUSE_MS : 0);
}

void ledger_owe_diagnostics(struct ledger *ledger)
{
    if (ledger->device->display)
        ledger_owe(ledger, DEBT_DIAGNOSTICS, ledger->diagnosed_at + ledger->diagnostics_pause);
}

static void retain(const struct ledger *ledger, const char *level, const char *payload)
{
    const struct publisher *publisher = ledger->publisher;
    struct topic topic;

    client_retain(publisher->client,
                  topic_of(&topic, publisher->topics, ledger->device->name, level, NULL), payload);
}

static void retain_json(const struct ledger *ledger, const char *level, cJSON *json)
{
    char *payload = payload_print(json);

    retain(ledger, level, payload);
    free(payload);
}

/* Just after a connection, a message is worth putting off until it can be complete. */
static bool wait_for_description(struct ledger *ledger, enum debt debt)
{
    if (now_of(ledger) >= ledger->patience_until || device_is_described(ledger->device))
        return false;
    ledger_owe(ledger, debt, now_of(ledger) + PATIENCE_STEP_MS);
    return true;
}

static uint64_t hash_of(const char *text)
{
    uint64_t hash = 0xCBF29CE484222325U; /* FNV-1a */

    for (; *text; text++)
        hash = (hash ^ (uint8_t)*text) * 0x100000001B3U;
    return hash;
}

static void announce(struct ledger *ledger, const char *topic)
{
    struct publisher *publisher = ledger->publisher;
    cJSON *message = discovery_build(publisher->topics, ledger->device, ledger->entities);
    const struct roster *entities = roster_of(&publisher->rosters, discovery_components(message));
    const bool removes = discovery_add_removals(message, ledger->entities);
    char *payload = payload_print(message);
    const uint64_t hash = hash_of(payload);

    if (hash != ledger->discovery_hash &&
        (entities->count > 0 || removes || ledger->discovery_hash)) {
        client_retain(publisher->client, topic, entities->count > 0 || removes ? payload : "");
        ledger->discovered_at = now_of(ledger);
        if (ledger->entities && ledger->entities != entities)
            ledger_owe(ledger, DEBT_REPEAT, now_of(ledger) + DISCOVERY_PAUSE_MS);
        ledger->discovery_hash = hash;
    }
    ledger->entities = entities;
    if (removes)
        ledger_owe_discovery(ledger);
    free(payload);
}

static void settle_discovery(struct ledger *ledger)
{
    const struct publisher *publisher = ledger->publisher;
    const bool has_more_than_power = ledger->entities && ledger->entities->count > 1;
    struct topic topic;

    topic_of_discovery(&topic, publisher->topics, ledger->device->name);
    if (!publisher->discovery) {
        if (ledger->entities)
            client_retain(publisher->client, topic.text, "");
        ledger->entities = NULL;
    } else if (device_is_provisional(ledger->device) && has_more_than_power) {
        /* Its entities stay until the display can say what it is (rule 10). */
    } else if (!wait_for_description(ledger, DEBT_DISCOVERY)) {
        announce(ledger, topic.text);
    }
}

static void settle_repeat(struct ledger *ledger)
{
    ledger_owe_values(ledger);
    ledger_owe(ledger, DEBT_AVAILABILITY, 0);
}

/* At first a group's value is unknown only because its members have yet to be read. */
static bool awaits_members(struct ledger *ledger, const struct setting *setting)
{
    if (!ledger->device->group || now_of(ledger) >= ledger->first_read_until ||
        device_value(ledger->device, setting).kind != VALUE_UNKNOWN)
        return false;
    ledger_owe(ledger, DEBT_VALUES, ledger->first_read_until);
    return true;
}

static void settle_values(struct ledger *ledger)
{
    const struct device *device = ledger->device;
    const struct model *model = device_model(device);

    for (size_t i = 0; i < ledger->setting_count; i++) {
        const struct setting *setting = &model->settings[i];
        struct value_text room;
        if (ledger->changed[i] && awaits_members(ledger, setting))
            continue;
        if (ledger->changed[i] && device_publishes(device, setting) &&
            device_has_said(device, setting))
            retain(ledger, setting->name,
                   value_format(setting, device_value(device, setting), &room));
        ledger->changed[i] = false;
    }
    ledger_owe(ledger, DEBT_STATE, now_of(ledger) + STATE_MERGE_MS);
}

static void settle_availability(struct ledger *ledger)
{
    const enum availability availability = device_availability(ledger->device);

    if (availability != AVAILABILITY_UNKNOWN)
        retain(ledger, LEVEL_AVAILABILITY,
               availability == AVAILABILITY_ONLINE ? WORD_ONLINE : WORD_OFFLINE);
}

static cJSON *build_state(const struct device *device)
{
    const struct model *model = device_model(device);
    struct arena arena = {0};
    struct assignment *items = arena_new(&arena, model->setting_count, sizeof *items);
    size_t count = 0;

    for (const struct setting *setting = model->settings;
         setting < model->settings + model->setting_count; setting++)
        if (device_publishes(device, setting))
            items[count++] = assignment_of(setting, device_value(device, setting), &arena);

    cJSON *state = payload_object_of((struct assignments){items, count});
    arena_free(&arena);
    return state;
}

/* The keys of the JSON state are also the record of which topics are ours to clear. */
static void settle_state(struct ledger *ledger)
{
    const struct roster *before = ledger->settings;
    cJSON *state = build_state(ledger->device);

    ledger->settings = roster_of(&ledger->publisher->rosters, state);
    for (size_t i = 0; before && before != ledger->settings && i < before->count; i++) {
        const char *name = before->entries[i].name;
        if (roster_has(ledger->settings, name))
            continue;
        if (device_is_provisional(ledger->device))
            cJSON_AddNullToObject(state, name);
        else
            retain(ledger, name, "");
    }
    if (device_is_provisional(ledger->device))
        ledger->settings = roster_of(&ledger->publisher->rosters, state);
    retain_json(ledger, NULL, state);
}

static void add_text_or_null(cJSON *object, const char *key, const char *text)
{
    cJSON_AddItemToObject(object, key, text ? cJSON_CreateString(text) : cJSON_CreateNull());
}

static void settle_diagnostics(struct ledger *ledger)
{
    const struct display *display = ledger->device->display;
    const struct diagnostics *diagnostics = display_diagnostics(display);

    if (wait_for_description(ledger, DEBT_DIAGNOSTICS))
        return;

    cJSON *json = memory_require(cJSON_CreateObject());
    add_text_or_null(json, "model",
                     display_is_provisional(display) ? NULL : display_model(display)->name);
    cJSON_AddBoolToObject(json, "identified", display_is_identified(display));
    add_text_or_null(json, "last_error", diagnostics->last_error);
    cJSON_AddNumberToObject(json, "timeouts", (double)diagnostics->timeouts);
    cJSON_AddNumberToObject(json, "refusals", (double)diagnostics->refusals);
    cJSON_AddNumberToObject(json, "bad_frames", (double)diagnostics->bad_frames);
    cJSON_AddNumberToObject(json, KEY_IGNORED_SETS, (double)diagnostics->ignored_sets);
    retain_json(ledger, LEVEL_DIAGNOSTICS, json);

    /* Prompt for a single event, ever slower for a fault that goes on. */
    const bool goes_on = now_of(ledger) < ledger->diagnosed_at + 2 * ledger->diagnostics_pause +
                                              DIAGNOSTICS_SOONEST_MS;
    ledger->diagnostics_pause =
        goes_on ? MIN(2 * ledger->diagnostics_pause, DIAGNOSTICS_LATEST_MS) : 0;
    ledger->diagnostics_pause = MAX(ledger->diagnostics_pause, DIAGNOSTICS_SOONEST_MS);
    ledger->diagnosed_at = now_of(ledger);
}

static void settle_members(struct ledger *ledger)
{
    group_update(ledger->device->group);
}

void ledger_settle(struct ledger *ledger, enum debt debt)
{
    static void (*const settlers[DEBT_COUNT])(struct ledger *) = {
        [DEBT_MEMBERS] = settle_members,
        [DEBT_DISCOVERY] = settle_discovery,
        [DEBT_REPEAT] = settle_repeat,
        [DEBT_VALUES] = settle_values,
        [DEBT_AVAILABILITY] = settle_availability,
        [DEBT_STATE] = settle_state,
        [DEBT_DIAGNOSTICS] = settle_diagnostics,
    };

    if (ledger->due[debt] != NEVER) {
        ledger->due[debt] = NEVER;
        settlers[debt](ledger);
    }
}
