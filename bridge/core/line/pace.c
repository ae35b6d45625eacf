#include "bridge/core/line/pace.h"

#include "base/memory.h"

enum {
    GAP_FIRST_MS = 20,
    GAP_MAX_MS = 1000,
    SLACK_MS = 5, /* pauses that differ by no more are the same */
    CLEAN_BEFORE_NARROWING = 24,
    DRAIN_MS = 20,  /* for stale replies to come out of a new connection */
    CLOSE_MS = 100, /* for a peer that closes after its reply to do so */
};

static uint32_t learned_gap(const struct pace *pace, const struct drops *drops, bool only_chance)
{
    if ((drops->unexplained && drops->repeated) || (only_chance && drops->repeated))
        return GAP_MAX_MS;
    return only_chance && pace->gap_ms > 0 ? pace->widest_ms : pace->gap_ms;
}

millis pace_ready_at(const struct pace *pace, const struct drops *drops, bool only_chance)
{
    const uint32_t learned = learned_gap(pace, drops, only_chance);
    const uint32_t gap = MAX(pace->floor_ms, learned);

    /* One more, since `quiet_since` was rounded down. */
    return MAX(pace->not_before, gap > 0 ? pace->quiet_since + gap + 1 : 0);
}

void pace_wait(struct pace *pace, millis until)
{
    pace->not_before = MAX(pace->not_before, until);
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
    pace->quiet_since = now;
}

void pace_unanswered(struct drops *drops, bool retried)
{
    if (drops->pause >= GAP_MAX_MS)
        drops->unexplained = false;
    else if (!retried || !drops->unexplained)
        *drops = (struct drops){
            .repeated = !drops->keeps_up, .unexplained = true, .after_ms = (uint32_t)drops->pause};
}

bool pace_answered(struct pace *pace, struct drops *drops, bool retried, millis now)
{
    const uint32_t before = pace->gap_ms;

    if (drops->pause <= MAX(drops->after_ms, MAX(before, pace->floor_ms)) + SLACK_MS)
        *drops = (struct drops){.keeps_up = true};
    if (drops->unexplained && drops->repeated && retried) {
        pace->gap_ms = MIN(MAX(2 * drops->after_ms, MAX(before, GAP_FIRST_MS)), GAP_MAX_MS);
        pace->widest_ms = pace->gap_ms;
        pace->clean = 0;
    } else if (pace->gap_ms > 0 && ++pace->clean == CLEAN_BEFORE_NARROWING) {
        pace->gap_ms -= pace->gap_ms / 8 + 1;
        pace->clean = 0;
    }
    drops->unexplained = false;
    pace->quiet_since = now;
    if (++pace->replies > 1)
        pace->closes_after_reply = false;
    if (pace->closes_after_reply)
        pace->not_before = now + CLOSE_MS;
    return pace->gap_ms > before;
}
