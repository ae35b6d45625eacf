/* The keys of a setting, apart from those that name other settings. */
#ifndef BRIDGE_TABLES_TABLE_SETTING_H
#define BRIDGE_TABLES_TABLE_SETTING_H

#include "bridge/tables/table.h"

extern const char *const table_setting_keys[];

bool table_read_setting(struct table *table, struct setting *setting);

#endif
