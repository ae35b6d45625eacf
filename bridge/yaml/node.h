/*
 * A YAML document as a tree, and the checks that turn its nodes into values.
 *
 * Every function that fails sets `why` to "FILE:LINE: cause". None quotes a value of its own
 * accord, because a misplaced password can turn up as any of them.
 */
#ifndef BRIDGE_YAML_NODE_H
#define BRIDGE_YAML_NODE_H

#include "base/text.h"
#include "codec/frame.h"

enum node_kind {
    NODE_NULL, /* nothing, `~` or `null` */
    NODE_TEXT, /* any other scalar: its reader knows what type it should have */
    NODE_LIST,
    NODE_MAP,
};

struct node_pair {
    const struct node *key; /* a text, unique in its map; NULL in a list */
    const struct node *value;
};

/* Immutable. An alias is the very node that it names. */
struct node {
    enum node_kind kind;
    uint32_t line; /* 0 if `file` names an environment variable */
    const char *file;
    union {
        const char *text;              /* a text, or how a null was spelled */
        const struct node_pair *pairs; /* a list or a map, in the file's order */
    };
    uint32_t count; /* of pairs; 0 for a scalar */
    bool quoted;
};

/* Both return false. The second puts the place in front of a cause that `why` already holds. */
PRINTF_LIKE(3, 4)
bool node_fail(const struct node *at, struct message *why, const char *format, ...);
bool node_blame(const struct node *at, struct message *why);

/* Fails for a name that should have been a key of `known`, which may be NULL. */
bool node_fail_unknown(const struct node *at, const char *what, const char *name,
                       const struct node *known, struct message *why);

/* In these two, `map` may be NULL or of another kind, and then has no keys. */
const struct node_pair *node_find(const struct node *map, const char *key);
const struct node *node_get(const struct node *map, const char *key); /* NULL for a null too */

/* Where a mistake about the key is best shown: at the key, or else at the map. */
const struct node *node_place(const struct node *map, const char *key);

/* A text stands for the list of just that text. NULL stands for the empty list. */
size_t node_item_count(const struct node *list);
const struct node *node_item(const struct node *list, size_t at);

/* Whether a key can be repeated in a message: it is one word, and not a stray piece of a value. */
bool node_key_is_quotable(const struct node_pair *pair);

/* Fails unless the node is NULL or of that kind. A text must be one line, and not empty. */
bool node_expect(const struct node *node, enum node_kind kind, const char *what,
                 struct message *why);

/* Fails unless the node is NULL, a text or a list of texts. */
bool node_expect_texts(const struct node *node, const char *what, struct message *why);

/* Fails unless the node is NULL or a map of known keys. Give NODE_KEYS() lists ending in NULL. */
bool node_expect_keys(const struct node *map, const char *what, const char *const *const *keys,
                      struct message *why);

/* What to say of an unknown key that is one of `words`: the key that is meant, or else advice. */
struct key_hint {
    const char *words; /* as for text_is_among(); NULL ends a list */
    const char *key;
    const char *advice;
};

bool node_expect_hinted_keys(const struct node *map, const char *what,
                             const char *const *const *keys, const struct key_hint *hints,
                             struct message *why);

#define NODE_KEYS(...) ((const char *const *const[]){__VA_ARGS__, NULL})

/* Each of these reads the value of one key, and leaves its result alone if there is none. */
bool node_read_text(const struct node *map, const char *key, const char **text,
                    struct message *why);
bool node_read_flag(const struct node *map, const char *key, bool *flag, struct message *why);
bool node_read_integer(const struct node *map, const char *key, int32_t minimum, int32_t maximum,
                       int32_t *number, struct message *why);

/* Gives the position among `words`, which end with NULL. */
bool node_read_word(const struct node *map, const char *key, const char *const *words,
                    int32_t *position, struct message *why);

bool node_to_framing(const struct node *node, enum framing *framing, struct message *why);

/* Checks the `format` key that each kind of file may have. */
bool node_check_format(const struct node *root, struct message *why);

#endif
