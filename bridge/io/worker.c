#include "bridge/io/worker.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "base/list.h"

enum {
    THREADS_MAX = 128,
    STACK_SIZE = 512 * 1024,
};

struct worker {
    uv_async_t async;
    struct list node;
    struct work work;
    atomic_int owners; /* the loop and the thread; the last one frees it */

    struct list turn; /* in `waiting`; these two are guarded by `lock` */
    bool abandoned;
};

static struct list workers = {&workers, &workers};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER; /* guards the two below */
static struct list waiting = {&waiting, &waiting};
static int thread_count;

static void release(struct worker *worker)
{
    if (atomic_fetch_sub(&worker->owners, 1) > 1)
        return;
    if (worker->abandoned)
        worker->work.discard(worker->work.data);
    free(worker);
}

/* Returns the worker that gets this thread next, or NULL. */
static struct worker *run(struct worker *worker)
{
    struct worker *next = NULL;

    worker->work.run(worker->work.data);
    pthread_mutex_lock(&lock);
    if (!worker->abandoned)
        uv_async_send(&worker->async);
    if (list_is_empty(&waiting)) {
        thread_count--;
    } else {
        next = CONTAINER_OF(waiting.next, struct worker, turn);
        list_remove(&next->turn);
        next->owners++;
    }
    pthread_mutex_unlock(&lock);
    release(worker);
    return next;
}

static void *run_thread(void *context)
{
    for (struct worker *worker = context; worker;)
        worker = run(worker);
    return NULL;
}

static void on_closed(uv_handle_t *handle)
{
    release(CONTAINER_OF(handle, struct worker, async));
}

static void leave_loop(struct worker *worker, bool abandoned)
{
    pthread_mutex_lock(&lock);
    worker->abandoned = abandoned;
    list_remove(&worker->turn);
    pthread_mutex_unlock(&lock);
    list_remove(&worker->node);
    uv_close((uv_handle_t *)&worker->async, on_closed);
}

static void on_done(uv_async_t *async)
{
    struct worker *worker = CONTAINER_OF(async, struct worker, async);

    leave_loop(worker, false);
    worker->work.finish(worker->work.data);
}

/* Signals are left to the loop's thread, so that they interrupt no call here. */
static bool start_thread(struct worker *worker)
{
    pthread_attr_t attributes;
    pthread_t thread;
    sigset_t all;
    sigset_t before;

    pthread_attr_init(&attributes);
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const bool started = pthread_create(&thread, &attributes, run_thread, worker) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return started;
}

static bool start_or_queue(struct worker *worker)
{
    bool taken = true;

    pthread_mutex_lock(&lock);
    if (thread_count >= THREADS_MAX && !worker->work.urgent) {
        list_append(&waiting, &worker->turn);
    } else if (start_thread(worker)) {
        thread_count++;
        worker->owners++;
    } else {
        taken = false;
    }
    pthread_mutex_unlock(&lock);
    return taken;
}

struct worker *worker_start(uv_loop_t *loop, struct work work)
{
    struct worker *worker = memory_new(1, sizeof *worker);

    worker->work = work;
    worker->owners = 1;
    list_init(&worker->turn);
    uv_async_init(loop, &worker->async, on_done);
    list_append(&workers, &worker->node);
    if (start_or_queue(worker))
        return worker;
    leave_loop(worker, false);
    return NULL;
}

void worker_abandon(struct worker *worker)
{
    if (worker)
        leave_loop(worker, true);
}

void worker_abandon_all(void)
{
    LIST_EACH (node, &workers)
        worker_abandon(CONTAINER_OF(node, struct worker, node));
}
