/* Turns the queued changes to the write's command into one frame (rule 5). */
#ifndef BRIDGE_CORE_SET_COMPOSE_H
#define BRIDGE_CORE_SET_COMPOSE_H

#include "bridge/core/set/write.h"

enum composed {
    COMPOSED_FRAME,
    COMPOSED_NOTHING,      /* the changes that it was for have failed, or were superseded */
    COMPOSED_NEEDS_REPORT, /* the display refused to give one, and the first job is not enough */
};

/* Takes in every change that can share the frame. One that cannot be put in any frame is failed. */
enum composed compose_frame(struct write *write);

/* The fields of the frame that nobody asked for take their values from this newer report. */
void compose_refresh(struct write *write, const struct payload *report);

/* Whether the queued changes give every readable field, so that no report is needed. */
bool compose_needs_no_report(const struct write *write);

/* Whether the job at the head of the queue needs a value of its command that is still awaited. */
bool compose_awaits_old_value(const struct write *write, const struct command *command);

#endif
