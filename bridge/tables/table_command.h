/* The keys of a command, apart from those that name other settings. */
#ifndef BRIDGE_TABLES_TABLE_COMMAND_H
#define BRIDGE_TABLES_TABLE_COMMAND_H

#include "bridge/tables/table.h"

extern const char *const table_command_keys[];

bool table_read_command(struct table *table, struct command *command);

#endif
