#include "bridge/config/config_ports.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* A display on a port. The index holds the newest, which leads to all before it. */
struct port_user {
    const struct display_config *display;
    const struct node *baud; /* or NULL */
    const struct port_user *previous;
};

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
    return port->kind != PORT_SERIAL || config_read_path(reader, entry->value, "port", &port->name);
}

/* What is equal for two names of one port. A device that is unplugged has only its path. */
static const char *identify_port(struct config_reader *reader, const struct port_address *port)
{
    if (port->kind != PORT_SERIAL)
        return port->name + strlen(port_kind_scheme(port->kind));

    char *device = reader->surroundings->real_path(port->name);
    const char *identity = device ? arena_copy_text(&reader->scratch, device) : port->name;

    free(device);
    return identity;
}

static bool read_baud(struct config_reader *reader, const struct node *map,
                      const struct port_user *user, struct port_address *port)
{
    int32_t given = 0;

    if (!user->baud)
        return true;
    if (!port_kind_has_baud(port->kind))
        return node_fail(user->baud, reader->why,
                         "baud is for a serial port or rfc2217://; any other gateway's rate is set "
                         "on the gateway");
    if (!node_read_integer(map, "baud", 1, INT32_MAX, &given, reader->why) ||
        !config_is_baud(given)) {
        node_fail(user->baud, reader->why, "baud must be one of ");
        config_add_bauds(reader->why);
        return false;
    }

    const uint32_t baud = (uint32_t)given;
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
    if (port_kind_has_baud(port.kind) || !config_is_default(reader, map, "baud"))
        user->baud = node_get(map, "baud");
    user->previous = index_put(&reader->port_users, identify_port(reader, &port), user);
    display->port = user->previous ? user->previous->display->port : reader->config->port_count++;
    if (!user->previous)
        reader->ports[display->port] = port;
    else if (reader->ports[display->port].kind != port.kind)
        return node_fail(node_get(map, "port"), reader->why,
                         "%s has the same address as %s, which reaches it as %s", name,
                         user->previous->display->options.name, reader->ports[display->port].name);

    /* A merged id is shown at the display, since its own line is shared with the other's. */
    const struct node *id_node = node_get(map, "id");
    const bool id_is_own = id_node && id_node->line >= entry->key->line;
    return check_id(user, id_is_own ? id_node : entry->key, reader->why) &&
           read_baud(reader, map, user, &reader->ports[display->port]);
}
