/* Checks that no bit of a frame has two meanings, and that no frame has two commands. */
#ifndef BRIDGE_TABLES_TABLE_LAYOUT_H
#define BRIDGE_TABLES_TABLE_LAYOUT_H

#include "bridge/tables/table.h"

bool table_check_layout(struct table *table, const struct command *command);

#endif
