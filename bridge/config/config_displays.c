#include "bridge/config/config_displays.h"

#include <stdlib.h>
#include <string.h>

#include "bridge/config/config_plans.h"
#include "bridge/config/config_ports.h"
#include "bridge/config/config_settings.h"
#include "bridge/config/config_watch.h"
#include "bridge/config/endpoint.h"

enum {
    TIMEOUT_MAX_MS = 60000,
    GAP_MAX_MS = 10000,
    POLL_MAX_S = 7 * 24 * 3600,
    GROUP_ID_MAX = 254,
    WAKE_PORT = 9,
};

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

    if (map && map->kind == NODE_TEXT)
        return node_fail(map, why,
                         "poll takes seconds for each class, as in {fast: 2, normal: 30}");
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
    catalog_explain_unknown(catalog, model->text, true, reader->why);
    return node_blame(model, reader->why);
}

static bool read_behaviour(const struct node *map, struct display_options *options,
                           struct message *why)
{
    static const char *const confirms[] = {[false] = "ack", [true] = "readback", NULL};
    static const char *const standbys[] = {[false] = "answers", [true] = "silent", NULL};
    int32_t group_id = 0;
    int32_t timeout_ms = (int32_t)options->timeout_ms;
    int32_t gap_ms = 0;
    int32_t readback = false;
    int32_t silent = false;

    if (!node_read_integer(map, "group_id", 0, GROUP_ID_MAX, &group_id, why) ||
        !node_read_integer(map, "timeout_ms", 1, TIMEOUT_MAX_MS, &timeout_ms, why) ||
        !node_read_integer(map, "gap_ms", 0, GAP_MAX_MS, &gap_ms, why) ||
        !node_read_word(map, "confirm", confirms, &readback, why) ||
        !node_read_word(map, "standby", standbys, &silent, why))
        return false;
    options->group_id = (uint8_t)group_id;
    options->timeout_ms = (uint32_t)timeout_ms;
    options->timeout_is_pinned = node_get(map, "timeout_ms") != NULL;
    options->gap_ms = (uint32_t)gap_ms;
    options->confirm_by_readback = readback;
    options->silent_in_standby = silent;
    return node_read_flag(map, "allow_dangerous", &options->allow_dangerous, why) &&
           node_read_flag(map, "verify_model", &options->verify_model, why) &&
           node_read_flag(map, "sync_clock", &options->sync_clock, why) &&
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
        return !address || config_is_default(reader, map, "wol_address") ||
               node_fail(address, reader->why, "wol_address needs a mac");
    if (!read_mac(reader, mac, display->wake.mac) ||
        !node_expect(address, NODE_TEXT, "wol_address", reader->why))
        return false;
    if (address && !endpoint_parse(address->text, &reader->scratch, &endpoint, reader->why))
        return node_fail(address, reader->why, "in wol_address, %s", reader->why->text);

    display->options.wake_on_lan = true;
    display->wake.host = pool_text(&reader->pool, endpoint.host);
    display->wake.udp_port = endpoint.port;
    display->wake.also_to_display = !address;
    return true;
}

static bool expect_map(const struct node *node, const char *what, struct message *why)
{
    if (node_expect(node, NODE_MAP, what, why))
        return true;
    message_add(why, "; each display has a name, with its keys under it, as in "
                     "displays: {lobby: {port: /dev/ttyUSB0}}");
    return false;
}

