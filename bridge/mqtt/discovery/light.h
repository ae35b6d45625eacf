/* One light, made of a switch and the three numbers that its table names under `light`. */
#ifndef BRIDGE_MQTT_DISCOVERY_LIGHT_H
#define BRIDGE_MQTT_DISCOVERY_LIGHT_H

#include "bridge/mqtt/discovery/component.h"

/* Whether the setting can be one of a light's colours. It may be NULL. */
bool light_takes_color(const struct setting *setting);

void light_add_component(const struct components *components, const char *key,
                         const struct setting *power);

#endif
