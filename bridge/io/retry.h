/* How long a port waits before it tries to open again. It reads no clock. */
#ifndef BRIDGE_IO_RETRY_H
#define BRIDGE_IO_RETRY_H

#include <stdbool.h>

#include "base/clock.h"

enum { RETRY_SOONEST_MS = 250 };

enum retry_cause {
    RETRY_FAILED,
    RETRY_TURNED_AWAY, /* another controller has the port, and may have it for long */
};

/* A zeroed one is ready. */
struct retry {
    uint32_t wait_ms;
    millis opened_at;
};

void retry_opened(struct retry *retry, millis now);

/* Whether the connection has been open for so long that the other end must have accepted it. */
bool retry_has_settled(const struct retry *retry, millis now);

/* Makes the next wait the shortest. */
void retry_reset(struct retry *retry);

/* Each wait is twice the last, within the bounds for its cause. */
uint32_t retry_next_wait(struct retry *retry, enum retry_cause cause);

#endif
