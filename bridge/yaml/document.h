/* Reads YAML or JSON into a tree of nodes, with aliases and `<<` merges resolved. */
#ifndef BRIDGE_YAML_DOCUMENT_H
#define BRIDGE_YAML_DOCUMENT_H

#include "bridge/yaml/file.h"
#include "bridge/yaml/node.h"

/* Both count an alias as a copy of what it names, so they bound any walk over the tree. */
enum {
    DOCUMENT_DEPTH_MAX = 32,
    DOCUMENT_VALUES_MAX = 1000000, /* a text counts once more for every 64 bytes */
};

/*
 * The root, which is a null for an empty file. The tree lives in the arena, and borrows the file's
 * path. On failure it is NULL, and `why` is "FILE:LINE: cause", which quotes no value.
 */
const struct node *document_parse(const struct file *file, struct arena *arena,
                                  struct message *why);

#endif
