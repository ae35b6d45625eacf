/*
 * When a link may send its next frame.
 *
 * That is at once, unless a display has shown that it needs time (rule 8), the connection is so new
 * that stale replies may still arrive, or its peer is about to close it.
 *
 * A display that needs time drops every frame that follows closely, and answers the same frame
 * after a longer pause. One lost frame among others that came through is noise, and changes
 * nothing.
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
    uint32_t replies;        /* on this connection */
    bool closes_after_reply; /* the last connection did */
};

/* How one display has fared with frames that followed closely. A zeroed one has had none. */
struct drops {
    bool keeps_up;     /* the last of them was answered */
    bool repeated;     /* nor was the one before it */
    bool unexplained;  /* the last frame of all was dropped, or was a vain retry of that one */
    uint32_t after_ms; /* the pause before the dropped one */
    millis pause;      /* and before its last frame; the line sets this */
};

/* A frame that has only one chance waits for a gap that is known to work, not one on trial. */
millis pace_ready_at(const struct pace *pace, const struct drops *drops, bool only_chance);

void pace_wait(struct pace *pace, millis until);
void pace_opened(struct pace *pace, millis now);

/* Returns whether the peer closed only because it had given its one reply. */
bool pace_closed(struct pace *pace, millis now);

void pace_sent(struct pace *pace, millis now);

/* `retried` says that the display's frame before this one was the same. */
void pace_unanswered(struct drops *drops, bool retried);

/* Returns whether the gap grew. */
bool pace_answered(struct pace *pace, struct drops *drops, bool retried, millis now);

#endif
