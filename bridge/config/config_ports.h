/* Ports, and what the displays that share one must agree on. */
#ifndef BRIDGE_CONFIG_CONFIG_PORTS_H
#define BRIDGE_CONFIG_CONFIG_PORTS_H

#include "bridge/config/reader.h"

/* Reads a display's port, baud and id, and checks them against the displays before it. */
bool config_read_connection(struct config_reader *reader, const struct node_pair *entry,
                            struct display_config *display);

#endif
