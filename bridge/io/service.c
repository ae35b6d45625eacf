#include "bridge/io/service.h"

#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/text.h"

void service_notify(const char *state)
{
    const char *path = getenv("NOTIFY_SOCKET");
    struct sockaddr_un address = {.sun_family = AF_UNIX};

    if (!path || strlen(path) >= sizeof address.sun_path)
        return;
    memcpy(address.sun_path, path, strlen(path) + 1);
    if (*path == '@') /* the abstract namespace */
        address.sun_path[0] = '\0';

    const int descriptor = socket(AF_UNIX, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (descriptor < 0)
        return;
    sendto(descriptor, state, strlen(state), 0, (const struct sockaddr *)&address,
           (socklen_t)(offsetof(struct sockaddr_un, sun_path) + strlen(path)));
    close(descriptor);
}

static bool read_variable(const char *name, int64_t *number)
{
    const char *text = getenv(name);
    return text && text_to_integer(text, number);
}

millis service_watchdog_interval(void)
{
    int64_t microseconds;
    int64_t watched;

    if (!read_variable("WATCHDOG_USEC", &microseconds) || microseconds <= 0 ||
        (read_variable("WATCHDOG_PID", &watched) && watched != getpid()))
        return NEVER;
    return MAX((millis)microseconds / 1000 / 3, 1);
}

void service_raise_file_limit(void)
{
    struct rlimit limit;

    if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        limit.rlim_cur = limit.rlim_max;
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}

void service_return_memory(void)
{
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}
