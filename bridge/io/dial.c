#include "bridge/io/dial.h"

#include <errno.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/text.h"
#include "bridge/io/handles.h"
#include "bridge/io/resolve.h"

enum {
    CONNECT_MS = 3500, /* time for three SYNs */
    LOOKUP_MS = 5000,
    SPARE_FILES = 16, /* for the broker's connection, look-ups and reloads */
};

struct dial {
    uv_loop_t *loop;
    const struct port_address *address;
    dial_callback *callback;
    void *context;
    struct alarm *deadline;
    struct worker *lookup;
    struct addrinfo *addresses;     /* kept while one of them works, to spare the next look-up */
    const struct addrinfo *current; /* being tried, or the one that worked */
    int descriptor;
    struct watch *watch;
};

static void forget_addresses(struct dial *dial)
{
    if (dial->addresses)
        freeaddrinfo(dial->addresses);
    dial->addresses = NULL;
    dial->current = NULL;
}

/* Returns the descriptor of the attempt, or -1. */
static int end_attempt(struct dial *dial)
{
    const int descriptor = dial->descriptor;

    alarm_set(dial->deadline, NEVER);
    watch_free(dial->watch);
    dial->watch = NULL;
    dial->descriptor = -1;
    return descriptor;
}

/* The kernel gives the lowest free number, so one near the limit shows that few are left. */
static int open_socket(int family)
{
    const int descriptor = socket(family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    struct rlimit limit;

    if (descriptor < 0 || getrlimit(RLIMIT_NOFILE, &limit) != 0 ||
        (rlim_t)descriptor + SPARE_FILES < limit.rlim_cur)
        return descriptor;
    close(descriptor);
    errno = EMFILE;
    return -1;
}

static void on_writable(void *context, int events);

/* Returns 0, or the error. */
static int begin_attempt(struct dial *dial)
{
    const struct addrinfo *to = dial->current;
    const int descriptor = open_socket(to->ai_family);
    const int on = 1;

    if (descriptor < 0)
        return errno;
    setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    if (connect(descriptor, to->ai_addr, to->ai_addrlen) != 0 && errno != EINPROGRESS) {
        const int error = errno;
        close(descriptor);
        return error;
    }
    dial->descriptor = descriptor;
    dial->watch = watch_new(dial->loop, descriptor, on_writable, dial);
    watch_for(dial->watch, UV_WRITABLE);
    alarm_set(dial->deadline, uv_now(dial->loop) + CONNECT_MS);
    return 0;
}

/* `error` is that of the address before, for when there is no other. */
static void try_addresses(struct dial *dial, int error)
{
    struct message why;

    for (; dial->current; dial->current = dial->current->ai_next)
        if ((error = begin_attempt(dial)) == 0)
            return;
    forget_addresses(dial);
    message_fail(&why, "cannot connect: %s", strerror(error));
    dial->callback(dial->context, -1, why.text);
}

static void fail_attempt(struct dial *dial, int error)
{
    close(end_attempt(dial));
    dial->current = dial->current->ai_next;
    try_addresses(dial, error);
}

static void on_writable(void *context, int events)
{
    struct dial *dial = context;
    int error = 0;
    socklen_t size = sizeof error;

    (void)events;
    getsockopt(dial->descriptor, SOL_SOCKET, SO_ERROR, &error, &size);
    if (error != 0)
        fail_attempt(dial, error);
    else
        dial->callback(dial->context, end_attempt(dial), NULL);
}

static void on_deadline(void *context)
{
    struct dial *dial = context;

    if (dial->lookup)
        dial->callback(dial->context, -1, "the name is slow to resolve");
    else
        fail_attempt(dial, ETIMEDOUT);
}

static void on_resolved(void *context, struct addrinfo *addresses, const char *error)
{
    struct dial *dial = context;
    struct message why;

    dial->lookup = NULL;
    alarm_set(dial->deadline, NEVER);
    dial->current = dial->addresses = addresses;
    if (addresses) {
        try_addresses(dial, 0);
    } else {
        message_fail(&why, "cannot resolve the name: %s", error);
        dial->callback(dial->context, -1, why.text);
    }
}

struct dial *dial_new(uv_loop_t *loop, const struct port_address *address, dial_callback *callback,
                      void *context)
{
    struct dial *dial = memory_new(1, sizeof *dial);

    *dial = (struct dial){.loop = loop,
                          .address = address,
                          .callback = callback,
                          .context = context,
                          .deadline = alarm_new(loop, on_deadline, dial),
                          .descriptor = -1};
    return dial;
}

void dial_free(struct dial *dial)
{
    if (dial->watch)
        close(end_attempt(dial));
    worker_abandon(dial->lookup);
    forget_addresses(dial);
    alarm_free(dial->deadline);
    free(dial);
}

void dial_start(struct dial *dial)
{
    if (dial->lookup || dial->watch)
        return;
    if (dial->current) {
        try_addresses(dial, 0);
        return;
    }
    alarm_set(dial->deadline, uv_now(dial->loop) + LOOKUP_MS);
    dial->lookup = resolve_start(dial->loop, dial->address->host, dial->address->tcp_port,
                                 SOCK_STREAM, on_resolved, dial);
}
