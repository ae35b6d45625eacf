/* The `groups` section. The displays must have been read. */
#ifndef BRIDGE_CONFIG_CONFIG_GROUPS_H
#define BRIDGE_CONFIG_CONFIG_GROUPS_H

#include "bridge/config/reader.h"

bool config_read_groups(struct config_reader *reader, const struct node *map);

#endif
