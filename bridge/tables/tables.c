/*
 * Finds the tables, and builds each after the one that it extends.
 *
 * A tree takes several times the memory of its model, so only one table's trees exist at a time,
 * and a parent is parsed again for each of its children.
 */
#include "bridge/tables/tables.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "bridge/tables/builtin.h"
#include "bridge/tables/table.h"
#include "bridge/yaml/document.h"

enum { ANCESTORS_MAX = 16, MODEL_NAME_MAX = 64, OWN_TABLES_MAX = 1000 };

struct table_file {
    const struct file *file;
    const char *name;
    bool is_own;
    bool is_open;                   /* among the descendants of the one being read */
    struct table_file *parent;      /* known once it has been read */
    struct table_file *replacement; /* of a built-in table: the user's of the same name */
    struct model *model;
};

struct loader {
    struct table_file *tables; /* the built-in ones first */
    size_t count;
    struct vocabulary vocabulary;
    struct pool pool;
    struct arena scratch;
    struct message *why;
};

static struct table_file *find_table(const struct loader *loader, const char *name, bool is_own)
{
    for (size_t i = 0; i < loader->count; i++)
        if (loader->tables[i].is_own == is_own && strcasecmp(loader->tables[i].name, name) == 0)
            return &loader->tables[i];
    return NULL;
}

