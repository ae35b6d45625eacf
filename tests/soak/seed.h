/*
 * Which run of a seeded simulation is played. SOAK_SEED=N plays every site in full, the same each
 * time. SOAK_SITE=PATTERN picks sites by name, and SOAK_LOG=1 prints each frame, request and fault
 * with its time on the fake clock. `make soak` sweeps many seeds.
 */
#ifndef TESTS_SOAK_SEED_H
#define TESTS_SOAK_SEED_H

#include <stdbool.h>
#include <stdint.h>

/* A site has dice of its own, so that it plays the same when it is run alone. */
uint64_t soak_seed_for(const char *site);

/* NULL for all. */
const char *soak_chosen_sites(void);

/* With neither seed nor site, a small part of seed 1 is played. */
bool soak_is_brief(void);

bool soak_is_logged(void);

#endif
