/* The log's way to standard error. */
#ifndef BRIDGE_IO_CONSOLE_H
#define BRIDGE_IO_CONSOLE_H

#include "base/log.h"

/* Lines carry the time and their level; under the journal, which adds the time, its own marks. */
void console_start_log(enum log_level threshold);

#endif
