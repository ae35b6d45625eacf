/*
 * The keys `profile`, `timetable` and `restore_after`, which make up a display's plan. It takes
 * each from its own keys, or else from its groups, or else from `defaults`. Read them in that
 * order.
 */
#ifndef BRIDGE_CONFIG_CONFIG_PLANS_H
#define BRIDGE_CONFIG_CONFIG_PLANS_H

#include "bridge/config/reader.h"

extern const char *const config_plan_keys[];

/* `map` is the display's own, without the defaults. */
bool config_read_own_plan(struct config_reader *reader, const struct node *map, size_t display);
bool config_read_group_plan(struct config_reader *reader, const struct node *map,
                            const struct group_config *group);
bool config_read_default_plan(struct config_reader *reader);

#endif
