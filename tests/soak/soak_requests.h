/* Hands sets and gets to the core, and shows them and their results to the checks. */
#ifndef TESTS_SOAK_SOAK_REQUESTS_H
#define TESTS_SOAK_SOAK_REQUESTS_H

#include "tests/soak/soak.h"

/* An empty request for one display, or for the members of a group. */
struct soak_request *soak_requests_for_display(struct soak_display *display);
struct soak_request *soak_requests_for_group(struct soak_site *site, struct soak_group *group);

/*
 * Adds a change of a setting of the first display's model. It is left out if the request has the
 * setting already, or if another member lacks it.
 */
void soak_requests_add(struct soak_request *request, struct soak_change change);

void soak_requests_set(struct soak_request *request);
void soak_requests_get(struct soak_request *request, const char *name); /* NULL for everything */

#endif
