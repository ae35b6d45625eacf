/* Loads the models' tables: those built into the binary, and a user's own. */
#ifndef BRIDGE_TABLES_TABLES_H
#define BRIDGE_TABLES_TABLES_H

#include "bridge/yaml/file.h"
#include "codec/model.h"

/*
 * Reads and checks every table. `directory` may be NULL. The models live in the arena, which the
 * caller frees even after a failure; `why` is then "FILE:LINE: cause". Variants are built in
 * that arena on demand, so it must stay where it is, and in one thread.
 */
bool tables_load(const char *directory, struct arena *arena, struct catalog *catalog,
                 struct message *why);

struct file_list {
    const struct file *files;
    size_t count;
};

/*
 * The same, from files in memory. Each path gives a model's name, and nothing is opened. The paths
 * and bytes of the `builtin` files must outlive the arena.
 */
bool tables_parse(struct file_list builtin, struct file_list own, struct arena *arena,
                  struct catalog *catalog, struct message *why);

#endif
