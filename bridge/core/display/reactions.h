/* What one part's news means for the others, and for the owner. Every such rule is here. */
#ifndef BRIDGE_CORE_DISPLAY_REACTIONS_H
#define BRIDGE_CORE_DISPLAY_REACTIONS_H

#include "bridge/core/display/parts.h"

/* Changes to the table that identification has come to, if that is news. */
void react_to_model(struct display *display);

/* Passes an answer on to each part that learns from it, and last to the one that asked. */
void react_to_answer(struct display *display, enum purpose purpose, const struct request *request,
                     struct answer answer);

/* Does all that needs no frame, and publishes. */
void react_to_time(struct display *display);

/*
 * Ends each call into the display. Passes the news on to the other parts, and then tells the owner:
 * first what has changed, then the results.
 */
void react_publish(struct display *display);

#endif
