#include "bridge/mqtt/discovery/discovery.h"

#include <stdlib.h>
#include <string.h>

#include "bridge/mqtt/discovery/health.h"
#include "bridge/mqtt/discovery/inputs.h"
#include "bridge/mqtt/discovery/light.h"
#include "bridge/mqtt/discovery/setting.h"
#include "bridge/mqtt/payload.h"
#include "bridge/site/device_settings.h"
#include "bridge/site/plan.h"

/* A larger group lists its members for power alone, which keeps its message small. */
enum { MEMBERS_LISTED_THROUGHOUT = 32 };

enum { AWS_IOT_PAYLOAD_MAX = 128 * 1024 };

/* The settings that fill in the device's page. */
static const struct {
    const char *setting;
    const char *key;
} descriptions[] = {
    {"model_name", "model"},
    {"firmware", "sw_version"},
    {"serial_number", "serial_number"},
};

static bool member_offers(const struct device *member, const char *name)
{
    const struct setting *own = device_find_setting(member, name);

    return own && (device_owns(member, own) ||
                   (!device_is_provisional(member) && device_offers(member, own) == OFFER_YES));
}

/* Asks the members themselves, since the group's model trails theirs by a moment. */
static bool enough_members_offer(const struct device *group, const char *name)
{
    size_t count = 0;

    for (size_t i = 0; i < group->member_count; i++)
        count += member_offers(group->members[i], name);
    return group_options(group->group)->is_lenient ? count > 0 : count == group->member_count;
}

/* Whether it is a setting of the group as a whole, such as video_wall, which no member has. */
static bool is_groups_own(const struct device *group, const char *name)
{
    for (size_t i = 0; i < group->member_count; i++)
        if (device_is_provisional(group->members[i]) ||
            device_find_setting(group->members[i], name))
            return false;
    return true;
}

/* A member of unknown model may lack what the others share, and its entity would come and go. */
static bool group_has_entity(const struct device *group, const struct setting *setting,
                             const struct name_list *announced)
{
    if (setting->presentation->show != SHOW_EVERYDAY || !setting->writable)
        return false;
    return setting == device_model(group)->power || enough_members_offer(group, setting->name) ||
           is_groups_own(group, setting->name) || name_list_has(announced, setting->name);
}

static bool has_entity(const struct device *device, const struct setting *setting,
                       const struct name_list *announced)
{
    if (device->group)
        return group_has_entity(device, setting, announced);
    if (device_offers(device, setting) == OFFER_UNDECIDED)
        return name_list_has(announced, setting->name);
    return device_offers(device, setting) == OFFER_YES;
}

/* Home Assistant shows the members' entities under the group's. */
static void list_members(cJSON *component, const struct topics *topics, const struct device *group,
                         const struct setting *setting)
{
    if (is_groups_own(group, setting->name) ||
        (group->member_count > MEMBERS_LISTED_THROUGHOUT && setting != device_model(group)->power))
        return;

    cJSON *members = cJSON_AddArrayToObject(component, "group");
    for (size_t i = 0; i < group->member_count; i++) {
        const struct device *member = group->members[i];
        struct topic id;
        if (device_is_provisional(member) || member_offers(member, setting->name))
            cJSON_AddItemToArray(members, cJSON_CreateString(component_unique_id(
                                              &id, topics, member->name, setting->name)));
    }
}

/* The key of a setting's second entity. False if a setting of that name has the key already. */
static bool make_second_key(const struct device *device, const struct setting *setting,
                            const char *suffix, struct message *key)
{
    message_add(key, "%s_%s", setting->name, suffix);
    return !model_find_setting(device_model(device), key->text);
}

static void add_light(const struct components *components, const struct device *device,
                      const struct setting *power, const struct name_list *announced)
{
    struct message key = {0};

    for (size_t i = 0; i < LIGHT_COLORS; i++) {
        const struct setting *color =
            model_find_setting(device_model(device), power->presentation->light[i]);
        if (!light_takes_color(color) || !has_entity(device, color, announced))
            return;
    }
    if (make_second_key(device, power, "light", &key))
        light_add_component(components, key.text, power);
}

/* The sensor was released first, and so has the setting's own key. */
static void add_sensor_and_control(const struct components *components, const struct device *device,
                                   const struct setting *setting)
{
    struct setting read_only = *setting;
    struct message key = {0};

    read_only.writable = false;
    setting_add_component(components, setting->name, &read_only);
    if (make_second_key(device, setting, "control", &key))
        component_qualify(setting_add_component(components, key.text, setting), "control");
}

static void add_setting(const struct components *components, const struct device *device,
                        const struct setting *setting, const struct name_list *announced)
{
    if (setting->writable && setting->presentation->also_sensor) {
        add_sensor_and_control(components, device, setting);
        return;
    }

    cJSON *component = setting_add_component(components, setting->name, setting);
    if (strcmp(setting->name, SETTING_INPUT) == 0 && setting->kind == SETTING_CHOICE &&
        setting->writable)
        inputs_narrow_select(component, device, setting);
    /* A display that is away gets its profile when it is back. */
    if (device_owns(device, setting) && strcmp(setting->name, SETTING_PROFILE) == 0)
        component_depend_on_bridge(components, component);
    if (device->group)
        list_members(component, components->topics, device, setting);
    else if (setting->writable && setting->presentation->light[0])
        add_light(components, device, setting, announced);
}

static void describe_display(cJSON *about, const struct device *device)
{
    const struct model *model = device_model(device);

    component_put(about, "manufacturer", model->manufacturer);
    for (size_t i = 0; i < COUNT_OF(descriptions); i++) {
        const struct setting *setting = model_find_setting(model, descriptions[i].setting);
        if (setting)
            component_put(about, descriptions[i].key, device_value(device, setting).text);
    }
    if (!cJSON_HasObjectItem(about, "model"))
        component_put(about, "model", model->title);
}

