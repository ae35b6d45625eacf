/* Options: labels with their codes, written in place or joined from option sets. */
#include "bridge/tables/table.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "codec/value.h"

enum { SET_NESTING_MAX = 16, LABEL_LENGTH_MAX = 64 };

struct options {
    struct choice *list; /* zeroed, since the pool compares padding too */
    size_t count;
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

static bool read_codes(const struct node_pair *pair, struct code *report, struct code *set,
                       struct message *why)
{
    static const char *const keys[] = {"set", "report", NULL};
    const char *label = pair->key->text;

    if (pair->value->kind != NODE_MAP)
        return table_read_code(pair->value, label, report, why) &&
               table_read_code(pair->value, label, set, why);
    if (!node_expect_keys(pair->value, label, NODE_KEYS(keys), why) ||
        !table_read_code(node_get(pair->value, "report"), "report", report, why) ||
        !table_read_code(node_get(pair->value, "set"), "set", set, why))
        return false;
    return report->size > 0 || set->size > 0 ||
           node_fail(pair->key, why, "%s needs a set or a report", label);
}

static bool agree_on_width(uint8_t *width, struct code code)
{
    if (*width == 0)
        *width = code.size;
    return code.size == 0 || code.size == *width;
}

/* Two options may be set alike only if the display then reports which of them it took. */
static bool share_a_code(const struct choice *a, const struct choice *b)
{
    if (a->reported && b->reported)
        return a->report_code == b->report_code;
    return a->settable && b->settable && a->set_code == b->set_code;
}

static bool check_distinct(const struct options *options, const struct choice *option,
                           const struct node *at, struct message *why)
{
    for (const struct choice *other = options->list; other < option; other++) {
        if (are_confusable(option->label, other->label))
            return node_fail(at, why, "the labels \"%s\" and \"%s\" cannot be told apart",
                             other->label, option->label);
        if (share_a_code(other, option))
            return node_fail(at, why, "\"%s\" and \"%s\" have the same code", other->label,
                             option->label);
    }
    return true;
}

static bool add_option(struct table *table, struct options *options, const struct node_pair *pair,
                       const char *label)
{
    struct code report;
    struct code set;

    if (options->count == TABLE_OPTIONS_MAX)
        return node_fail(pair->key, table->why, "a setting has at most %d options",
                         TABLE_OPTIONS_MAX);
    if (!check_label(pair->key, table->why) || !read_codes(pair, &report, &set, table->why))
        return false;
    if (!agree_on_width(&options->width, report) || !agree_on_width(&options->set_width, set))
        return node_fail(pair->key, table->why,
                         "the code of \"%s\" has another length than those before it", label);

    struct choice *option = &options->list[options->count++];
    option->label = pool_text(table->pool, label);
    option->report_code = report.bits;
    option->set_code = set.bits;
    option->reported = report.size > 0;
    option->settable = set.size > 0;
    return check_distinct(options, option, pair->key, table->why);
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

bool table_read_options(struct table *table, const struct node *options, struct setting *setting)
{
    struct options read = {.list = memory_new(TABLE_OPTIONS_MAX, sizeof *read.list)};
    const bool added = add_options(table, &read, options, 0);

    if (added)
        store(table, &read, setting);
    free(read.list);
    return added;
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
