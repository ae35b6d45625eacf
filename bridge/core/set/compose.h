/* Turns the queued changes to the writer's command into one frame (rule 5). */
#ifndef BRIDGE_CORE_SET_COMPOSE_H
#define BRIDGE_CORE_SET_COMPOSE_H

#include <stdbool.h>

struct display;

/*
 * Lets every change ride that can, and fills in writer->frame. A change that cannot be put in a
 * frame is failed. Returns false if that leaves none.
 */
bool compose_frame(struct display *display);

/* Whether the queued changes give every readable field, so that no report is needed. */
bool compose_needs_no_report(struct display *display);

#endif
