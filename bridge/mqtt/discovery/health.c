#include "bridge/mqtt/discovery/health.h"

/* The list is exact up to its limit. The difference also counts displays yet to be tried. */
#define COUNT_OFFLINE                                                                              \
    "{% set listed = value_json.offline | length %}"                                               \
    "{{ listed if listed < 100 else value_json.displays - value_json.online }}"

/* The message may be an older release's, or the empty one that removes a display. */
#define FIELD(key) "(value_json | default({})).get('" key "')"
#define ANSWERS /* "None" is unknown, for a display that has yet to be tried */                    \
    "{{ 'OFF' if " FIELD("silent_since") " else 'ON' if " FIELD("reply_ms") " else 'None' }}"
#define LAST_ERROR "{{ (" FIELD("last_error") " or 'No error')[:255] }}" /* a state's limit */
#define PROBLEMS "(" FIELD("problems") " or [])"
#define PROBLEMS_BY_DISPLAY "(" FIELD("problems") " or {})"

static cJSON *add_entity(const struct components *components, const char *key, const char *platform,
                         const char *title, const char *level, const char *template)
{
    cJSON *component = component_add(components, key, platform, title);

    component_put_topic(components, component, "state_topic", level, NULL);
    component_put(component, "value_template", template);
    return component;
}

static void put_attributes(const struct components *components, cJSON *component, const char *level,
                           const char *template)
{
    component_put_topic(components, component, "json_attributes_topic", level, NULL);
    component_put(component, "json_attributes_template", template);
}

static cJSON *add_diagnostic(const struct components *components, const char *key,
                             const char *platform, const char *title, const char *template)
{
    cJSON *component = add_entity(components, key, platform, title, LEVEL_DIAGNOSTICS, template);

    component_put(component, "entity_category", "diagnostic");
    component_depend_on_bridge(components, component);
    return component;
}

void health_add_display(const struct components *components)
{
    /* Not from `availability`, which stays online while a display's silence counts as off. */
    cJSON *connectivity =
        add_diagnostic(components, LEVEL_AVAILABILITY, "binary_sensor", "Connectivity", ANSWERS);
    cJSON *error =
        add_diagnostic(components, LEVEL_DIAGNOSTICS, "sensor", "Last error", LAST_ERROR);

    component_put(connectivity, "device_class", "connectivity");
    component_put(error, "icon", "mdi:alert-circle-outline");
    if (cJSON_GetObjectItemCaseSensitive(components->json, HEALTH_KEY_PROBLEM))
        return;

    cJSON *problem = add_diagnostic(components, HEALTH_KEY_PROBLEM, "binary_sensor", "Problem",
                                    "{{ 'ON' if " PROBLEMS " else 'OFF' }}");
    component_put(problem, "device_class", "problem");
    put_attributes(components, problem, LEVEL_DIAGNOSTICS,
                   "{{ {'problems': " PROBLEMS "} | tojson }}");
}

static void add_count(const struct components *components, const char *key, const char *title,
                      const char *icon, const char *count, const char *attributes)
{
    cJSON *component = add_entity(components, key, "sensor", title, LEVEL_INFO, count);

    component_put(component, "icon", icon);
    component_put(component, "state_class", "measurement");
    put_attributes(components, component, LEVEL_INFO, attributes);
}

void health_add_bridge(const struct components *components)
{
    cJSON *state = add_entity(components, LEVEL_STATE, "binary_sensor", "State", LEVEL_STATE, NULL);
    cJSON *version = add_entity(components, "version", "sensor", "Version", LEVEL_INFO,
                                "{{ value_json.version }}");

    component_put(state, "payload_on", WORD_ONLINE);
    component_put(state, "payload_off", WORD_OFFLINE);
    component_put(state, "device_class", "connectivity");
    cJSON_AddArrayToObject(state, "availability"); /* it depends on nothing */
    component_put(version, "icon", "mdi:tag-outline");
    component_put(version, "entity_category", "diagnostic");
    add_count(components, "offline", "Displays offline", "mdi:monitor-off", COUNT_OFFLINE,
              "{{ {'displays': value_json.offline} | tojson }}");
    add_count(components, "problems", "Displays with problems", "mdi:monitor-eye",
              "{{ " PROBLEMS_BY_DISPLAY " | length }}",
              "{{ {'displays': " PROBLEMS_BY_DISPLAY "} | tojson }}");
}
