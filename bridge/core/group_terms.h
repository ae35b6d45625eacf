/*
 * The terms on which a display carries out a set. Most of them tie together the sets that one
 * message to a group makes for its members, and the group owns what they point to.
 */
#ifndef BRIDGE_CORE_GROUP_TERMS_H
#define BRIDGE_CORE_GROUP_TERMS_H

#include <stdbool.h>
#include <stddef.h>

#include "base/clock.h"

/* Spaces out the power-on of a group's members. */
struct stagger {
    uint32_t spacing_ms;
    millis next_at;       /* for a member to take its turn */
    millis next_frame_at; /* for its frame, which a busy line may have bunched with others */
};

/* The members, all on one link, wait for each other so that one frame can serve them all. */
struct broadcast {
    size_t member_count;
    bool broken;  /* a member is gone, has left, or was too late */
    millis since; /* the first of them had its frame ready, or 0 while none has */
};

struct group_terms {
    struct stagger *stagger;     /* or NULL */
    uint32_t delay_ms;           /* before its power-on, which keeps the members in their order */
    struct broadcast *broadcast; /* or NULL */
    /*
     * Do what can be done, and list the rest as `skipped`. What the display lacks is no failure,
     * unless it lacks everything. What it refuses or ignores is one, but the set goes on.
     */
    bool is_lenient;
};

#endif
