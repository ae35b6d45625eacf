/* What ties the sets that one message to a group makes for its members. The group owns it all. */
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
};

#endif
