/* `extends`: one tree laid over another. The result shares the nodes of both. */
#include "bridge/config/table.h"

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
                                const struct node *parent, const struct node *child)
{
    if (level == LEVEL_WHOLE || child->kind != NODE_MAP)
        return child;

    const size_t inherited = parent && parent->kind == NODE_MAP ? parent->count : 0;
    struct node_pair *pairs = arena_new(merger->arena, inherited + child->count, sizeof *pairs);
    struct node *merged = arena_new(merger->arena, 1, sizeof *merged);
    size_t count = inherited;

    /* An entry keeps its place in the parent's order. A NULL value marks one that goes. */
    for (size_t i = 0; i < inherited; i++)
        if (is_inherited(merger, level, parent->pairs[i].key->text))
            pairs[i] = parent->pairs[i];
    for (const struct node_pair *own = child->pairs; own < child->pairs + child->count; own++) {
        const struct node_pair *old = node_find(parent, own->key->text);
        struct node_pair *pair = &pairs[old ? (size_t)(old - parent->pairs) : count++];
        *pair = (struct node_pair){.key = own->key};
        if (own->value->kind == NODE_NULL) {
            if (!old && !check_removal(merger, level, parent, own->key))
                return NULL;
            /* With nothing to remove, it stays, so that a misspelt key is still noticed. */
            pair->value = old ? NULL : own->value;
            continue;
        }
        pair->value =
            merge(merger, level_below(level, own->key->text), old ? old->value : NULL, own->value);
        if (!pair->value)
            return NULL;
    }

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
