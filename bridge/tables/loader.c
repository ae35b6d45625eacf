#include "bridge/tables/loader.h"

#include <string.h>
#include <strings.h>

#include "bridge/tables/builtin.h"
#include "bridge/tables/table_extend.h"
#include "bridge/tables/table_model.h"
#include "bridge/tables/table_variants.h"
#include "bridge/yaml/document.h"

enum { ANCESTORS_MAX = 16 };

struct varied_model {
    uint32_t applied;
    uint32_t undecided;
    const struct model *model;
    struct varied_model *next;
};

/* What lives only while models are being built. */
struct workshop {
    struct loader *loader;
    struct vocabulary vocabulary;
    struct pool pool;
    struct arena scratch; /* for one table */
    struct arena parents; /* the trees that several may need */
    struct message *why;
};

struct table_file *loader_find(const struct loader *loader, const char *name, bool is_own)
{
    for (size_t i = 0; i < loader->count; i++)
        if (loader->tables[i].is_own == is_own && strcasecmp(loader->tables[i].name, name) == 0)
            return &loader->tables[i];
    return NULL;
}

static bool open_workshop(struct workshop *shop, struct loader *loader, struct message *why)
{
    *shop = (struct workshop){.loader = loader, .pool.arena = loader->arena, .why = why};
    for (size_t i = 0; i < loader->vocabulary_count; i++)
        if (!vocabulary_read(&shop->vocabulary, &loader->vocabularies[i], why))
            return false;
    return true;
}

static void close_workshop(struct workshop *shop)
{
    vocabulary_free(&shop->vocabulary);
    pool_close(&shop->pool);
    arena_free(&shop->scratch);
    arena_free(&shop->parents);
    for (size_t i = 0; i < shop->loader->count; i++)
        shop->loader->tables[i].tree = NULL;
    builtin_files_rest();
}

/* A built-in table extends only built-in ones, so that no file of a user's can break it. */
static bool find_parent(const struct loader *loader, struct table_file *table,
                        const struct node *name, struct message *why)
{
    if (!node_expect(name, NODE_TEXT, "extends", why))
        return false;

    table->parent = table->is_own ? loader_find(loader, name->text, true) : NULL;
    if (!table->parent || table->parent == table) {
        struct table_file *builtin = loader_find(loader, name->text, false);
        table->parent = builtin ? builtin : table->parent;
    }
    if (table->parent)
        return !table->parent->is_open || node_fail(name, why, "%s extends itself, by way of %s",
                                                    table->name, table->parent->name);

    struct suggestion suggestion = {.word = name->text};
    for (size_t i = 0; i < loader->count; i++)
        suggestion_offer(&suggestion, loader->tables[i].name);
    node_fail(name, why, "unknown model \"%.64s\" to extend", name->text);
    suggestion_add_to(&suggestion, why);
    return false;
}

static size_t count_lineage(const struct table_file *file)
{
    return file ? 1 + count_lineage(file->parent) : 0;
}

static const char *const *list_lineage(const struct table_file *file, struct arena *arena)
{
    const char **paths = arena_new(arena, count_lineage(file) + 1, sizeof *paths);

    for (size_t i = 0; file; file = file->parent)
        paths[i++] = file->file.path;
    return paths;
}

static size_t count_own(const struct table_file *file)
{
    return file && file->is_own ? 1 + count_own(file->parent) : 0;
}

/* Builds `table->model` in the pool, with the variants of `applied`. */
static bool build(struct workshop *shop, const struct table_file *file, const struct node *root,
                  uint32_t applied, struct pool *pool, struct table *table)
{
    struct model *model = arena_new(pool->arena, 1, sizeof *model);

    *model = (struct model){
        .name = file->name,
        .parent = file->parent ? file->parent->model : NULL,
        .base = file->model ? file->model : model,
        .is_builtin = !file->is_own,
        .has_builtin_name = loader_find(shop->loader, file->name, false) != NULL,
        .applied = applied,
    };
    *table = (struct table){
        .lineage = list_lineage(file, &shop->scratch),
        .own_count = count_own(file),
        .root = table_apply_variants(root, applied, &shop->scratch, shop->why),
        .is_varied = applied != 0,
        .vocabulary = &shop->vocabulary,
        .pool = pool,
        .scratch = &shop->scratch,
        .why = shop->why,
        .model = model,
    };
    return table->root && table_build(table);
}

