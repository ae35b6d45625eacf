/* What the displays on one link know in common. The link keeps it up to date. */
#ifndef BRIDGE_CORE_FACTS_CHAIN_H
#define BRIDGE_CORE_FACTS_CHAIN_H

#include "bridge/core/host_time.h"
#include "bridge/core/timer.h"
#include "codec/model.h"

enum chain_state {
    CHAIN_OPENING,
    CHAIN_OPEN,
    CHAIN_DOWN,
};

struct chain {
    struct timer timer;
    const struct catalog *catalog;
    uint32_t baud;
    enum chain_state state;
    char *down_reason;
    bool has_worked;       /* a frame has come, if only before a reload */
    bool somebody_answers; /* and so has a use for the line that a search would take */

    bool has_framing; /* a display has been found, and its neighbours likely share its framing */
    enum framing framing;
    uint32_t searches;         /* that have been sent */
    const struct model *model; /* the table of the display identified last, or NULL */

    void (*schedule)(void *context); /* the owner's hook */
    void *context;
    host_clock *read_clock; /* or NULL */
};

/* Fails while the host's clock is plainly unset. */
static inline bool chain_read_clock(const struct chain *chain, struct host_time *time)
{
    *time = chain->read_clock ? chain->read_clock() : (struct host_time){0};
    return host_time_is_set(*time);
}

#endif
