/* Options: labels with their codes, written in place or joined from option sets. */
#ifndef BRIDGE_TABLES_TABLE_OPTIONS_H
#define BRIDGE_TABLES_TABLE_OPTIONS_H

#include "bridge/tables/table.h"

/* Each sets the setting's options and its widths. */
bool table_read_options(struct table *table, const struct node *options, struct setting *setting);
bool table_read_switch(struct table *table, const struct node *codes, struct setting *setting);

#endif