static bool expect_keys(const struct node *map, const char *what, struct message *why)
{
    static const char *const keys[] = {
        "port",
        "id",
        "model",
        "name",
        "area",
        "baud",
        "framing",
        "group_id",
        "timeout_ms",
        "gap_ms",
        "poll",
        "confirm",
        "allow_dangerous",
        "verify_model",
        "include",
        "exclude",
        "mac",
        "wol_address",
        "inputs",
        "standby",
        "sync_clock",
        "variants",
        "serial_number",
        "find_in",
        "max_temperature",
        "ignore_problems",
        NULL,
    };
    static const struct key_hint hints[] = {
        {"ip ip_address address addr host hostname url uri tcp device dev path serial serial_port "
         "tty com connection",
         .key = "port"},
        {"monitor_id display_id device_id set_id unit number", .key = "id"},
        {"type brand make maker manufacturer vendor driver table", .key = "model"},
        {"friendly_name display_name label title alias description", .key = "name"},
        {"room location zone floor suggested_area", .key = "area"},
        {"baud_rate bit_rate speed rate bps", .key = "baud"},
        {"protocol", .key = "framing"},
        {"delay delay_ms pause pause_ms", .key = "gap_ms"},
        {"interval poll_interval polling scan_interval update_interval refresh", .key = "poll"},
        {"mac_address ethernet wol wake_on_lan", .key = "mac"},
        {"broadcast_address", .key = "wol_address"},
        {"source sources source_list input_names", .key = "inputs"},
        {"only settings entities whitelist allowlist", .key = "include"},
        {"ignore hide skip blacklist denylist", .key = "exclude"},
        {"clock ntp time_sync sync_time clock_sync", .key = "sync_clock"},
        {"sn serial_no", .key = "serial_number"},
        {"subnet network search_in", .key = "find_in"},
        {"schedule schedules hours opening_hours", .key = "timetable"},
        {"dangerous unsafe", .key = "allow_dangerous"},
        {"parity data_bits byte_size stop_bits flow_control",
         .advice =
             "a serial line always has 8 data bits, no parity, 1 stop bit and no flow control"},
        {"group groups", .advice = "a group names its displays, under \"groups\" at the top level"},
        {"topic", .advice = "a display's topic is base_topic and the display's own key"},
        {0},
    };

    return node_expect_hinted_keys(map, what, NODE_KEYS(keys, config_plan_keys), hints, why);
}

bool config_read_defaults(struct config_reader *reader, const struct node *map)
{
    static const char *const own_keys[] = {"name", "mac", "serial_number"};

    reader->defaults = map;
    for (size_t i = 0; i < COUNT_OF(own_keys); i++)
        if (node_get(map, own_keys[i]))
            return node_fail(node_place(map, own_keys[i]), reader->why,
                             "%s is different for each display, so it cannot be in defaults",
                             own_keys[i]);
    return expect_keys(map, "defaults", reader->why) &&
           config_read_poll(node_get(map, "poll"), reader->poll_ms, reader->why);
}

/* A display's own keys, followed by those of the defaults that it lacks. */
static const struct node *add_defaults(struct config_reader *reader, const struct node *own)
{
    const struct node *defaults = reader->defaults;

    if (!defaults)
        return own;

    struct node *map = arena_new(&reader->scratch, 1, sizeof *map);
    struct node_pair *pairs =
        arena_new(&reader->scratch, own->count + defaults->count, sizeof *pairs);
    *map = (struct node){.kind = NODE_MAP, .file = own->file, .line = own->line, .pairs = pairs};
    for (size_t i = 0; i < own->count; i++)
        pairs[map->count++] = own->pairs[i];
    for (size_t i = 0; i < defaults->count; i++)
        if (!node_find(own, defaults->pairs[i].key->text))
            pairs[map->count++] = defaults->pairs[i];
    return map;
}

static bool read_display(struct config_reader *reader, const struct node_pair *entry, size_t index)
{
    const struct node *own = entry->value->kind == NODE_NULL ? NULL : entry->value;
    struct display_config *display = &reader->displays[index];
    struct display_options *options = &display->options;

    options->name = config_read_name(reader, entry);
    if (!options->name || !expect_map(own, options->name, reader->why) ||
        !expect_keys(own, options->name, reader->why))
        return false;

    const struct node *map = add_defaults(reader, entry->value);
    if (!config_read_connection(reader, &(struct node_pair){entry->key, map}, display))
        return false;

    index_put(&reader->displays_by_name, options->name, display);
    memcpy(options->poll_ms, reader->poll_ms, sizeof options->poll_ms);
    return config_read_title(reader, map, options->name, &display->title) &&
           config_read_text(reader, map, "area", &display->area) &&
           read_model(reader, map, options) && read_behaviour(map, options, reader->why) &&
           read_wake(reader, map, display) && config_read_variants(reader, map, options) &&
           config_read_patterns(reader, map, options) && config_read_inputs(reader, map, options) &&
           config_read_watch(reader, map, display) && config_read_own_plan(reader, own, index);
}

bool config_read_displays(struct config_reader *reader, const struct node *map)
{
    struct config *config = reader->config;

    if (!map || !expect_map(map, "displays", reader->why))
        return !map;

    reader->display_room = map->count;
    reader->displays = arena_new(&config->arena, map->count, sizeof *reader->displays);
    reader->ports = arena_new(&config->arena, map->count, sizeof *reader->ports);
    config->ports = reader->ports;
    config->displays = reader->displays;
    for (; config->display_count < map->count; config->display_count++)
        if (!read_display(reader, &map->pairs[config->display_count], config->display_count))
            return false;
    return true;
}
