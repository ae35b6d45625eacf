/*
 * When a link may send its next frame.
 *
 * That is at once, unless a display has shown that it needs time (rule 8), the connection is so new
 * that stale replies may still arrive, or its peer is about to close it.
 */
#ifndef BRIDGE_CORE_LINE_PACE_H
#define BRIDGE_CORE_LINE_PACE_H

#include <stdbool.h>

#include "base/clock.h"

struct pace {
    uint32_t floor_ms;  /* the configured gap */
    uint32_t gap_ms;    /* learned; narrows again */
    uint32_t widest_ms; /* the last gap that drops made necessary */
    uint32_t clean;     /* exchanges since the gap last changed */
    millis quiet_since;
    millis not_before;
    millis last_pause; /* before the frame sent last */
    bool dropped;      /* a frame that followed closely was not answered */
    uint32_t dropped_after_ms;
    uint32_t replies;        /* on this connection */
    bool closes_after_reply; /* the last connection did */
};

/* A frame that can never be retried gets the widest gap, not one that is on trial. */
millis pace_ready_at(const struct pace *pace, bool only_chance);

void pace_opened(struct pace *pace, millis now);

/* Returns whether the peer closed only because it had given its one reply. */
bool pace_closed(struct pace *pace, millis now);

void pace_sent(struct pace *pace, millis now);
void pace_unanswered(struct pace *pace);

/* `retried` says that the frame before this one was the same. Returns whether the gap grew. */
bool pace_answered(struct pace *pace, bool retried, millis now);

#endif
