/* The procedure for `raw`: bytes that no table has go out once, and any reply is their answer. */
#ifndef BRIDGE_CORE_SET_WRITE_RAW_H
#define BRIDGE_CORE_SET_WRITE_RAW_H

#include "bridge/core/set/write.h"

extern const struct procedure write_raw;

#endif
