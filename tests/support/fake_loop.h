/*
 * An event loop on a fake clock, which jumps to the next alarm.
 *
 * A test program that uses it gets it in place of bridge/io/handles.c and of libuv's loop, since
 * the linker finds it first. Watches are real, so they suit a pair of sockets within the program.
 */
#ifndef TESTS_SUPPORT_FAKE_LOOP_H
#define TESTS_SUPPORT_FAKE_LOOP_H

#include "bridge/io/handles.h"

uv_loop_t *fake_loop(void);
millis fake_now(void);

/* Does the next thing, and returns true; or moves the clock to `end` if nothing is due by then. */
bool fake_step(millis end);
void fake_pass(millis span);

/* Lets time pass until the condition holds. The test fails if that takes longer than `span`. */
#define assert_within(span, condition)                                                             \
    for (const millis end_ = fake_now() + (span); !(condition);)                                   \
        if (!fake_step(end_))                                                                      \
    fail_msg("not within %s ms: %s", #span, #condition)

/* Fails the test if an alarm or a watch has not been freed, and sets the clock back. */
void fake_loop_reset(void);

#endif
