#include "bridge/tables/table_extend.h"

#include <string.h>

#include "codec/variant.h"

/* What a map is, which decides how its values are merged. */
enum level {
    LEVEL_WHOLE, /* not merged: the child's value replaces the parent's */
    LEVEL_MODEL,
    LEVEL_VARIANTS,
    LEVEL_VARIANT,
    LEVEL_COMMANDS,
    LEVEL_COMMAND,
    LEVEL_FIELDS,
    LEVEL_OPTION_SETS,
    LEVEL_FLAT,
};

struct merger {
    bool keeps_identify;
    const struct node *added; /* the parent's list */
    struct arena *arena;
    struct message *why;
};

/* The maps that stand in one place of the trees. All but the child may be NULL. */
struct layers {
    enum level level;
    const struct node *parent;
    const struct node *child;
    const struct node *plain; /* for a variant: its table, before any variant */
    bool keeps_nulls;         /* within `variants`, a null is a removal still to be made */
};

static bool is_among(const char *word, const char *const *words)
{
    while (*words && strcmp(*words, word) != 0)
        words++;
    return *words != NULL;
}

static bool has_any_key(const struct node *map, const char *const *keys)
{
    while (*keys && !node_find(map, *keys))
        keys++;
    return *keys != NULL;
}

static enum level level_below(enum level level, const char *key)
{
    switch (level) {
    case LEVEL_MODEL:
    case LEVEL_VARIANT:
        if (strcmp(key, "commands") == 0)
            return LEVEL_COMMANDS;
        if (strcmp(key, "option_sets") == 0)
            return LEVEL_OPTION_SETS;
        if (strcmp(key, "variants") == 0)
            return LEVEL_VARIANTS;
        return strcmp(key, "simulate") == 0 ? LEVEL_FLAT : LEVEL_WHOLE;
    case LEVEL_VARIANTS:
        return LEVEL_VARIANT;
    case LEVEL_COMMANDS:
        return LEVEL_COMMAND;
    case LEVEL_COMMAND:
        return strcmp(key, "fields") == 0 || strcmp(key, "also_reports") == 0 ? LEVEL_FIELDS
                                                                              : LEVEL_WHOLE;
    case LEVEL_FIELDS:
        return LEVEL_FLAT;
    default:
        return LEVEL_WHOLE;
    }
}

static bool is_inherited(const struct merger *merger, const struct layers *layers, const char *key)
{
    static const char *const own_keys[] = {"note", "series", "source", NULL};

    return layers->level != LEVEL_MODEL || layers->plain ||
           (!is_among(key, own_keys) && (merger->keeps_identify || strcmp(key, "identify") != 0));
}

/* Removing an entry that is not there is a typing mistake, which would leave the entry in. */
static bool check_removal(const struct merger *merger, const struct layers *layers,
                          const struct node *key)
{
    const char *what = layers->level == LEVEL_COMMANDS      ? "command to remove"
                       : layers->level == LEVEL_FIELDS      ? "field to remove"
                       : layers->level == LEVEL_OPTION_SETS ? "option set to remove"
                       : layers->level == LEVEL_VARIANTS    ? "variant to remove"
                                                            : NULL;
    if (!what)
        return true;
    if (!layers->parent)
        return node_fail(key, merger->why, "\"%.64s\" is empty", key->text);
    return node_fail_unknown(key, what, key->text, layers->parent, merger->why);
}

/* A child may be older than an entry that its parent has `added`, and have one of its own. */
static bool replaces_added(const struct merger *merger, enum level level,
                           const struct node_pair *own)
{
    static const char *const codes[] = {"get", "set", NULL};
    static const char *const places[] = {"byte", "bits", NULL};
    static const char *const kinds[] = {"fields", "type", "range", "options", "switch", NULL};

    if ((level != LEVEL_COMMANDS && level != LEVEL_FIELDS) || !has_any_key(own->value, kinds) ||
        !has_any_key(own->value, level == LEVEL_COMMANDS ? codes : places))
        return false;
    for (size_t i = 0; i < node_item_count(merger->added); i++)
        if (strcmp(node_item(merger->added, i)->text, own->key->text) == 0)
            return true;
    return false;
}

/* A copy of the map that has those of the pairs whose value is not NULL. */
static const struct node *make_map(const struct node *map, struct node_pair *pairs, size_t count,
                                   struct arena *arena)
{
    struct node *made = arena_new(arena, 1, sizeof *made);

