/* Chains of up to nine awkward displays on a sound line, and what happens to them. */
#ifndef TESTS_SOAK_SOAK_WALLS_H
#define TESTS_SOAK_SOAK_WALLS_H

#include "tests/soak/soak.h"

/* Any chain: serial or TCP, 20 to 150 ms to answer, and any subset dead or of the wrong model. */
struct soak_plan soak_walls_make_up(const char *name, uint64_t seed);

/* Starts the site, plays every scene once in any order, and then lets it settle. */
void soak_walls_run(struct soak_site *site);

#endif
