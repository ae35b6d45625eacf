/* How a setting is shown: its entry in the vocabulary, under its own keys. */
#ifndef BRIDGE_TABLES_TABLE_PRESENTATION_H
#define BRIDGE_TABLES_TABLE_PRESENTATION_H

#include "bridge/tables/table.h"

bool table_read_presentation(struct table *table, struct setting *setting);

#endif
