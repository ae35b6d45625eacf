/* Which inputs the input select offers, and under which names. */
#ifndef BRIDGE_MQTT_DISCOVERY_INPUTS_H
#define BRIDGE_MQTT_DISCOVERY_INPUTS_H

#include <cJSON.h>

#include "bridge/site/device.h"

/*
 * Narrows a select of all the options of `input` to those in the display's `inputs` option, or else
 * to those that it says it has. A group keeps what each member would. If that leaves none, all
 * stay. The select shows the owner's names, while its topics keep the table's labels.
 */
void inputs_narrow_select(cJSON *select, const struct device *device, const struct setting *input);

#endif
