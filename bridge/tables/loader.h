/*
 * From table files to models: each over the one that it extends, and with variants on demand.
 *
 * A tree takes several times the memory of its model, so trees exist only while models are built,
 * and the files are parsed again for a variant. So the loader lives with the models.
 */
#ifndef BRIDGE_TABLES_LOADER_H
#define BRIDGE_TABLES_LOADER_H

#include "bridge/yaml/file.h"
#include "bridge/yaml/node.h"
#include "codec/variant.h"

struct table_file {
    struct file file;
    const char *name;
    bool is_own;
    bool is_open;                   /* among the descendants of the one being read */
    struct table_file *parent;      /* known once it has been read */
    struct table_file *replacement; /* of a built-in table: the user's of the same name */
    struct model *model;
    const struct node *tree; /* of a parent, while models are being built */

    struct loader *loader;
    struct variant_builder builder;
    struct varied_model *varied; /* those built so far */
};

struct loader {
    struct table_file *tables; /* the built-in ones first */
    size_t count;
    struct file *vocabularies;
    size_t vocabulary_count;
    struct arena *arena;
};

struct table_file *loader_find(const struct loader *loader, const char *name, bool is_own);

/* Gives every table its model. Fails with "FILE:LINE: cause". */
bool loader_build_all(struct loader *loader, struct message *why);

#endif
