/*
 * Whether a display answers (rule 9).
 *
 * One that is not live gets nothing but searches, and ON. Its first reply settles its framing.
 */
#ifndef BRIDGE_CORE_FACTS_PRESENCE_H
#define BRIDGE_CORE_FACTS_PRESENCE_H

#include "bridge/core/exchange.h"

enum presence_state {
    PRESENCE_UNTRIED,
    PRESENCE_LIVE,
    PRESENCE_LOST,
};

struct presence {
    enum presence_state state;
    enum framing framing; /* the one it last answered in, or the likeliest */
    bool ever_heard;
    bool owes_reply;       /* its last request was given up early, which counts as no silence */
    uint32_t silences;     /* in a row */
    millis silent_since;   /* the first of them was sent, */
    millis silent_at;      /* and the last given up */
    uint64_t silent_as_of; /* the number of the last request that showed it to be gone */
};

static inline bool presence_is_live(const struct presence *presence)
{
    return presence->state == PRESENCE_LIVE;
}

/* A display that is starting stays live, however long it is silent. */
static inline bool presence_answers(const struct presence *presence)
{
    return presence_is_live(presence) && presence->silences < TRIES;
}

/* Whether it was looked for in vain after the request of that number. */
static inline bool presence_failed_since(const struct presence *presence, uint64_t request)
{
    return presence->state == PRESENCE_LOST && presence->silent_as_of > request;
}

/* Returns whether the display has just become live. */
bool presence_take_answer(struct presence *presence, enum framing framing,
                          const struct answer *answer, millis now);

void presence_excuse_silences(struct presence *presence);

/* Returns whether it had not been lost already. */
bool presence_lose(struct presence *presence);

#endif
