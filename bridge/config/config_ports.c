/* Ports, and what the displays that share one must agree on. */
#include "bridge/config/sections.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "bridge/config/endpoint.h"

#define TCP_SCHEME "tcp://"

enum { DEFAULT_BAUD = 9600, DEFAULT_TCP_PORT = 5000 };

/* A display on a port. The index holds the newest, which leads to all before it. */
struct port_user {
    const struct display_config *display;
    const struct node *baud; /* or NULL */
    const struct port_user *previous;
};

bool config_parse_port(const char *text, struct arena *arena, struct port_address *port,
                       struct message *why)
{
    if (strncasecmp(text, TCP_SCHEME, strlen(TCP_SCHEME)) != 0) {
        if (!strchr(text, '/') || strstr(text, "://"))
            return message_fail(why, "a port is a path such as /dev/ttyUSB0, or tcp://HOST:PORT");
        *port = (struct port_address){
            .kind = PORT_SERIAL, .name = arena_copy_text(arena, text), .baud = DEFAULT_BAUD};
        return true;
    }

    struct endpoint endpoint = {.port = DEFAULT_TCP_PORT};
    struct message name = {TCP_SCHEME};
    char *address = memory_copy_text(text + strlen(TCP_SCHEME));
    char *slash = strchr(address, '/');
    if (slash && slash[1] == '\0')
        *slash = '\0';
    const bool parsed = endpoint_parse(address, arena, &endpoint, why);
    free(address);
    if (!parsed)
        return false;

    endpoint_add_to(endpoint, &name);
    *port = (struct port_address){
        .kind = PORT_TCP,
        .name = arena_copy_text(arena, name.text),
        .host = endpoint.host,
        .tcp_port = endpoint.port,
        .baud = DEFAULT_BAUD,
    };
    return true;
}

static bool read_port(struct config_reader *reader, const struct node_pair *entry,
                      struct port_address *port)
{
    const struct node *node = node_get(entry->value, "port");

    if (!node)
        return node_fail(entry->key, reader->why, "%s needs a port", entry->key->text);
    if (!node_expect(node, NODE_TEXT, "port", reader->why))
        return false;
    if (!config_parse_port(node->text, reader->pool.arena, port, reader->why))
        return node_blame(node, reader->why);
    return port->kind == PORT_TCP || config_read_path(reader, entry->value, "port", &port->name);
}

/* What is equal for two names of one port. A device that is unplugged has only its path. */
static const char *identify_port(struct config_reader *reader, const struct port_address *port)
{
    char *device = port->kind == PORT_SERIAL ? reader->surroundings->real_path(port->name) : NULL;
    const char *identity = device ? arena_copy_text(&reader->scratch, device) : port->name;

    free(device);
    return identity;
}

/* Only standard rates, since any other is a typing mistake that would leave the line silent. */
static bool read_rate(const struct node *map, uint32_t *baud, struct message *why)
{
    static const int32_t rates[] = {300,   600,   1200,  2400,   4800,  9600,
                                    19200, 38400, 57600, 115200, 230400};
    int32_t given = 0;
    const bool is_number = node_read_integer(map, "baud", 1, INT32_MAX, &given, why);

    for (size_t i = 0; is_number && i < COUNT_OF(rates); i++) {
        if (given == rates[i]) {
            *baud = (uint32_t)given;
            return true;
        }
    }
    node_fail(node_get(map, "baud"), why, "baud must be one of");
    for (size_t i = 0; i < COUNT_OF(rates); i++)
        message_add(why, i == 0 ? " %" PRId32 : ", %" PRId32, rates[i]);
    return false;
}

static bool read_baud(struct config_reader *reader, const struct node *map,
                      const struct port_user *user, struct port_address *port)
{
    uint32_t baud;

    if (!user->baud)
        return true;
    if (port->kind == PORT_TCP)
        return node_fail(user->baud, reader->why,
                         "baud is for a serial port; a gateway's rate is set on the gateway");
    if (!read_rate(map, &baud, reader->why))
        return false;

    for (const struct port_user *other = user->previous; other; other = other->previous)
        if (other->baud && baud != port->baud)
            return node_fail(user->baud, reader->why,
                             "baud is %" PRIu32 " here, but %" PRIu32 " for %s on the same port",
                             baud, port->baud, other->display->options.name);
    port->baud = baud;
    return true;
}

static bool check_id(const struct port_user *user, const struct node *at, struct message *why)
{
    const struct display_options *options = &user->display->options;

    for (const struct port_user *other = user->previous; other; other = other->previous)
        if (other->display->options.id == options->id)
            return node_fail(at, why, "%s and %s are on the same port, and both have the id %u",
                             other->display->options.name, options->name, options->id);
    return true;
}

bool config_read_connection(struct config_reader *reader, const struct node_pair *entry,
                            struct display_config *display)
{
    const struct node *map = entry->value;
    const char *name = display->options.name;
    struct port_address port = {0};

    if (!read_port(reader, entry, &port))
        return false;
    display->options = config_default_display(port.kind);
    display->options.name = name;

    int32_t id = display->options.id;
    if (!node_read_integer(map, "id", 1, UINT8_MAX, &id, reader->why))
        return false;
    display->options.id = (uint8_t)id;

    struct port_user *user = arena_new(&reader->scratch, 1, sizeof *user);
    user->display = display;
    user->baud = node_get(map, "baud");
    user->previous = index_put(&reader->port_users, identify_port(reader, &port), user);
    display->port = user->previous ? user->previous->display->port : reader->config->port_count++;
    if (!user->previous)
        reader->ports[display->port] = port;

    /* A merged id is shown at the display, since its own line is shared with the other's. */
    const struct node *id_node = node_get(map, "id");
    const bool id_is_own = id_node && id_node->line >= entry->key->line;
    return check_id(user, id_is_own ? id_node : entry->key, reader->why) &&
           read_baud(reader, map, user, &reader->ports[display->port]);
}
