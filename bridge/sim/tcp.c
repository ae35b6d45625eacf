/* As on real displays, every client is heard, and the newest is answered. */
#include "bridge/sim/tcp.h"

#include <stdlib.h>
#include <sys/socket.h>

#include "base/log.h"
#include "bridge/io/address.h"
#include "bridge/io/telnet.h"

#define BUSY_TEXT "Port already in use\r\n"

enum { LISTEN_BACKLOG = 16, SERVER_BAUD = 9600 /* until a client sets another */ };

struct tcp_port {
    struct sim_port port;
    struct sim_tcp_options options;
    uv_tcp_t *listener;  /* bound even while it refuses, so that nobody else takes the port */
    struct list clients; /* the newest last */
};

struct client {
    uv_tcp_t socket; /* first, for sim_discard_handle() */
    struct list node;
    struct tcp_port *tcp;
    bool half_open;
    struct telnet telnet; /* on a telnet port */
};

static void drop_client(struct client *client)
{
    list_remove(&client->node);
    sim_discard_handle(client);
}

static void write_bytes(struct client *client, const void *bytes, size_t length)
{
    const uv_buf_t buffer = uv_buf_init((char *)bytes, (unsigned)length);

    if (length > 0)
        uv_try_write((uv_stream_t *)&client->socket, &buffer, 1);
}

static void flush_telnet(struct client *client)
{
    write_bytes(client, client->telnet.outgoing, client->telnet.outgoing_length);
    client->telnet.outgoing_length = 0;
}

static void send_data(struct client *client, const void *bytes, size_t length)
{
    if (client->tcp->options.telnet) {
        telnet_send(&client->telnet, bytes, length);
        flush_telnet(client);
    } else {
        write_bytes(client, bytes, length);
    }
}

static void on_read(uv_stream_t *socket, ssize_t length, const uv_buf_t *buffer)
{
    struct client *client = socket->data;
    struct sim_port *port = &client->tcp->port;

    if (length < 0)
        drop_client(client);
    if (length <= 0 || client->half_open)
        return;
    if (client->tcp->options.telnet) {
        length = (ssize_t)telnet_receive(&client->telnet, (uint8_t *)buffer->base, (size_t)length);
        flush_telnet(client);
        if (length == 0)
            return;
    }
    port->line->client_baud = client->telnet.baud ? client->telnet.baud : SERVER_BAUD;
    client->half_open = sim_fault_strikes(&port->line->faults, SIM_FAULT_HALF_OPEN);
    if (client->half_open)
        return;
    sim_line_receive(port->line, (const uint8_t *)buffer->base, (size_t)length, sim_now());
    sim_port_update(port);
}

static void on_connection(uv_stream_t *listener, int status)
{
    struct tcp_port *tcp = listener->data;

    if (status < 0)
        return;

    const bool is_busy = tcp->options.one_client && !list_is_empty(&tcp->clients);
    struct client *client = memory_new(1, sizeof *client);
    uv_tcp_init(tcp->port.loop, &client->socket);
    client->socket.data = client;
    client->tcp = tcp;
    list_append(&tcp->clients, &client->node);
    if (uv_accept(listener, (uv_stream_t *)&client->socket) != 0) {
        drop_client(client);
        return;
    }
    uv_tcp_nodelay(&client->socket, true);
    if (tcp->options.telnet) {
        telnet_start(&client->telnet, TELNET_SERVER);
        flush_telnet(client);
    }
    if (is_busy) {
        log_debug("turned a second client away");
        send_data(client, BUSY_TEXT, sizeof BUSY_TEXT - 1);
        drop_client(client);
        return;
    }
    uv_read_start((uv_stream_t *)&client->socket, sim_lend_buffer, on_read);
    sim_line_connect(tcp->port.line, sim_now());
    sim_port_update(&tcp->port);
}

static void reset_on_close(const struct client *client)
{
    const struct linger at_once = {.l_onoff = 1};
    int descriptor;

    if (uv_fileno((const uv_handle_t *)&client->socket, &descriptor) == 0)
        setsockopt(descriptor, SOL_SOCKET, SO_LINGER, &at_once, sizeof at_once);
}

static void deliver(struct sim_port *port, const struct sim_output *output)
{
    const struct tcp_port *tcp = CONTAINER_OF(port, struct tcp_port, port);

    if (list_is_empty(&tcp->clients))
        return;

    struct client *client = CONTAINER_OF(tcp->clients.previous, struct client, node);
    if (client->half_open)
        return;
    if (output->kind == SIM_OUTPUT_RESET)
        reset_on_close(client);
    if (output->kind == SIM_OUTPUT_BYTES)
        send_data(client, output->bytes, output->length);
    else
        drop_client(client);
}

static int bind_listener(struct tcp_port *tcp)
{
    struct sockaddr *address = &tcp->options.address.any;
    int size = sizeof tcp->options.address;

    tcp->listener = memory_new(1, sizeof *tcp->listener);
    uv_tcp_init(tcp->port.loop, tcp->listener);
    tcp->listener->data = tcp;

    /* libuv keeps "address in use" back for the next call. */
    const int error = uv_tcp_bind(tcp->listener, address, 0);
    return error ? error : uv_tcp_getsockname(tcp->listener, address, &size);
}

static void close_sockets(struct tcp_port *tcp)
{
    LIST_EACH (node, &tcp->clients)
        drop_client(CONTAINER_OF(node, struct client, node));
    sim_discard_handle(tcp->listener);
}

static int plug(struct sim_port *port, bool reachable)
{
    struct tcp_port *tcp = CONTAINER_OF(port, struct tcp_port, port);

    if (reachable)
        return uv_listen((uv_stream_t *)tcp->listener, LISTEN_BACKLOG, on_connection);
    close_sockets(tcp);
    return bind_listener(tcp);
}

static void destroy(struct sim_port *port)
{
    struct tcp_port *tcp = CONTAINER_OF(port, struct tcp_port, port);

    close_sockets(tcp);
    free(tcp);
}

struct sim_port *sim_tcp_open(uv_loop_t *loop, struct sim_line *line,
                              const struct sim_tcp_options *options, struct message *why)
{
    static const struct sim_transport transport = {deliver, plug, destroy};
    struct tcp_port *tcp = memory_new(1, sizeof *tcp);
    struct message name = {0};

    sim_port_init(&tcp->port, &transport, loop, line);
    list_init(&tcp->clients);
    tcp->options = *options;

    const int error = bind_listener(tcp);
    message_add(&name, "%s", port_kind_scheme(options->telnet ? PORT_TELNET : PORT_TCP));
    sim_address_add_to(&tcp->options.address, &name);
    if (error) {
        message_fail(why, "cannot listen on %s: %s", name.text, uv_strerror(error));
        sim_port_close(&tcp->port);
        return NULL;
    }
    tcp->port.name = memory_copy_text(name.text);
    return &tcp->port;
}