/* Whether the table can be built with these variants. It keeps nothing. */
static bool takes_variants(struct workshop *shop, const struct table_file *file,
                           const struct node *root, uint32_t applied)
{
    struct arena arena = {0};
    struct pool pool = {.arena = &arena};
    struct table table;
    const bool built = build(shop, file, root, applied, &pool, &table);

    pool_close(&pool);
    arena_free(&arena);
    return built;
}

/* Only those that a user wrote: the tests check the built-in ones, which spares every start. */
static bool check_own_variants(struct workshop *shop, const struct table_file *file,
                               const struct node *root)
{
    const struct node *variants = node_get(root, "variants");

    for (size_t i = 0; file->is_own && i < file->model->variant_count; i++)
        if (variants->pairs[i].key->file == file->file.path &&
            !takes_variants(shop, file, root, file->model->applied | UINT32_C(1) << i))
            return false;
    return true;
}

static bool build_plain(struct workshop *shop, struct table_file *file, const struct node *root)
{
    const char *path = file->file.path;
    struct table table;

    if (build(shop, file, root, table_constant_variants(root), &shop->pool, &table) &&
        table_read_variants(&table)) {
        table_mark_varied(&table);
        file->model = table.model;
        file->model->builder = &file->builder;
        if (check_own_variants(shop, file, root))
            return true;
    }

    /* The parent was sound, so the child is to blame, wherever the mistake came to light. */
    if (strncmp(shop->why->text, path, strlen(path)) != 0) {
        const struct message inherited = *shop->why;
        node_fail(node_place(root, "extends"), shop->why, "this table breaks what it extends: %s",
                  inherited.text);
    }
    return false;
}

/* Gives the table's tree laid over its ancestors', and builds each model that is not built yet. */
static const struct node *read_table(struct workshop *shop, struct table_file *file, size_t depth)
{
    if (file->tree && depth + count_lineage(file->parent) <= ANCESTORS_MAX)
        return file->tree;

    struct arena *arena = depth > 0 ? &shop->parents : &shop->scratch;
    const struct node *root = document_parse(&file->file, arena, shop->why);
    const struct node *extends = node_get(root, "extends");
    const struct node *inherited = NULL;

    if (!root || !node_expect(root, NODE_MAP, "a table", shop->why) ||
        !node_check_format(root, shop->why))
        return NULL;
    if (extends && depth == ANCESTORS_MAX) {
        node_fail(extends, shop->why, "tables extend each other more than %d deep", ANCESTORS_MAX);
        return NULL;
    }
    if (extends) {
        file->is_open = true;
        if (find_parent(shop->loader, file, extends, shop->why))
            inherited = read_table(shop, file->parent, depth + 1);
        file->is_open = false;
        if (!inherited)
            return NULL;
    }

    const bool replaces_parent = file->parent && file->parent->replacement == file;
    root = table_extend(inherited, root, replaces_parent, arena, shop->why);
    file->tree = depth > 0 ? root : NULL;
    return root && (file->model || build_plain(shop, file, root)) ? root : NULL;
}

/* These must go out whatever the variant: they switch the display on, and tell which it is. */
static bool is_indispensable(const struct model *model, const struct command *command)
{
    for (size_t i = 0; i < model->decider_count; i++)
        if (strcmp(model->deciders[i]->command->name, command->name) == 0)
            return true;
    return command == model->power->command;
}

