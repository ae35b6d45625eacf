#include "bridge/io/port.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "base/log.h"
#include "bridge/io/dial.h"
#include "bridge/io/handles.h"
#include "bridge/io/host_clock.h"
#include "bridge/io/peer.h"
#include "bridge/io/retry.h"
#include "bridge/io/serial.h"
#include "bridge/io/wake.h"

enum {
    SETUP_MS = 3000, /* for a server to confirm the baud rate */
    NAME_GROWTH = sizeof "rfc2217://255.255.255.255:65535",
};

struct port {
    uv_loop_t *loop;
    struct port_address address; /* owns its texts */
    struct link *link;
    struct alarm *run_alarm;
    struct alarm *open_alarm; /* while it is open, the end of the wait for the set-up */
    struct retry retry;
    bool waits_to_retry;
    bool is_suspended;

    struct port_traffic traffic;
    uint8_t sent[FRAME_SIZE_MAX]; /* the last frame, */
    size_t sent_length;
    size_t echo_length; /* and how much of it has come back */
    bool is_explored;
    char *advice; /* or NULL */

    struct dial *dial; /* on the network */
    struct ipv4_endpoint endpoint;
    struct peer peer;
    struct serial serial;
    int descriptor;
    struct watch *watch; /* NULL while closed */
    bool ready;          /* open and set up, and the link has been told so */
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

static void retry_later(struct port *port, enum retry_cause cause)
{
    const uint32_t wait_ms = retry_next_wait(&port->retry, cause);

    log_debug("%s: the next attempt is in %" PRIu32 " ms", port->address.name, wait_ms);
    port->waits_to_retry = true;
    alarm_set(port->open_alarm, uv_now(port->loop) + wait_ms);
}

/* With `discard`, what has not been delivered yet never will be. */
static void shut(struct port *port, bool discard)
{
    const struct linger reset = {.l_onoff = 1};

    watch_free(port->watch);
    port->watch = NULL;
    port->ready = port->write_failed = port->suspected = port->expects_bytes = false;
    if (retry_has_settled(&port->retry, uv_now(port->loop)))
        retry_reset(&port->retry);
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
    struct message words;
    const bool was_ready = port->ready;
    const bool turned_away = port->dial && !retry_has_settled(&port->retry, uv_now(port->loop)) &&
                             peer_turned_us_away(&port->peer, &words);

    reason = turned_away ? words.text : reason;
    log_debug("%s: %s", port->address.name, reason);
    shut(port, true);
    if (!was_ready || turned_away) {
        link_failed(port->link, reason, loop_now(port->loop));
    } else if (link_closed(port->link, reason, loop_now(port->loop))) {
        retry_reset(&port->retry);
        alarm_set(port->open_alarm, 0);
        return;
    }
    retry_later(port, turned_away ? RETRY_TURNED_AWAY : RETRY_FAILED);
}

/* Many servers, and displays, turn a second client away without a word. */
static void lose_connection(struct port *port)
{
    const bool may_be_taken =
        !port->peer.sent_binary && !retry_has_settled(&port->retry, uv_now(port->loop));

    lose(port, may_be_taken ? "the connection was closed or reset before any answer: another "
                              "controller may have the port"
                            : "the connection was closed or reset");
}

/* What we send is far smaller than any buffer, so if it does not fit, the line is stuck. */
static void write_bytes(struct port *port, const uint8_t *bytes, size_t length)
{
    if (length > 0 && write(port->descriptor, bytes, length) != (ssize_t)length)
        port->write_failed = true;
}

static void flush_telnet(struct port *port)
{
    struct telnet *telnet = &port->peer.telnet;

    write_bytes(port, telnet->outgoing, telnet->outgoing_length);
    telnet->outgoing_length = 0;
}

/* No frame may go out before the wire has its rate. */
static void check_setup(struct port *port, bool overdue)
{
    struct message why;
    const enum peer_setup setup = peer_check_setup(&port->peer, overdue, &why);

    if (setup == PEER_FAILED) {
        lose(port, why.text);
    } else if (setup == PEER_READY) {
        port->ready = true;
        alarm_set(port->open_alarm, NEVER);
        link_opened(port->link, loop_now(port->loop));
    }
}

static void begin_setup(struct port *port)
{
    port->ready = false;
    flush_telnet(port);
    alarm_set(port->open_alarm, uv_now(port->loop) + SETUP_MS);
    check_setup(port, false);
}

/* In place, since the link points to it. */
static void change_name(struct port *port, const char *name)
{
    memcpy((char *)port->address.name, name, strlen(name) + 1);
}

static void change_kind(struct port *port, enum port_kind kind)
{
    change_name(port, port_name_as(&port->address, kind).text);
    port->address.kind = kind;
}

/* Most frames get through all the same, so a port that is configured as tcp:// stays in use. */
static void notice_greeting(struct port *port)
{
    struct message advice = {0};

    if (port->is_explored) {
        change_kind(port, PORT_TELNET);
        peer_start(&port->peer, &port->address);
    } else if (!port->advice) {
        message_add(&advice,
                    "the server is in telnet mode, which garbles the byte FF: change the port to "
                    "%s, or set the server to raw TCP",
                    port_name_as(&port->address, PORT_TELNET).text);
        port->advice = memory_copy_text(advice.text);
        log_warning("%s: %s", port->address.name, port->advice);
    }
}

static void count_heard(struct port *port, const uint8_t *bytes, size_t length)
{
    port->traffic.heard += length;
    for (size_t i = 0; i < length && port->echo_length < port->sent_length; i++) {
        if (bytes[i] == port->sent[port->echo_length]) {
            port->echo_length++;
            port->traffic.echoed++;
        }
    }
}

static void take_bytes(struct port *port, uint8_t *bytes, size_t length)
{
    if (port->address.kind == PORT_TCP && peer_is_greeting(&port->peer, bytes, length))
        notice_greeting(port);
    if (port->dial) {
        length = peer_receive(&port->peer, bytes, length);
        flush_telnet(port);
    }
    if (!port->ready) {
        check_setup(port, false);
    } else if (length > 0) {
        port->expects_bytes = false;
        if (!port->dial || port->peer.sent_binary)
            count_heard(port, bytes, length);
        link_receive(port->link, bytes, length, loop_now(port->loop));
    }
}

static void receive(struct port *port)
{
    uint8_t bytes[512];
    const ssize_t length = read(port->descriptor, bytes, sizeof bytes);

    if (length > 0) {
        take_bytes(port, bytes, (size_t)length);
    } else if (port->dial) {
        if (length == 0 || (errno != EAGAIN && errno != EINTR))
            lose_connection(port);
    } else if ((length < 0 && errno != EAGAIN && errno != EINTR) ||
               serial_has_hung_up(&port->serial)) {
        lose(port, "the device has gone: it may have been unplugged");
    }
}

static void run(struct port *port)
{
    millis next = link_run(port->link, loop_now(port->loop));

    /* A server that has closed may have said why first. */
    if (port->write_failed && port->dial) {
        receive(port);
        next = 0;
    }
    if (port->write_failed) {
        if (port->dial)
            lose_connection(port);
        else
            lose(port, "cannot write to the device");
        next = 0;
    } else if (port->suspected && port->ready && port->dial) {
        shut(port, true);
        link_reopening(port->link);
        /* A serial server needs a moment to let go of its port, or it would turn us away. */
        alarm_set(port->open_alarm, uv_now(port->loop) + RETRY_SOONEST_MS);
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

static void note_endpoint(struct port *port)
{
    struct sockaddr_in peer = {0};
    socklen_t size = sizeof peer;

    if (getpeername(port->descriptor, (struct sockaddr *)&peer, &size) == 0 &&
        peer.sin_family == AF_INET)
        port->endpoint = (struct ipv4_endpoint){ntohl(peer.sin_addr.s_addr), ntohs(peer.sin_port)};
}

static void on_opened(void *context, int descriptor, const char *error)
{
    struct port *port = context;

    if (descriptor < 0) {
        link_failed(port->link, error, loop_now(port->loop));
        retry_later(port, RETRY_FAILED);
    } else {
        port->descriptor = descriptor;
        port->waits_to_retry = port->suspected = false;
        port->watch = watch_new(port->loop, descriptor, on_readable, port);
        watch_for(port->watch, UV_READABLE);
        retry_opened(&port->retry, uv_now(port->loop));
        note_endpoint(port);
        peer_start(&port->peer, &port->address);
        begin_setup(port);
    }
    run_soon(port);
}

static void on_open_alarm(void *context)
{
    struct port *port = context;
    struct message why;

    port->waits_to_retry = false;
    if (port->watch) {
        check_setup(port, true);
        run_soon(port);
    } else if (port->dial) {
        dial_start(port->dial);
    } else if (serial_open(port->address.name, port->address.baud, &port->serial, &why)) {
        on_opened(port, port->serial.descriptor, NULL);
    } else {
        on_opened(port, -1, why.text);
    }
}

static void send_frame(void *context, const uint8_t *bytes, size_t length)
{
    struct port *port = context;

    port->expects_bytes = true;
    memcpy(port->sent, bytes, length);
    port->sent_length = length;
    port->echo_length = 0;
    if (port->peer.speaks_telnet) {
        telnet_send(&port->peer.telnet, bytes, length);
        flush_telnet(port);
    } else {
        write_bytes(port, bytes, length);
    }
}

static void suspect(void *context)
{
    struct port *port = context;
    port->suspected = !port->is_explored;
}

struct port *port_new(uv_loop_t *loop, const struct port_address *address)
{
    struct port *port = memory_new(1, sizeof *port);

    port->loop = loop;
    port->address = *address;
    port->address.name = memory_new(strlen(address->name) + NAME_GROWTH, 1);
    change_name(port, address->name);
    port->endpoint = port_literal_endpoint(address);
    port->address.host = address->host ? memory_copy_text(address->host) : NULL;
    port->run_alarm = alarm_new(loop, on_run_alarm, port);
    port->open_alarm = alarm_new(loop, on_open_alarm, port);
    if (address->kind != PORT_SERIAL)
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
    free(port->advice);
    free(port);
}

const struct port_address *port_address(const struct port *port)
{
    return &port->address;
}

struct link *port_new_link(struct port *port, const struct catalog *catalog)
{
    return link_new(port->address.name, port_wire_baud(&port->address), catalog,
                    (struct link_hooks){send_frame, run_soon, suspect, port});
}

void port_attach(struct port *port, struct link *link)
{
    port->link = link;
    port->is_suspended = false;
    port->traffic = (struct port_traffic){0};
    link_use_clock(link, host_clock_read);
    if (port->ready)
        link_opened(link, loop_now(port->loop));
    else if (!port->watch)
        alarm_set(port->open_alarm, 0);
    run_soon(port);
}

void port_wake(struct port *port, const struct wake_address *wake)
{
    wake_send(port->loop, wake);
    if (wake->also_to_display && port->address.kind == PORT_TCP) {
        struct wake_address direct = *wake;
        direct.host = port->address.host;
        wake_send(port->loop, &direct);
    }
    retry_reset(&port->retry);
    if (port->waits_to_retry)
        alarm_set(port->open_alarm, 0);
}

const char *port_advice(const struct port *port)
{
    return port->advice;
}

struct ipv4_endpoint port_endpoint(const struct port *port)
{
    return port->endpoint;
}

void port_suspend(struct port *port, const char *failure)
{
    if (port->ready)
        link_reopening(port->link);
    if (failure)
        link_failed(port->link, failure, loop_now(port->loop));
    if (port->watch)
        shut(port, true);
    dial_free(port->dial); /* with any attempt, and the addresses that it had looked up */
    port->dial = dial_new(port->loop, &port->address, on_opened, port);
    port->is_suspended = true;
    port->waits_to_retry = false;
    alarm_set(port->open_alarm, NEVER);
    run_soon(port);
}

void port_resume(struct port *port)
{
    if (!port->is_suspended)
        return;
    port->is_suspended = false;
    retry_reset(&port->retry);
    retry_later(port, RETRY_FAILED); /* the other end may need a moment to let go of a client */
}

void port_move(struct port *port, struct ipv4_endpoint endpoint)
{
    /* What is known of the display at the old address must not pass for this one's. */
    port_suspend(port, port->traffic.heard > 0 ? "the display has another address" : NULL);
    link_moved(port->link);
    free((char *)port->address.host);
    port->address.host = memory_copy_text(ipv4_print(endpoint.ip).text);
    port->address.tcp_port = endpoint.port;
    port->endpoint = endpoint;
    change_name(port, port_name_at(port->address.kind, endpoint).text);
    port_resume(port);
}

void port_explore(struct port *port)
{
    port->is_explored = true;
}

bool port_can_set_baud(const struct port *port)
{
    return port_kind_has_baud(port->address.kind) ||
           (port->peer.speaks_telnet && telnet_serial_option(&port->peer.telnet) == TELNET_AGREED);
}

struct link *port_attach_at(struct port *port, const struct catalog *catalog, uint32_t baud)
{
    port->address.baud = baud;
    if (port->dial)
        change_kind(port, PORT_RFC2217);
    port->link = port_new_link(port, catalog);
    if (port->watch && port->dial) {
        telnet_ask_baud(&port->peer.telnet, baud);
        begin_setup(port);
        run_soon(port);
        return port->link;
    }
    if (port->watch)
        shut(port, true);
    alarm_set(port->open_alarm, 0);
    run_soon(port);
    return port->link;
}

struct port_traffic port_traffic(const struct port *port)
{
    return port->traffic;
}
