/* The section `profiles`. */
#ifndef BRIDGE_CONFIG_CONFIG_PROFILES_H
#define BRIDGE_CONFIG_CONFIG_PROFILES_H

#include "bridge/config/reader.h"

bool config_read_profiles(struct config_reader *reader, const struct node *map);

/* Holds their values to the displays' tables, once the displays and groups have been read. */
bool config_check_profiles(struct config_reader *reader, const struct node *map);

#endif
