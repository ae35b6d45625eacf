/* The entities that show trouble: a display's, and those of the bridge itself. */
#ifndef BRIDGE_MQTT_DISCOVERY_HEALTH_H
#define BRIDGE_MQTT_DISCOVERY_HEALTH_H

#include "bridge/mqtt/discovery/component.h"

#define HEALTH_KEY_PROBLEM "problem"

/*
 * Call it after the settings have been added. The keys are LEVEL_AVAILABILITY and
 * LEVEL_DIAGNOSTICS, which no setting may be called, and HEALTH_KEY_PROBLEM, unless one is.
 */
void health_add_display(const struct components *components);

void health_add_bridge(const struct components *components);

#endif
