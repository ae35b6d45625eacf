#include "bridge/mqtt/discovery/light.h"

bool light_takes_color(const struct setting *setting)
{
    return setting && setting->kind == SETTING_NUMBER && setting->readable && setting->writable &&
           setting->option_count == 0 && setting->minimum == 0 && setting->maximum == UINT8_MAX &&
           setting->step == 1;
}

/*
 * With no topic for brightness, Home Assistant scales the colour by it, and reads it back as the
 * highest of the three. They travel together, in the device's JSON.
 */
void light_add_component(const struct components *components, const char *key,
                         const struct setting *power)
{
    const char *const *colors = power->presentation->light;
    cJSON *light = component_add(components, key, "light", power->presentation->title);
    struct message command = {0};
    struct message state = {0};

    message_add(&command, "{{ {'%s': red, '%s': green, '%s': blue} | tojson }}", colors[0],
                colors[1], colors[2]);
    /* An empty result is ignored. */
    message_add(&state,
                "{%% set all = value_json | default({}) %%}"
                "{%% set rgb = [all.get('%s'), all.get('%s'), all.get('%s')] %%}"
                "{{ '' if none in rgb else rgb | join(',') }}",
                colors[0], colors[1], colors[2]);

    component_put_topic(components, light, "state_topic", power->name, NULL);
    component_put_topic(components, light, "command_topic", power->name, LEVEL_SET);
    component_put_topic(components, light, "rgb_state_topic", NULL, NULL);
    component_put_topic(components, light, "rgb_command_topic", LEVEL_SET, NULL);
    component_put(light, "rgb_value_template", state.text);
    component_put(light, "rgb_command_template", command.text);
    component_qualify(light, "light");
    component_put(light, "icon", power->presentation->icon);
    if (power->presentation->show == SHOW_RARE)
        cJSON_AddFalseToObject(light, "enabled_by_default");
}
