#include "bridge/mqtt/discovery/setting.h"

#include "bridge/mqtt/discovery/naming.h"
#include "codec/value.h"

#define OR_A_WORD "|" VALUE_WORD_UNSET "|" VALUE_WORD_UNKNOWN ")$"

struct platform {
    const char *name;
    /* Adds what is special to it. */
    void (*describe)(cJSON *component, const struct setting *setting);
};

static void describe_class(cJSON *component, const struct setting *setting)
{
    component_put(component, "device_class", setting->presentation->device_class);
}

static void describe_quantity(cJSON *component, const struct setting *setting)
{
    describe_class(component, setting);
    component_put(component, "unit_of_measurement", setting->presentation->unit);
}

static void describe_sensor(cJSON *component, const struct setting *setting)
{
    if (setting->kind != SETTING_NUMBER || setting->option_count > 0)
        return;
    describe_quantity(component, setting);
    component_put(component, "state_class", setting->presentation->state_class);
    cJSON_AddNumberToObject(component, "suggested_display_precision", 0);
}

static void describe_select(cJSON *component, const struct setting *setting)
{
    cJSON *options = cJSON_AddArrayToObject(component, "options");

    for (size_t i = 0; i < setting->option_count; i++)
        cJSON_AddItemToArray(options, cJSON_CreateString(setting->options[i].label));
    for (int64_t number = setting->minimum;
         setting->kind == SETTING_NUMBER && number <= setting->maximum; number += setting->step) {
        const struct value value = {.kind = VALUE_NUMBER, .number = (int32_t)number};
        struct value_text room;
        cJSON_AddItemToArray(options, cJSON_CreateString(value_format(setting, value, &room)));
    }
}

/* Levels suit a slider. Times, sizes, counts and IDs are typed, since they must be exact. */
static bool is_level(const struct setting *setting)
{
    return !setting->presentation->unit && setting->presentation->copy && setting->minimum <= 0;
}

static void describe_number(cJSON *component, const struct setting *setting)
{
    describe_quantity(component, setting);
    cJSON_AddNumberToObject(component, "min", setting->minimum);
    cJSON_AddNumberToObject(component, "max", setting->maximum);
    cJSON_AddNumberToObject(component, "step", setting->step);
    if (!is_level(setting))
        component_put(component, "mode", "box");
}

static const char *pattern_of(enum setting_kind kind)
{
    if (kind == SETTING_TIME)
        return "^(([01]?[0-9]|2[0-3]):[0-5][0-9]" OR_A_WORD;
    if (kind == SETTING_DATE)
        return "^([0-9]{4}-[0-9]{1,2}-[0-9]{1,2}" OR_A_WORD;
    if (kind == SETTING_DAYS)
        return "^([A-Za-z]{3,9}([, -]+[A-Za-z]{3,9})*" OR_A_WORD;
    return NULL;
}

static void describe_text(cJSON *component, const struct setting *setting)
{
    component_put(component, "pattern", pattern_of(setting->kind));
    /* The bridge alone checks a secret, since Home Assistant logs a text that it refuses. */
    if (setting->secret)
        component_put(component, "mode", "password");
}

static struct platform platform_of(const struct setting *setting)
{
    if (setting->kind == SETTING_SWITCH)
        return (struct platform){setting->writable ? "switch" : "binary_sensor", describe_class};
    if (!setting->writable)
        return (struct platform){"sensor", describe_sensor};
    if (setting->kind == SETTING_ACTION)
        return (struct platform){"button", describe_class};
    /* A number with named values is a select too, since a slider cannot show "Auto". */
    if (setting->option_count > 0)
        return (struct platform){"select", describe_select};
    if (setting->kind == SETTING_NUMBER)
        return (struct platform){"number", describe_number};
    return (struct platform){"text", describe_text};
}

const char *setting_platform(const struct setting *setting)
{
    return platform_of(setting).name;
}

cJSON *setting_add_component(const struct components *components, const char *key,
                             const struct setting *setting)
{
    const struct presentation *presentation = setting->presentation;
    const struct platform platform = platform_of(setting);
    const struct message title = naming_setting(setting);
    cJSON *component = component_add(components, key, platform.name, title.text);

    platform.describe(component, setting);
    /*
     * A key or a secret has a state topic too, which stays silent. Without one, Home Assistant
     * would keep what it sent as the state: it would record the secret, and not press the same key
     * twice.
     */
    if (setting->kind != SETTING_ACTION)
        component_put_topic(components, component, "state_topic", setting->name, NULL);
    if (setting->writable)
        component_put_topic(components, component, "command_topic", setting->name, LEVEL_SET);
    component_put(component, "icon", presentation->icon);
    if (presentation->show != SHOW_EVERYDAY)
        component_put(component, "entity_category", setting->writable ? "config" : "diagnostic");
    if (presentation->show == SHOW_RARE)
        cJSON_AddFalseToObject(component, "enabled_by_default");
    return component;
}
