/* The configuration file as structures, with every default filled in. See docs/configuration.md. */
#ifndef BRIDGE_CONFIG_CONFIG_H
#define BRIDGE_CONFIG_CONFIG_H

#include <stdio.h>

#include "bridge/config/port.h"
#include "bridge/site/options.h"
#include "bridge/yaml/file.h"

#define CONFIG_DEFAULT_PATH "/etc/sicp2mqtt/sicp2mqtt.yaml"

struct mqtt_config {
    const char *host;
    uint16_t port;
    const char *base_topic;
    const char *client_id;
    const char *username;      /* or NULL */
    const char *password;      /* or NULL; already read, if it came from a file */
    const char *password_file; /* that file, or NULL */
    uint16_t keepalive_s;
    bool tls;
    bool skips_hostname_check; /* verify_hostname is false */
    const char *ca_file;       /* NULL for the system's certificates */
    const char *cert_file;     /* with key_file, or both NULL */
    const char *key_file;
};

struct homeassistant_config {
    bool discovery;
    const char *prefix;
};

struct display_config {
    struct display_options options;
    struct device_options device;
    const char *title;        /* its name in Home Assistant */
    const char *area;         /* or NULL */
    size_t port;              /* index into the configuration's ports */
    struct wake_address wake; /* if options.wake_on_lan */
    struct subnet find_in;    /* of size 0, unless it has a serial number and is on the network */
};

struct group_config {
    struct group_options options;
    const char *title;
    const char *area;      /* or NULL */
    const size_t *members; /* indexes into the configuration's displays; at least one; row by row */
    size_t member_count;
};

/* Immutable. Everything that it points to lives until config_free(). */
struct config {
    struct mqtt_config mqtt;
    struct homeassistant_config homeassistant;
    const char *mappings_dir; /* or NULL */
    struct catalog catalog;   /* the built-in tables, and those in mappings_dir */
    struct profiles profiles;
    const struct port_address *ports;
    size_t port_count;
    const struct display_config *displays; /* in the file's order */
    size_t display_count;
    const struct group_config *groups;
    size_t group_count;
    struct arena arena;
};

/*
 * Reads the file, the SICP2MQTT_* environment variables and the tables. On failure it gives NULL,
 * and `why` is "FILE:LINE: cause", which never holds a secret. What has no effect is logged as a
 * warning.
 */
struct config *config_load(const char *path, struct message *why);
void config_free(struct config *config);

/* All that a configuration takes from outside its own text. */
struct config_surroundings {
    const char *directory; /* the file's, as an absolute path */
    char *(*variable)(const char *name);
    char *(*real_path)(const char *path); /* allocated, or NULL if there is no such file */
    bool (*read_file)(const char *path, struct arena *arena, struct file *file,
                      struct message *why);
    bool (*load_tables)(const char *directory, struct arena *arena, struct catalog *catalog,
                        struct message *why);
};

/* This machine, for a file in that directory. */
struct config_surroundings config_machine(const char *directory);

/* config_load() for a file in memory. It touches nothing but through `surroundings`. */
struct config *config_parse(const struct file *file, const struct config_surroundings *surroundings,
                            struct message *why);

#endif
