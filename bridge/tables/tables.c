#include "bridge/tables/tables.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "bridge/tables/builtin.h"
#include "bridge/tables/loader.h"
#include "bridge/tables/vocabulary.h"

enum { MODEL_NAME_MAX = 64, OWN_TABLES_MAX = 1000 };

/* The file's name, less its ending, in small letters. */
static const char *name_model(struct loader *loader, const char *path)
{
    const char *slash = strrchr(path, '/');
    char *name = arena_copy_text(loader->arena, slash ? slash + 1 : path);
    char *dot = strrchr(name, '.');

    if (dot)
        *dot = '\0';
    for (char *at = name; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    return name;
}

static struct file copy_file(const struct file *file, struct arena *arena)
{
    uint8_t *bytes = arena_new(arena, file->size + 1, 1);

    if (file->size > 0)
        memcpy(bytes, file->bytes, file->size);
    return (struct file){arena_copy_text(arena, file->path), file->size, bytes};
}

static bool add_file(struct loader *loader, const struct file *file, bool is_own,
                     struct message *why)
{
    const struct file kept = is_own ? copy_file(file, loader->arena) : *file;
    const char *name = name_model(loader, file->path);
    const size_t length = strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789.-_");

    if (strcmp(name, VOCABULARY_NAME) == 0) {
        loader->vocabularies[loader->vocabulary_count++] = kept;
        return true;
    }
    if (length == 0 || length > MODEL_NAME_MAX || name[length] != '\0' || strcmp(name, "auto") == 0)
        return message_fail(why,
                            "%s:1: the file's name is the model's, which must be 1 to %d letters, "
                            "digits, ., - and _, and not \"auto\"",
                            file->path, MODEL_NAME_MAX);

    const struct table_file *twin = loader_find(loader, name, is_own);
    if (twin)
        return message_fail(why, "%s:1: %s is a table for %s too", file->path, twin->file.path,
                            name);

    struct table_file *builtin = loader_find(loader, name, false);
    struct table_file *table = &loader->tables[loader->count++];
    *table = (struct table_file){.file = kept, .name = name, .is_own = is_own};
    if (builtin)
        builtin->replacement = table;
    return true;
}

static int compare_models(const void *a, const void *b)
{
    return strcmp((*(const struct model *const *)a)->name, (*(const struct model *const *)b)->name);
}

static void fill_catalog(const struct loader *loader, struct catalog *catalog)
{
    const struct model **models = arena_new(loader->arena, loader->count, sizeof(void *));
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
    struct loader *loader = arena_new(arena, 1, sizeof *loader);

    loader->arena = arena;
    loader->tables = arena_new(arena, builtin.count + own.count, sizeof *loader->tables);
    loader->vocabularies = arena_new(arena, builtin.count + own.count, sizeof(struct file));
    for (size_t i = 0; i < builtin.count; i++)
        if (!add_file(loader, &builtin.files[i], false, why))
            return false;
    for (size_t i = 0; i < own.count; i++)
        if (!add_file(loader, &own.files[i], true, why))
            return false;
    if (!loader_build_all(loader, why))
        return false;
    fill_catalog(loader, catalog);
    return true;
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
