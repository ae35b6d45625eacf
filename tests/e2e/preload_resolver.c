/*
 * Preloaded, this stands in for DNS, so that no test asks a real server:
 *
 *   slow.test     127.0.0.1, but only once the file that RESOLVER_GATE names exists
 *   double.test   127.0.0.2, where the test has a port that refuses, then 127.0.0.1
 *
 * Any other name is unknown.
 */
#include <dlfcn.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { GATE_CHECK_US = 5000 };

static int resolve(const char *address, const char *service, const struct addrinfo *hints,
                   struct addrinfo **found)
{
    int (*real)(const char *, const char *, const struct addrinfo *, struct addrinfo **) =
        dlsym(RTLD_NEXT, "getaddrinfo");
    struct addrinfo numeric = hints ? *hints : (struct addrinfo){0};

    numeric.ai_flags |= AI_NUMERICHOST;
    return real(address, service, &numeric, found);
}

static void wait_at_gate(void)
{
    const char *gate = getenv("RESOLVER_GATE");

    fputs("resolver: waiting at the gate\n", stderr);
    while (gate && access(gate, F_OK) != 0)
        usleep(GATE_CHECK_US);
}

static int resolve_double(const char *service, const struct addrinfo *hints,
                          struct addrinfo **found)
{
    const int error = resolve("127.0.0.2", service, hints, found);

    if (error)
        return error;
    while (*found)
        found = &(*found)->ai_next;
    return resolve("127.0.0.1", service, hints, found);
}

int getaddrinfo(const char *name, const char *service, const struct addrinfo *hints,
                struct addrinfo **found)
{
    if (name && strcmp(name, "double.test") == 0)
        return resolve_double(service, hints, found);
    if (name && strcmp(name, "slow.test") == 0) {
        wait_at_gate();
        name = "127.0.0.1";
    }
    return resolve(name, service, hints, found);
}
