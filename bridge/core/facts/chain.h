/* What the displays on one link know in common. The link keeps it up to date. */
#ifndef BRIDGE_CORE_FACTS_CHAIN_H
#define BRIDGE_CORE_FACTS_CHAIN_H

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
    bool somebody_answers; /* and so has a use for the line that a search would take */

    bool has_framing; /* a display has been found, and its neighbours likely share its framing */
    enum framing framing;
    uint32_t blind_searches; /* until then */

    void (*schedule)(void *context); /* the owner's hook */
    void *context;
};

#endif
