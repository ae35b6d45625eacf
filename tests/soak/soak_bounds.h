/*
 * How long the core may take. Every bound follows from the shares of the line that the scheduler
 * promises and from docs/behaviour.md. None is taken from what the core was seen to do, and none
 * uses a constant of the core or asks it anything, so that a change there cannot move a bound.
 */
#ifndef TESTS_SOAK_SOAK_BOUNDS_H
#define TESTS_SOAK_SOAK_BOUNDS_H

#include "tests/soak/soak.h"

/* Shares of the line, in thousandths. */
enum {
    SOAK_SHARE_WHOLE = 1000,
    SOAK_SHARE_SEARCHES_MOST = 150, /* while any display on the link answers */
    SOAK_SHARE_SEARCHES_LEAST = 100,
    SOAK_SHARE_EVERYDAY_IN_FLOOD = 100,
    SOAK_SHARE_LEFT = SOAK_SHARE_WHOLE - SOAK_SHARE_SEARCHES_MOST,
    SOAK_SHARE_REQUESTS = SOAK_SHARE_LEFT - SOAK_SHARE_EVERYDAY_IN_FLOOD,
    SOAK_SHARE_EVERYDAY = SOAK_SHARE_LEFT / 2, /* these two while no request waits */
    SOAK_SHARE_SLOWER = SOAK_SHARE_LEFT / 4,
};

/* Rule 6: the time that a display has to start, or to stop. */
micros soak_bound_power(int32_t position);

/* Rule 8: the pause before a retry, by which a display that needs time shows that. */
micros soak_bound_pause(void);

/* How many frames a display may leave unanswered before further ones count as searches. */
uint32_t soak_bound_silences(const struct soak_display *display);

/* The line time that searches may be ahead of their share. */
micros soak_bound_overdraft(const struct soak_site *site);

/* The line time that a poll's class may use between the poll falling due and being sent. */
micros soak_bound_poll(const struct soak_display *display, const struct command *command,
                       bool is_first);

/* From when a display is there until it has been sent a frame that it answers. */
micros soak_bound_found(const struct soak_display *display);

/* From when a connection stops passing anything until the core asks for another. */
micros soak_bound_hang(const struct soak_site *site);

/* The most frames that the request needs for one display. */
micros soak_bound_frames(const struct soak_request *request);

/*
 * These two run from the last sign of progress of the request, or of any that is older. The first
 * leaves out the time in which a display starts or stops, and the second allows for everything.
 */
micros soak_bound_prompt_result(const struct soak_request *request);
micros soak_bound_any_result(const struct soak_request *request);

#endif
