#include "bridge/io/address.h"

#include <arpa/inet.h>
#include <string.h>
#include <strings.h>

enum { IPV4_BITS = 32, SHORTEST_PREFIX = 20 };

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

struct message port_name_at(enum port_kind kind, struct ipv4_endpoint endpoint)
{
    struct message name = {0};

    message_add(&name, "%s%s:%u", port_kind_scheme(kind), ipv4_print(endpoint.ip).text,
                endpoint.port);
    return name;
}

static bool ipv4_parse(const char *text, uint32_t *ip)
{
    struct in_addr address;

    if (inet_pton(AF_INET, text, &address) != 1)
        return false;
    *ip = ntohl(address.s_addr);
    return true;
}

struct ipv4_endpoint port_literal_endpoint(const struct port_address *address)
{
    struct ipv4_endpoint endpoint = {0};

    if (address->host && ipv4_parse(address->host, &endpoint.ip))
        endpoint.port = address->tcp_port;
    return endpoint;
}

bool port_kind_has_baud(enum port_kind kind)
{
    return kind == PORT_SERIAL || kind == PORT_RFC2217;
}

uint32_t port_wire_baud(const struct port_address *address)
{
    return port_kind_has_baud(address->kind) ? address->baud : 0;
}

bool ipv4_same(struct ipv4_endpoint a, struct ipv4_endpoint b)
{
    return a.ip == b.ip && a.port == b.port;
}

struct ipv4_text ipv4_print(uint32_t ip)
{
    const struct in_addr address = {htonl(ip)};
    struct ipv4_text printed;

    inet_ntop(AF_INET, &address, printed.text, sizeof printed.text);
    return printed;
}

static const char *skip_scheme(const char *text)
{
    const char *scheme = port_kind_scheme(PORT_TCP);

    return text + (strncasecmp(text, scheme, strlen(scheme)) == 0 ? strlen(scheme) : 0);
}

bool subnet_is_meant(const char *text)
{
    text = skip_scheme(text);

    const size_t length = strspn(text, "0123456789abcdefABCDEF.:[]");
    const bool is_ipv4 = strspn(text, "0123456789.") == length && text[0] != '.';

    return text[length] == '/' && text[length + 1] != '\0' &&
           memchr(text, is_ipv4 ? '.' : ':', length) != NULL;
}

bool subnet_parse(const char *text, struct subnet *subnet, struct message *why)
{
    struct message copy = {0};
    char *rest = copy.text;
    int64_t prefix = 0;
    int64_t port = 0;
    uint32_t ip = 0;

    message_add(&copy, "%s", skip_scheme(text));
    if (!ipv4_parse(strsep(&rest, "/"), &ip) || !rest ||
        !text_to_integer(strsep(&rest, ":"), &prefix) || prefix < 0 || prefix > IPV4_BITS ||
        (rest && (!text_to_integer(rest, &port) || port < 1 || port > UINT16_MAX)))
        return message_fail(why, "a subnet is an IPv4 address and a length, as in 192.0.2.0/24, "
                                 "or with a TCP port 192.0.2.0/24:5001");
    if (prefix < SHORTEST_PREFIX)
        return message_fail(why,
                            "this subnet is too large: the largest is a /%d, which has %u "
                            "addresses. Name the part that the displays are in",
                            SHORTEST_PREFIX, 1U << (IPV4_BITS - SHORTEST_PREFIX));

    const uint32_t size = 1U << (IPV4_BITS - prefix);
    *subnet = (struct subnet){ip - ip % size, size, (uint16_t)port};
    return true;
}

void subnet_add_to(struct subnet subnet, struct message *message)
{
    message_add(message, "%s/%d", ipv4_print(subnet.first).text,
                IPV4_BITS - __builtin_ctz(subnet.size));
    if (subnet.tcp_port != 0)
        message_add(message, ":%u", subnet.tcp_port);
}

bool subnet_has(struct subnet subnet, uint32_t ip)
{
    return ip - subnet.first < subnet.size;
}
