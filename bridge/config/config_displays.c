/* The `displays` section. */
#include "bridge/config/sections.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "bridge/config/endpoint.h"

enum {
    NAME_LENGTH_MAX = 64,
    SERIAL_TIMEOUT_MS = 500,
    TCP_TIMEOUT_MS = 2000,
    TIMEOUT_MAX_MS = 60000,
    GAP_MAX_MS = 10000,
    POLL_MAX_S = 7 * 24 * 3600,
    GROUP_ID_MAX = 254,
    WAKE_PORT = 9,
};

struct display_options config_default_display(enum port_kind kind)
{
    return (struct display_options){
        .id = 1,
        .timeout_ms = kind == PORT_TCP ? TCP_TIMEOUT_MS : SERIAL_TIMEOUT_MS,
        .poll_ms = {[POLL_FAST] = 2000, [POLL_NORMAL] = 30000, [POLL_SLOW] = 300000},
        .verify_model = true,
    };
}

static bool parse_seconds(const struct node *node, uint32_t *milliseconds)
{
    if (node->kind != NODE_TEXT || node->text[strspn(node->text, "0123456789.eE+-")] != '\0')
        return false;

    char *end;
    const double seconds = strtod(node->text, &end);
    if (*end != '\0' || seconds < 0.001 || seconds > POLL_MAX_S)
        return false;
    *milliseconds = (uint32_t)(seconds * 2000 + 1) / 2; /* to the nearest */
    return true;
}

bool config_read_poll(const struct node *map, uint32_t poll_ms[POLL_ONCE], struct message *why)
{
    static const char *const keys[] = {
        [POLL_FAST] = "fast", [POLL_NORMAL] = "normal", [POLL_SLOW] = "slow", [POLL_ONCE] = NULL};

    if (!node_expect_keys(map, "poll", NODE_KEYS(keys), why))
        return false;
    for (size_t i = 0; i < POLL_ONCE; i++) {
        const struct node *node = node_get(map, keys[i]);
        if (node && !parse_seconds(node, &poll_ms[i]))
            return node_fail(node, why, "%s must be a number of seconds from 0.001 to %d", keys[i],
                             POLL_MAX_S);
    }
    return true;
}

static bool is_topic_name(const char *name)
{
    size_t length = 0;
    while (isalnum((unsigned char)name[length]) || name[length] == '_' || name[length] == '-')
        length++;
    return length > 0 && length <= NAME_LENGTH_MAX && name[length] == '\0';
}

const char *config_read_name(struct config_reader *reader, const struct node_pair *entry)
{
    const char *name = entry->key->text;

    if (!is_topic_name(name)) {
        if (node_key_is_quotable(entry))
            node_fail(entry->key, reader->why, "the name \"%s\"", name);
        else
            node_fail(entry->key, reader->why, "this name");
        message_add(reader->why,
                    " is part of topics, so it must be 1 to %d letters (A to Z), digits, _ and -; "
                    "the key \"name\" takes any text",
                    NAME_LENGTH_MAX);
    } else if (strcmp(name, "bridge") == 0) {
        node_fail(entry->key, reader->why, "the name \"bridge\" is reserved for the bridge itself");
    } else if (index_find(&reader->displays_by_name, name)) {
        node_fail(entry->key, reader->why, "there is a display called \"%s\" already", name);
    } else {
        return pool_text(&reader->pool, name);
    }
    return NULL;
}

static bool is_auto(const struct node *node)
{
    return !node || (node->kind == NODE_TEXT && text_alike(node->text, "auto"));
}

static bool read_model(struct config_reader *reader, const struct node *map,
                       struct display_options *options)
{
    const struct catalog *catalog = &reader->config->catalog;
    const struct node *model = node_get(map, "model");
    const struct node *framing = node_get(map, "framing");

    options->has_framing = !is_auto(framing);
    if (options->has_framing && !node_to_framing(framing, &options->framing, reader->why))
        return false;
    if (is_auto(model))
        return true;
    if (!node_expect(model, NODE_TEXT, "model", reader->why))
        return false;

    options->model = catalog_find(catalog, model->text);
    if (options->model)
        return true;
    catalog_explain_unknown(catalog, model->text, reader->why);
    return node_blame(model, reader->why);
}

static bool read_behaviour(const struct node *map, struct display_options *options,
                           struct message *why)
{
    static const char *const confirms[] = {[false] = "ack", [true] = "readback", NULL};
    int32_t group_id = 0;
    int32_t timeout_ms = (int32_t)options->timeout_ms;
    int32_t gap_ms = 0;
    int32_t readback = false;

    if (!node_read_integer(map, "group_id", 0, GROUP_ID_MAX, &group_id, why) ||
        !node_read_integer(map, "timeout_ms", 1, TIMEOUT_MAX_MS, &timeout_ms, why) ||
        !node_read_integer(map, "gap_ms", 0, GAP_MAX_MS, &gap_ms, why) ||
        !node_read_word(map, "confirm", confirms, &readback, why))
        return false;
    options->group_id = (uint8_t)group_id;
    options->timeout_ms = (uint32_t)timeout_ms;
    options->gap_ms = (uint32_t)gap_ms;
    options->confirm_by_readback = readback;
    return node_read_flag(map, "allow_dangerous", &options->allow_dangerous, why) &&
           node_read_flag(map, "verify_model", &options->verify_model, why) &&
           config_read_poll(node_get(map, "poll"), options->poll_ms, why);
}

