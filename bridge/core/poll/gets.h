/* The gets that wait for one display. Each ends when what it asks for has been read since it came.
 */
#ifndef BRIDGE_CORE_POLL_GETS_H
#define BRIDGE_CORE_POLL_GETS_H

#include "base/list.h"
#include "bridge/core/exchange.h"
#include "bridge/core/outcome.h"

struct reader {
    struct list gets;
    size_t count;
    const struct command *next; /* what the first get needs now, or NULL */
};

void reader_tick(struct display *display);
bool reader_next(struct display *display, struct ask *ask);
void reader_fail_all(struct display *display, enum status status, const char *error);

#endif
