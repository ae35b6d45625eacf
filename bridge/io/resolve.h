/* Host names to addresses, without blocking the loop. */
#ifndef BRIDGE_IO_RESOLVE_H
#define BRIDGE_IO_RESOLVE_H

#include <netdb.h>
#include <stdint.h>

#include "bridge/io/worker.h"

/*
 * Takes over `addresses`, for freeaddrinfo(). They are NULL after a failure, which `error`
 * names.
 */
typedef void resolve_callback(void *context, struct addrinfo *addresses, const char *error);

/*
 * For a literal address, and when no thread can be had, it calls back at once and returns NULL.
 * Otherwise, abandoning the worker that it returns cancels the callback.
 */
struct worker *resolve_start(uv_loop_t *loop, const char *host, uint16_t port, int socket_type,
                             resolve_callback *callback, void *context);

#endif
