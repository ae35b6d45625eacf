/*
 * The steps that turn one table's tree into a model. Only the table_*.c files and tables.c use it.
 *
 *   table_extend    lays a table over the one that it extends
 *   table_build     writes out the repeats as drafts, then has each of these fill in its part:
 *     table_read_command, table_read_setting, table_read_options
 *     table_check_layout   the bytes of one command, and the codes of all
 *     table_link           whatever names another setting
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
    const char *path; /* a node from any other file is inherited */
    const struct node *root;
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

/* `parent` is the result of this function for the parent, or NULL. Gives NULL on failure. */
const struct node *table_extend(const struct node *parent, const struct node *child,
                                bool keeps_identify, struct arena *arena, struct message *why);

/* Set all members down to `model`, and the model's name. */
bool table_build(struct table *table);

extern const char *const table_command_keys[];
extern const char *const table_setting_keys[];
extern const char *const table_remark_keys[];

bool table_read_command(struct table *table, struct command *command);
bool table_read_setting(struct table *table, struct setting *setting);

/* Each sets the setting's options and its widths. */
bool table_read_options(struct table *table, const struct node *options, struct setting *setting);
bool table_read_switch(struct table *table, const struct node *codes, struct setting *setting);

bool table_check_layout(const struct table *table, const struct command *command);
bool table_link(struct table *table);

/* The notation. Those that read a key leave their result alone if there is none. */
bool table_read_range(const struct node *map, const char *key, struct range bounds,
                      struct range *range, struct message *why);
bool table_read_stencil(const struct draft *draft, const char *key, struct stencil *stencil,
                        struct message *why);
bool table_read_code(const struct node *node, const char *what, struct code *code,
                     struct message *why);
bool table_read_remarks(struct table *table, const struct node *map, const char **note,
                        enum source *source);

/* The text with each lone N replaced by the index, unless that is NO_INDEX. It lives in `room`. */
const char *table_fill_in(const char *text, int32_t index, struct message *room);

#endif
