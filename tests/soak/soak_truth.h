/* Watches both ends of the line, and checks that the core says and sends nothing false. */
#ifndef TESTS_SOAK_SOAK_TRUTH_H
#define TESTS_SOAK_SOAK_TRUTH_H

#include "tests/soak/soak.h"

void soak_truth_init(struct soak_display *display);

/* These two see each part of a request, as it goes to the core and when its result comes. */
void soak_truth_asked(struct soak_part *part);
void soak_truth_answered(const struct soak_part *part, enum status status,
                         const struct outcome *outcome);

/* These see each frame that leaves the core, each that a display hears, and each event. */
void soak_truth_sent(struct soak_site *site, const uint8_t *bytes, size_t length);
void soak_truth_heard(struct soak_display *display, const struct sim_exchange *exchange);
void soak_truth_notified(struct soak_display *display, enum display_event event,
                         const struct setting *setting);

/* Whether all is answered and all state is right. If it `must_be`, anything else is a breach. */
bool soak_truth_is_settled(struct soak_site *site, bool must_be);

#endif
