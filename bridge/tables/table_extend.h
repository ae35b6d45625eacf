/* One tree laid over another. A result shares the nodes of both, and is NULL on failure. */
#ifndef BRIDGE_TABLES_TABLE_EXTEND_H
#define BRIDGE_TABLES_TABLE_EXTEND_H

#include "bridge/yaml/node.h"

/* `parent` is the result of this function for the parent, or NULL. */
const struct node *table_extend(const struct node *parent, const struct node *child,
                                bool keeps_identify, struct arena *arena, struct message *why);

/* Lays the variants whose bits are in `mask` over their table, in order. */
const struct node *table_apply_variants(const struct node *root, uint32_t mask, struct arena *arena,
                                        struct message *why);

/* The table without the command or the field that has this very key. */
const struct node *table_remove_entry(const struct node *root, const struct node *key,
                                      struct arena *arena);

/* Whether an entry under `commands`, laid over another, bears on what is sent or how it is read. */
bool table_changes_bytes(const struct node *entry);

#endif
