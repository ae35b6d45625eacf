/* Wake-on-LAN. */
#ifndef BRIDGE_IO_WAKE_H
#define BRIDGE_IO_WAKE_H

#include <uv.h>

#include "bridge/io/address.h"

/* Sends one magic packet, once the host's name is resolved. A failure is logged. */
void wake_send(uv_loop_t *loop, const struct wake_address *address);

#endif
