#include "bridge/sim/server.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/log.h"
#include "bridge/io/address.h"
#include "bridge/sim/pty.h"
#include "bridge/sim/remote.h"

enum { MAC_REPEATS = 16 };

struct server {
    uv_loop_t loop;
    struct sim_port **ports;
    size_t port_count;
    uv_signal_t signals[3];
    uv_udp_t wake;
    union {
        uv_stream_t stream;
        uv_pipe_t pipe;
        uv_tty_t terminal;
    } input;
    char typed[MESSAGE_SIZE]; /* the line so far; what does not fit is dropped */
    size_t typed_length;
};

/* The ports are alike, so a line that fails on one would fail on all. */
static void obey(struct server *server)
{
    server->typed[server->typed_length] = '\0';
    server->typed_length = 0;
    for (size_t i = 0; i < server->port_count; i++) {
        struct sim_port *port = server->ports[i];
        struct message answer;

        sim_port_update(port);
        if (!sim_remote_obey(port->line, server->typed, sim_now(), &answer)) {
            log_error("%s", answer.text);
            break;
        }
        sim_port_update(port);
        if (answer.text[0] != '\0')
            puts(answer.text);
    }
    fflush(stdout);
}

/* A length of 0 or less is the end of the input. */
static void take_input(struct server *server, const char *bytes, ssize_t length)
{
    for (ssize_t i = 0; i < length; i++) {
        if (bytes[i] == '\n')
            obey(server);
        else if (server->typed_length < sizeof server->typed - 1)
            server->typed[server->typed_length++] = bytes[i];
    }
    if (length <= 0 && server->typed_length > 0)
        obey(server);
}

static void on_input(uv_stream_t *stream, ssize_t length, const uv_buf_t *buffer)
{
    if (length != 0)
        take_input(stream->loop->data, buffer->base, length);
    if (length < 0)
        uv_read_stop(stream);
}

/* The loop cannot watch a file, and has no need to: all of it is there. */
static void read_input_file(struct server *server)
{
    char bytes[MESSAGE_SIZE];
    ssize_t length;

    do {
        length = read(STDIN_FILENO, bytes, sizeof bytes);
        take_input(server, bytes, length);
    } while (length > 0);
}

static void watch_input(struct server *server)
{
    const uv_handle_type type = uv_guess_handle(STDIN_FILENO);
    int error = UV_EINVAL;

    if (type == UV_FILE) {
        read_input_file(server);
    } else if (type == UV_TTY) {
        signal(SIGTTIN, SIG_IGN); /* in the background, a read then fails rather than stopping us */
        error = uv_tty_init(&server->loop, &server->input.terminal, STDIN_FILENO, true);
    } else if (type != UV_UNKNOWN_HANDLE) {
        uv_pipe_init(&server->loop, &server->input.pipe, false);
        error = uv_pipe_open(&server->input.pipe, STDIN_FILENO);
    }
    if (!error)
        uv_read_start(&server->input.stream, sim_lend_buffer, on_input);
}

/* Six bytes of FF, then one address sixteen times. Any address will do. */
static bool is_magic_packet(const char *bytes, ssize_t length)
{
    const char *mac = bytes + MAC_SIZE;

    return length >= (ssize_t)MAC_SIZE * (1 + MAC_REPEATS) &&
           memcmp(bytes, "\xFF\xFF\xFF\xFF\xFF\xFF", MAC_SIZE) == 0 &&
           memcmp(mac, mac + MAC_SIZE, (size_t)MAC_SIZE * (MAC_REPEATS - 1)) == 0;
}

static void on_datagram(uv_udp_t *socket, ssize_t length, const uv_buf_t *buffer,
                        const struct sockaddr *sender, unsigned flags)
{
    const struct server *server = socket->loop->data;

    (void)sender;
    (void)flags;
    if (!is_magic_packet(buffer->base, length))
        return;
    log_debug("received Wake-on-LAN");
    for (size_t i = 0; i < server->port_count; i++) {
        sim_display_wake(&server->ports[i]->line->displays[0], sim_now());
        sim_port_update(server->ports[i]);
    }
}

