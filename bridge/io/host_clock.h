/* The host's local time, in the zone that TZ or /etc/localtime names. */
#ifndef BRIDGE_IO_HOST_CLOCK_H
#define BRIDGE_IO_HOST_CLOCK_H

#include "bridge/core/host_time.h"

struct host_time host_clock_read(void);

#endif
