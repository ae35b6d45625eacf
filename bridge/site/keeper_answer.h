/* The result of a set of `profile`, gathered from the sets that it leads to. For the keeper. */
#ifndef BRIDGE_SITE_KEEPER_ANSWER_H
#define BRIDGE_SITE_KEEPER_ANSWER_H

#include "bridge/site/keeper_state.h"

/* A zeroed one has no set to answer, and then all but the first function do nothing. */
struct keeper_answer {
    struct list *results; /* where it goes once it is whole; NULL if there is no set */
    struct callback callback;
    const char *label;     /* what was asked for */
    struct result *result; /* made only when needed, since a thousand may wait at once */
};

void keeper_answer_begin(struct keeper_answer *answer, const char *label, struct callback callback,
                         struct list *results);

/* Adds what came of one of the keeper's sets. */
void keeper_answer_take(struct keeper_answer *answer, const struct outcome *outcome);

/* Lists what the display lacks too. `is_deferred` if some of the rest has to wait for it. */
void keeper_answer_end(struct keeper_answer *answer, const struct keeper_state *state,
                       const struct display *display, bool is_deferred);
void keeper_answer_abandon(struct keeper_answer *answer, enum status status, const char *error);

#endif
