/* Spells of the faults that the simulator has, several at once, with traffic and reloads. */
#ifndef TESTS_SOAK_SOAK_FAULTS_H
#define TESTS_SOAK_SOAK_FAULTS_H

#include "tests/soak/soak.h"

/* Goes on until the site has had that many requests. Now and then the faults stop. */
void soak_faults_run(struct soak_site *site, size_t requests);

#endif