    *made = *map;
    made->pairs = pairs;
    made->count = 0;
    for (size_t i = 0; i < count; i++)
        if (pairs[i].value)
            pairs[made->count++] = pairs[i];
    return made;
}

/* A copy of the map in which a key that it may have has another value, or goes for NULL. */
static const struct node *replace(const struct node *map, const char *key, const struct node *value,
                                  struct arena *arena)
{
    const struct node_pair *old = node_find(map, key);
    if (!old)
        return map;

    struct node_pair *pairs = arena_new(arena, map->count, sizeof *pairs);
    memcpy(pairs, map->pairs, map->count * sizeof *pairs);
    pairs[old - map->pairs].value = value;
    return make_map(map, pairs, map->count, arena);
}

static const struct node *join_lists(const struct node *a, const struct node *b,
                                     struct arena *arena)
{
    const size_t first = node_item_count(a);
    const size_t count = first + node_item_count(b);
    struct node_pair *pairs = arena_new(arena, count, sizeof *pairs);
    const struct node list = {.kind = NODE_LIST, .file = b->file, .line = b->line};

    for (size_t i = 0; i < count; i++)
        pairs[i].value = i < first ? node_item(a, i) : node_item(b, i - first);
    return make_map(&list, pairs, count, arena);
}

static const struct node *merge(const struct merger *merger, struct layers layers);

/* Lays one of the child's pairs over `pair`, which holds the parent's, or else no key. */
static bool merge_pair(const struct merger *merger, const struct layers *layers,
                       const struct node_pair *own, struct node_pair *pair)
{
    const struct node_pair old = *pair;
    const struct layers below = {
        .level = level_below(layers->level, own->key->text),
        .parent =
            !layers->keeps_nulls && replaces_added(merger, layers->level, own) ? NULL : old.value,
        .child = own->value,
        .plain = node_get(layers->plain, own->key->text),
        .keeps_nulls = layers->keeps_nulls || layers->level == LEVEL_VARIANTS,
    };

    /* What one variant has removed, a later one does not bring back. */
    if (!old.key && below.plain &&
        (layers->level == LEVEL_COMMANDS || layers->level == LEVEL_FIELDS))
        return true;

    *pair = *own;
    if (own->value->kind != NODE_NULL) {
        pair->value = merge(merger, below);
        return pair->value != NULL;
    }
    if (layers->keeps_nulls)
        return true;

    /* With nothing to remove, the null stays, so that a misspelt key is still noticed. */
    if (old.key)
        pair->value = NULL;
    return old.key || check_removal(merger, layers, own->key);
}

static const struct node *merge(const struct merger *merger, struct layers layers)
{
    const struct node *parent = layers.parent;
    const struct node *child = layers.child;

    if (layers.level == LEVEL_WHOLE || child->kind != NODE_MAP)
        return child;

    const bool has_parent = parent && parent->kind == NODE_MAP;
    size_t count = has_parent ? parent->count : 0;
    struct node_pair *pairs = arena_new(merger->arena, count + child->count, sizeof *pairs);

    /* An entry keeps its place in the parent's order. A NULL value marks one that goes. */
    for (size_t i = 0; i < count; i++)
        if (is_inherited(merger, &layers, parent->pairs[i].key->text))
            pairs[i] = parent->pairs[i];
    for (const struct node_pair *own = child->pairs; own < child->pairs + child->count; own++) {
        const struct node_pair *old = has_parent ? node_find(parent, own->key->text) : NULL;
        const size_t at = old ? (size_t)(old - parent->pairs) : count++;
        if (!merge_pair(merger, &layers, own, &pairs[at]))
            return NULL;
    }
    return make_map(child, pairs, count, merger->arena);
}

bool table_changes_bytes(const struct node *entry)
{
    static const char *const keys[] = {
        "get",      "report",    "set",    "ack",    "repeat",  "first_code", "withheld",  "type",
        "range",    "options",   "switch", "byte",   "bits",    "width",      "low_first", "scale",
        "offset",   "signed",    "step",   "grid",   "unknown", "unset",      "access",    "count",
        "set_byte", "also_byte", "skip",   "layout", "form",    "length",     NULL,
    };
    const struct node *fields = node_get(entry, "fields");

    if (!entry)
        return false;
    for (size_t i = 0; fields && i < fields->count; i++)
        if (table_changes_bytes(fields->pairs[i].value))
            return true;
    return entry->kind == NODE_NULL || has_any_key(entry, keys) ||
           (!fields && node_find(entry, "fields"));
}

