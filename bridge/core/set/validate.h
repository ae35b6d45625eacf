/* Checks a set message whole, before anything of it is sent. */
#ifndef BRIDGE_CORE_SET_VALIDATE_H
#define BRIDGE_CORE_SET_VALIDATE_H

#include "bridge/core/set/queue.h"

/* display_set(), for a member of a group. */
void admit_set(struct display *display, struct assignments assignments, struct terms terms,
               struct callback callback);

/* Checks the queued sets again, now that more is known about the model. */
void admit_review(struct display *display);

/* Checks what can be checked without a model: there is something to set, and nothing twice. */
bool admit_check_names(struct assignments assignments, struct message *why);

/* Reads one assignment under a model into `change`, whose setting stays NULL on failure. */
bool admit_parse(const struct model *model, const struct assignment *assignment,
                 struct change *change, struct message *why);

/* Says why a setting of display->model is not offered, if it is not. */
bool admit_check_offer(const struct display *display, const struct setting *setting,
                       struct message *why);

#endif
