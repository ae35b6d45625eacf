/* The keys that hold values of settings, read once all settings are known. */
#ifndef BRIDGE_TABLES_TABLE_VALUES_H
#define BRIDGE_TABLES_TABLE_VALUES_H

#include "bridge/tables/table.h"

bool table_read_values(struct table *table);

#endif
