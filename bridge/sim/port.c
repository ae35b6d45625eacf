#include "bridge/sim/port.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/timerfd.h>
#include <time.h>
#include <unistd.h>

#include "base/log.h"

enum { MICROS_A_SECOND = 1000000, NANOS_A_MICRO = 1000 };

micros sim_now(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (micros)now.tv_sec * MICROS_A_SECOND + (micros)now.tv_nsec / NANOS_A_MICRO;
}

static void free_handle(uv_handle_t *handle)
{
    free(handle);
}

void sim_discard_handle(void *handle)
{
    int descriptor = -1;

    if (uv_handle_get_type(handle) == UV_POLL)
        uv_fileno(handle, &descriptor);
    uv_close(handle, free_handle);
    if (descriptor >= 0)
        close(descriptor);
}

void sim_lend_buffer(uv_handle_t *handle, size_t suggested_size, uv_buf_t *buffer)
{
    static char room[4096];

    (void)handle;
    (void)suggested_size;
    *buffer = uv_buf_init(room, sizeof room);
}

void sim_port_init(struct sim_port *port, const struct sim_transport *transport, uv_loop_t *loop,
                   struct sim_line *line)
{
    *port =
        (struct sim_port){.transport = transport, .loop = loop, .line = line, .timer_due = NEVER};
}

void sim_port_close(struct sim_port *port)
{
    if (port->timer)
        sim_discard_handle(port->timer);
    sim_line_free(port->line);
    free(port->name);
    port->transport->destroy(port);
}

/* There is no need to read the timer: what was due is then done, so it is set anew. */
static void on_timer(uv_poll_t *timer, int status, int events)
{
    (void)status;
    (void)events;
    sim_port_update(timer->data);
}

static bool make_timer(struct sim_port *port)
{
    const int descriptor = timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC);

    if (descriptor < 0) {
        log_error("%s: cannot make a timer: %s", port->name, strerror(errno));
        return false;
    }
    port->timer = memory_new(1, sizeof *port->timer);
    uv_poll_init(port->loop, port->timer, descriptor);
    port->timer->data = port;
    uv_poll_start(port->timer, UV_READABLE, on_timer);
    return true;
}

static void set_timer(struct sim_port *port, micros due)
{
    struct itimerspec when = {0};
    int descriptor;

    if (due == port->timer_due || (!port->timer && !make_timer(port)))
        return;
    if (due != NEVER)
        when.it_value = (struct timespec){.tv_sec = (time_t)(due / MICROS_A_SECOND),
                                          .tv_nsec = (long)(due % MICROS_A_SECOND * NANOS_A_MICRO)};
    uv_fileno((uv_handle_t *)port->timer, &descriptor);
    timerfd_settime(descriptor, TFD_TIMER_ABSTIME, &when, NULL);
    port->timer_due = due;
}

void sim_port_update(struct sim_port *port)
{
    const micros now = sim_now();
    struct sim_output output;

    while (sim_line_next(port->line, now, &output))
        port->transport->deliver(port, &output);
    set_timer(port, sim_line_due(port->line));

    if (port->reachable != sim_line_is_reachable(port->line)) {
        const int error = port->transport->plug(port, !port->reachable);
        if (error)
            log_error("%s: %s", port->name, uv_strerror(error));
        else
            port->reachable = !port->reachable;
    }
}
