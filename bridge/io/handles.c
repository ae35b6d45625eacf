#include "bridge/io/handles.h"

#include <stdlib.h>

#include "base/memory.h"
#include "bridge/io/worker.h"

struct alarm {
    uv_timer_t timer;
    millis time;
    void (*ring)(void *context);
    void *context;
};

struct watch {
    uv_poll_t poll;
    int events;
    void (*ready)(void *context, int events);
    void *context;
};

millis loop_now(uv_loop_t *loop)
{
    uv_update_time(loop);
    return uv_now(loop);
}

void loop_finish(uv_loop_t *loop)
{
    worker_abandon_all();
    uv_run(loop, UV_RUN_DEFAULT);
    uv_loop_close(loop);
}

/* The handle is the first member of both structures. */
static void free_handle(uv_handle_t *handle)
{
    free(handle);
}

struct alarm *alarm_new(uv_loop_t *loop, void (*ring)(void *context), void *context)
{
    struct alarm *alarm = memory_new(1, sizeof *alarm);

    *alarm = (struct alarm){.time = NEVER, .ring = ring, .context = context};
    uv_timer_init(loop, &alarm->timer);
    return alarm;
}

void alarm_free(struct alarm *alarm)
{
    uv_close((uv_handle_t *)&alarm->timer, free_handle);
}

static void on_timer(uv_timer_t *timer)
{
    struct alarm *alarm = CONTAINER_OF(timer, struct alarm, timer);

    alarm->time = NEVER;
    alarm->ring(alarm->context);
}

void alarm_set(struct alarm *alarm, millis time)
{
    const millis now = uv_now(alarm->timer.loop);

    if (time == alarm->time)
        return;
    alarm->time = time;
    if (time == NEVER)
        uv_timer_stop(&alarm->timer);
    else
        uv_timer_start(&alarm->timer, on_timer, time > now ? time - now : 0, 0);
}

void alarm_advance(struct alarm *alarm, millis time)
{
    alarm_set(alarm, MIN(time, alarm->time));
}

struct watch *watch_new(uv_loop_t *loop, int descriptor, void (*ready)(void *context, int events),
                        void *context)
{
    struct watch *watch = memory_new(1, sizeof *watch);

    *watch = (struct watch){.ready = ready, .context = context};
    /* For a socket or a terminal, this fails only when the kernel is out of memory. */
    return memory_require(uv_poll_init(loop, &watch->poll, descriptor) == 0 ? watch : NULL);
}

void watch_free(struct watch *watch)
{
    if (watch)
        uv_close((uv_handle_t *)&watch->poll, free_handle);
}

static void on_poll(uv_poll_t *poll, int status, int events)
{
    struct watch *watch = CONTAINER_OF(poll, struct watch, poll);

    if (status < 0)
        watch->events = 0; /* libuv has stopped it */
    watch->ready(watch->context, status < 0 ? UV_READABLE | UV_WRITABLE : events);
}

void watch_for(struct watch *watch, int events)
{
    if (events != watch->events)
        uv_poll_start(&watch->poll, events, on_poll);
    watch->events = events;
}
