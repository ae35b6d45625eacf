#include "bridge/io/address.h"

#include <string.h>

const char *port_kind_scheme(enum port_kind kind)
{
    static const char *const schemes[PORT_KIND_COUNT] = {
        [PORT_SERIAL] = "",
        [PORT_TCP] = "tcp://",
        [PORT_TELNET] = "telnet://",
        [PORT_RFC2217] = "rfc2217://",
    };

    return schemes[kind];
}

struct message port_name_as(const struct port_address *address, enum port_kind kind)
{
    struct message name = {0};

    message_add(&name, "%s%s", port_kind_scheme(kind),
                address->name + strlen(port_kind_scheme(address->kind)));
    return name;
}

bool port_kind_has_baud(enum port_kind kind)
{
    return kind == PORT_SERIAL || kind == PORT_RFC2217;
}

uint32_t port_wire_baud(const struct port_address *address)
{
    return port_kind_has_baud(address->kind) ? address->baud : 0;
}
