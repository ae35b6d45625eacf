/* The `variants` of a table: when each applies, and which commands it changes. */
#ifndef BRIDGE_TABLES_TABLE_VARIANTS_H
#define BRIDGE_TABLES_TABLE_VARIANTS_H

#include "bridge/tables/table.h"

/* A bit for each variant that says `when: always`. */
uint32_t table_constant_variants(const struct node *root);

/* Checks their keys, and fills in those of the model, which has been built. */
bool table_read_variants(struct table *table);

/* Gives each command of the built model its `variants`. */
void table_mark_varied(struct table *table);

#endif
