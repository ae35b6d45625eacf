/* The procedure for every setting but power (rules 1, 3, 4 and 5). */
#ifndef BRIDGE_CORE_SET_WRITE_SETTING_H
#define BRIDGE_CORE_SET_WRITE_SETTING_H

#include "bridge/core/set/write.h"

extern const struct procedure write_setting;

#endif
