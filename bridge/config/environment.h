/* The SICP2MQTT_* variables, which stand for keys of the `mqtt` section. */
#ifndef BRIDGE_CONFIG_ENVIRONMENT_H
#define BRIDGE_CONFIG_ENVIRONMENT_H

#include "bridge/config/reader.h"

/* Those that are set, as a map with the file's keys. A variable's name is its nodes' place. */
const struct node *environment_read(struct config_reader *reader);

/* Logs a warning for each that looks like ours, but is not. `variables` is as `environ`. */
void environment_warn_of_unknown(char *const *variables);

#endif
