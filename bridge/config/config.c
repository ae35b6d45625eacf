#include "bridge/config/config.h"

#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "bridge/config/sections.h"
#include "bridge/tables/tables.h"
#include "bridge/yaml/document.h"

enum { TOPIC_LENGTH_MAX = 128 };

bool config_read_text(struct config_reader *reader, const struct node *map, const char *key,
                      const char **text)
{
    const struct node *node = node_get(map, key);

    /* Generated files say "" for what they leave open. */
    if (!node || (node->kind == NODE_TEXT && node->text[0] == '\0'))
        return true;
    if (!node_expect(node, NODE_TEXT, key, reader->why))
        return false;
    *text = pool_text(&reader->pool, node->text);
    return true;
}

bool config_read_path(struct config_reader *reader, const struct node *map, const char *key,
                      const char **path)
{
    const char *directory = reader->surroundings->directory;
    const char *text = NULL;

    if (!config_read_text(reader, map, key, &text))
        return false;
    if (text && (text[0] == ' ' || text[strlen(text) - 1] == ' '))
        return node_fail(node_get(map, key), reader->why, "%s starts or ends with a space", key);
    if (text && text[0] != '/' && node_get(map, key)->line != 0) {
        const size_t size = strlen(directory) + strlen(text) + sizeof "/";
        char *joined = arena_new(&reader->scratch, size, 1);
        snprintf(joined, size, "%s/%s", strcmp(directory, "/") == 0 ? "" : directory,
                 strncmp(text, "./", 2) == 0 ? text + 2 : text);
        text = pool_text(&reader->pool, joined);
    }
    if (text)
        *path = text;
    return true;
}

/* FDD0 to FDEF, and the last two of each plane, for which a broker drops the connection. */
static bool has_noncharacter(const char *text)
{
    for (const uint8_t *at = (const uint8_t *)text; *at; at++) {
        if (at[0] == 0xEF && at[1] == 0xB7 && at[2] >= 0x90 && at[2] <= 0xAF)
            return true;
        if (at[0] == 0xEF && at[1] == 0xBF && at[2] >= 0xBE)
            return true;
        if (at[0] >= 0xF0 && (at[1] & 0x0F) == 0x0F && at[2] == 0xBF && at[3] >= 0xBE)
            return true;
    }
    return false;
}

static const char *find_topic_mistake(const char *topic)
{
    const size_t length = strlen(topic);

    if (strpbrk(topic, "+#"))
        return "cannot hold the wildcards + and #";
    if (has_noncharacter(topic))
        return "holds a character that MQTT does not allow";
    if (topic[0] == '$')
        return "cannot start with $, which is for the broker's own topics";
    if (topic[0] == '/' || topic[length - 1] == '/' || strstr(topic, "//"))
        return "cannot start or end with /, or hold //";
    if (topic[0] == ' ' || topic[length - 1] == ' ')
        return "cannot start or end with a space";
    return NULL;
}

bool config_read_topic(struct config_reader *reader, const struct node *map, const char *key,
                       const char **topic)
{
    const struct node *node = node_get(map, key);

    if (!node)
        return true;
    if (!node_expect(node, NODE_TEXT, key, reader->why))
        return false;
    if (strlen(node->text) > TOPIC_LENGTH_MAX)
        return node_fail(node, reader->why, "%s is longer than %d bytes", key, TOPIC_LENGTH_MAX);

    const char *mistake = find_topic_mistake(node->text);
    *topic = pool_text(&reader->pool, node->text);
    return !mistake || node_fail(node, reader->why, "%s %s", key, mistake);
}

static bool read_homeassistant(struct config_reader *reader, const struct node *root)
{
    static const char *const keys[] = {"discovery", "prefix", NULL};
    const struct node *map = node_get(root, "homeassistant");
    struct homeassistant_config *homeassistant = &reader->config->homeassistant;

    *homeassistant = (struct homeassistant_config){.discovery = true, .prefix = "homeassistant"};
    if (!node_expect_keys(map, "homeassistant", NODE_KEYS(keys), reader->why) ||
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
        "format", "mqtt", "homeassistant", "poll", "mappings_dir", "displays", "groups", NULL,
    };
    struct message *why = reader->why;

    if (root->kind != NODE_NULL && !node_expect(root, NODE_MAP, "the configuration", why))
        return false;
    root = drop_extensions(root, &reader->scratch);
    memcpy(reader->poll_ms, config_default_display(PORT_SERIAL).poll_ms, sizeof reader->poll_ms);

    return node_check_format(root, why) &&
           node_expect_keys(root, "the configuration", NODE_KEYS(keys), why) &&
           config_read_mqtt(reader, node_get(root, "mqtt")) && read_homeassistant(reader, root) &&
           config_read_poll(node_get(root, "poll"), reader->poll_ms, why) &&
           read_tables(reader, root) && config_read_displays(reader, node_get(root, "displays")) &&
           (reader->config->display_count > 0 ||
            node_fail(
                node_place(root, "displays"), why,
                "there are no displays; give at least one under \"displays\", with its port")) &&
           config_read_groups(reader, node_get(root, "groups"));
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
        const struct config_surroundings machine = {directory, getenv, real_path, file_read,
                                                    tables_load};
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