static void withhold(struct table *table, uint32_t variants, bool undecided, const char *reason)
{
    for (size_t i = 0; i < table->model->command_count; i++) {
        struct command *command = &table->commands[i];
        if (!(command->variants & variants) || is_indispensable(table->model, command))
            continue;
        if (undecided && command->withheld)
            continue;
        command->undecided = undecided;
        command->withheld = pool_text(table->pool, reason);
    }
}

static void withhold_undecided(struct table *table, uint32_t undecided)
{
    for (size_t i = 0; i < table->model->variant_count; i++) {
        const char *name = table->model->variants[i].name;
        struct message reason = {0};

        message_add(&reason,
                    "its bytes depend on the variant %s, and the display has not yet said whether "
                    "that is its own. Switch it on, or configure variants: {%s: true} or false",
                    name, name);
        withhold(table, undecided & UINT32_C(1) << i, true, reason.text);
    }
}

/* The most of `wanted` that the table can take, the earlier variants first. `reason` is for the
 * rest. */
static uint32_t find_fitting(struct workshop *shop, const struct table_file *file,
                             const struct node *root, uint32_t wanted, struct message *reason)
{
    uint32_t fitting = file->model->applied;

    if (takes_variants(shop, file, root, wanted))
        return wanted;
    message_fail(reason, "this display's variant does not fit the table: %.900s", shop->why->text);
    if (takes_variants(shop, file, root, fitting & wanted))
        fitting &= wanted;
    for (uint32_t bit = 1; bit != 0; bit <<= 1)
        if ((wanted & ~fitting & bit) && takes_variants(shop, file, root, fitting | bit))
            fitting |= bit;
    return fitting;
}

static void share_with_base(struct model *model)
{
    const struct model *base = model->base;

    model->parent = base->parent;
    model->identity_rules = base->identity_rules;
    model->identity_rule_count = base->identity_rule_count;
    model->variants = base->variants;
    model->variant_count = base->variant_count;
    model->deciders = base->deciders;
    model->decider_count = base->decider_count;
    model->builder = base->builder;
}

/* Nothing here can fail: the files have been read before, and find_fitting() tries the build. */
static const struct model *build_varied(struct table_file *file, uint32_t wanted,
                                        uint32_t undecided)
{
    struct message why = {0};
    struct message reason = {0};
    struct workshop shop;
    struct table table;

    open_workshop(&shop, file->loader, &why);
    const struct node *root = read_table(&shop, file, 0);
    const uint32_t applied = find_fitting(&shop, file, root, wanted, &reason);

    build(&shop, file, root, applied, &shop.pool, &table);
    share_with_base(table.model);
    table.model->misfits = applied ^ wanted;
    table_mark_varied(&table);
    withhold_undecided(&table, undecided);
    withhold(&table, table.model->misfits, false, reason.text);
    close_workshop(&shop);
    return table.model;
}

static const struct model *find_or_build(struct variant_builder *builder, uint32_t applied,
                                         uint32_t undecided)
{
    struct table_file *file = CONTAINER_OF(builder, struct table_file, builder);
    struct varied_model *varied = file->varied;

    if (applied == file->model->applied && undecided == 0)
        return file->model;
    while (varied && (varied->applied != applied || varied->undecided != undecided))
        varied = varied->next;
    if (!varied) {
        varied = arena_new(file->loader->arena, 1, sizeof *varied);
        *varied = (struct varied_model){applied, undecided, build_varied(file, applied, undecided),
                                        file->varied};
        file->varied = varied;
    }
    return varied->model;
}

bool loader_build_all(struct loader *loader, struct message *why)
{
    struct workshop shop;
    bool sound = open_workshop(&shop, loader, why);

    for (size_t i = 0; sound && i < loader->count; i++) {
        struct table_file *file = &loader->tables[i];

        file->loader = loader;
        file->builder.build = find_or_build;
        sound = file->model || read_table(&shop, file, 0);
        arena_free(&shop.scratch);
    }
    close_workshop(&shop);
    return sound;
}
