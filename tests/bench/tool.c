#include "tests/bench/tool.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <time.h>

#define LOOPBACK "tcp://127.0.0.1:"

void tool_require(bool holds, const char *complaint)
{
    if (!holds) {
        fprintf(stderr, "%s: %s\n", program_invocation_short_name, complaint);
        exit(EXIT_FAILURE);
    }
}

int tool_number(const char *text)
{
    char *end;
    const long number = strtol(text, &end, 10);

    tool_require(end != text && *end == '\0', "an argument is not a number");
    return (int)number;
}

struct bytes tool_hex(const char *text)
{
    struct bytes bytes = {0};

    for (char *end; *text; text = end) {
        tool_require(bytes.length < sizeof bytes.data, "a frame is too long");
        bytes.data[bytes.length++] = (uint8_t)strtoul(text, &end, 16);
        tool_require(end != text, "a frame is not hex bytes with spaces between");
    }
    return bytes;
}

int64_t tool_now(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 * NANOS_A_MILLI + now.tv_nsec;
}

int64_t tool_random_moment(int pause_ms)
{
    static unsigned short state[3] = {1, 2, 3};
    return tool_now() + (int64_t)((1 + erand48(state)) * pause_ms * NANOS_A_MILLI);
}

void tool_report(int64_t start)
{
    printf("%.9f\n", (double)(tool_now() - start) / 1e9);
}

static int open_terminal(const char *path)
{
    const int descriptor = open(path, O_RDWR | O_NOCTTY);
    struct termios settings;

    tool_require(tcgetattr(descriptor, &settings) == 0, "cannot open the terminal");
    cfmakeraw(&settings);
    tcsetattr(descriptor, TCSAFLUSH, &settings);
    return descriptor;
}

int tool_open(const char *port)
{
    if (strncmp(port, LOOPBACK, strlen(LOOPBACK)) != 0)
        return open_terminal(port);

    const struct sockaddr_in address = {
        .sin_family = AF_INET,
        .sin_port = htons((uint16_t)tool_number(port + strlen(LOOPBACK))),
        .sin_addr.s_addr = htonl(INADDR_LOOPBACK),
    };
    const int descriptor = socket(AF_INET, SOCK_STREAM, 0);
    const int on = 1;

    tool_require(connect(descriptor, (const struct sockaddr *)&address, sizeof address) == 0,
                 "cannot connect to the display");
    setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    return descriptor;
}
