#include "bridge/config/reader.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/log.h"

enum { NAME_LENGTH_MAX = 64, TOPIC_LENGTH_MAX = 128 };

void config_warn(struct config_reader *reader, const struct node *at, const char *format, ...)
{
    struct message warning = {0};
    va_list list;

    va_start(list, format);
    message_add_list(&warning, format, list);
    va_end(list);
    node_blame(at, &warning);
    if (index_find(&reader->warnings, warning.text))
        return;
    index_put(&reader->warnings, arena_copy_text(&reader->scratch, warning.text), at);
    log_warning("%s", warning.text);
}

bool config_is_default(const struct config_reader *reader, const struct node *map, const char *key)
{
    return node_find(reader->defaults, key) &&
           node_place(map, key) == node_place(reader->defaults, key);
}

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

bool config_read_title(struct config_reader *reader, const struct node *map, const char *name,
                       const char **title)
{
    *title = name;
    if (!config_read_text(reader, map, "name", title))
        return false;
    if (strcmp(*title, name) != 0)
        return true;

    char *words = arena_copy_text(reader->pool.arena, name);
    words[0] = (char)toupper((unsigned char)words[0]);
    for (char *gap = words; (gap = strchr(gap, '_'));)
        *gap = ' ';
    *title = words;
    return true;
}
