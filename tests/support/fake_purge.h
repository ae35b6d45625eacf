/* `sicp2mqtt purge` against the fake broker. Bridges keep running meanwhile. */
#ifndef TESTS_SUPPORT_FAKE_PURGE_H
#define TESTS_SUPPORT_FAKE_PURGE_H

#include "tests/support/fake_bridge.h"

/* For the base topic sicp2mqtt. Returns what it has printed, or "failed" for exit status 1. */
const char *fake_purge(bool is_forced);

#endif
