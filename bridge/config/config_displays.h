/* The `displays` section, and the `poll` that it shares with the top level. */
#ifndef BRIDGE_CONFIG_CONFIG_DISPLAYS_H
#define BRIDGE_CONFIG_CONFIG_DISPLAYS_H

#include "bridge/config/reader.h"

bool config_read_poll(const struct node *map, uint32_t poll_ms[POLL_ONCE], struct message *why);
/* The keys that each display has unless it gives them itself. They are judged with the displays. */
bool config_read_defaults(struct config_reader *reader, const struct node *map);
bool config_read_displays(struct config_reader *reader, const struct node *map);

#endif
