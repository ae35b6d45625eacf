#include "bridge/mqtt/discovery.h"

#include <ctype.h>
#include <string.h>

#define OR_A_WORD "|" VALUE_WORD_UNSET "|" VALUE_WORD_UNKNOWN ")$"

/* The settings that fill in the device's page. */
static const struct {
    const char *setting;
    const char *key;
} descriptions[] = {
    {"model_name", "model"},
    {"firmware", "sw_version"},
    {"serial_number", "serial_number"},
};

static void add_text(cJSON *object, const char *key, const char *text)
{
    if (text)
        cJSON_AddStringToObject(object, key, text);
}

static void append_text(cJSON *array, const char *text)
{
    cJSON_AddItemToArray(array, cJSON_CreateString(text));
}

static void add_presentation(cJSON *entity, const struct presentation *presentation, bool measured)
{
    add_text(entity, "device_class", presentation->device_class);
    if (measured)
        add_text(entity, "unit_of_measurement", presentation->unit);
}

/* A number with named values is a select too, since a slider cannot show "Auto". */
static void add_options(cJSON *entity, const struct setting *setting)
{
    cJSON *options = cJSON_AddArrayToObject(entity, "options");

    for (size_t i = 0; i < setting->option_count; i++)
        append_text(options, setting->options[i].label);
    for (int64_t number = setting->minimum;
         setting->kind == SETTING_NUMBER && number <= setting->maximum; number += setting->step) {
        const struct value value = {.kind = VALUE_NUMBER, .number = (int32_t)number};
        struct value_text room;
        append_text(options, value_format(setting, value, &room));
    }
}

static const char *pattern_of(enum setting_kind kind)
{
    if (kind == SETTING_TIME)
        return "^(([01]?[0-9]|2[0-3]):[0-5][0-9]" OR_A_WORD;
    if (kind == SETTING_DATE)
        return "^([0-9]{4}-[0-9]{1,2}-[0-9]{1,2}" OR_A_WORD;
    return "^([A-Za-z]{3,9}([, -]+[A-Za-z]{3,9})*" OR_A_WORD;
}

/* Levels suit a slider. Times, sizes, counts and IDs are typed, since they must be exact. */
static bool is_level(const struct setting *setting)
{
    return !setting->presentation.unit && setting->presentation.copy && setting->minimum <= 0;
}

/* These two add what is special to the platform, and return its name. */
static const char *make_sensor(cJSON *entity, const struct setting *setting)
{
    const bool measured = setting->kind == SETTING_NUMBER && setting->option_count == 0;

    if (measured || setting->kind == SETTING_SWITCH)
        add_presentation(entity, &setting->presentation, measured);
    if (measured) {
        add_text(entity, "state_class", setting->presentation.state_class);
        cJSON_AddNumberToObject(entity, "suggested_display_precision", 0);
    }
    return setting->kind == SETTING_SWITCH ? "binary_sensor" : "sensor";
}

static const char *make_control(cJSON *entity, const struct setting *setting)
{
    if (setting->kind == SETTING_SWITCH || setting->kind == SETTING_ACTION) {
        add_presentation(entity, &setting->presentation, false);
        return setting->kind == SETTING_SWITCH ? "switch" : "button";
    }
    if (setting->option_count > 0) {
        add_options(entity, setting);
        return "select";
    }
    if (setting->kind == SETTING_NUMBER) {
        add_presentation(entity, &setting->presentation, true);
        cJSON_AddNumberToObject(entity, "min", setting->minimum);
        cJSON_AddNumberToObject(entity, "max", setting->maximum);
        cJSON_AddNumberToObject(entity, "step", setting->step);
        if (!is_level(setting))
            add_text(entity, "mode", "box");
        return "number";
    }
    add_text(entity, "pattern", pattern_of(setting->kind));
    return "text";
}

static void add_name(cJSON *entity, const struct setting *setting)
{
    const struct presentation *presentation = &setting->presentation;
    struct message name = {0};

    message_add(&name, "%s", presentation->title);
    /* A select has no other place for a unit. */
    if (presentation->unit && setting->option_count > 0)
        message_add(&name, " (%s)", presentation->unit);
    add_text(entity, "name", name.text);
}

static void add_entity(cJSON *components, const struct topics *topics, const struct device *device,
                       const struct setting *setting)
{
    const struct presentation *presentation = &setting->presentation;
    cJSON *entity = cJSON_AddObjectToObject(components, setting->name);
    struct topic topic;

    add_text(entity, "platform", (setting->writable ? make_control : make_sensor)(entity, setting));
    snprintf(topic.text, sizeof topic.text, "%.512s:%s:%s", topics->node.text, device->name,
             setting->name);
    add_text(entity, "unique_id", topic.text);
    add_name(entity, setting);
    add_text(entity, "icon", presentation->icon);
    /* A key has no state. Its topic stays silent, so that the select is ready for the same key. */
    if (setting->kind != SETTING_ACTION)
        add_text(entity, "state_topic",
                 topic_of(&topic, topics, device->name, setting->name, NULL));
    if (setting->writable)
        add_text(entity, "command_topic",
                 topic_of(&topic, topics, device->name, setting->name, LEVEL_SET));
    if (presentation->show != SHOW_EVERYDAY)
        add_text(entity, "entity_category", setting->writable ? "config" : "diagnostic");
    if (presentation->show == SHOW_RARE)
        cJSON_AddFalseToObject(entity, "enabled_by_default");
}

