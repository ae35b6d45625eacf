#include "bridge/mqtt/discovery/health.h"

/* The list is exact up to its limit. The difference also counts displays yet to be tried. */
#define COUNT_OFFLINE                                                                              \
    "{% set listed = value_json.offline | length %}"                                               \
    "{{ listed if listed < 100 else value_json.displays - value_json.online }}"

static cJSON *add_connectivity(const struct components *components, const char *level,
                               const char *title)
{
    cJSON *component = component_add(components, level, "binary_sensor", title);

    component_put_topic(components, component, "state_topic", level, NULL);
    component_put(component, "payload_on", WORD_ONLINE);
    component_put(component, "payload_off", WORD_OFFLINE);
    component_put(component, "device_class", "connectivity");
    return component;
}

static cJSON *add_json_sensor(const struct components *components, const char *key,
                              const char *title, const char *level, const char *template)
{
    cJSON *component = component_add(components, key, "sensor", title);

    component_put_topic(components, component, "state_topic", level, NULL);
    component_put(component, "value_template", template);
    return component;
}

void health_add_display(const struct components *components)
{
    cJSON *connectivity = add_connectivity(components, LEVEL_AVAILABILITY, "Connectivity");
    /* A state has at most 255 characters. */
    cJSON *error = add_json_sensor(components, LEVEL_DIAGNOSTICS, "Last error", LEVEL_DIAGNOSTICS,
                                   "{{ (value_json.last_error or 'No error')[:255] }}");
    cJSON *const both[] = {connectivity, error};
    struct topic topic;

    component_put(error, "icon", "mdi:alert-circle-outline");
    for (size_t i = 0; i < COUNT_OF(both); i++) {
        component_put(both[i], "entity_category", "diagnostic");
        /* On the bridge alone, so that they can be read while the display is offline. */
        component_depend_on(both[i], topic_of_bridge_state(&topic, components->topics));
    }
}

void health_add_bridge(const struct components *components)
{
    cJSON *state = add_connectivity(components, LEVEL_STATE, "State");
    cJSON *version =
        add_json_sensor(components, "version", "Version", LEVEL_INFO, "{{ value_json.version }}");
    cJSON *offline =
        add_json_sensor(components, "offline", "Displays offline", LEVEL_INFO, COUNT_OFFLINE);

    cJSON_AddArrayToObject(state, "availability"); /* it depends on nothing */
    component_put(version, "icon", "mdi:tag-outline");
    component_put(version, "entity_category", "diagnostic");
    component_put(offline, "icon", "mdi:monitor-off");
    component_put(offline, "state_class", "measurement");
    component_put_topic(components, offline, "json_attributes_topic", LEVEL_INFO, NULL);
    component_put(offline, "json_attributes_template",
                  "{{ {'displays': value_json.offline} | tojson }}");
}
