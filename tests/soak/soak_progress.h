/*
 * Checks that nothing starves. It sees the frames on the line and the results of requests, and
 * holds every wait against its bound in soak_bounds.h.
 */
#ifndef TESTS_SOAK_SOAK_PROGRESS_H
#define TESTS_SOAK_SOAK_PROGRESS_H

#include "tests/soak/soak.h"

void soak_progress_init(struct soak_display *display);

/* Call it whenever the clock has moved, before anything else happens. */
void soak_progress_time_passed(struct soak_site *site);

/* The core has to find the display anew: it has died or returned, or was cut off. */
void soak_progress_out_of_touch(struct soak_display *display);

void soak_progress_sent(struct soak_site *site, const uint8_t *bytes, size_t length);
void soak_progress_heard(struct soak_display *display, const struct sim_exchange *exchange);
void soak_progress_notified(struct soak_display *display, enum display_event event,
                            const struct setting *setting);

/* The request has arrived, has had a change sent for the first time, or has been carried out. */
void soak_progress_request_moved(struct soak_request *request);

#endif
