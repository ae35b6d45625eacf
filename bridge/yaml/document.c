#include "bridge/yaml/document.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

#include "base/index.h"
#include "bridge/yaml/syntax.h"

enum { BYTES_PER_VALUE = 64 };

struct anchor {
    const struct node *node;
    size_t values; /* what it holds, itself included */
    size_t height;
};

struct reader {
    const char *path;
    const char *text;
    struct arena *arena;
    struct message *why;
    yaml_parser_t parser;
    yaml_event_t event;
    struct index anchors;
    size_t values;
    size_t deepest;          /* within the node being read */
    struct node_pair *stack; /* the pairs of the lists and maps that are still open */
    size_t stack_count;
    size_t stack_capacity;
};

static const struct node *read_node(struct reader *reader, size_t depth);

static struct node here(const struct reader *reader)
{
    return (struct node){.file = reader->path, .line = (uint32_t)reader->event.start_mark.line + 1};
}

static bool fail(const struct reader *reader, const char *cause)
{
    const struct node place = here(reader);
    return node_fail(&place, reader->why, "%s", cause);
}

static bool advance(struct reader *reader)
{
    yaml_event_delete(&reader->event);
    if (yaml_parser_parse(&reader->parser, &reader->event))
        return true;
    syntax_explain(&reader->parser, reader->path, reader->text, reader->why);
    return false;
}

static bool charge(struct reader *reader, size_t values, size_t depth)
{
    const struct node place = here(reader);

    reader->values += values;
    reader->deepest = MAX(reader->deepest, depth);
    if (depth > DOCUMENT_DEPTH_MAX)
        return node_fail(&place, reader->why, "lists and maps are nested more than %d deep",
                         DOCUMENT_DEPTH_MAX);
    if (reader->values > DOCUMENT_VALUES_MAX)
        return node_fail(&place, reader->why,
                         "the file holds more than %d values, with its aliases written out",
                         DOCUMENT_VALUES_MAX);
    return true;
}

static void push(struct reader *reader, struct node_pair pair)
{
    if (reader->stack_count == reader->stack_capacity) {
        reader->stack_capacity = MAX(64, reader->stack_capacity * 2);
        reader->stack = memory_resize(reader->stack, reader->stack_capacity, sizeof pair);
    }
    reader->stack[reader->stack_count++] = pair;
}

static const struct node *read_alias(struct reader *reader, size_t depth)
{
    const char *name = (const char *)reader->event.data.alias.anchor;
    const struct anchor *anchor = index_find(&reader->anchors, name);

    if (!anchor) {
        fail(reader, "this alias has no anchor above it; a text that starts with * needs quotes");
        return NULL;
    }
    return charge(reader, anchor->values, depth + anchor->height) ? anchor->node : NULL;
}

static bool spells_null(const char *text)
{
    static const char *const spellings[] = {"", "~", "null", "Null", "NULL"};

    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        if (strcmp(text, spellings[i]) == 0)
            return true;
    return false;
}

static bool read_scalar(struct reader *reader, struct node *node, size_t depth)
{
    const char *text = (const char *)reader->event.data.scalar.value;
    const size_t length = reader->event.data.scalar.length;

    if (strlen(text) != length)
        return fail(reader, "a text holds a NUL character");
    node->quoted = !reader->event.data.scalar.plain_implicit;
    node->kind = !node->quoted && spells_null(text) ? NODE_NULL : NODE_TEXT;
    node->text = arena_copy_text(reader->arena, text);
    return charge(reader, 1 + length / BYTES_PER_VALUE, depth);
}

static bool read_items(struct reader *reader, size_t depth)
{
    while (advance(reader)) {
        if (reader->event.type == YAML_SEQUENCE_END_EVENT)
            return true;
        const struct node *item = read_node(reader, depth);
        if (!item)
            return false;
        push(reader, (struct node_pair){.value = item});
    }
    return false;
}

static bool read_pair(struct reader *reader, size_t depth, struct index *seen,
                      struct node_pair *pair)
{
    pair->key = read_node(reader, depth);
    if (!pair->key)
        return false;
    if (pair->key->kind == NODE_LIST || pair->key->kind == NODE_MAP) {
        node_fail(pair->key, reader->why,
                  "a key must be a single value; a text that starts with [ or { needs quotes");
        return false;
    }
    pair->value = advance(reader) ? read_node(reader, depth) : NULL;
    if (!pair->value)
        return false;

    const struct node *first = index_put(seen, pair->key->text, pair->key);
    if (!first)
        return true;
    if (node_key_is_quotable(pair))
        node_fail(pair->key, reader->why, "the key \"%s\" is repeated", pair->key->text);
    else
        node_fail(pair->key, reader->why, "a key is repeated");
    message_add(reader->why, "; it is also on line %" PRIu32, first->line);
    return false;
}

/* A map's own keys beat merged ones, and an earlier merged map beats a later one. */
static bool merge(struct reader *reader, const struct node *maps, struct index *seen)
{
    for (size_t i = 0; i < node_item_count(maps); i++) {
        const struct node *map = node_item(maps, i);
        if (!node_expect(map, NODE_MAP, "what << merges", reader->why))
            return false;
        for (size_t j = 0; j < map->count; j++)
            if (!index_put(seen, map->pairs[j].key->text, map->pairs[j].key))
                push(reader, map->pairs[j]);
    }
    return true;
}

