#include "bridge/io/address.h"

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

bool port_kind_has_baud(enum port_kind kind)
{
    return kind == PORT_SERIAL || kind == PORT_RFC2217;
}

uint32_t port_wire_baud(const struct port_address *address)
{
    return port_kind_has_baud(address->kind) ? address->baud : 0;
}
