#include "bridge/io/resolve.h"

#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"

struct lookup {
    char *host;
    char service[8];
    struct addrinfo hints;
    struct addrinfo *addresses;
    int error;
    resolve_callback *callback;
    void *context;
};

static void run(void *data)
{
    struct lookup *lookup = data;
    lookup->error = getaddrinfo(lookup->host, lookup->service, &lookup->hints, &lookup->addresses);
}

static void discard(void *data)
{
    struct lookup *lookup = data;

    if (lookup->addresses)
        freeaddrinfo(lookup->addresses);
    free(lookup->host);
    free(lookup);
}

static void finish(void *data)
{
    struct lookup *lookup = data;

    lookup->callback(lookup->context, lookup->addresses,
                     lookup->addresses ? NULL : gai_strerror(lookup->error));
    lookup->addresses = NULL;
    discard(lookup);
}

static bool is_literal(const char *host)
{
    struct in6_addr address;
    return uv_inet_pton(AF_INET, host, &address) == 0 ||
           uv_inet_pton(AF_INET6, host, &address) == 0;
}

struct worker *resolve_start(uv_loop_t *loop, const char *host, uint16_t port, int socket_type,
                             resolve_callback *callback, void *context)
{
    struct lookup *lookup = memory_new(1, sizeof *lookup);
    struct worker *worker = NULL;

    *lookup = (struct lookup){.host = memory_copy_text(host),
                              .hints = {.ai_socktype = socket_type, .ai_flags = AI_NUMERICSERV},
                              .error = EAI_AGAIN,
                              .callback = callback,
                              .context = context};
    snprintf(lookup->service, sizeof lookup->service, "%" PRIu16, port);
    if (is_literal(host)) {
        lookup->hints.ai_flags |= AI_NUMERICHOST;
        run(lookup);
    } else {
        worker = worker_start(loop, (struct work){run, finish, discard, lookup, .urgent = false});
    }
    if (!worker)
        finish(lookup);
    return worker;
}
