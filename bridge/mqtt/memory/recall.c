#include "bridge/mqtt/memory/recall.h"

#include <stdlib.h>
#include <string.h>

#include "base/index.h"

/* Long, since a value that is taken for lost is overwritten in the display with its default. */
enum { SILENCE_MS = 5000 };

/* Only a display that has something to recall gets one. */
struct recall_reading {
    struct recall *recall;
    struct device *device;
    struct retained_job job;
    struct retained_job availability; /* of a display that was off */
    const struct model *model; /* that it is for; NULL for every table, until `auto` has chosen */
    bool is_done;
    /* From the JSON state, which trails the topics by a moment: for those that do not come. */
    struct assignments fallbacks;
};

struct recall {
    const struct topics *topics;
    const struct catalog *catalog;
    struct retained *reader;
    void (*progress)(void *context, struct device *device);
    void *context;
    struct index unreadable_names; /* of any table */
    struct arena arena;
};

static bool is_unreadable(const struct setting *setting)
{
    return !setting->readable && setting_has_state(setting);
}

static const struct model *chosen_model(const struct device *device)
{
    return device_is_provisional(device) ? NULL : device_model(device);
}

/* For a display whose model is chosen. An excluded setting has no topic. */
static bool is_missing(const struct device *device, const struct setting *setting)
{
    return is_unreadable(setting) && device_offers(device, setting) != OFFER_NO &&
           device_value(device, setting).kind == VALUE_UNKNOWN;
}

static void report_progress(const struct recall_reading *reading)
{
    reading->recall->progress(reading->recall->context, reading->device);
}

static void on_found(void *context, const struct delivery *delivery)
{
    const struct recall_reading *reading = context;

    display_recall(reading->device->display, strrchr(delivery->topic, '/') + 1, delivery->payload);
    report_progress(reading);
}

static void use_fallbacks(struct recall_reading *reading)
{
    for (size_t i = 0; i < reading->fallbacks.count; i++)
        display_recall(reading->device->display, reading->fallbacks.items[i].name,
                       reading->fallbacks.items[i].text);
    reading->fallbacks.count = 0;
}

static void on_done(void *context, bool certain)
{
    struct recall_reading *reading = context;

    (void)certain; /* a broker that gives nothing back has nothing better to offer later */
    reading->is_done = true;
    use_fallbacks(reading);
    report_progress(reading);
}

/* An OFF from before makes silence mean standby, which is wrong for a display that was gone. */
static void on_availability(void *context, const struct delivery *delivery)
{
    const struct recall_reading *reading = context;

    if (level_is(delivery->payload, WORD_ONLINE))
        display_recall(reading->device->display, SETTING_POWER, "OFF");
}

static void on_availability_done(void *context, bool certain)
{
    (void)certain;
    report_progress(context);
}

static void read_topic(struct recall_reading *reading, const char *name)
{
    const struct recall *recall = reading->recall;
    struct topic topic;

    retained_read(recall->reader, &reading->job,
                  topic_of(&topic, recall->topics, reading->device->name, name, NULL));
}

/* Variants take too long to build. What only they cannot read comes back with the JSON state. */
static void read_for_any_model(struct recall_reading *reading)
{
    const struct catalog *catalog = reading->recall->catalog;
    struct index names = {0};

    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *model = catalog->models[i];
        for (size_t j = 0; j < model->setting_count; j++)
            if (is_unreadable(&model->settings[j]) &&
                !index_put(&names, model->settings[j].name, model))
                read_topic(reading, model->settings[j].name);
    }
    index_free(&names);
}

static struct recall_reading *reading_of(struct recall *recall, struct device *device)
{
    if (!device->recall) {
        struct recall_reading *reading = arena_new(&recall->arena, 1, sizeof *reading);
        reading->recall = recall;
        reading->device = device;
        retained_job_init(&reading->job, (struct retained_hooks){on_found, on_done, reading},
                          SILENCE_MS);
        retained_job_init(&reading->availability,
                          (struct retained_hooks){on_availability, on_availability_done, reading},
                          SILENCE_MS);
        device->recall = reading;
    }
    return device->recall;
}

/* For a display that lacks a value. Returns false if the broker has been asked for it already. */
static bool ask(struct recall *recall, struct device *device)
{
    struct recall_reading *reading = reading_of(recall, device);
    const struct model *model = chosen_model(device);

    if (reading->is_done && reading->model == model)
        return false;
    if (recall_is_under_way(device) || !recall->reader)
        return true;
    reading->model = model;
    reading->is_done = false;
    if (!model)
        read_for_any_model(reading);
    for (size_t i = 0; model && i < model->setting_count; i++)
        if (is_missing(device, &model->settings[i]))
            read_topic(reading, model->settings[i].name);
    return recall_is_under_way(device);
}

bool recall_is_awaited(struct recall *recall, struct device *device, const struct setting *setting)
{
    return device->display && chosen_model(device) && is_missing(device, setting) &&
           ask(recall, device);
}

/*
 * Whether the neighbours of that assignment that go in its frame give the field a value outright,
 * rather than one such as TOGGLE that builds on the last.
 */
static bool frame_gives(const struct model *model, struct assignments assignments, size_t index,
                        const struct setting *field)
{
    bool gives = false;

    for (size_t i = 0; i < assignments.count; i++) {
        const struct setting *setting = model_find_setting(model, assignments.items[i].name);
        struct value value;
        struct message why;
        if (setting == field)
            gives = value_parse(field, assignments.items[i].text, &value, &why);
        else if (setting && setting->command == field->command)
            continue;
        else if (i > index)
            break;
        else
            gives = false;
    }
    return gives;
}

