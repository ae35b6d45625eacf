#include "bridge/sim/address.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <string.h>

static bool parse_host(char *host, struct sim_address *address)
{
    const size_t length = strlen(host);

    if (length > 2 && host[0] == '[' && host[length - 1] == ']') {
        host[length - 1] = '\0';
        address->v6.sin6_family = AF_INET6;
        return inet_pton(AF_INET6, host + 1, &address->v6.sin6_addr) == 1;
    }
    address->v4.sin_family = AF_INET;
    address->v4.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    return strcmp(host, "localhost") == 0 || inet_pton(AF_INET, host, &address->v4.sin_addr) == 1;
}

bool sim_address_parse(const char *text, struct sim_address *address)
{
    const char *colon = strrchr(text, ':');
    char host[INET6_ADDRSTRLEN + sizeof "[]"] = "localhost";
    int64_t port;

    memset(address, 0, sizeof *address);
    if (colon)
        snprintf(host, sizeof host, "%.*s", (int)(colon - text), text);
    if (!text_to_integer(colon ? colon + 1 : text, &port) || port < 0 || port > UINT16_MAX ||
        !parse_host(host, address))
        return false;
    sim_address_set_port(address, (uint16_t)port);
    return true;
}

void sim_address_add_to(const struct sim_address *address, struct message *message)
{
    char host[INET6_ADDRSTRLEN];

    if (address->any.sa_family == AF_INET6)
        message_add(message, "[%s]",
                    inet_ntop(AF_INET6, &address->v6.sin6_addr, host, sizeof host));
    else
        message_add(message, "%s", inet_ntop(AF_INET, &address->v4.sin_addr, host, sizeof host));
    message_add(message, ":%u", sim_address_port(address));
}

uint16_t sim_address_port(const struct sim_address *address)
{
    return ntohs(address->any.sa_family == AF_INET6 ? address->v6.sin6_port : address->v4.sin_port);
}

void sim_address_set_port(struct sim_address *address, uint16_t port)
{
    if (address->any.sa_family == AF_INET6)
        address->v6.sin6_port = htons(port);
    else
        address->v4.sin_port = htons(port);
}
