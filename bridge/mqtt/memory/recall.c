#include "bridge/mqtt/memory/recall.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "bridge/mqtt/memory/snapshot_json.h"

enum {
    SILENCE_MS = 750,
    EXPECTED_SILENCE_MS = 2500,
    /* Long, since a value that is taken for lost is overwritten in the display with its default. */
    VALUE_SILENCE_MS = 5000,
};

/* One device's. Its job has the state and discovery, and then what those call for. */
struct recall_reading {
    struct recall *recall;
    struct device *device;
    struct retained_job job;
    const struct model *asked_for; /* whose awaited values the job has, or NULL */
    bool reads_state;
    bool reads_discovery;
    bool reads_availability;
    bool is_wanted;
};

struct recall {
    struct recall_scope scope;
    struct retained *reader;    /* NULL while it is stopped */
    struct retained_job stored; /* every device's snapshot topic; most have none */
    struct recall_reading readings[];
};

static void tell_site(struct device *device)
{
    if (device->snapshot.recalled)
        device->snapshot.recalled(&device->snapshot);
}

static void tell_core(struct device *device)
{
    if (device->display)
        display_use_snapshot(device->display, &device->snapshot);
}

static void read_topic(struct recall *recall, struct retained_job *job, const struct device *device,
                       const char *level)
{
    struct topic topic;
    retained_read(recall->reader, job,
                  topic_of(&topic, recall->scope.topics, device->name, level, NULL));
}

static void ask_for(struct recall_reading *reading, const char *level)
{
    reading->job.silence_ms = VALUE_SILENCE_MS;
    read_topic(reading->recall, &reading->job, reading->device, level);
    if (reading->is_wanted)
        retained_hurry(reading->recall->reader, &reading->job);
}

static void ask_for_awaited_values(struct recall_reading *reading)
{
    const struct device *device = reading->device;
    const struct model *model = device_model(device);

    if (!device->display || !reading->recall->reader || reading->reads_state || reading->asked_for)
        return;
    for (size_t i = 0; i < model->setting_count; i++) {
        if (display_awaits_value(device->display, &model->settings[i])) {
            ask_for(reading, model->settings[i].name);
            reading->asked_for = model;
        }
    }
}

/* An OFF from before makes silence mean standby, which is wrong for a display that was gone. */
static bool may_be_in_standby(const struct device *device, const cJSON *state)
{
    const cJSON *power = cJSON_GetObjectItemCaseSensitive(state, SETTING_POWER);

    return device->display && level_is(cJSON_GetStringValue(power), "OFF") &&
           device_value(device, device_model(device)->power).kind == VALUE_UNKNOWN;
}

static void take_state(struct recall_reading *reading, const cJSON *state)
{
    struct device *device = reading->device;

    if (!snapshot_knows(&device->snapshot, SNAPSHOT_VALUES)) {
        snapshot_read_part(&device->snapshot, SNAPSHOT_VALUES, state);
        tell_site(device);
        tell_core(device);
    }
    reading->reads_state = false;
    reading->reads_availability = may_be_in_standby(device, state);
    if (reading->reads_availability)
        ask_for(reading, LEVEL_AVAILABILITY);
    ask_for_awaited_values(reading);
}

static void replace_value(struct snapshot *snapshot, const char *name, const char *text)
{
    struct arena arena = {0};
    const struct assignments old = snapshot_list(snapshot, SNAPSHOT_VALUES, &arena);
    struct assignment *items = arena_new(&arena, old.count + 1, sizeof *items);
    size_t count = 0;

    for (size_t i = 0; i < old.count; i++)
        if (strcmp(old.items[i].name, name) != 0)
            items[count++] = old.items[i];
    items[count++] = (struct assignment){.name = name, .text = text};
    snapshot_put(snapshot, SNAPSHOT_VALUES, (struct assignments){items, count});
    arena_free(&arena);
}

static void take_availability(struct recall_reading *reading, const char *payload)
{
    struct snapshot *snapshot = &reading->device->snapshot;

    reading->reads_availability = false;
    snapshot->was_online = level_is(payload, WORD_ONLINE);
    replace_value(snapshot, SETTING_POWER, "OFF"); /* the core may have used up the values */
    tell_core(reading->device);
}

static cJSON *parse_object(const char *payload)
{
    cJSON *json = payload ? cJSON_Parse(payload) : NULL;

    if (cJSON_IsObject(json))
        return json;
    cJSON_Delete(json);
    return NULL;
}

/* `payload` is NULL for a topic that is absent. */
static void take(struct recall_reading *reading, enum record_kind kind, const char *payload)
{
    struct device *device = reading->device;
    cJSON *json = parse_object(payload);

    if (kind == RECORD_STATE)
        take_state(reading, json);
    else if (kind == RECORD_DISCOVERY)
        reading->reads_discovery = false;
    else
        take_availability(reading, payload);
    reading->recall->scope.read(device, &(struct record){kind, payload, json});
    cJSON_Delete(json);
}

static void on_found(void *context, const struct delivery *delivery)
{
    struct recall_reading *reading = context;
    const struct topics *topics = reading->recall->scope.topics;
    struct levels levels;

    if (topic_split_discovery(topics, delivery->topic, &levels))
        take(reading, RECORD_DISCOVERY, delivery->payload);
    else if (!topic_split(topics, delivery->topic, &levels) || !levels.level)
        take(reading, RECORD_STATE, delivery->payload);
    else if (level_is(levels.level, LEVEL_AVAILABILITY))
        take(reading, RECORD_AVAILABILITY, delivery->payload);
    else
        replace_value(&reading->device->snapshot, levels.level, delivery->payload);
}

