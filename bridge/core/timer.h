/* The time as the core sees it, and the earliest moment that anything on one link waits for. */
#ifndef BRIDGE_CORE_TIMER_H
#define BRIDGE_CORE_TIMER_H

#include <stdbool.h>

#include "base/clock.h"
#include "base/memory.h"

struct timer {
    millis now;
    millis wake_at;
};

/* Whether the time has come. If not, the link will run again when it does. */
static inline bool timer_due_or_wake(struct timer *timer, millis time)
{
    if (time <= timer->now)
        return true;
    timer->wake_at = MIN(timer->wake_at, time);
    return false;
}

#endif
