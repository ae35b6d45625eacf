/* The keys that name other settings, read once all settings are known. */
#ifndef BRIDGE_TABLES_TABLE_LINK_H
#define BRIDGE_TABLES_TABLE_LINK_H

#include "bridge/tables/table.h"

bool table_link(struct table *table);

#endif
