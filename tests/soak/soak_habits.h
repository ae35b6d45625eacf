/* Displays with one habit each that real ones have, and what must come of sets to them. */
#ifndef TESTS_SOAK_SOAK_HABITS_H
#define TESTS_SOAK_SOAK_HABITS_H

#include "tests/soak/soak.h"

/* Each has a `play` of its own. The list ends with one that has no name. */
extern const struct soak_plan soak_habits[];

#endif