/* A message with what every device has. It makes `components` ready to be added to. */
static cJSON *start_message(struct components *components)
{
    cJSON *message = memory_require(cJSON_CreateObject());
    cJSON *about = cJSON_AddObjectToObject(message, "device");
    cJSON *origin = cJSON_AddObjectToObject(message, "origin");
    struct topic room;

    component_unique_id(&room, components->topics, components->name, NULL);
    cJSON_AddItemToArray(cJSON_AddArrayToObject(about, "identifiers"),
                         cJSON_CreateString(room.text));
    component_put(about, "name", components->title);
    component_put(origin, "name", "sicp2mqtt");
    component_put(origin, "sw_version", SICP2MQTT_VERSION);
    component_depend_on_bridge(components, message);
    component_put(message, "availability_mode", "all");
    components->json = cJSON_AddObjectToObject(message, "components");
    return message;
}

cJSON *discovery_build(const struct topics *topics, const struct device *device,
                       const struct name_list *announced)
{
    const struct setting *setting;
    struct components components = {.topics = topics, .name = device->name, .title = device->title};
    cJSON *message = start_message(&components);
    cJSON *about = cJSON_GetObjectItemCaseSensitive(message, "device");
    struct topic room;

    component_put(about, "suggested_area", device->area);
    component_put(about, "via_device", component_unique_id(&room, topics, LEVEL_BRIDGE, NULL));
    if (device->group)
        component_put(about, "model", "Display group");
    else if (!device_is_provisional(device))
        describe_display(about, device);
    component_depend_on(message, topic_of(&room, topics, device->name, LEVEL_AVAILABILITY, NULL));

    for (size_t i = 0; (setting = device_setting(device, i)); i++)
        if (has_entity(device, setting, announced))
            add_setting(&components, device, setting, announced);
    if (device->display)
        health_add_display(&components);
    return message;
}

cJSON *discovery_build_bridge(const struct topics *topics)
{
    struct message title = {0};

    message_add(&title, "%s bridge", topics->base);

    struct components components = {.topics = topics, .name = LEVEL_BRIDGE, .title = title.text};
    cJSON *message = start_message(&components);
    cJSON *about = cJSON_GetObjectItemCaseSensitive(message, "device");

    component_put(about, "manufacturer", "sicp2mqtt");
    component_put(about, "model", "Bridge");
    component_put(about, "sw_version", SICP2MQTT_VERSION);
    health_add_bridge(&components);
    return message;
}

bool discovery_has_more_than_power(const struct name_list *announced)
{
    static const char *const of_any_display[] = {
        SETTING_POWER,      SETTING_PROFILE,   SETTING_RESTORE_PREVIOUS,
        LEVEL_AVAILABILITY, LEVEL_DIAGNOSTICS, HEALTH_KEY_PROBLEM,
    };
    size_t count = 0;

    for (size_t i = 0; i < COUNT_OF(of_any_display); i++)
        count += name_list_has(announced, of_any_display[i]);
    return announced && announced->count > count;
}

bool discovery_add_removals(cJSON *message, const struct name_list *announced)
{
    cJSON *components = cJSON_GetObjectItemCaseSensitive(message, "components");
    bool any = false;

    for (size_t i = 0; announced && i < announced->count; i++) {
        const struct name_list_entry *old = &announced->entries[i];
        const cJSON *entity = cJSON_GetObjectItemCaseSensitive(components, old->name);
        if (*old->platform == '\0' || level_is(payload_text(entity, "platform"), old->platform))
            continue;
        cJSON_DeleteItemFromObjectCaseSensitive(components, old->name);
        component_put(cJSON_AddObjectToObject(components, old->name), "platform", old->platform);
        any = true;
    }
    return any;
}

char *discovery_print(cJSON *message)
{
    char *text = memory_require(cJSON_PrintUnformatted(message));

    if (strlen(text) > AWS_IOT_PAYLOAD_MAX) {
        for (cJSON *entity = discovery_components(message)->child; entity; entity = entity->next)
            if (cJSON_HasObjectItem(entity, "entity_category"))
                cJSON_DeleteItemFromObjectCaseSensitive(entity, "icon");
        free(text);
        text = memory_require(cJSON_PrintUnformatted(message));
    }
    cJSON_Delete(message);
    return text;
}

const cJSON *discovery_components(const cJSON *message)
{
    return cJSON_GetObjectItemCaseSensitive(message, "components");
}

const char *discovery_entity_name(const cJSON *message, const char *setting, const char *platform)
{
    const cJSON *entity = cJSON_GetObjectItemCaseSensitive(discovery_components(message), setting);
    return level_is(payload_text(entity, "platform"), platform) ? payload_text(entity, "name")
                                                                : NULL;
}

bool discovery_names_model(const cJSON *message)
{
    return payload_text(cJSON_GetObjectItemCaseSensitive(message, "device"), "model") != NULL;
}

bool discovery_is_ours(const struct topics *topics, const cJSON *message)
{
    const cJSON *availability = cJSON_GetObjectItemCaseSensitive(message, "availability");
    struct topic topic;

    return level_is(payload_text(cJSON_GetArrayItem(availability, 0), "topic"),
                    topic_of_bridge_state(&topic, topics));
}

bool discovery_shows(const struct setting *setting)
{
    for (size_t i = 0; setting->kind == SETTING_TEXT && i < COUNT_OF(descriptions); i++)
        if (strcmp(setting->name, descriptions[i].setting) == 0)
            return true;
    return setting->kind == SETTING_LIST && strcmp(setting->name, SETTING_AVAILABLE_INPUTS) == 0;
}
