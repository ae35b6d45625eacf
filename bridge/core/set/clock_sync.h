/*
 * Keeps a display's time and date at the host's, with the `sync_clock` option.
 *
 * The clock is read when the display is reached or has started, every few minutes while it is on,
 * and when daylight saving time begins or ends. It is set if it is surely over a minute out, or
 * makes no sense.
 */
#ifndef BRIDGE_CORE_SET_CLOCK_SYNC_H
#define BRIDGE_CORE_SET_CLOCK_SYNC_H

#include "bridge/core/set/queue.h"

/* A zeroed one is due at once. Zero it again to have the clock checked. */
struct clock_sync {
    millis look_at; /* at the host's clock */
    millis read_at; /* the display's */
    bool has_offset;
    int32_t utc_offset;
    bool is_reading;
    uint64_t reading_after; /* the number of a request */
};

/* Asks for the reads that are due, and queues a set if they call for one. */
void clock_sync_review(struct clock_sync *sync, struct queue *queue);

#endif
