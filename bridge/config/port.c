#include "bridge/config/port.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "bridge/config/endpoint.h"

enum { DEFAULT_BAUD = 9600, SERIAL_TIMEOUT_MS = 500, NETWORK_TIMEOUT_MS = 2000 };

static const uint32_t bauds[] = {300,   600,   1200,  2400,   4800,  9600,
                                 19200, 38400, 57600, 115200, 230400};

/* HOST:PORT, or an IP address alone. A name alone is more often a device that lacks its /dev/. */
static bool is_bare_address(const char *text)
{
    const char *colon = strrchr(text, ':');

    if (strchr(text, '/'))
        return false;
    return (colon && colon[1] != '\0') || text[0] == '[' ||
           (strchr(text, '.') && text[strspn(text, "0123456789.")] == '\0');
}

/* Gives what follows the scheme, or NULL if the text is no address on the network. */
static const char *read_scheme(const char *text, enum port_kind *kind)
{
    static const char pyserial[] = "socket://";

    for (*kind = PORT_TCP; *kind < PORT_KIND_COUNT; ++*kind) {
        const char *scheme = port_kind_scheme(*kind);
        if (strncasecmp(text, scheme, strlen(scheme)) == 0)
            return text + strlen(scheme);
    }
    *kind = PORT_TCP;
    if (strncasecmp(text, pyserial, strlen(pyserial)) == 0)
        return text + strlen(pyserial);
    return is_bare_address(text) ? text : NULL;
}

static bool parse_address(const char *text, struct arena *arena, struct port_address *port,
                          struct message *why)
{
    static const uint16_t usual_ports[PORT_KIND_COUNT] = {
        [PORT_TCP] = 5000, [PORT_TELNET] = 23, [PORT_RFC2217] = 2217};
    struct endpoint endpoint = {.port = usual_ports[port->kind]};
    struct message name = {0};
    const size_t length = strcspn(text, "/?");

    if (text[length] != '\0' && strcmp(text + length, "/") != 0)
        return message_fail(why, "an address ends after HOST:PORT, without a path or options");

    char *address = memory_copy_text(text);
    address[length] = '\0';
    const bool parsed = endpoint_parse(address, arena, &endpoint, why);
    free(address);
    if (!parsed)
        return false;

    message_add(&name, "%s", port_kind_scheme(port->kind));
    endpoint_add_to(endpoint, &name);
    port->name = arena_copy_text(arena, name.text);
    port->host = endpoint.host;
    port->tcp_port = endpoint.port;
    return true;
}

bool config_parse_port(const char *text, struct arena *arena, struct port_address *port,
                       struct message *why)
{
    *port = (struct port_address){.baud = DEFAULT_BAUD};

    const char *address = read_scheme(text, &port->kind);
    if (address)
        return parse_address(address, arena, port, why);
    if (!strchr(text, '/') || strstr(text, "://"))
        return message_fail(
            why, "a port is a path such as /dev/ttyUSB0, or tcp://HOST:PORT for a display on the "
                 "network; a serial server may also be telnet://HOST:PORT or rfc2217://HOST:PORT");
    port->kind = PORT_SERIAL;
    port->name = arena_copy_text(arena, text);
    return true;
}

bool config_is_baud(int64_t baud)
{
    for (size_t i = 0; i < COUNT_OF(bauds); i++)
        if (baud == bauds[i])
            return true;
    return false;
}

void config_add_bauds(struct message *message)
{
    for (size_t i = 0; i < COUNT_OF(bauds); i++)
        message_add(message, i == 0 ? "%" PRIu32 : ", %" PRIu32, bauds[i]);
}

struct display_options config_default_display(enum port_kind kind)
{
    return (struct display_options){
        .id = 1,
        .timeout_ms = kind == PORT_SERIAL ? SERIAL_TIMEOUT_MS : NETWORK_TIMEOUT_MS,
        .poll_ms = {[POLL_FAST] = 2000, [POLL_NORMAL] = 30000, [POLL_SLOW] = 300000},
        .verify_model = true,
    };
}
