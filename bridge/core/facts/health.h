/* A display's counters and its last error. */
#ifndef BRIDGE_CORE_FACTS_HEALTH_H
#define BRIDGE_CORE_FACTS_HEALTH_H

#include <stdbool.h>

#include "base/log.h"
#include "base/memory.h"
#include "bridge/core/options.h"
#include "bridge/core/state.h"
#include "bridge/core/timer.h"

#define NOT_CARRIED_OUT "the display acknowledged it, but did not carry it out"

struct health {
    const char *name;
    const struct timer *timer;
    enum log_level level; /* of its errors */
    struct diagnostics diagnostics;
    bool error_stands; /* the last error has not passed, so it need not be logged again */
    bool blames_port;  /* for its silence, which is no longer the cause once the port opens */
    bool is_news;
};

void health_init(struct health *health, const struct display_options *options,
                 const struct timer *timer);
void health_free(struct health *health);
void health_inherit(struct health *health, const struct health *old);

/* `counter` is one of its diagnostics. */
void health_count(struct health *health, uint64_t *counter);
void health_count_ignored(struct health *health, const char *setting);

void health_take_reply(struct health *health, millis took);

/* The display has been given up, and has been silent since that time. */
void health_take_loss(struct health *health, millis since);

/* Keeps it as the last error, and logs it unless it is the last one again. */
PRINTF_LIKE(2, 3) void health_complain(struct health *health, const char *format, ...);

#endif
