#include "bridge/tables/table_options.h"

#include "bridge/tables/table_notation.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "codec/value.h"

enum { SET_NESTING_MAX = 16, LABEL_LENGTH_MAX = 64 };

struct options {
    struct choice *list; /* zeroed, since the pool compares padding too */
    size_t count;
    uint8_t distances[TABLE_OPTIONS_MAX]; /* table_distance() of each */
    uint8_t width;
    uint8_t set_width;
};

static bool to_number(const char *label, double *number)
{
    char *end;
    *number = strtod(label, &end);
    return end != label && *end == '\0' && strspn(label, "+-.0123456789") == strlen(label);
}

/* As value_parse() sees it, -1 and 1 are two labels, and 2 and 2.0 are one. */
static bool are_confusable(const char *a, const char *b)
{
    double numbers[2];

    if (strchr("+-0123456789", *a) && to_number(a, &numbers[0]) && to_number(b, &numbers[1]))
        return numbers[0] == numbers[1];
    return text_alike(a, b);
}

static bool check_label(const struct node *key, struct message *why)
{
    const char *label = key->text;
    const size_t length = strlen(label);

    if (!node_expect(key, NODE_TEXT, "a label", why))
        return false;
    if (length > LABEL_LENGTH_MAX)
        return node_fail(key, why, "a label is at most %d bytes long", LABEL_LENGTH_MAX);
    if (text_alike(label, ""))
        return node_fail(key, why, "a label needs more than spaces, - and _");
    if (text_alike(label, VALUE_WORD_UNKNOWN))
        return node_fail(key, why, "no option may be called %s, which stands for unknown",
                         VALUE_WORD_UNKNOWN);

    const char last = label[length - 1];
    if (label[0] == ' ' || last == ' ' || (label[0] == last && strchr("\"'", last)))
        return node_fail(key, why, "a label cannot have spaces or quotes around it");
    return true;
}

static bool read_code(const struct node *node, const char *what, const char *label, uint8_t *width,
                      uint32_t *bits, struct message *why)
{
    struct code code;

    if (!table_read_code(node, what, &code, why))
        return false;
    *bits = code.bits;
    *width = *width ? *width : code.size;
    return code.size == 0 || code.size == *width ||
           node_fail(node, why, "the code of \"%s\" has another length than those before it",
                     label);
}

static bool read_report_codes(const struct node *list, struct options *options,
                              struct choice *option, struct message *why)
{
    const size_t count = node_item_count(list);

    if (!node_expect_texts(list, "report", why))
        return false;
    if (count > 1 + CHOICE_OTHER_CODES_MAX)
        return node_fail(list, why, "an option is reported with at most %d codes",
                         1 + CHOICE_OTHER_CODES_MAX);
    option->reported = count > 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t *code = i == 0 ? &option->report_code
                                : &option->other_report_codes[option->other_report_count++];
        if (!read_code(node_item(list, i), "report", option->label, &options->width, code, why))
            return false;
    }
    return true;
}

static bool read_codes(const struct node_pair *pair, struct options *options, struct choice *option,
                       struct message *why)
{
    static const char *const keys[] = {"set", "report", NULL};
    const char *label = option->label;
    const struct node *set = node_get(pair->value, "set");

    if (pair->value->kind != NODE_MAP) {
        option->reported = option->settable = true;
        return read_code(pair->value, label, label, &options->width, &option->report_code, why) &&
               read_code(pair->value, label, label, &options->set_width, &option->set_code, why);
    }

    option->settable = set != NULL;
    if (!node_expect_keys(pair->value, label, NODE_KEYS(keys), why) ||
        !read_report_codes(node_get(pair->value, "report"), options, option, why) ||
        !read_code(set, "set", label, &options->set_width, &option->set_code, why))
        return false;
    return option->reported || option->settable ||
           node_fail(pair->key, why, "%s needs a set or a report", label);
}

/* Two options may be set alike only if the display then reports which of them it took. */
static bool share_a_code(const struct choice *a, const struct choice *b)
{
    for (size_t i = 0; i < a->other_report_count; i++)
        if (choice_is_reported_as(b, a->other_report_codes[i]))
            return true;
    if (a->reported && b->reported)
        return choice_is_reported_as(b, a->report_code);
    return a->settable && b->settable && a->set_code == b->set_code;
}

static void drop_option(struct options *options, size_t at)
{
    const size_t after = --options->count - at;

    memmove(&options->list[at], &options->list[at + 1], after * sizeof *options->list);
    memmove(&options->distances[at], &options->distances[at + 1], after);
    memset(&options->list[options->count], 0, sizeof *options->list);
}

