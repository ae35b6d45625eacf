/* A line on a TCP port. As on real displays, every client is heard, and the newest is answered. */
#include <stdlib.h>
#include <sys/socket.h>

#include "bridge/sim/port.h"

enum { LISTEN_BACKLOG = 16 };

struct tcp_port {
    struct sim_port port;
    struct sim_address address;
    uv_tcp_t *listener;  /* bound even while it refuses, so that nobody else takes the port */
    struct list clients; /* the newest last */
};

struct client {
    uv_tcp_t socket; /* first, for sim_discard_handle() */
    struct list node;
    struct tcp_port *tcp;
    bool half_open;
};

static void drop_client(struct client *client)
{
    list_remove(&client->node);
    sim_discard_handle(client);
}

static void on_read(uv_stream_t *socket, ssize_t length, const uv_buf_t *buffer)
{
    struct client *client = socket->data;
    struct sim_port *port = &client->tcp->port;

    if (length < 0)
        drop_client(client);
    if (length <= 0 || client->half_open)
        return;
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
    const uv_buf_t bytes = uv_buf_init((char *)output->bytes, (unsigned)output->length);
    if (client->half_open)
        return;
    if (output->kind == SIM_OUTPUT_RESET)
        reset_on_close(client);
    if (output->kind == SIM_OUTPUT_BYTES)
        uv_try_write((uv_stream_t *)&client->socket, &bytes, 1);
    else
        drop_client(client);
}

static int bind_listener(struct tcp_port *tcp)
{
    struct sockaddr *address = &tcp->address.any;
    int size = sizeof tcp->address;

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
                              const struct sim_address *address, struct message *why)
{
    static const struct sim_transport transport = {deliver, plug, destroy};
    struct tcp_port *tcp = memory_new(1, sizeof *tcp);
    struct message name = {.text = "tcp://"};

    sim_port_init(&tcp->port, &transport, loop, line);
    list_init(&tcp->clients);
    tcp->address = *address;

    const int error = bind_listener(tcp);
    sim_address_add_to(&tcp->address, &name);
    if (error) {
        message_fail(why, "cannot listen on %s: %s", name.text, uv_strerror(error));
        sim_port_close(&tcp->port);
        return NULL;
    }
    tcp->port.name = memory_copy_text(name.text);
    return &tcp->port;
}