/* The file's name, less its ending, in small letters. */
static const char *name_model(struct loader *loader, const char *path)
{
    const char *slash = strrchr(path, '/');
    char *name = arena_copy_text(loader->pool.arena, slash ? slash + 1 : path);
    char *dot = strrchr(name, '.');

    if (dot)
        *dot = '\0';
    for (char *at = name; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    return name;
}

static bool add_file(struct loader *loader, const struct file *file, bool is_own)
{
    const char *name = name_model(loader, file->path);
    const size_t length = strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789.-_");

    if (strcmp(name, VOCABULARY_NAME) == 0)
        return vocabulary_read(&loader->vocabulary, file, loader->why);
    if (length == 0 || length > MODEL_NAME_MAX || name[length] != '\0' || strcmp(name, "auto") == 0)
        return message_fail(loader->why,
                            "%s:1: the file's name is the model's, which must be 1 to %d letters, "
                            "digits, ., - and _, and not \"auto\"",
                            file->path, MODEL_NAME_MAX);

    const struct table_file *twin = find_table(loader, name, is_own);
    if (twin)
        return message_fail(loader->why, "%s:1: %s is a table for %s too", file->path,
                            twin->file->path, name);

    struct table_file *builtin = find_table(loader, name, false);
    struct table_file *table = &loader->tables[loader->count++];
    *table = (struct table_file){.file = file, .name = name, .is_own = is_own};
    if (builtin)
        builtin->replacement = table;
    return true;
}

/* A built-in table extends only built-in ones, so that no file of a user's can break it. */
static bool find_parent(const struct loader *loader, struct table_file *table,
                        const struct node *name)
{
    if (!node_expect(name, NODE_TEXT, "extends", loader->why))
        return false;

    table->parent = table->is_own ? find_table(loader, name->text, true) : NULL;
    if (!table->parent || table->parent == table) {
        struct table_file *builtin = find_table(loader, name->text, false);
        table->parent = builtin ? builtin : table->parent;
    }
    if (table->parent)
        return !table->parent->is_open ||
               node_fail(name, loader->why, "%s extends itself, by way of %s", table->name,
                         table->parent->name);

    struct suggestion suggestion = {.word = name->text};
    for (size_t i = 0; i < loader->count; i++)
        suggestion_offer(&suggestion, loader->tables[i].name);
    node_fail(name, loader->why, "unknown model \"%.64s\" to extend", name->text);
    suggestion_add_to(&suggestion, loader->why);
    return false;
}

static bool build_model(struct loader *loader, struct table_file *table, const struct node *root)
{
    struct table builder = {
        .path = table->file->path,
        .root = root,
        .vocabulary = &loader->vocabulary,
        .pool = &loader->pool,
        .scratch = &loader->scratch,
        .why = loader->why,
        .model = arena_new(loader->pool.arena, 1, sizeof(struct model)),
    };

    table->model = builder.model;
    table->model->name = table->name;
    table->model->parent = table->parent ? table->parent->model : NULL;
    if (table_build(&builder))
        return true;

    /* The parent was sound, so the child is to blame, wherever the mistake came to light. */
    if (strncmp(loader->why->text, builder.path, strlen(builder.path)) != 0) {
        const struct message inherited = *loader->why;
        node_fail(node_place(root, "extends"), loader->why, "this table breaks what it extends: %s",
                  inherited.text);
    }
    return false;
}

/* Gives the table's tree laid over its ancestors', and builds each model that is not built yet. */
static const struct node *read_table(struct loader *loader, struct table_file *table, size_t depth)
{
    const struct node *root = document_parse(table->file, &loader->scratch, loader->why);
    const struct node *extends = node_get(root, "extends");
    const struct node *inherited = NULL;

    if (!root || !node_expect(root, NODE_MAP, "a table", loader->why) ||
        !node_check_format(root, loader->why))
        return NULL;
    if (extends && depth == ANCESTORS_MAX) {
        node_fail(extends, loader->why, "tables extend each other more than %d deep",
                  ANCESTORS_MAX);
        return NULL;
    }
    if (extends) {
        table->is_open = true;
        if (find_parent(loader, table, extends))
            inherited = read_table(loader, table->parent, depth + 1);
        table->is_open = false;
        if (!inherited)
            return NULL;
    }

    const bool replaces_parent = table->parent && table->parent->replacement == table;
    root = table_extend(inherited, root, replaces_parent, &loader->scratch, loader->why);
    return root && (table->model || build_model(loader, table, root)) ? root : NULL;
}

static int compare_models(const void *a, const void *b)
{
    return strcmp((*(const struct model *const *)a)->name, (*(const struct model *const *)b)->name);
}

static void fill_catalog(const struct loader *loader, struct catalog *catalog)
{
    const struct model **models = arena_new(loader->pool.arena, loader->count, sizeof(void *));
    size_t count = 0;

    for (struct table_file *table = loader->tables; table < loader->tables + loader->count;
         table++) {
        /* Identification prefers a child to its parent, and must do so to a replaced one too. */
        const struct table_file *stand_in = table->parent ? table->parent->replacement : NULL;
        if (stand_in && !model_descends_from(stand_in->model, table->model))
            table->model->parent = stand_in->model;
        if (!table->replacement)
            models[count++] = table->model;
    }
    qsort(models, count, sizeof(void *), compare_models);
    *catalog = (struct catalog){models, count};
}

bool tables_parse(struct file_list builtin, struct file_list own, struct arena *arena,
                  struct catalog *catalog, struct message *why)
{
    struct loader loader = {
        .tables = memory_new(builtin.count + own.count, sizeof *loader.tables),
        .pool.arena = arena,
        .why = why,
    };
    bool sound = true;

    for (size_t i = 0; sound && i < builtin.count; i++)
        sound = add_file(&loader, &builtin.files[i], false);
    for (size_t i = 0; sound && i < own.count; i++)
        sound = add_file(&loader, &own.files[i], true);
    for (size_t i = 0; sound && i < loader.count; i++) {
        sound = loader.tables[i].model || read_table(&loader, &loader.tables[i], 0);
        arena_free(&loader.scratch);
    }
    if (sound)
        fill_catalog(&loader, catalog);

    vocabulary_free(&loader.vocabulary);
    pool_close(&loader.pool);
    free(loader.tables);
    return sound;
}

static struct file_list list_builtin(struct arena *arena)
{
    size_t count = 0;
    while (builtin_files[count].path)
        count++;

    struct file *files = arena_new(arena, count, sizeof *files);
    for (size_t i = 0; i < count; i++)
        files[i] =
            (struct file){builtin_files[i].path, builtin_files[i].size, builtin_files[i].bytes};
    return (struct file_list){files, count};
}

static int is_table(const struct dirent *entry)
{
    const char *ending = strrchr(entry->d_name, '.');
    return entry->d_name[0] != '.' && ending &&
           (strcasecmp(ending, ".yaml") == 0 || strcasecmp(ending, ".yml") == 0);
}

static bool read_own_file(const char *directory, const char *name, struct arena *arena,
                          struct file *file, struct message *why)
{
    const size_t size = strlen(directory) + strlen(name) + sizeof "/";
    char *path = arena_new(arena, size, 1);

    snprintf(path, size, "%s%s%s", directory, directory[strlen(directory) - 1] == '/' ? "" : "/",
             name);
    return file_read(path, arena, file, why) || message_fail(why, "%s:1: %s", path, why->text);
}

static bool list_own(const char *directory, struct arena *arena, struct file_list *own,
                     struct message *why)
{
    struct dirent **entries;
    const int count = scandir(directory, &entries, is_table, alphasort);
    if (count < 0)
        return message_fail(why, "%s: %s", directory, strerror(errno));

    struct file *files = arena_new(arena, (size_t)count, sizeof *files);
    bool read = count <= OWN_TABLES_MAX ||
                message_fail(why, "%s: there are more than %d tables", directory, OWN_TABLES_MAX);
    for (int i = 0; i < count; i++) {
        read = read && read_own_file(directory, entries[i]->d_name, arena, &files[i], why);
        free(entries[i]);
    }
    free(entries);
    *own = (struct file_list){files, (size_t)count};
    return read;
}

bool tables_load(const char *directory, struct arena *arena, struct catalog *catalog,
                 struct message *why)
{
    struct arena files = {0};
    struct file_list own = {0};
    const bool loaded = (!directory || list_own(directory, &files, &own, why)) &&
                        tables_parse(list_builtin(&files), own, arena, catalog, why);

    arena_free(&files);
    return loaded;
}
