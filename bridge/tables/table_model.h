/* A table's own keys, and the list of its commands and settings with the repeats written out. */
#ifndef BRIDGE_TABLES_TABLE_MODEL_H
#define BRIDGE_TABLES_TABLE_MODEL_H

#include "bridge/tables/table.h"

/* Set all members down to `model`, and the model's name. The root may lose `added` entries. */
bool table_build(struct table *table);

#endif
