/* What people do to a site. Only the functions that say so let time pass. */
#ifndef TESTS_SOAK_SOAK_TRAFFIC_H
#define TESTS_SOAK_SOAK_TRAFFIC_H

#include "tests/soak/soak.h"

/* Sets that setting of the first display's model to any of its values. */
void soak_traffic_set(struct soak_request *request, const struct setting *setting);

void soak_traffic_set_power(struct soak_request *request, int32_t position);
void soak_traffic_switch_by_remote(struct soak_display *display, int32_t position);

/*
 * Sets each field of a command that has an `order` rule in a message of its own, all at once, so
 * that together they mostly break the rule.
 */
void soak_traffic_break_order(struct soak_display *display, const struct command *command);

/* One of the display's commands that have an `order` rule, or NULL. */
const struct command *soak_traffic_pick_ordered(struct soak_display *display);

/* Lets that much time pass, with sets, bursts, gets and the remote control about once a second. */
void soak_traffic_run(struct soak_site *site, micros span);

/* Gives the core time to answer everything and to catch up, also with every display on. */
void soak_traffic_settle(struct soak_site *site);

#endif
