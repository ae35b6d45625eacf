#include "bridge/core/line/pace.h"

#include "base/memory.h"

enum {
    GAP_FIRST_MS = 20,
    GAP_MAX_MS = 250,
    CLEAN_BEFORE_NARROWING = 24,
    DRAIN_MS = 20,  /* for stale replies to come out of a new connection */
    CLOSE_MS = 100, /* for a peer that closes after its reply to do so */
};

millis pace_ready_at(const struct pace *pace, bool only_chance)
{
    const uint32_t learned = only_chance && pace->gap_ms > 0 ? pace->widest_ms : pace->gap_ms;
    const uint32_t gap = MAX(pace->floor_ms, learned);

    /* One more, since `quiet_since` was rounded down. */
    return MAX(pace->not_before, gap > 0 ? pace->quiet_since + gap + 1 : 0);
}

void pace_opened(struct pace *pace, millis now)
{
    pace->replies = 0;
    pace->not_before = now + DRAIN_MS;
}

bool pace_closed(struct pace *pace, millis now)
{
    pace->closes_after_reply = pace->replies == 1 && now <= pace->quiet_since + CLOSE_MS;
    return pace->closes_after_reply;
}

void pace_sent(struct pace *pace, millis now)
{
    pace->last_pause = now - pace->quiet_since;
    pace->quiet_since = now;
}

void pace_unanswered(struct pace *pace)
{
    if (pace->last_pause < GAP_MAX_MS) {
        pace->dropped = true;
        pace->dropped_after_ms = (uint32_t)pace->last_pause;
    }
}

bool pace_answered(struct pace *pace, bool retried, millis now)
{
    const uint32_t before = pace->gap_ms;

    if (pace->dropped && retried) {
        pace->gap_ms = MIN(MAX(2 * pace->dropped_after_ms, MAX(before, GAP_FIRST_MS)), GAP_MAX_MS);
        pace->widest_ms = pace->gap_ms;
        pace->clean = 0;
    } else if (pace->gap_ms > 0 && ++pace->clean == CLEAN_BEFORE_NARROWING) {
        pace->gap_ms -= pace->gap_ms / 8 + 1;
        pace->clean = 0;
    }
    pace->dropped = false;
    pace->quiet_since = now;
    if (++pace->replies > 1)
        pace->closes_after_reply = false;
    if (pace->closes_after_reply)
        pace->not_before = now + CLOSE_MS;
    return pace->gap_ms > before;
}
