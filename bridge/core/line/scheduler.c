#include "bridge/core/line/scheduler.h"

#include <stddef.h>

enum {
    ONE_INTERVAL = 1 << 24, /* of lateness */
    USER_PARTS = 4,         /* of line time, for each one that a flood leaves to the others */
    USER_BURST_MS = 1000,   /* less than this is no flood */
    SEARCH_PERCENT = 13,    /* what is saved up comes on top, and still stays below 15 */
    SEARCH_SAVED_MS = 4000, /* the ration of this much time may be spent at once */
    HEAD_START_MS = 1500,   /* of line time, for urgent everyday turns */
    OVERLOAD_LATE_MS = 1000,
    OVERLOAD_LASTS_MS = 60000,
};

static const uint32_t shares[TRAFFIC_COUNT] = {
    [TRAFFIC_EVERYDAY] = 60,
    [TRAFFIC_BACKGROUND] = 25,
    [TRAFFIC_SEARCH] = 15,
};

void turns_offer(struct turns *turns, struct turn turn)
{
    if (!timer_due_or_wake(turns->timer, turn.due))
        return;

    const millis late = MIN(turns->timer->now - turn.due, UINT32_MAX) + 1;
    const uint64_t lateness = turn.goes_next ? UINT64_MAX
                                             : 1 + late * ONE_INTERVAL / MAX(turn.interval, 1) +
                                                   (turn.urgent ? ONE_INTERVAL : 0);
    if (turn.urgent && turn.traffic == TRAFFIC_EVERYDAY)
        turns->has_urgent_everyday = true;
    if (lateness > turns->lateness[turn.traffic]) {
        turns->lateness[turn.traffic] = lateness;
        turns->best[turn.traffic] = turn;
    }
}

/* The class that has had least of its share, users aside; TRAFFIC_COUNT if none has a turn. */
static enum traffic find_neediest(const struct scheduler *scheduler, const struct turns *turns)
{
    enum traffic neediest = TRAFFIC_COUNT;

    for (enum traffic traffic = TRAFFIC_EVERYDAY; traffic < TRAFFIC_COUNT; traffic++) {
        if (turns->lateness[traffic] == 0 ||
            (traffic == TRAFFIC_SEARCH && scheduler->is_rationed &&
             !timer_due_or_wake(turns->timer, scheduler->search_at)))
            continue;
        if (neediest == TRAFFIC_COUNT || scheduler->used[traffic] < scheduler->used[neediest])
            neediest = traffic;
    }
    return neediest;
}

static uint64_t weigh(enum traffic traffic, millis cost)
{
    return cost * 1000 / shares[traffic];
}

static bool everyday_goes_ahead(const struct scheduler *scheduler, const struct turns *turns,
                                enum traffic neediest)
{
    return turns->best[TRAFFIC_EVERYDAY].goes_next ||
           (neediest == TRAFFIC_BACKGROUND && turns->has_urgent_everyday &&
            scheduler->used[TRAFFIC_EVERYDAY] <
                scheduler->used[neediest] + weigh(TRAFFIC_EVERYDAY, HEAD_START_MS));
}

/* Sets and first reads pass, so the lateness that they cause says nothing about the line. */
static void note_lateness(struct scheduler *scheduler, const struct turn *turn, millis now)
{
    const bool is_everyday = turn->traffic == TRAFFIC_EVERYDAY;
    const bool is_late = now - turn->due > MAX(turn->interval, OVERLOAD_LATE_MS);

    if (turn->traffic == TRAFFIC_USER || turn->urgent || (is_everyday && !is_late))
        scheduler->behind_since = 0;
    else if (is_everyday && scheduler->behind_since == 0)
        scheduler->behind_since = now;
}

const struct turn *scheduler_pick(struct scheduler *scheduler, const struct turns *turns,
                                  bool somebody_answers)
{
    scheduler->is_rationed = somebody_answers;

    const enum traffic other = find_neediest(scheduler, turns);
    const bool user_waits = turns->lateness[TRAFFIC_USER] > 0;

    scheduler->kept_others_waiting = other != TRAFFIC_COUNT;
    if (other == TRAFFIC_COUNT || (!user_waits && scheduler->owed < 0))
        scheduler->owed = 0;
    if (!user_waits && other == TRAFFIC_COUNT)
        return NULL;
    if (user_waits && scheduler->owed < USER_BURST_MS)
        scheduler->traffic = TRAFFIC_USER;
    else
        scheduler->traffic =
            everyday_goes_ahead(scheduler, turns, other) ? TRAFFIC_EVERYDAY : other;

    /* A class cannot save up its share while it has no use for it. */
    for (size_t i = 0; other != TRAFFIC_COUNT && i < TRAFFIC_COUNT; i++)
        scheduler->used[i] = MAX(scheduler->used[i], scheduler->used[other]);
    note_lateness(scheduler, &turns->best[scheduler->traffic], turns->timer->now);
    return &turns->best[scheduler->traffic];
}

void scheduler_charge(struct scheduler *scheduler, millis start, millis end)
{
    const millis cost = MAX(end - start, 1);

    if (scheduler->traffic == TRAFFIC_USER) {
        scheduler->owed += scheduler->kept_others_waiting ? (int64_t)cost : 0;
        return;
    }
    scheduler->owed -= (int64_t)cost * USER_PARTS;
    scheduler->used[scheduler->traffic] += weigh(scheduler->traffic, cost);
    if (scheduler->traffic == TRAFFIC_SEARCH && scheduler->is_rationed)
        scheduler->search_at = MAX(scheduler->search_at, start - MIN(start, SEARCH_SAVED_MS)) +
                               cost * 100 / SEARCH_PERCENT;
}

bool scheduler_finds_overload(struct scheduler *scheduler, millis now)
{
    if (scheduler->has_warned || scheduler->behind_since == 0 ||
        now < scheduler->behind_since + OVERLOAD_LASTS_MS)
        return false;
    scheduler->has_warned = true;
    return true;
}
