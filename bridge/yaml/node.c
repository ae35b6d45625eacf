#include "bridge/yaml/node.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { FORMAT_NEWEST = 1, QUOTABLE_LENGTH_MAX = 64 };

bool node_blame(const struct node *at, struct message *why)
{
    if (at->line == 0)
        return message_fail(why, "%s: %s", at->file, why->text);
    return message_fail(why, "%s:%" PRIu32 ": %s", at->file, at->line, why->text);
}

bool node_fail(const struct node *at, struct message *why, const char *format, ...)
{
    struct message cause = {0};
    va_list list;
    va_start(list, format);
    message_add_list(&cause, format, list);
    va_end(list);
    *why = cause;
    return node_blame(at, why);
}

bool node_fail_unknown(const struct node *at, const char *what, const char *name,
                       const struct node *known, struct message *why)
{
    struct suggestion suggestion = {.word = name};

    for (size_t i = 0; known && known->kind == NODE_MAP && i < known->count; i++)
        suggestion_offer(&suggestion, known->pairs[i].key->text);
    node_fail(at, why, "unknown %s \"%.64s\"", what, name);
    suggestion_add_to(&suggestion, why);
    return false;
}

const struct node_pair *node_find(const struct node *map, const char *key)
{
    for (size_t i = 0; map && map->kind == NODE_MAP && i < map->count; i++)
        if (strcmp(map->pairs[i].key->text, key) == 0)
            return &map->pairs[i];
    return NULL;
}

const struct node *node_get(const struct node *map, const char *key)
{
    const struct node_pair *pair = node_find(map, key);
    return pair && pair->value->kind != NODE_NULL ? pair->value : NULL;
}

const struct node *node_place(const struct node *map, const char *key)
{
    const struct node_pair *pair = node_find(map, key);
    return pair ? pair->key : map;
}

size_t node_item_count(const struct node *list)
{
    return !list ? 0 : list->kind == NODE_LIST ? list->count : 1;
}

const struct node *node_item(const struct node *list, size_t at)
{
    return list->kind == NODE_LIST ? list->pairs[at].value : list;
}

bool node_key_is_quotable(const struct node_pair *pair)
{
    const char *key = pair->key->text;
    return pair->value->kind != NODE_NULL && strlen(key) <= QUOTABLE_LENGTH_MAX &&
           !strpbrk(key, ":=\"'") && !strcasestr(key, "password ");
}

static bool has_control_character(const char *text)
{
    for (const uint8_t *at = (const uint8_t *)text; *at; at++)
        if (iscntrl(*at) || (at[0] == 0xC2 && at[1] < 0xA0))
            return true;
    return false;
}

bool node_expect(const struct node *node, enum node_kind kind, const char *what,
                 struct message *why)
{
    static const char *const shapes[] = {
        [NODE_NULL] = "empty",
        [NODE_TEXT] = "a single value",
        [NODE_LIST] = "a list",
        [NODE_MAP] = "a map of \"key: value\"",
    };

    if (!node)
        return true;
    if (node->kind != kind)
        return node_fail(node, why, "%s must be %s, but is %s", what, shapes[kind],
                         shapes[node->kind]);
    if (kind == NODE_TEXT && node->text[0] == '\0')
        return node_fail(node, why, "%s is empty", what);
    if (kind == NODE_TEXT && !text_is_utf8(node->text, strlen(node->text)))
        return node_fail(node, why, "%s is not UTF-8", what);
    if (kind == NODE_TEXT && has_control_character(node->text))
        return node_fail(node, why, "%s holds a line break, a tab or another control character",
                         what);
    return true;
}

bool node_expect_texts(const struct node *node, const char *what, struct message *why)
{
    struct message each = {0};

    if (node && node->kind == NODE_MAP)
        return node_expect(node, NODE_LIST, what, why);
    message_add(&each, "an item of %s", what);
    for (size_t i = 0; i < node_item_count(node); i++)
        if (!node_expect(node_item(node, i), NODE_TEXT, each.text, why))
            return false;
    return true;
}

static bool is_known(const char *key, const char *const *const *keys)
{
    for (; *keys; keys++)
        for (const char *const *known = *keys; *known; known++)
            if (strcmp(*known, key) == 0)
                return true;
    return false;
}

static bool fail_unknown_key(const struct node_pair *pair, const char *what,
                             const char *const *const *keys, const struct key_hint *hint,
                             struct message *why)
{
    struct suggestion suggestion = {.word = pair->key->text};
    struct message all = {0};

    if (strstr(pair->key->text, NO_BREAK_SPACE))
        return node_fail(pair->key, why, "this line has a no-break space; use a plain one");
    for (; *keys; keys++) {
        for (const char *const *known = *keys; *known; known++) {
            suggestion_offer(&suggestion, *known);
            message_add(&all, all.text[0] ? ", %s" : "%s", *known);
        }
    }

