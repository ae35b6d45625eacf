/* One set or get of a group while its members work on it: gathers their results into one. */
#ifndef BRIDGE_CORE_GROUP_FANOUT_H
#define BRIDGE_CORE_GROUP_FANOUT_H

#include "bridge/core/display.h"

struct fanout {
    struct list node; /* among its group's sets that are under way, if it is one */
    struct callback callback;
    struct arena arena; /* all that the outcome points to, and anything else of the same lifetime */
    struct outcome outcome;
    struct member_status *statuses;
    struct assignments *skipped; /* by member */
    enum status error_status;    /* of the member whose error the outcome has */
    struct assignment *values;   /* of a set, as its result shows them */
    bool has_final_values;
    size_t pending;
    struct broadcast broadcast;
};

/* Every member counts as `invalid` until it has a result. */
struct fanout *fanout_new(struct display *const *members, size_t count, struct callback callback);

/* For a request that goes to no member. `failed` may be NULL. */
void fanout_fail(struct fanout *fanout, const char *failed, const char *error);

/* The value that the newest of these sets gives the setting, or NULL. */
const char *fanouts_find_value(const struct list *fanouts, const char *name);

/* The callback for one member's part. */
struct callback fanout_add_part(struct fanout *fanout, size_t member);

/* All parts have been added. With the last of their results, it calls back and frees itself. */
void fanout_release(struct fanout *fanout);

#endif
