#include "bridge/config/config_mqtt.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "bridge/config/broker_url.h"
#include "bridge/config/endpoint.h"
#include "bridge/config/environment.h"

#define DEFAULT_BASE_TOPIC "sicp2mqtt"

enum {
    PLAIN_PORT = 1883,
    TLS_PORT = 8883,
    KEEPALIVE_DEFAULT_S = 30,
    KEEPALIVE_MIN_S = 5, /* libmosquitto refuses less */
    STRING_SIZE_MAX = UINT16_MAX,
};

/* Those of the files come first. */
static const char *const tls_keys[] = {"ca_file", "cert_file", "key_file", "verify_hostname", NULL};
static const struct key_hint tls_hints[] = {
    {"ca ca_cert ca_certs ca_path", .key = "ca_file"},
    {"certificate client_cert", .key = "cert_file"},
    {"private_key client_key", .key = "key_file"},
    {"check_hostname verify_host verify_name", .key = "verify_hostname"},
    {"insecure verify skip_verify reject_unauthorized",
     .advice = "the broker's certificate is always checked; for a private one, give ca_file, and "
               "\"verify_hostname: false\" if it is made out to another name"},
    {"enable enabled", .advice = "write \"tls: true\""},
    {0},
};

struct layers {
    const struct node *environment;
    const struct node *file; /* or NULL */
};

/* The map that decides the key. */
static const struct node *layer_of(struct layers layers, const char *key)
{
    return node_get(layers.environment, key) ? layers.environment : layers.file;
}

/* The path is not quoted: it may be the secret itself, put under the wrong key. */
static bool read_named_file(struct config_reader *reader, const struct node *map, const char *key,
                            const char **path, struct file *file)
{
    if (!config_read_path(reader, map, key, path))
        return false;
    return !*path || reader->surroundings->read_file(*path, &reader->scratch, file, reader->why) ||
           node_fail(node_get(map, key), reader->why, "cannot read %s: %s", key, reader->why->text);
}

static bool read_tls(struct config_reader *reader, struct layers mqtt_layers)
{
    struct mqtt_config *mqtt = &reader->config->mqtt;
    const char **paths[] = {&mqtt->ca_file, &mqtt->cert_file, &mqtt->key_file};
    const struct node_pair *tls = node_find(mqtt_layers.file, "tls");
    struct layers layers = {.environment = mqtt_layers.environment};
    bool verifies_hostname = true;

    /* To take it for false would send the password in the clear. */
    if (tls && tls->value->kind == NODE_NULL && tls->value->text[0] == '\0')
        return node_fail(tls->key, reader->why, "tls is empty; write true, false or its files");
    if (tls && tls->value->kind == NODE_MAP)
        layers.file = tls->value;
    else if (!node_read_flag(mqtt_layers.file, "tls", &mqtt->tls, reader->why))
        return false;

    for (size_t i = 0; i < COUNT_OF(paths); i++)
        mqtt->tls |= layer_of(layers, tls_keys[i]) != NULL;
    if (!node_expect_hinted_keys(layers.file, "tls", NODE_KEYS(tls_keys), tls_hints, reader->why) ||
        !node_read_flag(layers.file, "verify_hostname", &verifies_hostname, reader->why) ||
        !node_read_flag(layers.environment, "tls", &mqtt->tls, reader->why))
        return false;

    for (size_t i = 0; mqtt->tls && i < COUNT_OF(paths); i++)
        if (!read_named_file(reader, layer_of(layers, tls_keys[i]), tls_keys[i], paths[i],
                             &(struct file){0}))
            return false;
    mqtt->skips_hostname_check = mqtt->tls && !verifies_hostname;
    if (mqtt->skips_hostname_check && !mqtt->ca_file)
        config_warn(reader, node_get(layers.file, "verify_hostname"),
                    "without ca_file, this accepts anybody's certificate from a public authority");

    const char *given = mqtt->cert_file ? "cert_file" : "key_file";
    return !mqtt->cert_file == !mqtt->key_file ||
           node_fail(node_get(layer_of(layers, given), given), reader->why,
                     "cert_file and key_file go together");
}

static bool read_password_file(struct config_reader *reader, const struct node *map)
{
    struct mqtt_config *mqtt = &reader->config->mqtt;
    struct file file;

    if (!read_named_file(reader, map, "password_file", &mqtt->password_file, &file))
        return false;
    if (!mqtt->password_file)
        return true;

    char *text = file_decode(&file, reader->why);
    if (!text)
        return false;
    const size_t length = strcspn(text, "\n");
    const bool one_line = length > 0 && text[length + strspn(text + length, "\n")] == '\0';
    text[length] = '\0';
    mqtt->password = pool_text(&reader->pool, text);
    free(text);
    return one_line || node_fail(node_get(map, "password_file"), reader->why,
                                 "password_file must hold the password alone, on its first line");
}

static bool read_string(struct config_reader *reader, const struct node *map, const char *key,
                        const char **text)
{
    return config_read_text(reader, map, key, text) &&
           (!*text || strlen(*text) <= STRING_SIZE_MAX ||
            node_fail(node_place(map, key), reader->why, "%s is too long for MQTT", key));
}