    if (node_key_is_quotable(pair))
        node_fail(pair->key, why, "unknown key \"%s\" in %s", pair->key->text, what);
    else
        node_fail(pair->key, why,
                  "unknown key in %s (a colon needs a space after it, and a text with a comma "
                  "needs quotes)",
                  what);
    while (hint->words && !text_is_among(pair->key->text, hint->words))
        hint++;
    if (hint->key)
        suggestion.best = hint->key;

    if (hint->advice)
        message_add(why, "; %s", hint->advice);
    else if (suggestion.best)
        suggestion_add_to(&suggestion, why);
    else
        message_add(why, "; the keys are %s", all.text);
    return false;
}

bool node_expect_keys(const struct node *map, const char *what, const char *const *const *keys,
                      struct message *why)
{
    return node_expect_hinted_keys(map, what, keys, &(struct key_hint){0}, why);
}

bool node_expect_hinted_keys(const struct node *map, const char *what,
                             const char *const *const *keys, const struct key_hint *hints,
                             struct message *why)
{
    if (!node_expect(map, NODE_MAP, what, why))
        return false;
    for (size_t i = 0; map && i < map->count; i++)
        if (!is_known(map->pairs[i].key->text, keys))
            return fail_unknown_key(&map->pairs[i], what, keys, hints, why);
    return true;
}

bool node_read_text(const struct node *map, const char *key, const char **text, struct message *why)
{
    const struct node *node = node_get(map, key);

    if (!node_expect(node, NODE_TEXT, key, why))
        return false;
    if (node)
        *text = node->text;
    return true;
}

static int32_t find_word(const struct node *node, const char *const *words)
{
    for (int32_t i = 0; node->kind == NODE_TEXT && words[i]; i++)
        if (text_alike(node->text, words[i]) && node->text[0] != '-')
            return i;
    return -1;
}

bool node_read_flag(const struct node *map, const char *key, bool *flag, struct message *why)
{
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1", NULL};
    const struct node *node = node_get(map, key);
    if (!node)
        return true;

    const int32_t position = find_word(node, words);
    if (position < 0)
        return node_fail(node, why, "%s must be true or false", key);
    *flag = position % 2 == 1;
    return true;
}

/* Programs that write JSON often give 50 as 50.0. But 2.000 may mean two thousand. */
static bool parse_whole(const char *text, int64_t *number)
{
    char whole[24];
    const size_t length = strcspn(text, ".");
    const char *fraction = text + length + (text[length] == '.');

    snprintf(whole, sizeof whole, "%.*s", (int)MIN(length, sizeof whole - 1), text);
    return length < sizeof whole && strlen(fraction) <= 2 &&
           fraction[strspn(fraction, "0")] == '\0' && text_to_integer(whole, number);
}

bool node_read_integer(const struct node *map, const char *key, int32_t minimum, int32_t maximum,
                       int32_t *number, struct message *why)
{
    const struct node *node = node_get(map, key);
    int64_t read;

    if (!node)
        return true;
    if (node->kind != NODE_TEXT || !parse_whole(node->text, &read) || read < minimum ||
        read > maximum)
        return node_fail(node, why, "%s must be a whole number from %" PRId32 " to %" PRId32, key,
                         minimum, maximum);
    *number = (int32_t)read;
    return true;
}

bool node_read_word(const struct node *map, const char *key, const char *const *words,
                    int32_t *position, struct message *why)
{
    const struct node *node = node_get(map, key);
    if (!node)
        return true;

    const int32_t found = find_word(node, words);
    if (found >= 0) {
        *position = found;
        return true;
    }
    node_fail(node, why, "%s must be %s", key, words[0]);
    for (size_t i = 1; words[i]; i++)
        message_add(why, words[i + 1] ? ", %s" : " or %s", words[i]);
    return false;
}

bool node_to_framing(const struct node *node, enum framing *framing, struct message *why)
{
    if (node->kind == NODE_TEXT && framing_from_name(node->text, framing))
        return true;
    node_fail(node, why, "framing must be one of");
    for (enum framing each = 0; each < FRAMING_COUNT; each++)
        message_add(why, each == 0 ? " %s" : ", %s", framing_name(each));
    return false;
}

bool node_check_format(const struct node *root, struct message *why)
{
    int32_t format = FORMAT_NEWEST;

    if (!node_read_integer(root, "format", 1, INT32_MAX, &format, why))
        return false;
    return format <= FORMAT_NEWEST ||
           node_fail(node_place(root, "format"), why,
                     "format %" PRId32 " needs a newer sicp2mqtt; this one reads format %d", format,
                     FORMAT_NEWEST);
}