/* Where the newest option clashes with another, one that is inherited gives way. */
static bool keep_distinct(struct options *options, const struct node *at, struct message *why)
{
    for (size_t i = options->count - 1; i-- > 0;) {
        const size_t last = options->count - 1;
        const struct choice *option = &options->list[last];
        const struct choice *other = &options->list[i];
        const bool alike = are_confusable(option->label, other->label);

        if (!alike && !share_a_code(other, option))
            continue;
        if (options->distances[i] == options->distances[last])
            return node_fail(at, why,
                             alike ? "the labels \"%s\" and \"%s\" cannot be told apart"
                                   : "\"%s\" and \"%s\" have the same code",
                             other->label, option->label);
        if (options->distances[i] < options->distances[last]) {
            drop_option(options, last);
            break;
        }
        drop_option(options, i);
    }
    return true;
}

static bool add_option(struct table *table, struct options *options, const struct node_pair *pair,
                       const char *label)
{
    if (options->count == TABLE_OPTIONS_MAX)
        return node_fail(pair->key, table->why, "a setting has at most %d options",
                         TABLE_OPTIONS_MAX);
    if (!check_label(pair->key, table->why))
        return false;

    struct choice *option = &options->list[options->count];
    options->distances[options->count++] = (uint8_t)table_distance(table, pair->key);
    option->label = pool_text(table->pool, label);
    return read_codes(pair, options, option, table->why) &&
           keep_distinct(options, pair->key, table->why);
}

static bool add_options(struct table *table, struct options *options, const struct node *node,
                        size_t nesting)
{
    if (node->kind == NODE_TEXT) {
        const struct node *sets = node_get(table->root, "option_sets");
        const struct node *set = node_get(sets, node->text);
        if (!set)
            return node_fail_unknown(node, "option set", node->text, sets, table->why);
        if (nesting == SET_NESTING_MAX)
            return node_fail(node, table->why, "the option set \"%s\" includes itself", node->text);
        return add_options(table, options, set, nesting + 1);
    }

    if (node->count == 0)
        return node_fail(node, table->why, "there are no options here");
    for (size_t i = 0; i < node->count; i++) {
        const struct node_pair *pair = &node->pairs[i];
        if (pair->key ? !add_option(table, options, pair, pair->key->text)
                      : !add_options(table, options, pair->value, nesting))
            return false;
    }
    return true;
}

static void store(struct table *table, const struct options *options, struct setting *setting)
{
    setting->options =
        pool_bytes(table->pool, options->list, options->count * sizeof *options->list);
    setting->option_count = (uint16_t)options->count;
    setting->width = options->width ? options->width : options->set_width;
    setting->set_width = options->set_width ? options->set_width : options->width;
}

/* Gives a setting that has nothing but the options, or NULL. */
static const struct setting *read_anew(struct table *table, const struct node *options)
{
    struct options read = {.list = memory_new(TABLE_OPTIONS_MAX, sizeof *read.list)};
    struct setting *holder = NULL;

    if (add_options(table, &read, options, 0)) {
        holder = arena_new(table->scratch, 1, sizeof *holder);
        store(table, &read, holder);
    }
    free(read.list);
    return holder;
}

/* Most lists serve many settings, and to check one takes the square of its length. */
bool table_read_options(struct table *table, const struct node *options, struct setting *setting)
{
    const struct node *set = options->kind == NODE_TEXT
                                 ? node_get(node_get(table->root, "option_sets"), options->text)
                                 : NULL;
    const struct node **key = arena_new(table->scratch, 1, sizeof(void *));

    *key = set ? set : options;

    const struct setting *holder =
        index_find_bytes(&table->options_by_node, (const void *)key, sizeof(void *));
    if (!holder) {
        holder = read_anew(table, options);
        if (!holder)
            return false;
        index_put_bytes(&table->options_by_node, (const void *)key, sizeof(void *), holder);
    }
    setting->options = holder->options;
    setting->option_count = holder->option_count;
    setting->width = holder->width;
    setting->set_width = holder->set_width;
    return true;
}

static bool add_state(struct table *table, struct options *options, const struct node *codes,
                      const char *label, const char *usual_code)
{
    if (!codes) {
        const struct node key = {.kind = NODE_TEXT, .text = label};
        const struct node code = {.kind = NODE_TEXT, .text = usual_code};
        return add_option(table, options, &(struct node_pair){&key, &code}, label);
    }

    for (size_t i = 0; codes->kind == NODE_MAP && codes->count == 2 && i < 2; i++)
        if (strcasecmp(codes->pairs[i].key->text, label) == 0)
            return add_option(table, options, &codes->pairs[i], label);
    return node_fail(codes, table->why, "switch must give two codes, as {OFF: 0x01, ON: 0x02}");
}

bool table_read_switch(struct table *table, const struct node *codes, struct setting *setting)
{
    struct options read = {.list = arena_new(table->scratch, 2, sizeof *read.list)};

    if (!add_state(table, &read, codes, "OFF", "00") || !add_state(table, &read, codes, "ON", "01"))
        return false;
    store(table, &read, setting);
    return true;
}