static bool read_pairs(struct reader *reader, size_t depth, struct index *seen)
{
    const struct node *merged = NULL;

    while (advance(reader)) {
        struct node_pair pair;
        if (reader->event.type == YAML_MAPPING_END_EVENT)
            return merge(reader, merged, seen);
        if (!read_pair(reader, depth, seen, &pair))
            return false;
        if (!pair.key->quoted && strcmp(pair.key->text, "<<") == 0)
            merged = pair.value;
        else
            push(reader, pair);
    }
    return false;
}

static bool read_collection(struct reader *reader, struct node *node, size_t depth)
{
    const size_t base = reader->stack_count;
    struct index seen = {0};

    node->kind = reader->event.type == YAML_MAPPING_START_EVENT ? NODE_MAP : NODE_LIST;
    const bool read =
        charge(reader, 1, depth) &&
        (node->kind == NODE_MAP ? read_pairs(reader, depth, &seen) : read_items(reader, depth));
    index_free(&seen);

    node->count = (uint32_t)(reader->stack_count - base);
    struct node_pair *pairs = arena_new(reader->arena, node->count, sizeof *pairs);
    for (size_t i = 0; i < node->count; i++)
        pairs[i] = reader->stack[base + i];
    node->pairs = pairs;
    reader->stack_count = base;
    return read;
}

/* Gives a copy of the anchor's name, or NULL, since the event is gone when its node is complete. */
static bool read_properties(struct reader *reader, const char **name)
{
    static const char standard[] = "tag:yaml.org,2002:";
    const yaml_event_t *event = &reader->event;
    const yaml_char_t *anchor = event->data.scalar.anchor;
    const yaml_char_t *tag = event->data.scalar.tag;

    if (event->type == YAML_MAPPING_START_EVENT) {
        anchor = event->data.mapping_start.anchor;
        tag = event->data.mapping_start.tag;
    } else if (event->type == YAML_SEQUENCE_START_EVENT) {
        anchor = event->data.sequence_start.anchor;
        tag = event->data.sequence_start.tag;
    }
    *name = anchor ? arena_copy_text(reader->arena, (const char *)anchor) : NULL;
    return !tag || strncmp((const char *)tag, standard, sizeof standard - 1) == 0 ||
           fail(reader, "YAML tags are not supported; a text that starts with ! needs quotes");
}

/* Reads the node that starts at the current event. `depth` lists and maps are around it. */
static const struct node *read_node(struct reader *reader, size_t depth)
{
    const size_t values_before = reader->values;
    const size_t deepest_before = reader->deepest;
    const char *name;

    if (reader->event.type == YAML_ALIAS_EVENT)
        return read_alias(reader, depth);

    struct node *node = arena_new(reader->arena, 1, sizeof *node);
    *node = here(reader);
    reader->deepest = depth;
    if (!read_properties(reader, &name))
        return NULL;
    if (reader->event.type == YAML_SCALAR_EVENT ? !read_scalar(reader, node, depth)
                                                : !read_collection(reader, node, depth + 1))
        return NULL;

    if (name) {
        struct anchor *anchor = arena_new(reader->arena, 1, sizeof *anchor);
        *anchor = (struct anchor){node, reader->values - values_before, reader->deepest - depth};
        index_put(&reader->anchors, name, anchor);
    }
    reader->deepest = MAX(reader->deepest, deepest_before);
    return node;
}

/* Empty documents do not count, so a stray `---` at either end does no harm. */
static const struct node *read_stream(struct reader *reader)
{
    struct node *empty = arena_new(reader->arena, 1, sizeof *empty);
    const struct node *root = empty;

    *empty = (struct node){.kind = NODE_NULL, .line = 1, .file = reader->path, .text = ""};
    while (advance(reader)) {
        if (reader->event.type == YAML_STREAM_END_EVENT)
            return root;
        if (reader->event.type != YAML_DOCUMENT_START_EVENT)
            continue;

        const struct node *node = advance(reader) ? read_node(reader, 0) : NULL;
        if (!node)
            return NULL;
        if (node->kind == NODE_NULL)
            continue;
        if (root != empty) {
            node_fail(node, reader->why, "a second document starts here; remove the ---");
            return NULL;
        }
        root = node;
    }
    return NULL;
}

const struct node *document_parse(const struct file *file, struct arena *arena, struct message *why)
{
    char *text = file_decode(file, why);
    struct reader reader = {.path = file->path, .text = text, .arena = arena, .why = why};
    const struct node *root = NULL;

    if (text && syntax_prepare(text, file->path, why)) {
        memory_require(yaml_parser_initialize(&reader.parser) ? &reader.parser : NULL);
        yaml_parser_set_input_string(&reader.parser, (const uint8_t *)text, strlen(text));
        root = read_stream(&reader);
        yaml_event_delete(&reader.event);
        yaml_parser_delete(&reader.parser);
    }
    index_free(&reader.anchors);
    free(reader.stack);
    free(text);
    return root;
}
