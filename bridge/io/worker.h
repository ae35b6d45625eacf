/*
 * Runs a call that blocks, such as a name look-up, beside the loop.
 *
 * libuv's own pool would do, but two slow look-ups fill it, and the process cannot exit before they
 * end. A worker has a thread to itself, and can be abandoned. Beyond 128, they wait their turn.
 */
#ifndef BRIDGE_IO_WORKER_H
#define BRIDGE_IO_WORKER_H

#include <stdbool.h>
#include <uv.h>

struct worker;

/* Exactly one of `finish` and `discard` is called, and takes over `data`. */
struct work {
    void (*run)(void *data);     /* on the worker's thread: it may touch nothing but `data` */
    void (*finish)(void *data);  /* on the loop; the worker is gone by then */
    void (*discard)(void *data); /* on either thread, for a worker that was abandoned */
    void *data;
    bool urgent; /* it never waits for others */
};

/* NULL if the system refuses a thread; `data` is then still the caller's. */
struct worker *worker_start(uv_loop_t *loop, struct work work);

/* Takes NULL too. */
void worker_abandon(struct worker *worker);
void worker_abandon_all(void);

#endif
