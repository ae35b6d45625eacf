/* What the core tells its owner about a display or a group, besides its values. */
#ifndef BRIDGE_CORE_STATE_H
#define BRIDGE_CORE_STATE_H

#include <stdbool.h>

#include "base/clock.h"

enum availability {
    AVAILABILITY_UNKNOWN, /* not yet tried */
    AVAILABILITY_ONLINE,
    AVAILABILITY_OFFLINE,
};

/* Whether a display has started (rule 6). Until it has, it may refuse or ignore what it has. */
enum start {
    START_UNDER_WAY,   /* it was switched on within the last minute */
    START_LIKELY_OVER, /* the same, but it has answered for some seconds as one that has started */
    START_UNSEEN,      /* none is known of, but it has reported nothing but its power */
    START_OVER,
};

static inline bool start_is_recent(enum start start)
{
    return start == START_UNDER_WAY || start == START_LIKELY_OVER;
}

enum offer {
    OFFER_NO,
    OFFER_UNDECIDED, /* it depends on a value that the display has not yet given */
    OFFER_YES,
};

/* Whether the display that answers is another than the configured one. */
enum mismatch {
    MISMATCH_NONE,
    MISMATCH_MODEL,
    MISMATCH_SERIAL_NUMBER,
};

struct diagnostics {
    uint64_t timeouts;
    uint64_t refusals;
    uint64_t bad_frames;
    uint64_t ignored_sets; /* acknowledged, but not carried out */
    char *last_error;      /* or NULL */
    millis last_error_at;  /* these two are on the link's clock */
    millis silent_since;   /* when it stopped answering, or NEVER unless it has been given up */
    uint32_t reply_ms;     /* the usual time of a reply, or 0; only the first is an event */
};

#endif
