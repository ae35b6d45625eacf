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

    bool abandoned; /* guarded by `lock` */
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct list workers = {&workers, &workers};
static atomic_int thread_count;

static void release(struct worker *worker)
{
    if (atomic_fetch_sub(&worker->owners, 1) > 1)
        return;
    if (worker->abandoned)
        worker->work.discard(worker->work.data);
    free(worker);
}

static void *run_thread(void *context)
{
    struct worker *worker = context;

    worker->work.run(worker->work.data);
    pthread_mutex_lock(&lock);
    if (!worker->abandoned)
        uv_async_send(&worker->async);
    pthread_mutex_unlock(&lock);
    release(worker);
    thread_count--;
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

struct worker *worker_start(uv_loop_t *loop, struct work work)
{
    if (thread_count >= THREADS_MAX)
        return NULL;

    struct worker *worker = memory_new(1, sizeof *worker);
    worker->work = work;
    worker->owners = 2;
    uv_async_init(loop, &worker->async, on_done);
    list_append(&workers, &worker->node);
    thread_count++;
    if (start_thread(worker))
        return worker;

    thread_count--;
    worker->owners = 1;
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