static bool read_login(struct config_reader *reader, struct layers layers)
{
    struct mqtt_config *mqtt = &reader->config->mqtt;
    const struct node *map = node_get(layers.environment, "password_file")
                                 ? layers.environment
                                 : layer_of(layers, "password");
    const struct node_pair *password = node_find(map, "password");

    if (password && password->value->kind == NODE_NULL && password->value->text[0] == '\0')
        return node_fail(password->key, reader->why,
                         "password is empty; one that starts with # or & needs quotes");
    if (!read_string(reader, layer_of(layers, "username"), "username", &mqtt->username) ||
        !read_string(reader, map, "password", &mqtt->password))
        return false;
    if (mqtt->password && node_get(map, "password_file"))
        return node_fail(node_place(map, "password_file"), reader->why,
                         "give password or password_file, not both");
    if (!read_password_file(reader, map))
        return false;
    if (!mqtt->password)
        return true;

    const struct node *at = node_place(map, mqtt->password_file ? "password_file" : "password");
    if (strlen(mqtt->password) > STRING_SIZE_MAX)
        return node_fail(at, reader->why, "the password is too long for MQTT");
    return mqtt->username || node_fail(at, reader->why, "a password needs a username");
}

static bool read_broker(struct config_reader *reader, struct layers layers)
{
    struct mqtt_config *mqtt = &reader->config->mqtt;
    const char *host = "localhost";
    int32_t port = mqtt->tls ? TLS_PORT : PLAIN_PORT;
    int32_t keepalive_s = KEEPALIVE_DEFAULT_S;

    if (!node_read_text(layer_of(layers, "host"), "host", &host, reader->why) ||
        !node_read_integer(layer_of(layers, "port"), "port", 1, UINT16_MAX, &port, reader->why) ||
        !node_read_integer(layers.file, "keepalive", KEEPALIVE_MIN_S, UINT16_MAX, &keepalive_s,
                           reader->why))
        return false;

    mqtt->port = (uint16_t)port;
    mqtt->keepalive_s = (uint16_t)keepalive_s;
    mqtt->host = endpoint_parse_host(host, reader->pool.arena);
    return mqtt->host || node_fail(node_get(layer_of(layers, "host"), "host"), reader->why,
                                   "host must be a name, an IP address or a URL such as "
                                   "mqtts://HOST:PORT, in plain letters and without spaces");
}

/* Two base topics never give one ID, since a broker would drop each bridge for the other. */
static const char *derive_client_id(struct config_reader *reader, const char *base_topic)
{
    struct message id = {DEFAULT_BASE_TOPIC};

    if (strcmp(base_topic, DEFAULT_BASE_TOPIC) == 0)
        return DEFAULT_BASE_TOPIC;
    message_add(&id, "-");
    for (const uint8_t *at = (const uint8_t *)base_topic; *at; at++) {
        if (isalnum(*at) || strchr("-_/", *at))
            message_add(&id, "%c", *at == '/' ? '.' : *at);
        else
            message_add(&id, "%%%02X", *at);
    }
    return pool_text(&reader->pool, id.text);
}

/* In {password: a,b: c}, the "key" b is the rest of the password, which no message may quote. */
static bool check_keys(const struct node *map, struct message *why)
{
    static const char *const keys[] = {
        "host",          "port",      "base_topic", "username", "password",
        "password_file", "client_id", "keepalive",  "tls",      NULL,
    };
    static const struct key_hint hints[] = {
        {"broker server hostname address ip url uri", .key = "host"},
        {"topic prefix topic_prefix root_topic", .key = "base_topic"},
        {"user login", .key = "username"},
        {"pwd pw passwd secret", .key = "password"},
        {"id name", .key = "client_id"},
        {"ssl secure use_tls use_ssl", .key = "tls"},
        {"ca ca_cert ca_file cert certificate cert_file key key_file",
         .advice = "ca_file, cert_file and key_file go under \"tls\", indented"},
        {"discovery discovery_prefix",
         .advice = "discovery and its prefix go under \"homeassistant\", at the top level"},
        {"qos retain clean_session protocol protocol_version version will",
         .advice = "the bridge chooses that itself, so leave the line out"},
        {0},
    };
    const struct node_pair *password = node_find(map, "password");

    if (node_expect_hinted_keys(map, "mqtt", NODE_KEYS(keys), hints, why))
        return true;
    if (password && !password->value->quoted && password + 1 < map->pairs + map->count &&
        password[1].key->line == password->value->line)
        node_fail(password->value, why,
                  "unknown key in mqtt; a password with a comma needs quotes");
    return false;
}

/* Nobody should send a password in the clear who has asked for TLS anywhere. */
static bool check_scheme(struct config_reader *reader, const struct node *host,
                         const struct node *files_host)
{
    if (reader->config->mqtt.tls)
        return !broker_url_is_plain(host) ||
               node_fail(host, reader->why,
                         "tls is on, so the URL in host must start with mqtts://");
    if (broker_url_has_tls(files_host))
        config_warn(reader, files_host, "this URL asks for TLS, but the environment overrides it");
    return true;
}

bool config_read_mqtt(struct config_reader *reader, const struct node *map)
{
    struct mqtt_config *mqtt = &reader->config->mqtt;
    struct layers layers = {environment_read(reader), map};
    const struct node *host = node_get(layer_of(layers, "host"), "host");

    /* A host in the environment replaces the file's, with all that a URL there would have said. */
    const struct node **with_host =
        node_get(layers.environment, "host") ? &layers.environment : &layers.file;

    mqtt->base_topic = DEFAULT_BASE_TOPIC;
    if (!check_keys(map, reader->why) || !broker_url_expand(reader, with_host) ||
        !config_read_topic(reader, layer_of(layers, "base_topic"), "base_topic", &mqtt->base_topic))
        return false;
    mqtt->client_id = derive_client_id(reader, mqtt->base_topic);
    return read_string(reader, layer_of(layers, "client_id"), "client_id", &mqtt->client_id) &&
           read_tls(reader, layers) && read_broker(reader, layers) &&
           check_scheme(reader, host, node_get(map, "host")) && read_login(reader, layers);
}
