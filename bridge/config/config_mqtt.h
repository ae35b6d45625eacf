/* The `mqtt` section, under the environment variables that override it. */
#ifndef BRIDGE_CONFIG_CONFIG_MQTT_H
#define BRIDGE_CONFIG_CONFIG_MQTT_H

#include "bridge/config/reader.h"

bool config_read_mqtt(struct config_reader *reader, const struct node *map);

#endif
