#include "bridge/config/environment.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/log.h"

#define PREFIX "SICP2MQTT_"
#define LONG_PREFIX "SICP2MQTT_MQTT_"

static const struct variable {
    const char *name; /* after either prefix */
    const char *other_names;
} known[] = {
    {"HOST", "hostname broker server address ip url uri"},
    {"PORT", ""},
    {"USERNAME", "user login"},
    {"PASSWORD", "pass passwd pwd pw secret"},
    {"PASSWORD_FILE", "pass_file secret_file"},
    {"BASE_TOPIC", "topic prefix topic_prefix"},
    {"CLIENT_ID", "id client"},
    {"TLS", "ssl secure use_tls use_ssl"},
    {"CA_FILE", "ca ca_cert"},
    {"CERT_FILE", "certificate client_cert"},
    {"KEY_FILE", "private_key client_key"},
};

/*
 * Kubernetes sets these for a Service called sicp2mqtt or sicp2mqtt-mqtt, and Docker for a linked
 * container. One is SICP2MQTT_PORT=tcp://ADDRESS:PORT, which is no port of the broker's.
 */
#define SERVICE_ADDRESS "tcp://*|udp://*|sctp://*"
#define SERVICE_VARIABLES                                                                          \
    "*_SERVICE_HOST|*_SERVICE_PORT*|*_PORT_*_TCP*|*_PORT_*_UDP*|*_PORT_*_SCTP*|*_ENV_*"

static bool is_a_services_address(const char *name, const char *value)
{
    return text_matches("*_PORT", name) && text_matches(SERVICE_ADDRESS, value);
}

/* The value without the CR that an env-file from Windows leaves, or NULL if that is empty. */
static const struct node *read_variable(struct config_reader *reader, const char *prefix,
                                        const char *rest)
{
    struct message name = {0};

    message_add(&name, "%s%s", prefix, rest);
    const char *value = reader->surroundings->variable(name.text);
    size_t length = value ? strlen(value) : 0;
    length -= length > 0 && value[length - 1] == '\r';
    if (length == 0)
        return NULL;

    struct node *node = arena_new(&reader->scratch, 1, sizeof *node);
    node->kind = NODE_TEXT;
    node->file = arena_copy_text(&reader->scratch, name.text);
    node->text = memcpy(arena_new(&reader->scratch, length + 1, 1), value, length);

    if (is_a_services_address(name.text, value)) {
        config_warn(reader, node,
                    "this is no port number, and is ignored; Kubernetes sets it so for a Service "
                    "of that name");
        return NULL;
    }

    /* They stay, since a password may really have them. */
    if (length >= 2 && strchr("\"'", value[0]) && value[length - 1] == value[0])
        config_warn(reader, node,
                    "the quotes around this value are taken as part of it; if it comes from an "
                    "env-file, write it without them");
    return node;
}

const struct node *environment_read(struct config_reader *reader)
{
    struct node *map = arena_new(&reader->scratch, 1, sizeof *map);
    struct node_pair *pairs = arena_new(&reader->scratch, COUNT_OF(known), sizeof *pairs);

    *map = (struct node){.kind = NODE_MAP, .pairs = pairs};
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        const struct node *value = read_variable(reader, PREFIX, known[i].name);
        if (!value)
            value = read_variable(reader, LONG_PREFIX, known[i].name);
        if (!value)
            continue;

        char *text = arena_copy_text(&reader->scratch, known[i].name);
        for (char *at = text; *at; at++)
            *at = (char)tolower((unsigned char)*at);
        struct node *key = arena_new(&reader->scratch, 1, sizeof *key);
        *key = (struct node){.kind = NODE_TEXT, .file = value->file, .text = text};
        pairs[map->count++] = (struct node_pair){key, value};
    }
    return map;
}

static void warn_if_unknown(const char *name)
{
    const char *prefix =
        strncasecmp(name, LONG_PREFIX, strlen(LONG_PREFIX)) == 0 ? LONG_PREFIX : PREFIX;
    struct suggestion suggestion = {.word = name + strlen(prefix)};

    for (size_t i = 0; i < COUNT_OF(known); i++) {
        if (strncmp(name, prefix, strlen(prefix)) == 0 &&
            strcmp(suggestion.word, known[i].name) == 0)
            return;
        suggestion_offer(&suggestion, known[i].name);
        suggestion_offer_meaning(&suggestion, known[i].name, known[i].other_names);
    }
    if (suggestion.best)
        log_warning("%s: this variable is unknown, and ignored; did you mean %s%s?", name, prefix,
                    suggestion.best);
    else
        log_warning("%s: this variable is unknown, and ignored", name);
}

void environment_warn_of_unknown(char *const *variables)
{
    for (; variables && *variables; variables++) {
        struct message name = {0};
        if (strncasecmp(*variables, PREFIX, strlen(PREFIX)) != 0)
            continue;

        const char *value = *variables + strcspn(*variables, "=");
        message_add(&name, "%.*s", (int)(value - *variables), *variables);
        value += *value == '=';
        if (!text_matches(SERVICE_VARIABLES, name.text) && !is_a_services_address(name.text, value))
            warn_if_unknown(name.text);
    }
}
