/* Sets and gets. Each one ends in exactly one call of its callback, which may come at once. */
#ifndef BRIDGE_CORE_OUTCOME_H
#define BRIDGE_CORE_OUTCOME_H

#include "bridge/core/display.h"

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
    const char *error;          /* NULL for `ok` and `sent` */
    const char *warning;        /* a consequence that the sender should know, or NULL */
    const char *reply;          /* to `raw`: the answer's code and data in hex, or NULL */
    struct assignments values;  /* what was asked, in the form it is published; or what was read */
    struct assignments assumed; /* unreadable fields that had to be sent along */
    const struct member_status *members; /* for a group */
    size_t member_count;
};

struct callback {
    void (*done)(void *context, const struct outcome *outcome);
    void *context;
};

const char *status_name(enum status status);
bool status_is_success(enum status status);

/* Checks the assignments whole, then applies them in order, with power on first and off last. */
void display_set(struct display *display, struct assignments assignments, struct callback callback);

/* Reads one setting now, or with NULL all of them, and raises EVENT_VALUE for each. */
void display_get(struct display *display, const char *name, struct callback callback);

/* The value as an outcome carries it. Its text goes in the arena. */
struct assignment assignment_of(const struct setting *setting, struct value value,
                                struct arena *arena);

#endif
