/* `extends`: one tree laid over another. The result shares the nodes of both. */
#include "bridge/tables/table.h"

#include <string.h>

/* What a map is, which decides how its values are merged. */
enum level {
    LEVEL_WHOLE, /* not merged: the child's value replaces the parent's */
    LEVEL_MODEL,
    LEVEL_COMMANDS,
    LEVEL_COMMAND,
    LEVEL_FIELDS,
    LEVEL_OPTION_SETS,
    LEVEL_FLAT,
};

struct merger {
    bool keeps_identify;
    struct arena *arena;
    struct message *why;
};

static enum level level_below(enum level level, const char *key)
{
    switch (level) {
    case LEVEL_MODEL:
        if (strcmp(key, "commands") == 0)
            return LEVEL_COMMANDS;
        if (strcmp(key, "option_sets") == 0)
            return LEVEL_OPTION_SETS;
        return strcmp(key, "simulate") == 0 ? LEVEL_FLAT : LEVEL_WHOLE;
    case LEVEL_COMMANDS:
        return LEVEL_COMMAND;
    case LEVEL_COMMAND:
        return strcmp(key, "fields") == 0 ? LEVEL_FIELDS : LEVEL_WHOLE;
    case LEVEL_FIELDS:
        return LEVEL_FLAT;
    default:
        return LEVEL_WHOLE;
    }
}

static bool is_inherited(const struct merger *merger, enum level level, const char *key)
{
    return level != LEVEL_MODEL ||
           (strcmp(key, "note") != 0 && (merger->keeps_identify || strcmp(key, "identify") != 0));
}

/* Removing an entry that is not there is a typing mistake, which would leave the entry in. */
static bool check_removal(const struct merger *merger, enum level level, const struct node *parent,
                          const struct node *key)
{
    const char *what = level == LEVEL_COMMANDS      ? "command to remove"
                       : level == LEVEL_FIELDS      ? "field to remove"
                       : level == LEVEL_OPTION_SETS ? "option set to remove"
                                                    : NULL;
    if (!what)
        return true;
    if (!parent)
        return node_fail(key, merger->why, "\"%.64s\" is empty", key->text);
    return node_fail_unknown(key, what, key->text, parent, merger->why);
}

static const struct node *merge(const struct merger *merger, enum level level,
                                const struct node *parent, const struct node *child);

/* Lays one of the child's pairs over `pair`, which holds the parent's, or else no key. */
static bool merge_pair(const struct merger *merger, enum level level, const struct node *parent,
                       const struct node_pair *own, struct node_pair *pair)
{
    const struct node_pair old = *pair;

    *pair = *own;
    if (own->value->kind != NODE_NULL) {
        pair->value = merge(merger, level_below(level, own->key->text), old.value, own->value);
        return pair->value != NULL;
    }

    /* With nothing to remove, the null stays, so that a misspelt key is still noticed. */
    if (old.key)
        pair->value = NULL;
    return old.key || check_removal(merger, level, parent, own->key);
}

static const struct node *merge(const struct merger *merger, enum level level,
                                const struct node *parent, const struct node *child)
{
    if (level == LEVEL_WHOLE || child->kind != NODE_MAP)
        return child;

    const bool has_parent = parent && parent->kind == NODE_MAP;
    size_t count = has_parent ? parent->count : 0;
    struct node_pair *pairs = arena_new(merger->arena, count + child->count, sizeof *pairs);

    /* An entry keeps its place in the parent's order. A NULL value marks one that goes. */
    for (size_t i = 0; i < count; i++)
        if (is_inherited(merger, level, parent->pairs[i].key->text))
            pairs[i] = parent->pairs[i];
    for (const struct node_pair *own = child->pairs; own < child->pairs + child->count; own++) {
        const struct node_pair *old = has_parent ? node_find(parent, own->key->text) : NULL;
        const size_t at = old ? (size_t)(old - parent->pairs) : count++;
        if (!merge_pair(merger, level, parent, own, &pairs[at]))
            return NULL;
    }

    struct node *merged = arena_new(merger->arena, 1, sizeof *merged);
    *merged = *child;
    merged->pairs = pairs;
    merged->count = 0;
    for (size_t i = 0; i < count; i++)
        if (pairs[i].value)
            pairs[merged->count++] = pairs[i];
    return merged;
}

const struct node *table_extend(const struct node *parent, const struct node *child,
                                bool keeps_identify, struct arena *arena, struct message *why)
{
    return merge(&(struct merger){keeps_identify, arena, why}, LEVEL_MODEL, parent, child);
}
