/*
 * What the benchmark's C programs share. None uses the product's code, and any failure ends
 * them.
 */
#ifndef TESTS_BENCH_TOOL_H
#define TESTS_BENCH_TOOL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    NANOS_A_MILLI = 1000000,
    PATIENCE_MS = 10000,
};

struct bytes {
    uint8_t data[64];
    size_t length;
};

void tool_require(bool holds, const char *complaint);
int tool_number(const char *text);
struct bytes tool_hex(const char *text);

/* Nanoseconds on the monotonic clock. */
int64_t tool_now(void);

/* A random time, between `pause_ms` and twice that from now. Every run gets the same sequence. */
int64_t tool_random_moment(int pause_ms);

/* Prints the seconds since `start`, as one line. */
void tool_report(int64_t start);

/* A blocking descriptor for a raw terminal, or for tcp://127.0.0.1:PORT without Nagle's delay. */
int tool_open(const char *port);

#endif
