/* The parts of a display. Only display.c and this folder see them together. */
#ifndef BRIDGE_CORE_DISPLAY_PARTS_H
#define BRIDGE_CORE_DISPLAY_PARTS_H

#include "bridge/core/display.h"
#include "bridge/core/identify/identify.h"
#include "bridge/core/identify/search.h"
#include "bridge/core/poll/gets.h"
#include "bridge/core/set/clock_sync.h"
#include "bridge/core/set/sets.h"

/* What a turn on the line is for. */
enum purpose {
    PURPOSE_NONE,
    PURPOSE_SEARCH,
    PURPOSE_URGENT_SEARCH,
    PURPOSE_CHECK,
    PURPOSE_PROBE,
    PURPOSE_POLL,
    PURPOSE_GET,
    PURPOSE_SET,
};

struct display {
    struct display_hooks hooks;
    struct facts facts;

    struct search search;
    struct identify identify;
    struct poller poller;
    struct gets gets;
    struct sets sets;
    struct clock_sync clock_sync;

    enum purpose purpose; /* of the request whose answer is awaited */
    struct list results;  /* that have yet to be delivered */
    bool was_chosen;      /* these two are as the owner was last told */
    enum availability availability;
};

#endif
