/* The entity for a setting, by its kind. */
#ifndef BRIDGE_MQTT_DISCOVERY_SETTING_H
#define BRIDGE_MQTT_DISCOVERY_SETTING_H

#include "bridge/mqtt/discovery/component.h"

/* "switch", "number", "sensor" and so on. */
const char *setting_platform(const struct setting *setting);

/* Returns the new component. */
cJSON *setting_add_component(const struct components *components, const char *key,
                             const struct setting *setting);

#endif
