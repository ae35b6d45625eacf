#include "bridge/config/endpoint.h"

#include <arpa/inet.h>
#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { HOST_LENGTH_MAX = 253 };

static bool is_name(const char *text)
{
    for (const char *at = text; *at; at++)
        if (!isalnum((unsigned char)*at) && !strchr(".-_", *at))
            return false;
    return *text != '\0' && *text != '.' && !strstr(text, "..");
}

static bool is_ipv6(const char *text)
{
    char bare[INET6_ADDRSTRLEN];
    struct in6_addr address;
    const size_t length = strcspn(text, "%");

    if (length >= sizeof bare || (text[length] == '%' && !is_name(text + length + 1)))
        return false;
    snprintf(bare, sizeof bare, "%.*s", (int)length, text);
    return inet_pton(AF_INET6, bare, &address) == 1;
}

/* A resolver would read 192.168.001.010, as a display's menu shows it, in octal. */
static bool tidy_ipv4(char *text)
{
    struct in_addr address;
    char *out = text;

    for (const char *at = text; *at; at++)
        if (*at != '0' || (out > text && out[-1] != '.') || !isdigit((unsigned char)at[1]))
            *out++ = *at;
    *out = '\0';
    return inet_pton(AF_INET, text, &address) == 1;
}

const char *endpoint_parse_host(const char *text, struct arena *arena)
{
    const size_t length = strlen(text);
    const bool bracketed = text[0] == '[' && text[length - 1] == ']';

    if (length > HOST_LENGTH_MAX)
        return NULL;
    char *host = arena_copy_text(arena, text + bracketed);
    if (bracketed)
        host[length - 2] = '\0';
    for (char *at = host; *at && *at != '%'; at++) /* the case of an interface's name matters */
        *at = (char)tolower((unsigned char)*at);

    if (bracketed || strchr(host, ':'))
        return is_ipv6(host) ? host : NULL;
    if (host[strspn(host, "0123456789.")] == '\0')
        return tidy_ipv4(host) ? host : NULL;
    return is_name(host) ? host : NULL;
}

bool endpoint_parse(const char *text, struct arena *arena, struct endpoint *endpoint,
                    struct message *why)
{
    const char *bracket = text[0] == '[' ? strchr(text, ']') : NULL;
    const char *colon = strchr(bracket ? bracket : text, ':');
    char host[HOST_LENGTH_MAX + 2];
    int64_t port = endpoint->port;

    if (strchr(text, '@'))
        return message_fail(why, "an address cannot hold a login");
    if (colon && strchr(colon + 1, ':'))
        return message_fail(why, "an IPv6 address needs brackets, as in [2001:db8::1]:PORT");
    if (colon && (!text_to_integer(colon + 1, &port) || port < 1 || port > UINT16_MAX))
        return message_fail(why, "the port number must be from 1 to %d", UINT16_MAX);

    snprintf(host, sizeof host, "%.*s", (int)(colon ? (size_t)(colon - text) : strlen(text)), text);
    endpoint->host = endpoint_parse_host(host, arena);
    endpoint->port = (uint16_t)port;
    return endpoint->host || message_fail(why, "the host must be a name or an IP address");
}

void endpoint_add_to(struct endpoint endpoint, struct message *message)
{
    message_add(message, strchr(endpoint.host, ':') ? "[%s]:%u" : "%s:%u", endpoint.host,
                endpoint.port);
}
