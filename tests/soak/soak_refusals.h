/* Displays that refuse gets which their table has, as those with other firmware do. */
#ifndef TESTS_SOAK_SOAK_REFUSALS_H
#define TESTS_SOAK_SOAK_REFUSALS_H

#include "tests/soak/soak.h"

void soak_refusals_init(struct soak_display *display);
void soak_refusals_set(struct soak_display *display, const struct command *command, bool refuses);

/* Puts a frame of the core on the line, in a form that its display refuses if it is to. */
void soak_refusals_deliver(struct soak_site *site, const uint8_t *bytes, size_t length);

#endif
