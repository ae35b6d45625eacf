#include "bridge/io/port.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "base/log.h"
#include "bridge/io/dial.h"
#include "bridge/io/handles.h"
#include "bridge/io/serial.h"

enum {
    RETRY_SOONEST_MS = 250,
    RETRY_LATEST_MS = 4000,
};

struct port {
    uv_loop_t *loop;
    struct port_address address; /* owns its texts */
    struct link *link;
    struct alarm *run_alarm;
    struct alarm *open_alarm;
    uint32_t retry_ms;
    bool waits_to_retry;

    struct dial *dial; /* TCP */
    struct serial serial;
    int descriptor;
    struct watch *watch; /* NULL while closed */
    bool expects_bytes;

    /* The link's hooks may not call back into it, so these wait until it has returned. */
    bool write_failed;
    bool suspected;
};

static void run_soon(void *context)
{
    struct port *port = context;
    alarm_set(port->run_alarm, 0);
}

static void retry_later(struct port *port)
{
    port->retry_ms = MIN(MAX(2 * port->retry_ms, RETRY_SOONEST_MS), RETRY_LATEST_MS);
    port->waits_to_retry = true;
    alarm_set(port->open_alarm, uv_now(port->loop) + port->retry_ms);
}

/* With `discard`, what has not been delivered yet never will be. */
static void shut(struct port *port, bool discard)
{
    const struct linger reset = {.l_onoff = 1};

    watch_free(port->watch);
    port->watch = NULL;
    port->write_failed = port->suspected = port->expects_bytes = false;
    if (port->dial) {
        if (discard)
            setsockopt(port->descriptor, SOL_SOCKET, SO_LINGER, &reset, sizeof reset);
        close(port->descriptor);
    } else {
        if (discard)
            tcflush(port->descriptor, TCOFLUSH);
        serial_close(&port->serial);
    }
}

static void lose(struct port *port, const char *reason)
{
    log_debug("%s: %s", port->address.name, reason);
    shut(port, true);
    if (link_closed(port->link, reason, loop_now(port->loop)))
        alarm_set(port->open_alarm, 0);
    else
        retry_later(port);
}

static void receive(struct port *port)
{
    uint8_t bytes[512];
    const ssize_t length = read(port->descriptor, bytes, sizeof bytes);

    if (length > 0) {
        port->retry_ms = 0;
        port->expects_bytes = false;
        link_receive(port->link, bytes, (size_t)length, loop_now(port->loop));
    } else if (port->dial) {
        if (length == 0 || (errno != EAGAIN && errno != EINTR))
            lose(port, "the connection was closed or reset");
    } else if ((length < 0 && errno != EAGAIN && errno != EINTR) ||
               serial_has_hung_up(&port->serial)) {
        lose(port, "the device has gone: it may have been unplugged");
    }
}

static void run(struct port *port)
{
    millis next = link_run(port->link, loop_now(port->loop));

    if (port->write_failed) {
        lose(port,
             port->dial ? "the connection was closed or reset" : "cannot write to the device");
        next = 0;
    } else if (port->suspected && port->watch && port->dial) {
        shut(port, true);
        link_reopening(port->link);
        alarm_set(port->open_alarm, 0);
    }
    alarm_set(port->run_alarm, next);
}

static void on_readable(void *context, int events)
{
    struct port *port = context;

    (void)events;
    receive(port);
    if (port->watch)
        watch_for(port->watch, UV_READABLE);
    run(port);
}

static void on_run_alarm(void *context)
{
    struct port *port = context;

    /* Timers come before I/O: after a pause, a reply that is waiting is not a time-out. */
    if (port->expects_bytes)
        receive(port);
    run(port);
}

static void on_opened(void *context, int descriptor, const char *error)
{
    struct port *port = context;

    if (descriptor < 0) {
        link_failed(port->link, error, loop_now(port->loop));
        retry_later(port);
    } else {
        port->descriptor = descriptor;
        port->waits_to_retry = port->suspected = false;
        port->watch = watch_new(port->loop, descriptor, on_readable, port);
        watch_for(port->watch, UV_READABLE);
        alarm_set(port->open_alarm, NEVER);
        link_opened(port->link, loop_now(port->loop));
    }
    run_soon(port);
}

static void on_open_alarm(void *context)
{
    struct port *port = context;
    struct message why;

    port->waits_to_retry = false;
    if (port->dial)
        dial_start(port->dial);
    else if (serial_open(port->address.name, port->address.baud, &port->serial, &why))
        on_opened(port, port->serial.descriptor, NULL);
    else
        on_opened(port, -1, why.text);
}

/* A frame is far smaller than any buffer, so one that does not fit means that the line is stuck. */
static void send_frame(void *context, const uint8_t *bytes, size_t length)
{
    struct port *port = context;

    port->expects_bytes = true;
    if (write(port->descriptor, bytes, length) != (ssize_t)length)
        port->write_failed = true;
}

static void suspect(void *context)
{
    struct port *port = context;
    port->suspected = true;
}

struct port *port_new(uv_loop_t *loop, const struct port_address *address)
{
    struct port *port = memory_new(1, sizeof *port);

    port->loop = loop;
    port->address = *address;
    port->address.name = memory_copy_text(address->name);
    port->address.host = address->host ? memory_copy_text(address->host) : NULL;
    port->run_alarm = alarm_new(loop, on_run_alarm, port);
    port->open_alarm = alarm_new(loop, on_open_alarm, port);
    if (address->kind == PORT_TCP)
        port->dial = dial_new(loop, &port->address, on_opened, port);
    return port;
}

void port_close(struct port *port)
{
    if (port->watch)
        shut(port, false);
    if (port->dial)
        dial_free(port->dial);
    alarm_free(port->run_alarm);
    alarm_free(port->open_alarm);
    free((char *)port->address.name);
    free((char *)port->address.host);
    free(port);
}

const struct port_address *port_address(const struct port *port)
{
    return &port->address;
}

struct link_hooks port_hooks(struct port *port)
{
    return (struct link_hooks){send_frame, run_soon, suspect, port};
}

void port_attach(struct port *port, struct link *link)
{
    port->link = link;
    if (port->watch)
        link_opened(link, loop_now(port->loop));
    else
        alarm_set(port->open_alarm, 0);
    run_soon(port);
}

void port_hurry(struct port *port)
{
    port->retry_ms = 0;
    if (port->waits_to_retry)
        alarm_set(port->open_alarm, 0);
}
