/* Makes a TCP connection: resolves the name, then tries each of its addresses. */
#ifndef BRIDGE_IO_DIAL_H
#define BRIDGE_IO_DIAL_H

#include <uv.h>

#include "bridge/io/address.h"

struct dial;

/*
 * Takes over `descriptor`, which does not block, or gets -1 and the reason. A look-up that is slow
 * is reported as a failure, but goes on, and may still end in a connection.
 */
typedef void dial_callback(void *context, int descriptor, const char *error);

/* The address must outlive it. */
struct dial *dial_new(uv_loop_t *loop, const struct port_address *address, dial_callback *callback,
                      void *context);
void dial_free(struct dial *dial);

/* Does nothing while an attempt is under way. It may call back at once. */
void dial_start(struct dial *dial);

#endif
