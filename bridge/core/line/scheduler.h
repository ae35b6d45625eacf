/*
 * Decides who gets the line next. Nothing else does.
 *
 * Whoever wants the line offers a turn. The classes share it by line time, not by frames:
 *
 *   user         the next turn; a flood leaves the others a fifth of the line
 *   everyday     60 parts in 100 of what is left
 *   background   25 parts
 *   search       15 parts, and less than 15 % of all time while any display answers
 *
 * While an everyday value is unknown, that class may run a little ahead of its share, and the
 * others catch up afterwards.
 *
 * A class with nothing to send leaves its share to the others. Within a class, the turn that is
 * latest in proportion to its interval goes first. Lateness only grows, so nothing starves, and a
 * line that is too slow stretches all intervals of a class alike.
 */
#ifndef BRIDGE_CORE_LINE_SCHEDULER_H
#define BRIDGE_CORE_LINE_SCHEDULER_H

#include "bridge/core/timer.h"

enum traffic {
    TRAFFIC_USER,       /* sets, broadcasts, and gets that somebody asked for */
    TRAFFIC_EVERYDAY,   /* fast polls, read-backs, identification */
    TRAFFIC_BACKGROUND, /* first reads and slower polls */
    TRAFFIC_SEARCH,     /* whatever goes to a display that has been silent */
    TRAFFIC_COUNT,
};

struct turn {
    enum traffic traffic;
    millis due;        /* NEVER if the line is not wanted */
    uint32_t interval; /* what its lateness is measured in; with 0, the oldest goes first */
    bool urgent;       /* it counts as one interval late from the start */
    bool goes_next;    /* as the retry of a dropped frame must, or the line could learn no gap */
    bool only_chance;  /* its frame cannot simply be sent again */
    size_t owner;      /* these three are for whoever offers it */
    int purpose;
    size_t item;
};

#define NO_TURN ((struct turn){.due = NEVER})

/* The best turn of each class, among those that are due. Start with only the timer set. */
struct turns {
    struct timer *timer;
    struct turn best[TRAFFIC_COUNT];
    uint64_t lateness[TRAFFIC_COUNT]; /* 0 while a class has none */
    bool has_urgent_everyday;
};

/* A zeroed scheduler is ready. */
struct scheduler {
    uint64_t used[TRAFFIC_COUNT]; /* line time, divided by the class's share */
    int64_t owed;                 /* by users to the others, in parts of a millisecond */
    millis search_at;
    millis behind_since; /* everyday polls have been late ever since; 0 while they are not */
    bool has_warned;

    enum traffic traffic; /* of the turn that has the line, and what it meant for the rest: */
    bool kept_others_waiting;
    bool is_rationed;
};

void turns_offer(struct turns *turns, struct turn turn);

/* The turn that gets the line, or NULL. Searches are rationed only while somebody answers. */
const struct turn *scheduler_pick(struct scheduler *scheduler, const struct turns *turns,
                                  bool somebody_answers);

/* The turn that was picked last has had the line from `start` until `end`. */
void scheduler_charge(struct scheduler *scheduler, millis start, millis end);

/* True just once: when the line has stayed too slow for its polls, with nothing else to blame. */
bool scheduler_finds_overload(struct scheduler *scheduler, millis now);

#endif
