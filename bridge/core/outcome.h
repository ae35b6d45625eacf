/* What a set or a get asks for, and how it ended. */
#ifndef BRIDGE_CORE_OUTCOME_H
#define BRIDGE_CORE_OUTCOME_H

#include "base/list.h"
#include "codec/frame.h"
#include "codec/value.h"

enum { REQUESTS_MAX = 64 }; /* sets waiting for one display, and gets likewise */

/* docs/topics.md says what each means. */
enum status {
    STATUS_OK,
    STATUS_SENT,
    STATUS_INVALID,
    STATUS_REJECTED,
    STATUS_TIMEOUT,
    STATUS_OFFLINE,
    STATUS_SUPERSEDED,
    STATUS_BUSY,
    STATUS_PARTIAL,
    STATUS_DEFERRED, /* only for a profile */
    STATUS_SKIPPED,  /* only for a member of a group, which lacks all that was asked */
};

/* A setting and a value, as text. */
struct assignment {
    const char *name;
    const char *text; /* NULL for unknown, which only a get gives */
    bool numeric;     /* JSON carries it as a number */
};

struct assignments {
    const struct assignment *items;
    size_t count;
};

struct member_status {
    const char *name;
    enum status status;
};

/* Valid only during the callback. */
struct outcome {
    enum status status;
    const char *failed;         /* the setting at fault, or NULL */
    const char *error;          /* NULL for `ok`, `sent` and `deferred` */
    const char *warning;        /* a consequence that the sender should know, or NULL */
    const char *reply;          /* to `raw`: the answer's code and data in hex, or NULL */
    const struct frame *frame;  /* to display_get_raw(): the reply, or NULL */
    struct assignments values;  /* what was asked, in the form it is published; or what was read */
    struct assignments assumed; /* unreadable fields that had to be sent along */
    struct assignments skipped; /* by a lenient set to a display; each text is the reason */
    const struct member_status *members;       /* for a group */
    const struct assignments *members_skipped; /* the `skipped` of each of them, or NULL */
    size_t member_count;
};

struct callback {
    void (*done)(void *context, const struct outcome *outcome);
    void *context;
};

/* An outcome that waits for the state before it to be published. Its texts are in its arena. */
struct result {
    struct list node;
    struct callback callback;
    struct outcome outcome;
    struct arena arena;
};

const char *status_name(enum status status);
bool status_is_success(enum status status);

/* Adds a result to the list, for the caller to fill in further. Either text may be NULL. */
struct result *results_add(struct list *results, struct callback callback, enum status status,
                           const char *failed, const char *error);

/* Makes each one's call, and empties the list. */
void results_deliver(struct list *results);

/* Checks what can be checked without a model: there is something to set, and nothing twice. */
bool assignments_check(struct assignments assignments, struct message *why);

/* Ignores letter case. NULL if none has that name. */
const struct assignment *assignments_find(struct assignments assignments, const char *name);

#define KEY_STRICT "strict"

/* Takes KEY_STRICT out of a message that has it. The list of the rest goes in the arena. */
bool assignments_take_strict(struct assignments *assignments, struct arena *arena, bool *is_lenient,
                             struct message *why);

/* These give the same texts, in the arena. */
struct assignment *assignments_copy(struct assignments assignments, struct arena *arena);
struct assignment assignment_copy(struct assignment assignment, struct arena *arena);

/* The value as an outcome carries it. Its text goes in the arena. */
struct assignment assignment_of(const struct setting *setting, struct value value,
                                struct arena *arena);

#endif
