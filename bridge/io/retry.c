#include "bridge/io/retry.h"

#include "base/memory.h"

enum { SETTLED_MS = 4000 };

void retry_opened(struct retry *retry, millis now)
{
    retry->opened_at = now;
}

bool retry_has_settled(const struct retry *retry, millis now)
{
    return now >= retry->opened_at + SETTLED_MS;
}

void retry_reset(struct retry *retry)
{
    retry->wait_ms = 0;
}

uint32_t retry_next_wait(struct retry *retry, enum retry_cause cause)
{
    static const struct {
        uint32_t shortest_ms;
        uint32_t longest_ms;
    } bounds[] = {
        [RETRY_FAILED] = {RETRY_SOONEST_MS, 4000},
        [RETRY_TURNED_AWAY] = {2000, 30000},
    };
    const uint32_t doubled = MAX(2 * retry->wait_ms, bounds[cause].shortest_ms);

    retry->wait_ms = MIN(doubled, bounds[cause].longest_ms);
    return retry->wait_ms;
}
