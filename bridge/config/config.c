#include "bridge/config/config.h"

#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "bridge/config/config_displays.h"
#include "bridge/config/config_groups.h"
#include "bridge/config/config_mqtt.h"
#include "bridge/config/config_plans.h"
#include "bridge/config/config_profiles.h"
#include "bridge/config/environment.h"
#include "bridge/tables/tables.h"
#include "bridge/yaml/document.h"

static bool read_homeassistant(struct config_reader *reader, const struct node *root)
{
    static const char *const keys[] = {"discovery", "prefix", NULL};
    static const struct key_hint hints[] = {
        {"enable enabled auto_discovery", .key = "discovery"},
        {"discovery_prefix discovery_topic topic base_topic", .key = "prefix"},
        {"host url token", .advice = "the bridge reaches Home Assistant only through the broker"},
        {0},
    };
    const struct node *map = node_get(root, "homeassistant");
    struct homeassistant_config *homeassistant = &reader->config->homeassistant;

    *homeassistant = (struct homeassistant_config){.discovery = true, .prefix = "homeassistant"};
    if (!node_expect_hinted_keys(map, "homeassistant", NODE_KEYS(keys), hints, reader->why) ||
        !node_read_flag(map, "discovery", &homeassistant->discovery, reader->why) ||
        !config_read_topic(reader, map, "prefix", &homeassistant->prefix))
        return false;

    if (strcmp(homeassistant->prefix, reader->config->mqtt.base_topic) != 0)
        return true;
    const struct node *base_topic = node_get(node_get(root, "mqtt"), "base_topic");
    return node_fail(base_topic ? base_topic : node_place(root, "homeassistant"), reader->why,
                     "base_topic must differ from Home Assistant's prefix");
}

static bool read_tables(struct config_reader *reader, const struct node *root)
{
    struct config *config = reader->config;

    if (!config_read_path(reader, root, "mappings_dir", &config->mappings_dir))
        return false;
    if (reader->surroundings->load_tables(config->mappings_dir, &config->arena, &config->catalog,
                                          reader->why))
        return true;

    /* A table's mistake has a place of its own. The folder's is shown where it is named. */
    const size_t length = config->mappings_dir ? strlen(config->mappings_dir) : 0;
    if (length > 0 && strncmp(reader->why->text, config->mappings_dir, length) == 0 &&
        reader->why->text[length] == ':')
        node_fail(node_place(root, "mappings_dir"), reader->why, "cannot read mappings_dir %s",
                  reader->why->text);
    return false;
}

/* Keys that start with x- only hold anchors, as in a Compose file. */
static const struct node *drop_extensions(const struct node *root, struct arena *arena)
{
    struct node *rest = arena_new(arena, 1, sizeof *rest);
    struct node_pair *pairs = arena_new(arena, root->count, sizeof *pairs);

    *rest = (struct node){.kind = NODE_MAP, .file = root->file, .line = root->line, .pairs = pairs};
    for (size_t i = 0; i < root->count; i++)
        if (strncmp(root->pairs[i].key->text, "x-", 2) != 0)
            pairs[rest->count++] = root->pairs[i];
    return rest;
}

static bool read_root(struct config_reader *reader, const struct node *root)
{
    static const char *const keys[] = {
        "format",   "mqtt",   "homeassistant", "poll",     "mappings_dir",
        "displays", "groups", "defaults",      "profiles", NULL,
    };
    static const struct key_hint hints[] = {
        {"broker server mosquitto", .key = "mqtt"},
        {"ha hass discovery", .key = "homeassistant"},
        {"interval poll_interval polling scan_interval", .key = "poll"},
        {"mappings models tables", .key = "mappings_dir"},
        {"devices screens monitors panels tvs", .key = "displays"},
        {"wall walls video_wall video_walls zones rooms", .key = "groups"},
        {"default common shared all template", .key = "defaults"},
        {"scenes presets modes", .key = "profiles"},
        {"timetable schedule schedules restore_after opening_hours",
         .advice = "a timetable belongs under a group, a display or \"defaults\", indented"},
        {"version", .key = "format"},
        {"host username password password_file base_topic client_id keepalive tls",
         .advice = "it belongs under \"mqtt\", indented"},
        {"port id model baud",
         .advice = "it belongs under a display's name in \"displays\", indented"},
        {"log logging logger log_level debug verbose",
         .advice = "for more in the log, run the bridge with --verbose"},
        {0},
    };
    struct message *why = reader->why;

    if (root->kind != NODE_NULL && !node_expect(root, NODE_MAP, "the configuration", why))
        return false;
    root = drop_extensions(root, &reader->scratch);
    memcpy(reader->poll_ms, config_default_display(PORT_SERIAL).poll_ms, sizeof reader->poll_ms);

    return node_check_format(root, why) &&
           node_expect_hinted_keys(root, "the configuration", NODE_KEYS(keys), hints, why) &&
           config_read_mqtt(reader, node_get(root, "mqtt")) && read_homeassistant(reader, root) &&
           config_read_poll(node_get(root, "poll"), reader->poll_ms, why) &&
           read_tables(reader, root) && config_read_profiles(reader, node_get(root, "profiles")) &&
           config_read_defaults(reader, node_get(root, "defaults")) &&
           config_read_displays(reader, node_get(root, "displays")) &&
           (reader->config->display_count > 0 ||
            node_fail(
                node_place(root, "displays"), why,
                "there are no displays; give at least one under \"displays\", with its port")) &&
           config_read_groups(reader, node_get(root, "groups")) &&
           config_read_default_plan(reader) &&
           config_check_profiles(reader, node_get(root, "profiles"));
}

struct config *config_parse(const struct file *file, const struct config_surroundings *surroundings,
                            struct message *why)
{
    struct config *config = memory_new(1, sizeof *config);
    struct config_reader reader = {
        .config = config,
        .surroundings = surroundings,
        .pool.arena = &config->arena,
        .why = why,
    };
    const struct node *root = document_parse(file, &reader.scratch, why);
    const bool read = root && read_root(&reader, root);

    index_free(&reader.displays_by_name);
    index_free(&reader.port_users);
    index_free(&reader.serial_numbers);
    index_free(&reader.warnings);
    pool_close(&reader.pool);
    arena_free(&reader.scratch);
    if (read)
        return config;
    config_free(config);
    return NULL;
}

static char *real_path(const char *path)
{
    return realpath(path, NULL);
}

struct config_surroundings config_machine(const char *directory)
{
    return (struct config_surroundings){directory, getenv, real_path, file_read, tables_load};
}

struct config *config_load(const char *path, struct message *why)
{
    struct arena scratch = {0};
    struct file file;
    struct config *config = NULL;
    char *directory = real_path(dirname(arena_copy_text(&scratch, path)));

    if (!directory) {
        message_fail(why, "%s: %s", path, strerror(errno));
    } else if (!file_read(path, &scratch, &file, why)) {
        message_fail(why, "%s: %s", path, why->text);
    } else {
        const struct config_surroundings machine = config_machine(directory);
        environment_warn_of_unknown(environ);
        config = config_parse(&file, &machine, why);
    }
    free(directory);
    arena_free(&scratch);
#ifdef __GLIBC__
    malloc_trim(0); /* the trees lay between what is kept, so free() alone returns none of them */
#endif
    return config;
}

void config_free(struct config *config)
{
    if (config)
        arena_free(&config->arena);
    free(config);
}
