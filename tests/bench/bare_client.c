/*
 * bare_client PORT ROUNDS PAUSE_MS (REQUEST REPLY)...
 *
 * A baseline: at random moments, writes each request and blocks for its reply, both given in hex.
 * Prints the seconds that each round took.
 */
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "tests/bench/tool.h"

enum {
    FIRST_FRAME = 4,
    FRAMES_MAX = 8,
};

static void sleep_until(int64_t time)
{
    const int64_t second = (int64_t)1000 * NANOS_A_MILLI;
    const struct timespec until = {(time_t)(time / second), (long)(time % second)};

    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
}

static void exchange(int line, const struct bytes *request, const struct bytes *expected)
{
    struct bytes reply = {0};

    tool_require(write(line, request->data, request->length) == (ssize_t)request->length,
                 "cannot write");
    while (reply.length < expected->length) {
        const ssize_t got = read(line, reply.data + reply.length, expected->length - reply.length);
        tool_require(got > 0, "cannot read");
        reply.length += (size_t)got;
    }
    tool_require(memcmp(reply.data, expected->data, reply.length) == 0, "the reply is wrong");
}

int main(int count, char **words)
{
    const int frame_count = count - FIRST_FRAME;
    struct bytes frames[FRAMES_MAX] = {0};

    tool_require(frame_count > 0 && frame_count <= FRAMES_MAX && frame_count % 2 == 0,
                 "usage: PORT ROUNDS PAUSE_MS (REQUEST REPLY)...");
    for (int i = 0; i < frame_count; i++)
        frames[i] = tool_hex(words[FIRST_FRAME + i]);

    const int line = tool_open(words[1]);
    for (int rounds = tool_number(words[2]); rounds > 0; rounds--) {
        sleep_until(tool_random_moment(tool_number(words[3])));
        const int64_t start = tool_now();
        for (int i = 0; i < frame_count; i += 2)
            exchange(line, &frames[i], &frames[i + 1]);
        tool_report(start);
    }
    return 0;
}
