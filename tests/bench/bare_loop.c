/*
 * bare_loop POLLS_A_SECOND BATCH REQUEST PORT...
 *
 * A baseline: one epoll loop that sends a request to each port in turn, BATCH at a time, and
 * reads the replies. It has no timer for a port, no time-out, no parser and no state.
 */
#include <stdio.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "tests/bench/tool.h"

enum {
    FIRST_PORT = 4,
    EVENTS_MAX = 1024,
};

static void read_replies(int watcher, int wait_ms)
{
    static struct epoll_event events[EVENTS_MAX];
    const int count = epoll_wait(watcher, events, EVENTS_MAX, wait_ms);
    uint8_t reply[512];

    for (int i = 0; i < count; i++)
        tool_require(read(events[i].data.fd, reply, sizeof reply) > 0, "cannot read");
}

int main(int count, char **words)
{
    tool_require(count > FIRST_PORT, "usage: POLLS_A_SECOND BATCH REQUEST PORT...");

    const int batch = tool_number(words[2]);
    const int64_t step = (int64_t)1000 * NANOS_A_MILLI * batch / tool_number(words[1]);
    const struct bytes request = tool_hex(words[3]);
    const int line_count = count - FIRST_PORT;
    const int watcher = epoll_create1(0);
    int *lines = calloc((size_t)line_count, sizeof *lines);

    if (!lines)
        abort();
    for (int i = 0; i < line_count; i++) {
        lines[i] = tool_open(words[FIRST_PORT + i]);
        epoll_ctl(watcher, EPOLL_CTL_ADD, lines[i],
                  &(struct epoll_event){.events = EPOLLIN, .data.fd = lines[i]});
    }
    fputs("ready\n", stderr);

    int turn = 0;
    for (int64_t due = tool_now();;) {
        const int64_t now = tool_now();
        for (; due <= now; due += step)
            for (int i = 0; i < batch; i++, turn = (turn + 1) % line_count)
                tool_require(write(lines[turn], request.data, request.length) > 0, "cannot write");
        read_replies(watcher, (int)((due - now + NANOS_A_MILLI - 1) / NANOS_A_MILLI));
    }
}
