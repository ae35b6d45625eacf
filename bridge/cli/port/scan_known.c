#include "bridge/cli/port/scan_known.h"

#include <netdb.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "bridge/io/neighbours.h"

struct known_port {
    const struct port_address *address; /* or NULL */
    struct ipv4_endpoint endpoint;
};

static void add(struct known_ports *ports, struct known_port port)
{
    ports->items = memory_resize(ports->items, ports->count + 1, sizeof port);
    ports->items[ports->count++] = port;
}

void known_ports_add(struct known_ports *ports, const struct port_address *address)
{
    add(ports, (struct known_port){address, port_literal_endpoint(address)});
}

void known_ports_look_up(struct known_ports *ports)
{
    const struct addrinfo hints = {.ai_family = AF_INET, .ai_socktype = SOCK_STREAM};

    for (size_t i = 0, count = ports->count; i < count; i++) {
        const struct port_address *address = ports->items[i].address;
        struct addrinfo *found;
        if (ports->items[i].endpoint.port != 0 || !address || !address->host ||
            getaddrinfo(address->host, NULL, &hints, &found) != 0)
            continue;
        for (const struct addrinfo *each = found; each; each = each->ai_next) {
            const struct sockaddr_in *at = (const void *)each->ai_addr;
            add(ports, (struct known_port){NULL, {ntohl(at->sin_addr.s_addr), address->tcp_port}});
        }
        freeaddrinfo(found);
    }
}

void known_ports_add_config(struct known_ports *ports, const struct config *config)
{
    size_t count;
    struct ipv4_endpoint *connected = neighbours_list_connected(NEIGHBOURS_TCP_TABLE, &count);

    for (size_t i = 0; i < count; i++)
        add(ports, (struct known_port){NULL, connected[i]});
    free(connected);
    for (size_t i = 0; i < config->port_count; i++)
        known_ports_add(ports, &config->ports[i]);
    known_ports_look_up(ports);
}

static bool is_same_port(const struct port_address *a, const struct port_address *b)
{
    struct stat first;
    struct stat second;

    if (a->kind != PORT_SERIAL && b->kind != PORT_SERIAL)
        return a->tcp_port == b->tcp_port && strcmp(a->host, b->host) == 0;
    return stat(a->name, &first) == 0 && stat(b->name, &second) == 0 &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

bool known_ports_have(const struct known_ports *ports, const struct port_address *address)
{
    for (size_t i = 0; i < ports->count; i++)
        if (ports->items[i].address && is_same_port(ports->items[i].address, address))
            return true;
    return known_ports_have_endpoint(ports, port_literal_endpoint(address));
}

bool known_ports_have_endpoint(const struct known_ports *ports, struct ipv4_endpoint endpoint)
{
    for (size_t i = 0; endpoint.port != 0 && i < ports->count; i++)
        if (ipv4_same(ports->items[i].endpoint, endpoint))
            return true;
    return false;
}

void known_ports_free(struct known_ports *ports)
{
    free(ports->items);
}

const char *known_serial_number(const struct config *config, const char *serial_number)
{
    for (size_t i = 0; serial_number && i < config->display_count; i++) {
        const struct display_options *options = &config->displays[i].options;
        if (options->serial_number && text_alike(options->serial_number, serial_number))
            return options->name;
    }
    return NULL;
}

bool known_name(const struct config *config, const char *name)
{
    for (size_t i = 0; i < config->display_count; i++)
        if (strcmp(config->displays[i].options.name, name) == 0)
            return true;
    for (size_t i = 0; i < config->group_count; i++)
        if (strcmp(config->groups[i].options.name, name) == 0)
            return true;
    return false;
}

static void read_line(const char *line, struct file_ending *ending)
{
    static const char key[] = "displays:";
    const size_t indent = strspn(line, " ");

    if (strchr("#", line[indent])) /* or it is empty */
        return;
    if (indent == 0) {
        const char *value = strncmp(line, key, strlen(key)) == 0 ? line + strlen(key) : NULL;
        ending->is_displays = value && strchr("#", value[strspn(value, " ")]);
    } else if (ending->is_displays && ending->indent == 0) {
        ending->indent = (int)indent;
    }
}

struct file_ending known_ending(const char *path)
{
    struct file_ending ending = {0};
    struct arena arena = {0};
    struct message why;
    struct file file;
    char *text = file_read(path, &arena, &file, &why) ? file_decode(&file, &why) : NULL;

    for (char *rest = text; rest;)
        read_line(strsep(&rest, "\n"), &ending);
    free(text);
    arena_free(&arena);
    return ending;
}
