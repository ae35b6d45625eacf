/* The core and the simulated line, joined as the daemon and its port join them. */
#ifndef TESTS_SOAK_SOAK_SITE_H
#define TESTS_SOAK_SOAK_SITE_H

#include "tests/soak/soak.h"

/* The plan and the catalog must outlive the site. */
NEVER_NULL struct soak_site *soak_site_new(const struct soak_plan *plan,
                                           const struct catalog *catalog, uint64_t seed);
void soak_site_free(struct soak_site *site);
void soak_site_run(struct soak_site *site, micros span);

/* Builds the core anew at this instant, whatever is on the line. The port stays open. */
void soak_site_reload(struct soak_site *site);

/* Kills the displays whose bits are set, and brings the others back. */
void soak_site_set_dead(struct soak_site *site, uint64_t dead);

/* Takes a fault as the simulator's --fault does. */
void soak_site_set_fault(struct soak_site *site, const char *fault);

#endif
