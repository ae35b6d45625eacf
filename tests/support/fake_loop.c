#include "tests/support/fake_loop.h"

#include <poll.h>
#include <stdlib.h>

#include "base/list.h"
#include "tests/support/unit.h"

enum {
    START_MS = 1000000,
    STEPS_AN_INSTANT_MAX = 100000,
    WATCHES_MAX = 128,
    RUN_MAX_MS = 600000,
};

struct alarm {
    struct list node; /* in the order in which they were set */
    millis time;
    void (*ring)(void *context);
    void *context;
};

struct watch {
    struct list node;
    int descriptor;
    int events;
    void (*ready)(void *context, int events);
    void *context;
};

static struct list alarms = {&alarms, &alarms};
static struct list watches = {&watches, &watches};
static millis now = START_MS;
static size_t steps; /* since the clock last moved */
static bool is_stopped;

uv_loop_t *fake_loop(void)
{
    static uv_loop_t unused;
    return &unused;
}

millis fake_now(void)
{
    return now;
}

static bool serve_a_watch(void)
{
    struct pollfd asked[WATCHES_MAX];
    struct watch *owners[WATCHES_MAX];
    nfds_t count = 0;

    LIST_EACH (node, &watches) {
        struct watch *watch = CONTAINER_OF(node, struct watch, node);
        assert_true(count < WATCHES_MAX);
        owners[count] = watch;
        asked[count++] = (struct pollfd){.fd = watch->events ? watch->descriptor : -1,
                                         .events = watch->events & UV_WRITABLE ? POLLOUT : POLLIN};
    }
    assert_true(count == 0 || poll(asked, count, 0) >= 0);
    for (nfds_t i = 0; i < count; i++) {
        if (asked[i].revents) {
            owners[i]->ready(owners[i]->context, owners[i]->events);
            return true;
        }
    }
    return false;
}

bool fake_step(millis end)
{
    struct alarm *first = NULL;

    assert_true(++steps < STEPS_AN_INSTANT_MAX);
    if (serve_a_watch())
        return true;
    LIST_EACH (node, &alarms) {
        struct alarm *alarm = CONTAINER_OF(node, struct alarm, node);
        if (alarm->time <= end && (!first || alarm->time < first->time))
            first = alarm;
    }

    const millis next = first ? first->time : end;
    steps = next > now ? 0 : steps;
    now = MAX(now, next);
    if (first) {
        first->time = NEVER;
        first->ring(first->context);
    }
    return first != NULL;
}

void fake_pass(millis span)
{
    const millis end = now + span;

    while (fake_step(end))
        continue;
}

void fake_loop_reset(void)
{
    const bool is_empty = list_is_empty(&alarms) && list_is_empty(&watches);

    list_init(&alarms);
    list_init(&watches);
    now = START_MS;
    assert_true(is_empty);
}

/* In place of libuv */

uv_loop_t *uv_default_loop(void)
{
    return fake_loop();
}

uint64_t uv_now(const uv_loop_t *loop)
{
    (void)loop;
    return now;
}

int uv_run(uv_loop_t *loop, uv_run_mode mode)
{
    (void)loop;
    (void)mode;
    is_stopped = false;
    assert_within(RUN_MAX_MS, is_stopped);
    return 0;
}

void uv_stop(uv_loop_t *loop)
{
    (void)loop;
    is_stopped = true;
}

/* In place of handles.c */

millis loop_now(uv_loop_t *loop)
{
    return uv_now(loop);
}

void loop_finish(uv_loop_t *loop)
{
    (void)loop;
}

struct alarm *alarm_new(uv_loop_t *loop, void (*ring)(void *context), void *context)
{
    struct alarm *alarm = memory_new(1, sizeof *alarm);

    (void)loop;
    *alarm = (struct alarm){.time = NEVER, .ring = ring, .context = context};
    list_append(&alarms, &alarm->node);
    return alarm;
}

void alarm_free(struct alarm *alarm)
{
    list_remove(&alarm->node);
    free(alarm);
}

void alarm_set(struct alarm *alarm, millis time)
{
    if (MAX(time, now) == alarm->time)
        return;
    alarm->time = MAX(time, now);
    list_remove(&alarm->node);
    list_append(&alarms, &alarm->node);
}

void alarm_advance(struct alarm *alarm, millis time)
{
    alarm_set(alarm, MIN(time, alarm->time));
}

struct watch *watch_new(uv_loop_t *loop, int descriptor, void (*ready)(void *context, int events),
                        void *context)
{
    struct watch *watch = memory_new(1, sizeof *watch);

    (void)loop;
    *watch = (struct watch){.descriptor = descriptor, .ready = ready, .context = context};
    list_append(&watches, &watch->node);
    return watch;
}

void watch_free(struct watch *watch)
{
    if (watch)
        list_remove(&watch->node);
    free(watch);
}

void watch_for(struct watch *watch, int events)
{
    watch->events = events;
}
