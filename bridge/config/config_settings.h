/* The keys of a display that name parts of its table. Its model must have been read. */
#ifndef BRIDGE_CONFIG_CONFIG_SETTINGS_H
#define BRIDGE_CONFIG_CONFIG_SETTINGS_H

#include "bridge/config/reader.h"

/* Reads `include` and `exclude`. */
bool config_read_patterns(struct config_reader *reader, const struct node *map,
                          struct display_options *options);
bool config_read_variants(struct config_reader *reader, const struct node *map,
                          struct display_options *options);
bool config_read_inputs(struct config_reader *reader, const struct node *map,
                        struct display_options *options);

#endif
