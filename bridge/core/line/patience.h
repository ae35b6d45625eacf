/*
 * How long a reply is waited for (rule 2). These are two times, both learned from earlier replies.
 *
 * A frame *holds* the line for as long as a reply is likely. The request is given up only at the
 * *time-out*, and a reply that comes in between counts like any other.
 */
#ifndef BRIDGE_CORE_LINE_PATIENCE_H
#define BRIDGE_CORE_LINE_PATIENCE_H

#include <stdbool.h>

#include "base/clock.h"

enum { PATIENCE_MAX_MS = 5000 }; /* the time-out grows no further */

/* For one display. Set the first two members, and zero the rest. */
struct patience {
    uint32_t least_timeout_ms;
    bool is_pinned;                  /* the time-out does not grow */
    uint8_t silences;                /* in a row */
    uint32_t slowest_ms;             /* of its recent replies, or 0 */
    uint32_t slowest_for_timeout_ms; /* the same, with a longer memory */
};

/* Whether it has been silent so often that its earlier replies no longer say what is likely. */
bool patience_is_gone(const struct patience *patience);

uint32_t patience_timeout_ms(const struct patience *patience);

/* `line_ms` is the usual time of a reply on its line, or 0. */
uint32_t patience_hold_ms(const struct patience *patience, uint32_t line_ms);

/* A reply took that long, or NEVER if it cannot be told which of two frames it answers. */
void patience_take_reply(struct patience *patience, uint32_t *line_ms, millis took);
void patience_take_silence(struct patience *patience);

#endif
