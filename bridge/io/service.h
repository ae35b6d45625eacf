/* What a daemon owes to the system that runs it. */
#ifndef BRIDGE_IO_SERVICE_H
#define BRIDGE_IO_SERVICE_H

#include "base/clock.h"

/* Tells systemd of a state such as "READY=1". Does nothing under any other manager. */
void service_notify(const char *state);

/* How often the manager wants "WATCHDOG=1", with time to spare; NEVER if it does not. */
millis service_watchdog_interval(void);

/* Each link needs a descriptor, and the usual soft limit is 1024. */
void service_raise_file_limit(void);

/* Gives back the pages that free() has emptied in the middle of the heap. */
void service_return_memory(void);

#endif