static bool open_wake(struct server *server, struct sim_address *address, struct message *why)
{
    int size = sizeof *address;

    uv_udp_init(&server->loop, &server->wake);
    const int error = uv_udp_bind(&server->wake, &address->any, 0);
    if (error) {
        message_fail(why, "cannot listen on udp://");
        sim_address_add_to(address, why);
        message_add(why, ": %s", uv_strerror(error));
        return false;
    }
    uv_udp_getsockname(&server->wake, &address->any, &size);
    uv_udp_recv_start(&server->wake, sim_lend_buffer, on_datagram);
    return true;
}

static bool open_port(struct server *server, const struct sim_server_options *options, size_t index,
                      struct message *why)
{
    struct sim_line *line = options->lines[index];
    struct sim_tcp_options tcp = options->tcp;
    struct sim_port *port;

    if (sim_address_port(&tcp.address) != 0)
        sim_address_set_port(&tcp.address, (uint16_t)(sim_address_port(&tcp.address) + index));
    if (options->pty_link)
        port = sim_pty_open(&server->loop, line, options->pty_link, why);
    else
        port = sim_tcp_open(&server->loop, line, &tcp, why);
    if (!port)
        return false;
    server->ports[server->port_count++] = port;
    sim_port_update(port);
    return true;
}

static bool open_ports(struct server *server, const struct sim_server_options *options,
                       struct message *why)
{
    struct rlimit files;
    bool opened = true;

    if (getrlimit(RLIMIT_NOFILE, &files) == 0) {
        files.rlim_cur = files.rlim_max;
        setrlimit(RLIMIT_NOFILE, &files);
    }
    for (size_t i = 0; i < options->line_count; i++) {
        if (opened)
            opened = open_port(server, options, i, why);
        else
            sim_line_free(options->lines[i]);
    }
    return opened;
}

static void on_signal(uv_signal_t *handle, int number)
{
    (void)number;
    uv_stop(handle->loop);
}

static bool start(struct server *server, const struct sim_server_options *options,
                  struct message *why)
{
    static const int stoppers[COUNT_OF(server->signals)] = {SIGTERM, SIGINT, SIGHUP};
    struct sim_address wake = options->wake ? *options->wake : (struct sim_address){0};

    for (size_t i = 0; i < COUNT_OF(stoppers); i++) {
        uv_signal_init(&server->loop, &server->signals[i]);
        uv_signal_start(&server->signals[i], on_signal, stoppers[i]);
    }
    if (!open_ports(server, options, why) || (options->wake && !open_wake(server, &wake, why)))
        return false;

    for (size_t i = 0; i < server->port_count; i++)
        printf("listening on %s\n", server->ports[i]->name);
    if (options->wake && sim_address_port(options->wake) == 0) {
        struct message name = {0};
        sim_address_add_to(&wake, &name);
        printf("waking on udp://%s\n", name.text);
    }
    fflush(stdout);
    watch_input(server);
    return true;
}

static void close_handle(uv_handle_t *handle, void *unused)
{
    (void)unused;
    if (!uv_is_closing(handle))
        uv_close(handle, NULL);
}

bool sim_server_run(const struct sim_server_options *options, struct message *why)
{
    struct server server = {.ports = memory_new(options->line_count, sizeof(struct sim_port *))};

    if (uv_loop_init(&server.loop) != 0)
        memory_require(NULL);
    server.loop.data = &server;

    const bool started = start(&server, options, why);
    if (started)
        uv_run(&server.loop, UV_RUN_DEFAULT);

    for (size_t i = 0; i < server.port_count; i++)
        sim_port_close(server.ports[i]);
    uv_walk(&server.loop, close_handle, NULL);
    uv_run(&server.loop, UV_RUN_DEFAULT);
    uv_loop_close(&server.loop);
    free(server.ports);
    return started;
}
