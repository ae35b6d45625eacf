/* What the core tells its owner about a display or a group, besides its values. */
#ifndef BRIDGE_CORE_STATE_H
#define BRIDGE_CORE_STATE_H

#include "base/clock.h"

enum availability {
    AVAILABILITY_UNKNOWN, /* not yet tried */
    AVAILABILITY_ONLINE,
    AVAILABILITY_OFFLINE,
};

enum offer {
    OFFER_NO,
    OFFER_UNDECIDED, /* it depends on a value that the display has not yet given */
    OFFER_YES,
};

struct diagnostics {
    uint64_t timeouts;
    uint64_t refusals;
    uint64_t bad_frames;
    uint64_t ignored_sets; /* acknowledged, but not carried out */
    char *last_error;      /* or NULL */
    millis last_error_at;  /* these two are on the link's clock */
    millis silent_since;   /* when it stopped answering, or NEVER unless it has been given up */
    uint32_t reply_ms;     /* the usual time of a reply, or 0; a change raises no event */
};

#endif
