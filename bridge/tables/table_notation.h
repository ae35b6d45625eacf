/* The small notations of docs/mappings.md: ranges, bytes, and N for an index. */
#ifndef BRIDGE_TABLES_TABLE_NOTATION_H
#define BRIDGE_TABLES_TABLE_NOTATION_H

#include "bridge/tables/table.h"

extern const char *const table_remark_keys[];

/* Those that read a key leave their result alone if there is none. */
bool table_read_range(const struct node *map, const char *key, struct range bounds,
                      struct range *range, struct message *why);
bool table_read_stencil(const struct draft *draft, const char *key, struct stencil *stencil,
                        struct message *why);
bool table_read_code(const struct node *node, const char *what, struct code *code,
                     struct message *why);
bool table_read_remarks(struct table *table, const struct node *map, const char **note,
                        enum source *source);

/* The text with each lone N replaced by the index, unless that is NO_INDEX. It lives in `room`. */
const char *table_fill_in(const char *text, int32_t index, struct message *room);

/* Copies a list of words that ends with NULL, or is NULL, to where the model keeps it. */
const char *const *table_keep_words(struct table *table, const char *const *words);

#endif