/* Asks the members themselves, since the group's model trails theirs by a moment. */
static bool every_member_offers(const struct device *group, const char *name)
{
    for (size_t i = 0; i < group->member_count; i++) {
        const struct device *member = group->members[i];
        const struct setting *own = model_find_setting(device_model(member), name);
        if (!own || device_is_provisional(member) || device_offers(member, own) != OFFER_YES)
            return false;
    }
    return true;
}

/* A member of unknown model may lack what the others share, and its entity would come and go. */
static bool group_has_entity(const struct device *group, const struct setting *setting,
                             const struct roster *announced)
{
    if (setting->presentation.show != SHOW_EVERYDAY || !setting->writable)
        return false;
    return setting == device_model(group)->power || every_member_offers(group, setting->name) ||
           roster_has(announced, setting->name);
}

static bool has_entity(const struct device *device, const struct setting *setting,
                       const struct roster *announced)
{
    if (device->group)
        return group_has_entity(device, setting, announced);
    if (device_offers(device, setting) == OFFER_UNDECIDED)
        return roster_has(announced, setting->name);
    return device_offers(device, setting) == OFFER_YES;
}

static void describe_display(cJSON *about, const struct device *device)
{
    const struct model *model = device_model(device);

    add_text(about, "manufacturer", model->manufacturer);
    for (size_t i = 0; i < COUNT_OF(descriptions); i++) {
        const struct setting *setting = model_find_setting(model, descriptions[i].setting);
        if (setting)
            add_text(about, descriptions[i].key, device_value(device, setting).text);
    }
    if (!cJSON_HasObjectItem(about, "model"))
        add_text(about, "model", model->title);
}

/* "ground_floor" is shown as "Ground floor", unless it has been given a name to show. */
static void add_title(cJSON *about, const struct device *device)
{
    cJSON *name = memory_require(cJSON_AddStringToObject(about, "name", device->title));
    char *title = cJSON_GetStringValue(name);

    if (strcmp(device->title, device->name) != 0)
        return;
    title[0] = (char)toupper((unsigned char)title[0]);
    for (char *gap = strchr(title, '_'); gap; gap = strchr(gap, '_'))
        *gap = ' ';
}

static void add_device(cJSON *message, const struct topics *topics, const struct device *device)
{
    cJSON *about = cJSON_AddObjectToObject(message, "device");
    struct topic identifier;

    snprintf(identifier.text, sizeof identifier.text, "%.512s:%s", topics->node.text, device->name);
    append_text(cJSON_AddArrayToObject(about, "identifiers"), identifier.text);
    add_title(about, device);
    add_text(about, "suggested_area", device->area);
    if (device->group)
        add_text(about, "model", "Display group");
    else if (!device_is_provisional(device))
        describe_display(about, device);
}

static void add_availability(cJSON *list, const char *topic)
{
    cJSON *item = cJSON_CreateObject();

    add_text(item, "topic", topic);
    cJSON_AddItemToArray(list, item);
}

cJSON *discovery_build(const struct topics *topics, const struct device *device,
                       const struct roster *announced)
{
    const struct model *model = device_model(device);
    cJSON *message = memory_require(cJSON_CreateObject());
    struct topic topic;

    add_device(message, topics, device);
    cJSON *origin = cJSON_AddObjectToObject(message, "origin");
    add_text(origin, "name", "sicp2mqtt");
    add_text(origin, "sw_version", SICP2MQTT_VERSION);

    cJSON *availability = cJSON_AddArrayToObject(message, "availability");
    add_availability(availability, topic_of_bridge_state(&topic, topics));
    add_availability(availability,
                     topic_of(&topic, topics, device->name, LEVEL_AVAILABILITY, NULL));
    add_text(message, "availability_mode", "all");

    cJSON *components = cJSON_AddObjectToObject(message, "components");
    for (size_t i = 0; i < model->setting_count; i++)
        if (has_entity(device, &model->settings[i], announced))
            add_entity(components, topics, device, &model->settings[i]);
    return message;
}

static const char *text_at(const cJSON *object, const char *key)
{
    return cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(object, key));
}

bool discovery_add_removals(cJSON *message, const struct roster *announced)
{
    cJSON *components = cJSON_GetObjectItemCaseSensitive(message, "components");
    bool any = false;

    for (size_t i = 0; announced && i < announced->count; i++) {
        const struct roster_entry *old = &announced->entries[i];
        const cJSON *entity = cJSON_GetObjectItemCaseSensitive(components, old->name);
        if (*old->platform == '\0' || level_is(text_at(entity, "platform"), old->platform))
            continue;
        cJSON_DeleteItemFromObjectCaseSensitive(components, old->name);
        add_text(cJSON_AddObjectToObject(components, old->name), "platform", old->platform);
        any = true;
    }
    return any;
}

const cJSON *discovery_components(const cJSON *message)
{
    return cJSON_GetObjectItemCaseSensitive(message, "components");
}

bool discovery_is_ours(const struct topics *topics, const cJSON *message)
{
    const cJSON *availability = cJSON_GetObjectItemCaseSensitive(message, "availability");
    struct topic topic;

    return level_is(text_at(cJSON_GetArrayItem(availability, 0), "topic"),
                    topic_of_bridge_state(&topic, topics));
}

bool discovery_shows(const struct setting *setting)
{
    for (size_t i = 0; setting->kind == SETTING_TEXT && i < COUNT_OF(descriptions); i++)
        if (strcmp(setting->name, descriptions[i].setting) == 0)
            return true;
    return false;
}