static bool read_mac(struct config_reader *reader, const struct node *node, uint8_t mac[MAC_SIZE])
{
    size_t length;

    if (!node_expect(node, NODE_TEXT, "mac", reader->why))
        return false;

    char *text = arena_copy_text(&reader->scratch, node->text);
    for (char *dot = text; (dot = strchr(dot, '.'));) /* as switches print it: 0000.5e00.5301 */
        *dot = ':';
    return (text_to_bytes(text, mac, MAC_SIZE, &length) && length == MAC_SIZE) ||
           node_fail(node, reader->why, "mac must be six hex bytes, such as \"00:00:5e:00:53:01\"");
}

static bool read_wake(struct config_reader *reader, const struct node *map,
                      struct display_config *display)
{
    const struct node *mac = node_get(map, "mac");
    const struct node *address = node_get(map, "wol_address");
    struct endpoint endpoint = {"255.255.255.255", WAKE_PORT};

    if (!mac)
        return !address || node_fail(address, reader->why, "wol_address needs a mac");
    if (!read_mac(reader, mac, display->wake.mac) ||
        !node_expect(address, NODE_TEXT, "wol_address", reader->why))
        return false;
    if (address && !endpoint_parse(address->text, &reader->scratch, &endpoint, reader->why))
        return node_fail(address, reader->why, "in wol_address, %s", reader->why->text);

    display->options.wake_on_lan = true;
    display->wake.host = pool_text(&reader->pool, endpoint.host);
    display->wake.udp_port = endpoint.port;
    return true;
}

static bool check_setting_name(const struct catalog *possible, const struct node *name,
                               struct message *why)
{
    struct suggestion suggestion = {.word = name->text};

    if (strpbrk(name->text, "*?|!"))
        return true;
    for (size_t i = 0; i < possible->count; i++)
        if (model_find_setting(possible->models[i], name->text))
            return true;

    for (size_t i = 0; i < possible->count; i++)
        for (size_t j = 0; j < possible->models[i]->setting_count; j++)
            suggestion_offer(&suggestion, possible->models[i]->settings[j].name);
    node_fail(name, why, "unknown setting \"%.64s\" for %s", name->text,
              possible->count == 1 ? possible->models[0]->name : "any model");
    suggestion_add_to(&suggestion, why);
    return false;
}

static bool read_patterns(struct config_reader *reader, const struct node *map, const char *key,
                          const struct model *model, struct name_patterns *patterns)
{
    const struct catalog possible = model ? (struct catalog){&model, 1} : reader->config->catalog;
    const struct node *list = node_get(map, key);
    const size_t count = node_item_count(list);

    if (!node_expect_texts(list, key, reader->why))
        return false;
    if (count == 0)
        return true;

    const char **texts = memory_new(count, sizeof *texts);
    bool known = true;
    for (size_t i = 0; known && i < count; i++) {
        known = check_setting_name(&possible, node_item(list, i), reader->why);
        texts[i] = pool_text(&reader->pool, node_item(list, i)->text);
    }
    patterns->patterns = pool_bytes(&reader->pool, texts, count * sizeof *texts);
    patterns->count = count;
    free(texts);
    return known;
}

static bool read_display(struct config_reader *reader, const struct node_pair *entry,
                         struct display_config *display)
{
    static const char *const keys[] = {
        "port",    "id",      "model",           "name",         "area",
        "baud",    "framing", "group_id",        "timeout_ms",   "gap_ms",
        "poll",    "confirm", "allow_dangerous", "verify_model", "include",
        "exclude", "mac",     "wol_address",     NULL,
    };
    const struct node *map = entry->value->kind == NODE_NULL ? NULL : entry->value;
    struct display_options *options = &display->options;

    display->title = options->name = config_read_name(reader, entry);
    if (!options->name || !node_expect_keys(map, options->name, NODE_KEYS(keys), reader->why) ||
        !config_read_connection(reader, entry, display))
        return false;

    index_put(&reader->displays_by_name, options->name, display);
    memcpy(options->poll_ms, reader->poll_ms, sizeof options->poll_ms);
    return config_read_text(reader, map, "name", &display->title) &&
           config_read_text(reader, map, "area", &display->area) &&
           read_model(reader, map, options) && read_behaviour(map, options, reader->why) &&
           read_wake(reader, map, display) &&
           read_patterns(reader, map, "include", options->model, &options->include) &&
           read_patterns(reader, map, "exclude", options->model, &options->exclude);
}

bool config_read_displays(struct config_reader *reader, const struct node *map)
{
    struct config *config = reader->config;

    if (!map || !node_expect(map, NODE_MAP, "displays", reader->why))
        return !map;

    struct display_config *displays = arena_new(&config->arena, map->count, sizeof *displays);
    reader->ports = arena_new(&config->arena, map->count, sizeof *reader->ports);
    config->ports = reader->ports;
    config->displays = displays;
    for (; config->display_count < map->count; config->display_count++)
        if (!read_display(reader, &map->pairs[config->display_count],
                          &displays[config->display_count]))
            return false;
    return true;
}
