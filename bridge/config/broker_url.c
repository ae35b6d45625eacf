#include "bridge/config/broker_url.h"

#include <stdio.h>
#include <string.h>

#include "bridge/config/endpoint.h"

enum { URL_KEYS_MAX = 4 }; /* tls, username, password and port */

struct expansion {
    struct config_reader *reader;
    const struct node *url;
    struct node *map;
    struct node_pair *pairs; /* the map's */
};

bool broker_url_is_plain(const struct node *host)
{
    return host && host->kind == NODE_TEXT && text_matches("mqtt://*|tcp://*", host->text);
}

bool broker_url_has_tls(const struct node *host)
{
    return host && host->kind == NODE_TEXT && text_matches("mqtts://*|ssl://*|tls://*", host->text);
}

/* A text that has the URL's place. */
static const struct node *new_text(const struct expansion *expansion, const char *text)
{
    struct node *node = arena_new(&expansion->reader->scratch, 1, sizeof *node);

    *node = *expansion->url;
    node->text = arena_copy_text(&expansion->reader->scratch, text);
    return node;
}

static void put(const struct expansion *expansion, const char *key, const char *text)
{
    const struct node_pair *old = node_find(expansion->map, key);
    const size_t at = old ? (size_t)(old - expansion->pairs) : expansion->map->count++;

    expansion->pairs[at] = (struct node_pair){new_text(expansion, key), new_text(expansion, text)};
}

static bool add(const struct expansion *expansion, const char *key, const char *text)
{
    const struct node *old = node_get(expansion->map, key);

    if (old && (old->kind != NODE_TEXT || (old->text[0] && strcmp(old->text, text) != 0)))
        return node_fail(old, expansion->reader->why, "%s is given here, and another in host", key);
    put(expansion, key, text);
    return true;
}

static bool add_tls(const struct expansion *expansion)
{
    const struct node *old = node_get(expansion->map, "tls");
    bool tls = true;

    if (old && old->kind == NODE_MAP)
        return true;
    if (!node_read_flag(expansion->map, "tls", &tls, expansion->reader->why))
        return false;
    put(expansion, "tls", "true");
    return tls ||
           node_fail(old, expansion->reader->why, "tls is false, but host's URL asks for it");
}

/* Undoes %40 and its like, in place. A % that starts no such code stands for itself. */
static char *unescape(char *text)
{
    char *out = text;

    for (const char *at = text; *at; at++, out++) {
        char digits[3] = "";
        uint8_t byte = 0;
        size_t length = 0;
        if (*at == '%')
            snprintf(digits, sizeof digits, "%.2s", at + 1);
        const bool is_code = text_to_bytes(digits, &byte, 1, &length) && byte != 0;
        *out = (char)(is_code ? byte : *at);
        at += is_code ? 2 : 0;
    }
    *out = '\0';
    return text;
}

static bool add_login(const struct expansion *expansion, char *login)
{
    char *username = strsep(&login, ":");

    return add(expansion, "username", unescape(username)) &&
           (!login || add(expansion, "password", unescape(login)));
}

static bool add_address(const struct expansion *expansion, char *address)
{
    struct config_reader *reader = expansion->reader;
    struct endpoint endpoint = {0};
    struct message port = {0};
    char *path = address + strcspn(address, "/?");

    if (*path != '\0' && strcmp(path, "/") != 0)
        return node_fail(expansion->url, reader->why,
                         "host ends after HOST:PORT; topics start with base_topic");
    *path = '\0';
    if (!endpoint_parse(address, &reader->scratch, &endpoint, reader->why))
        return node_fail(expansion->url, reader->why, "in host, %s", reader->why->text);

    put(expansion, "host", endpoint.host);
    message_add(&port, "%u", endpoint.port);
    return endpoint.port == 0 || add(expansion, "port", port.text);
}

bool broker_url_expand(struct config_reader *reader, const struct node **map)
{
    const struct node *url = node_get(*map, "host");

    if (!url || url->kind != NODE_TEXT || !strchr(url->text, ':') ||
        endpoint_parse_host(url->text, &reader->scratch))
        return true;

    const struct expansion expansion = {
        .reader = reader,
        .url = url,
        .map = arena_new(&reader->scratch, 1, sizeof(struct node)),
        .pairs =
            arena_new(&reader->scratch, (*map)->count + URL_KEYS_MAX, sizeof(struct node_pair)),
    };
    *expansion.map = **map;
    expansion.map->pairs =
        memcpy(expansion.pairs, (*map)->pairs, (*map)->count * sizeof(struct node_pair));
    *map = expansion.map;

    const char *scheme_end = strstr(url->text, "://");
    const bool tls = broker_url_has_tls(url);
    if (scheme_end && !tls && !broker_url_is_plain(url))
        return node_fail(url, reader->why,
                         "a URL in host starts with mqtt:// or mqtts://; the bridge does not speak "
                         "WebSocket or HTTP");

    char *rest =
        arena_copy_text(&reader->scratch, scheme_end ? scheme_end + strlen("://") : url->text);
    char *login_end = strrchr(rest, '@');
    if (login_end)
        *login_end = '\0';
    return add_address(&expansion, login_end ? login_end + 1 : rest) &&
           (!tls || add_tls(&expansion)) && (!login_end || add_login(&expansion, rest));
}