static bool needs_under(const struct model *model, const struct device *device,
                        struct assignments assignments)
{
    for (size_t i = 0; i < assignments.count; i++) {
        const struct setting *setting = model_find_setting(model, assignments.items[i].name);
        for (size_t j = 0; setting && j < setting->command->setting_count; j++) {
            const struct setting *field = &setting->command->settings[j];
            if ((chosen_model(device) ? is_missing(device, field) : is_unreadable(field)) &&
                !frame_gives(model, assignments, i, field))
                return true;
        }
    }
    return false;
}

/* A setting of the group's own, such as `video_wall`, may come to any of the member's. */
static bool needs_for_group(const struct device *group, const struct device *member,
                            struct assignments assignments)
{
    const struct model *model = device_model(member);
    bool has_own = false;

    for (size_t i = 0; i < assignments.count; i++)
        has_own = has_own || (model_find_setting(device_model(group), assignments.items[i].name) &&
                              !model_find_setting(model, assignments.items[i].name));
    for (size_t i = 0; has_own && i < model->setting_count; i++)
        if (is_missing(member, &model->settings[i]) &&
            command_is_shared(model->settings[i].command))
            return true;
    return false;
}

/* `group` is NULL unless the set is for one. */
static bool display_needs(struct recall *recall, const struct device *group, struct device *device,
                          struct assignments assignments)
{
    const struct model *model = chosen_model(device);
    bool needs = model && (needs_under(model, device, assignments) ||
                           (group && needs_for_group(group, device, assignments)));

    for (size_t i = 0; !model && !needs && i < recall->catalog->count; i++)
        needs = needs_under(recall->catalog->models[i], device, assignments);
    if (!needs || !ask(recall, device))
        return false;
    if (recall->reader)
        retained_hurry(recall->reader, &device->recall->job);
    return true;
}

bool recall_is_needed(struct recall *recall, struct device *device, struct assignments assignments)
{
    bool needed = device->display && display_needs(recall, NULL, device, assignments);

    for (size_t i = 0; i < device->member_count; i++)
        needed = display_needs(recall, device, device->members[i], assignments) || needed;
    return needed;
}

static bool may_be_unreadable(const struct recall *recall, const struct model *model,
                              const char *name)
{
    const struct setting *setting = model ? model_find_setting(model, name) : NULL;
    return setting ? is_unreadable(setting) : index_find(&recall->unreadable_names, name) != NULL;
}

static void check_availability(struct recall *recall, struct device *device)
{
    struct retained_job *job = &reading_of(recall, device)->availability;
    struct topic topic;

    retained_read(recall->reader, job,
                  topic_of(&topic, recall->topics, device->name, LEVEL_AVAILABILITY, NULL));
    retained_hurry(recall->reader, job);
}

/* Only the first state is kept, since any later one is our own. */
static void keep_fallbacks(struct recall *recall, struct device *device, struct assignments values)
{
    struct recall_reading *reading = reading_of(recall, device);

    if (reading->fallbacks.items)
        return;
    reading->fallbacks =
        (struct assignments){assignments_copy(values, &recall->arena), values.count};
    if (reading->is_done)
        use_fallbacks(reading);
}

bool recall_take_state(struct recall *recall, struct device *device, const cJSON *state)
{
    const struct model *model = chosen_model(device);
    struct arena arena = {0};
    struct assignment *unreadable =
        arena_new(&arena, (size_t)cJSON_GetArraySize(state), sizeof *unreadable);
    size_t count = 0;

    for (const cJSON *member = state->child; device->display && member; member = member->next) {
        char number[sizeof "-2147483648"];
        const char *text = cJSON_IsNumber(member) ? number : cJSON_GetStringValue(member);
        snprintf(number, sizeof number, "%d", member->valueint);
        if (!text)
            continue;
        if (may_be_unreadable(recall, model, member->string))
            unreadable[count++] =
                (struct assignment){.name = member->string, .text = arena_copy_text(&arena, text)};
        else if (strcmp(member->string, SETTING_POWER) != 0)
            display_recall(device->display, member->string, text);
        else if (strcmp(text, "OFF") == 0 &&
                 device_value(device, device_model(device)->power).kind == VALUE_UNKNOWN)
            check_availability(recall, device);
    }
    if (count > 0)
        keep_fallbacks(recall, device, (struct assignments){unreadable, count});
    arena_free(&arena);
    return count > 0;
}

void recall_note_model(const struct device *device)
{
    if (recall_is_under_way(device))
        report_progress(device->recall);
}

bool recall_reads_availability(const struct device *device)
{
    return device->recall && device->recall->availability.filter_count > 0;
}

bool recall_is_under_way(const struct device *device)
{
    return device->recall && device->recall->job.filter_count > 0;
}

struct recall *recall_new(const struct topics *topics, const struct catalog *catalog,
                          void (*progress)(void *context, struct device *device), void *context)
{
    struct recall *recall = memory_new(1, sizeof *recall);

    *recall = (struct recall){
        .topics = topics, .catalog = catalog, .progress = progress, .context = context};
    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *model = catalog->models[i];
        for (size_t j = 0; j < model->setting_count; j++)
            if (is_unreadable(&model->settings[j]))
                index_put(&recall->unreadable_names, model->settings[j].name, model);
    }
    return recall;
}

void recall_free(struct recall *recall)
{
    index_free(&recall->unreadable_names);
    arena_free(&recall->arena);
    free(recall);
}

void recall_use(struct recall *recall, struct retained *reader)
{
    recall->reader = reader;
}
