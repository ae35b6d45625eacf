/*
 * What the readers of the configuration's sections share.
 * Each takes its node, which may be NULL, and fails with "FILE:LINE: cause" in the reader's `why`.
 */
#ifndef BRIDGE_CONFIG_READER_H
#define BRIDGE_CONFIG_READER_H

#include "base/pool.h"
#include "bridge/config/config.h"
#include "bridge/yaml/node.h"

struct config_reader {
    struct config *config;
    const struct config_surroundings *surroundings;
    struct pool pool;     /* for what the configuration keeps */
    struct arena scratch; /* for all else */
    struct message *why;

    uint32_t poll_ms[POLL_ONCE];       /* for a display that has none of its own */
    const struct node *defaults;       /* or NULL */
    size_t display_room;               /* how many displays the file has */
    struct display_config *displays;   /* the configuration's */
    struct plan_sources *plan_sources; /* by display */
    struct port_address *ports;        /* the configuration's, with room for one a display */
    struct index port_users;           /* what is known of each port, by device or address */
    struct index displays_by_name;
    struct index serial_numbers;
    struct index warnings; /* those given so far */
};

/* Logs "FILE:LINE: text", and only once, however many displays merge that line. */
PRINTF_LIKE(3, 4)
void config_warn(struct config_reader *reader, const struct node *at, const char *format, ...);

/* Whether a display has the key only from `defaults`, which may be meant for others. */
bool config_is_default(const struct config_reader *reader, const struct node *map, const char *key);

/* The name of a display or a group, or NULL. */
const char *config_read_name(struct config_reader *reader, const struct node_pair *entry);

/* Its name in Home Assistant, which by default is its name as words. */
bool config_read_title(struct config_reader *reader, const struct node *map, const char *name,
                       const char **title);

/* Like node_read_text(), but for what the configuration keeps. */
bool config_read_text(struct config_reader *reader, const struct node *map, const char *key,
                      const char **text);
bool config_read_topic(struct config_reader *reader, const struct node *map, const char *key,
                       const char **topic);

/* A relative path starts at the file, unless it comes from the environment. */
bool config_read_path(struct config_reader *reader, const struct node *map, const char *key,
                      const char **path);

#endif