/* The variant, less its say on those commands or option sets that the child has its own on. */
static const struct node *yield_to_child(const struct node *variant, const struct node *child,
                                         const char *section, bool is_named, struct arena *arena)
{
    const struct node *own = node_get(child, section);
    const struct node *entries = node_get(variant, section);

    for (size_t i = 0; entries && own && own->kind == NODE_MAP && i < own->count; i++) {
        const struct node *entry = own->pairs[i].value;
        const bool changes = strcmp(section, "commands") != 0 || table_changes_bytes(entry);
        if (entry->kind == NODE_NULL || (changes && !is_named))
            entries = replace(entries, own->pairs[i].key->text, NULL, arena);
    }
    return entries ? replace(variant, section, entries, arena) : variant;
}

/* A child has the last word on the bytes that it gives, except against a variant that it names. */
static const struct node *limit_variants(const struct node *parent, const struct node *child,
                                         struct arena *arena)
{
    const struct node *variants = node_get(parent, "variants");

    for (size_t i = 0; variants && i < variants->count; i++) {
        const char *name = variants->pairs[i].key->text;
        const bool is_named = node_find(node_get(child, "variants"), name) != NULL;
        const struct node *variant = variants->pairs[i].value;

        variant = yield_to_child(variant, child, "commands", is_named, arena);
        variant = yield_to_child(variant, child, "option_sets", is_named, arena);
        variants = replace(variants, name, variant, arena);
    }
    return variants ? replace(parent, "variants", variants, arena) : parent;
}

const struct node *table_extend(const struct node *parent, const struct node *child,
                                bool keeps_identify, struct arena *arena, struct message *why)
{
    const struct merger merger = {keeps_identify, node_get(parent, "added"), arena, why};
    const struct node *added = node_get(child, "added");

    if (!node_expect_texts(added, "added", why) ||
        !node_expect(node_get(child, "variants"), NODE_MAP, "variants", why))
        return NULL;
    if (added)
        child = replace(child, "added", join_lists(merger.added, added, arena), arena);
    return merge(&merger, (struct layers){.level = LEVEL_MODEL,
                                          .parent = limit_variants(parent, child, arena),
                                          .child = child});
}

const struct node *table_apply_variants(const struct node *root, uint32_t mask, struct arena *arena,
                                        struct message *why)
{
    static const char *const sections[] = {"commands", "option_sets", "simulate"};
    const struct merger merger = {.arena = arena, .why = why};
    const struct node *variants = node_get(root, "variants");
    struct layers layers = {.level = LEVEL_MODEL, .parent = root, .plain = root};

    for (size_t i = 0; layers.parent && variants && i < MIN(variants->count, VARIANTS_MAX); i++) {
        const struct node *variant = variants->pairs[i].value;
        if (!(mask >> i & 1U) || variant->kind != NODE_MAP)
            continue;

        struct node_pair *pairs = arena_new(arena, COUNT_OF(sections), sizeof *pairs);
        for (size_t j = 0; j < COUNT_OF(sections); j++)
            if (node_get(variant, sections[j]))
                pairs[j] = *node_find(variant, sections[j]);
        layers.child = make_map(variant, pairs, COUNT_OF(sections), arena);
        layers.parent = merge(&merger, layers);
    }
    return layers.parent;
}

/* A copy of the command without the field that has this very key; NULL if that was its only one. */
static const struct node *remove_field(const struct node *command, const struct node *key,
                                       struct arena *arena)
{
    const bool has_fields = node_get(command, "fields") != NULL;
    const char *section = has_fields ? "fields" : "also_reports";
    const struct node *fields = node_get(command, section);
    const struct node_pair *field = node_find(fields, key->text);

    if (!field || field->key != key)
        return command;
    if (has_fields && fields->count == 1)
        return NULL;
    return replace(command, section, replace(fields, key->text, NULL, arena), arena);
}

const struct node *table_remove_entry(const struct node *root, const struct node *key,
                                      struct arena *arena)
{
    const struct node *commands = node_get(root, "commands");
    struct node_pair *pairs = arena_new(arena, commands->count, sizeof *pairs);

    for (size_t i = 0; i < commands->count; i++) {
        pairs[i].key = commands->pairs[i].key;
        if (pairs[i].key != key)
            pairs[i].value = remove_field(commands->pairs[i].value, key, arena);
    }
    return replace(root, "commands", make_map(commands, pairs, commands->count, arena), arena);
}
