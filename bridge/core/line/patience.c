#include "bridge/core/line/patience.h"

#include "base/memory.h"

enum {
    MARGIN_MS = 20,
    HOLD_LEAST_MS = 100,
    HOLD_FIRST_MS = 300,  /* until any reply has been timed */
    HOLD_MEMORY = 32,     /* at each reply, a slower one before it fades by one part in so many */
    TIMEOUT_MEMORY = 256, /* a long time-out costs little, and a short one can lose a set */
    GONE_AFTER = 2,       /* silences */
};

static uint32_t likely_within(uint32_t reply_ms)
{
    return MAX(2 * reply_ms + MARGIN_MS, HOLD_LEAST_MS);
}

bool patience_is_gone(const struct patience *patience)
{
    return patience->silences >= GONE_AFTER;
}

uint32_t patience_timeout_ms(const struct patience *patience)
{
    const uint32_t learned = MIN(likely_within(patience->slowest_for_timeout_ms), PATIENCE_MAX_MS);

    return MAX(patience->least_timeout_ms, patience->is_pinned ? 0 : learned);
}

uint32_t patience_hold_ms(const struct patience *patience, uint32_t line_ms)
{
    const uint32_t reply_ms =
        patience->slowest_ms > 0 && !patience_is_gone(patience) ? patience->slowest_ms : line_ms;

    return MIN(reply_ms > 0 ? likely_within(reply_ms) : HOLD_FIRST_MS,
               patience_timeout_ms(patience));
}

static uint32_t fade(uint32_t reply_ms, uint32_t memory)
{
    return reply_ms - (reply_ms + memory - 1) / memory;
}

void patience_take_reply(struct patience *patience, uint32_t *line_ms, millis took)
{
    const uint32_t reply_ms = (uint32_t)MIN(MAX(took, 1), PATIENCE_MAX_MS);

    patience->silences = 0;
    if (took == NEVER)
        return;
    patience->slowest_ms = MAX(reply_ms, fade(patience->slowest_ms, HOLD_MEMORY));
    patience->slowest_for_timeout_ms =
        MAX(reply_ms, fade(patience->slowest_for_timeout_ms, TIMEOUT_MEMORY));
    *line_ms = *line_ms > 0 ? (3 * *line_ms + reply_ms + 2) / 4 : reply_ms;
}

void patience_take_silence(struct patience *patience)
{
    patience->silences = (uint8_t)MIN(patience->silences + 1, GONE_AFTER);
}