static void on_done(void *context, bool certain)
{
    struct recall_reading *reading = context;
    const bool has_all_values = reading->asked_for == device_model(reading->device);

    (void)certain; /* a broker that gives nothing back has nothing better to offer later */
    if (has_all_values)
        display_stop_awaiting(reading->device->display);
    reading->asked_for = NULL;
    if (reading->reads_availability)
        take(reading, RECORD_AVAILABILITY, NULL);
    if (reading->reads_discovery)
        take(reading, RECORD_DISCOVERY, NULL);
    if (reading->reads_state)
        take(reading, RECORD_STATE, NULL);
    ask_for_awaited_values(reading);
    reading->is_wanted = reading->is_wanted && reading->asked_for;
}

/* Both are NULL for a device that has nothing stored. */
static void take_stored(const struct recall *recall, struct device *device, const char *payload,
                        const cJSON *json)
{
    if (!snapshot_knows_stored(&device->snapshot)) {
        snapshot_read_stored(&device->snapshot, json);
        tell_site(device);
    }
    recall->scope.read(device, &(struct record){RECORD_SNAPSHOT, payload, json});
}

static void on_stored_found(void *context, const struct delivery *delivery)
{
    const struct recall *recall = context;
    cJSON *json = parse_object(delivery->payload);
    struct levels levels;

    topic_split(recall->scope.topics, delivery->topic, &levels);
    if (snapshot_is_legible(json))
        take_stored(recall, devices_find(recall->scope.devices, levels.name), delivery->payload,
                    json);
    else
        log_warning("%s is damaged, or is from a newer release, so it is not used",
                    delivery->topic);
    cJSON_Delete(json);
}

static void on_stored_done(void *context, bool certain)
{
    const struct recall *recall = context;
    const struct devices *devices = recall->scope.devices;

    (void)certain;
    for (size_t i = 0; i < devices->count; i++)
        if (!snapshot_knows_stored(&devices->items[i]->snapshot))
            take_stored(recall, devices->items[i], NULL, NULL);
}

void recall_start(struct recall *recall, struct retained *reader, bool expected)
{
    const struct devices *devices = recall->scope.devices;
    const millis silence_ms = expected ? EXPECTED_SILENCE_MS : SILENCE_MS;
    struct topic topic;

    recall->reader = reader;
    for (size_t i = 0; i < devices->count; i++) {
        struct recall_reading *reading = &recall->readings[i];
        reading->asked_for = NULL;
        reading->reads_state = true;
        reading->reads_discovery = recall->scope.discovery;
        reading->reads_availability = false;
        retained_job_init(&reading->job, (struct retained_hooks){on_found, on_done, reading},
                          silence_ms);
        read_topic(recall, &reading->job, reading->device, NULL);
        if (reading->reads_discovery)
            retained_read(reader, &reading->job,
                          topic_of_discovery(&topic, recall->scope.topics, reading->device->name));
        if (reading->is_wanted)
            retained_hurry(reader, &reading->job);
    }
    retained_job_init(&recall->stored,
                      (struct retained_hooks){on_stored_found, on_stored_done, recall}, silence_ms);
    for (size_t i = 0; i < devices->count; i++)
        read_topic(recall, &recall->stored, devices->items[i], LEVEL_SNAPSHOT);
}

void recall_stop(struct recall *recall)
{
    if (!recall->reader)
        return;
    for (size_t i = 0; i < recall->scope.devices->count; i++)
        if (recall->readings[i].job.filter_count > 0)
            retained_cancel(recall->reader, &recall->readings[i].job);
    retained_cancel(recall->reader, &recall->stored);
    recall->reader = NULL;
}

void recall_note_outage(struct recall *recall, bool is_down)
{
    for (size_t i = 0; i < recall->scope.devices->count; i++) {
        struct device *device = recall->readings[i].device;
        if (device->snapshot.is_cut_off != is_down) {
            device->snapshot.is_cut_off = is_down;
            tell_site(device);
            tell_core(device);
        }
    }
}

void recall_note_model(const struct device *device)
{
    if (device->recall)
        ask_for_awaited_values(device->recall);
}

static void hurry(struct recall_reading *reading)
{
    const struct display *display = reading->device->display;

    reading->is_wanted =
        display && (display_is_provisional(display) || display_awaits_value(display, NULL));
    if (reading->is_wanted && reading->recall->reader)
        retained_hurry(reading->recall->reader, &reading->job);
}

void recall_hurry(const struct device *device)
{
    hurry(device->recall);
    for (size_t i = 0; i < device->member_count; i++)
        hurry(device->members[i]->recall);
}

bool recall_reads_availability(const struct device *device)
{
    return device->recall->reads_availability;
}

struct recall *recall_new(struct recall_scope scope)
{
    const size_t count = scope.devices->count;
    struct recall *recall = memory_new(1, sizeof *recall + count * sizeof *recall->readings);

    recall->scope = scope;
    for (size_t i = 0; i < count; i++) {
        struct device *device = scope.devices->items[i];
        recall->readings[i] = (struct recall_reading){.recall = recall, .device = device};
        device->recall = &recall->readings[i];
        tell_core(device);
    }
    return recall;
}

void recall_free(struct recall *recall)
{
    for (size_t i = 0; i < recall->scope.devices->count; i++)
        recall->readings[i].device->recall = NULL;
    free(recall);
}
