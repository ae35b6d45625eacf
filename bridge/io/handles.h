/*
 * libuv's timers and polls, with an owner's lifetime.
 *
 * libuv frees a handle only on a later turn of the loop. These live on the heap, so that their
 * owner can stop them and be gone at once, even from within their own callbacks.
 */
#ifndef BRIDGE_IO_HANDLES_H
#define BRIDGE_IO_HANDLES_H

#include <stdbool.h>
#include <uv.h>

#include "base/clock.h"

/* The time on the loop's clock, read afresh. */
millis loop_now(uv_loop_t *loop);

/* Lets the stopped handles go, and closes the loop. */
void loop_finish(uv_loop_t *loop);

struct alarm;

struct alarm *alarm_new(uv_loop_t *loop, void (*ring)(void *context), void *context);
void alarm_free(struct alarm *alarm);

/* It rings once, at that time: 0 is the loop's next turn, and NEVER stops it. */
void alarm_set(struct alarm *alarm, millis time);

/* The same, unless it is set for sooner. */
void alarm_advance(struct alarm *alarm, millis time);

struct watch;

/* `ready` gets UV_READABLE and UV_WRITABLE; both after an error, which the next I/O then shows. */
struct watch *watch_new(uv_loop_t *loop, int descriptor, void (*ready)(void *context, int events),
                        void *context);

/* Takes NULL too. Call it before closing the descriptor. */
void watch_free(struct watch *watch);
void watch_for(struct watch *watch, int events);

#endif
