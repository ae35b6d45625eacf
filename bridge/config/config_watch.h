/* The keys by which the bridge knows a display, finds it, and judges it. Its model must be read. */
#ifndef BRIDGE_CONFIG_CONFIG_WATCH_H
#define BRIDGE_CONFIG_CONFIG_WATCH_H

#include "bridge/config/reader.h"

/* Reads `serial_number`, `find_in`, `max_temperature` and `ignore_problems`. */
bool config_read_watch(struct config_reader *reader, const struct node *map,
                       struct display_config *display);

#endif
