/* Time as the protocol code sees it: a number that its caller passes in. */
#ifndef BASE_CLOCK_H
#define BASE_CLOCK_H

#include <stdint.h>

/* Milliseconds on a clock that never goes back, or a span of them. */
typedef uint64_t millis;

#define NEVER UINT64_MAX

#endif
