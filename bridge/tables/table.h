/*
 * The steps that turn one table's tree into a model. Only this folder uses it.
 *
 *   table_extend    lays a table over the one that it extends, or a variant over its table
 *   table_build     writes out the repeats as drafts, then has each of these fill in its part:
 *     table_read_command, table_read_setting, table_read_options
 *     table_check_layout   the bytes of one command, and the codes of all
 *     table_link           whatever names another setting
 *     table_read_variants  when each variant applies
 *
 * Each fails with "FILE:LINE: cause" in the table's `why`.
 */
#ifndef BRIDGE_TABLES_TABLE_H
#define BRIDGE_TABLES_TABLE_H

#include "base/pool.h"
#include "bridge/tables/vocabulary.h"

enum {
    TABLE_COMMANDS_MAX = 1000,
    TABLE_SETTINGS_MAX = 4000,
    TABLE_OPTIONS_MAX = 256, /* of one setting */
    TABLE_CODE_SIZE_MAX = 4,
};

/* Where a command or a setting comes from, and which of its repeats it is. */
struct draft {
    const struct node *key;
    const struct node *map;
    int32_t index;  /* what N stands for in names, or NO_INDEX */
    uint8_t nibble; /* of a repeated command: what N stands for in bytes */
    uint8_t place;  /* of a counted field: how many come before it */
};

struct table {
    const char *const *lineage; /* its path, then its ancestors'; ends with NULL */
    size_t own_count;           /* how many of those are an owner's */
    const struct node *root;
    bool is_varied; /* variants have been laid over the root */
    const struct vocabulary *vocabulary;
    struct pool *pool;     /* for what the model keeps */
    struct arena *scratch; /* for all else */
    struct message *why;

    struct model *model;
    struct command *commands; /* the model's, while they may still change */
    struct setting *settings;
    struct draft *command_drafts; /* indexed like them */
    struct draft *setting_drafts;
    struct index settings_by_name;
    struct index options_by_node; /* those that have been read, while the model is being built */
    const struct node *gives_way; /* after a failure: the key of an `added` entry that clashed */
};

struct range {
    int32_t low;
    int32_t high;
};

/* Bytes as one number, the first one highest. */
struct code {
    uint32_t bits;
    uint8_t size; /* 0 if there is none */
};

/* How many tables up the node was written: 0 for this one's own. */
size_t table_distance(const struct table *table, const struct node *node);

/* Whether what the node says gives way if the setting or option that it names is gone. */
bool table_is_inherited(const struct table *table, const struct node *node);

/* Whether a table further up has the command or field of this key, and lists it as `added`. */
bool table_is_added(const struct table *table, const struct node *key);

/*
 * For two commands or fields that cannot both stay, given by their keys. If one was `added` by a
 * table further up than the other's, the build may be tried again without it.
 */
void table_note_clash(struct table *table, const struct node *a, const struct node *b);

/* The same for one that has proved unsound, which a child may have caused. Returns false. */
bool table_note_failure(struct table *table, const struct node *key);

/* The setting that a node names. NULL on failure. */
const struct setting *table_resolve(const struct table *table, const struct node *name,
                                    int32_t index);
bool table_fail_unknown(const struct table *table, const struct node *at, const char *name);

/* Outside its own repeat, a name with N stands for all of them. */
bool table_is_named(const struct table *table, const struct setting *setting, const char *name);

/* Reads SETTING: PATTERN, and a map of just one such pair. */
bool table_read_condition(struct table *table, const struct node_pair *pair, int32_t index,
                          struct condition *condition);
bool table_read_one_condition(struct table *table, const struct node *map, const char *key,
                              int32_t index, struct condition *condition);
bool table_expect_one_pair(const struct node *map, const char *key, const char *value,
                           struct message *why);

#endif
