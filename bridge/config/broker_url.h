/* A `host` such as mqtts://user:password@broker:8883, which stands for several keys. */
#ifndef BRIDGE_CONFIG_BROKER_URL_H
#define BRIDGE_CONFIG_BROKER_URL_H

#include "bridge/config/reader.h"

/*
 * Replaces the map, which may be NULL, by one where `host` is a host alone, and the other parts of
 * its URL are keys beside it. It fails if the map has such a key already, with another value.
 */
bool broker_url_expand(struct config_reader *reader, const struct node **map);

/* Whether the node, which may be NULL, is a URL whose scheme asks for no TLS, or for TLS. */
bool broker_url_is_plain(const struct node *host);
bool broker_url_has_tls(const struct node *host);

#endif
