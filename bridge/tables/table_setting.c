#include "bridge/tables/table_setting.h"

#include "bridge/tables/table_notation.h"
#include "bridge/tables/table_options.h"
#include "bridge/tables/table_place.h"
#include "bridge/tables/table_presentation.h"

#include <inttypes.h>
#include <string.h>

enum {
    NUMBER_WIDTH_MAX = 3,
    NUMBER_MAX = 1000000000,
    FIRST_YEAR = 2000,
};

const char *const table_setting_keys[] = {
    "type",           "range",      "options", "switch", "byte",      "bits",     "width",
    "scale",          "offset",     "signed",  "step",   "grid",      "unknown",  "unset",
    "access",         "default",    "when",    "count",  "low_first", "set_byte", "also_byte",
    "skip",           "blank",      "layout",  "form",   "length",    "secret",   "warning",
    "value_requires", "may_report", NULL,
};

static const char *const kind_names[] = {
    [SETTING_NUMBER] = "number", [SETTING_SWITCH] = "switch",
    [SETTING_CHOICE] = "choice", [SETTING_TEXT] = "text",
    [SETTING_LIST] = "list",     [SETTING_TIME] = "time",
    [SETTING_DATE] = "date",     [SETTING_DAYS] = "days",
    [SETTING_ACTION] = "action", NULL,
};

#define CODED_KEYS " type byte set_byte unknown access default when count warning value_requires "

/* Which of table_setting_keys each kind may have, each between spaces. */
static const char *const kind_keys[] = {
    [SETTING_NUMBER] = (CODED_KEYS "range options bits width low_first scale offset signed step"
                                   " grid also_byte skip blank "),
    [SETTING_SWITCH] = (CODED_KEYS "switch bits also_byte skip blank "),
    [SETTING_CHOICE] = (CODED_KEYS "options bits also_byte skip blank may_report "),
    [SETTING_TEXT] = " type byte set_byte access when form length secret warning ",
    [SETTING_LIST] = " type options byte access when ",
    [SETTING_TIME] = (CODED_KEYS "unset "),
    [SETTING_DATE] = (CODED_KEYS "range unset layout "),
    [SETTING_DAYS] = (CODED_KEYS "bits "),
    [SETTING_ACTION] = " type warning ",
};

static bool may_have(enum setting_kind kind, const char *key)
{
    const size_t length = strlen(key);

    for (const char *at = kind_keys[kind]; (at = strstr(at, key)); at += length)
        if (at[-1] == ' ' && at[length] == ' ')
            return true;
    return false;
}

static bool read_kind(const struct draft *draft, struct setting *setting, struct message *why)
{
    const struct node *map = draft->map;
    int32_t kind = node_get(map, "switch")    ? SETTING_SWITCH
                   : node_get(map, "range")   ? SETTING_NUMBER
                   : node_get(map, "options") ? SETTING_CHOICE
                                              : -1;

    if (!node_read_word(map, "type", kind_names, &kind, why))
        return false;
    if (kind < 0)
        return node_fail(draft->key, why, "%s needs a range, options or a type", setting->name);
    setting->kind = (enum setting_kind)kind;

    for (const char *const *key = table_setting_keys; *key; key++) {
        if (node_get(map, *key) && !may_have(setting->kind, *key))
            return node_fail(node_place(map, *key), why,
                             "%s is of the type %s, which cannot have the key \"%s\"",
                             setting->name, kind_names[kind], *key);
    }

    const char *needed = kind == SETTING_NUMBER                           ? "range"
                         : kind == SETTING_CHOICE || kind == SETTING_LIST ? "options"
                                                                          : NULL;
    return !needed || node_get(map, needed) ||
           node_fail(draft->key, why, "%s needs the key \"%s\"", setting->name, needed);
}

/* A text is written only if the table says what may be sent. */
static bool can_be_encoded(const struct setting *setting)
{
    if (setting->kind == SETTING_TEXT)
        return setting->maximum > 0 || setting->form == FORM_IP || setting->form == FORM_IP_TEXT;
    return setting->kind != SETTING_LIST;
}

static bool read_access(const struct draft *draft, struct setting *setting, struct message *why)
{
    enum { BOTH = -1, READ, WRITE };
    static const char *const ways[] = {[READ] = "read", [WRITE] = "write", NULL};
    const struct command *command = setting->command;
    const enum setting_kind kind = setting->kind;
    const bool is_key_press = kind == SETTING_CHOICE && !command->repeatable;
    const bool is_extra = command->has_extras && setting != command->settings;
    int32_t way = BOTH;

    if (!node_read_word(draft->map, "access", ways, &way, why) ||
        !node_read_flag(draft->map, "secret", &setting->secret, why))
        return false;
    setting->readable = command->has_get && way != WRITE && kind != SETTING_ACTION &&
                        !is_key_press && !setting->secret;
    setting->writable = (command->has_set || node_get(draft->map, "blinks")) && way != READ &&
                        !is_extra && can_be_encoded(setting);
    if (kind == SETTING_ACTION && command->setting_count > 1)
        return node_fail(draft->key, why, "the action %s must be alone in its command",
                         setting->name);
    return setting->readable || setting->writable ||
           node_fail(draft->key, why, "%s can be neither read nor set", setting->name);
}

static bool read_width(struct table *table, const struct node *map, struct setting *setting)
{
    static const uint8_t widths[] = {
        [SETTING_TIME] = 2, [SETTING_ACTION] = 0, [SETTING_NUMBER] = 1,
        [SETTING_LIST] = 1, [SETTING_DAYS] = 1,
    };
    const struct node *options = node_get(map, "options");
    int32_t width = widths[setting->kind];

    if (setting->kind == SETTING_TEXT || setting->kind == SETTING_DATE)
        return true; /* their form has set it */
    if (setting->kind == SETTING_SWITCH)
        return table_read_switch(table, node_get(map, "switch"), setting);
    if (options && !table_read_options(table, options, setting))
        return false;
    if (setting->kind == SETTING_CHOICE)
        return true;

    if (!node_read_integer(map, "width", 1, NUMBER_WIDTH_MAX, &width, table->why) ||
        !node_read_flag(map, "low_first", &setting->low_first, table->why))
        return false;
    if (options && (setting->width != width || (setting->writable && setting->set_width != width)))
        return node_fail(node_place(map, "options"), table->why,
                         "%s is %" PRId32 " wide, and the codes of its options must be as long",
                         setting->name, width);
    setting->width = setting->set_width = (uint8_t)width;
    return true;
}

/* The highest code that the field can hold. */
static int64_t capacity(const struct setting *setting, uint8_t width)
{
    return (INT64_C(1) << (setting->bit_count ? setting->bit_count : 8 * width)) - 1;
}

static bool read_grid(const struct node *map, struct setting *setting, struct message *why)
{
    static const char *const keys[] = {"base", "part", NULL};
    static const char *const parts[] = {"columns", "rows", NULL};
    const struct node *grid = node_get(map, "grid");
    int32_t base = 0;
    int32_t part = -1;

    if (!node_expect_keys(grid, "grid", NODE_KEYS(keys), why) ||
        !node_read_integer(grid, "base", 1, UINT8_MAX, &base, why) ||
        !node_read_word(grid, "part", parts, &part, why))
        return false;
    if (base == 0 || part < 0)
        return node_fail(grid, why, "grid needs a base and a part");
    if (setting->scale != 1 || setting->offset != 0 || setting->is_signed || setting->options)
        return node_fail(grid, why, "a grid cannot have a scale, an offset, a sign or options");

    setting->grid_base = (uint8_t)base;
    setting->grid_part = part == 0 ? GRID_COLUMNS : GRID_ROWS;
    const int64_t rows = capacity(setting, setting->width) / base;
    const int64_t most = setting->grid_part == GRID_ROWS || rows == 0 ? rows : base;
    return (setting->minimum >= 1 && setting->maximum <= most) ||
           node_fail(node_place(map, "range"), why,
                     "the range of %s must lie within 1..%" PRId64 " in this grid", setting->name,
                     most);
}

static bool check_range(const struct node *at, const struct setting *setting, struct message *why)
{
    const int64_t top = capacity(setting, setting->width);
    const int64_t lowest_raw = setting->is_signed ? -(top / 2) - 1 : 0;
    const int64_t lowest = lowest_raw * setting->scale + setting->offset;
    const int64_t highest = (lowest_raw + top) * setting->scale + setting->offset;

    if (setting->minimum < lowest || setting->maximum > highest)
        return node_fail(at, why,
                         "the range of %s does not fit its bytes, which hold %" PRId64 "..%" PRId64,
                         setting->name, lowest, highest);
    if (setting->step % setting->scale != 0 || (setting->minimum - lowest) % setting->scale != 0)
        return node_fail(at, why, "the range and the step of %s do not fit its scale of %" PRId32,
                         setting->name, setting->scale);
    if (((int64_t)setting->maximum - setting->minimum) % setting->step != 0)
        return node_fail(at, why, "the range of %s is not a whole number of steps of %" PRId32,
                         setting->name, setting->step);
    return true;
}

static bool read_range(const struct node *map, struct setting *setting, struct message *why)
{
    const bool is_date = setting->kind == SETTING_DATE;
    const struct range bounds = is_date ? (struct range){FIRST_YEAR, FIRST_YEAR + UINT8_MAX}
                                        : (struct range){-NUMBER_MAX, NUMBER_MAX};
    struct range range = is_date ? (struct range){FIRST_YEAR, FIRST_YEAR + 99} : (struct range){0};

    if (setting->kind == SETTING_TEXT)
        return true;
    setting->scale = 1;
    if (!table_read_range(map, "range", bounds, &range, why) ||
        !node_read_integer(map, "scale", 1, NUMBER_MAX, &setting->scale, why) ||
        !node_read_integer(map, "offset", -NUMBER_MAX, NUMBER_MAX, &setting->offset, why) ||
        !node_read_flag(map, "signed", &setting->is_signed, why))
        return false;
    setting->minimum = range.low;
    setting->maximum = range.high;
    setting->step = setting->scale;
    if (!node_read_integer(map, "step", 1, NUMBER_MAX, &setting->step, why) ||
        (node_get(map, "grid") && !read_grid(map, setting, why)))
        return false;
    return setting->kind != SETTING_NUMBER || check_range(node_place(map, "range"), setting, why);
}

static bool read_special(const struct node *map, const char *key, const struct setting *setting,
                         uint32_t *bits, struct message *why)
{
    struct code code;

    if (!table_read_code(node_get(map, key), key, &code, why))
        return false;
    *bits = code.bits;
    if (code.size == 0)
        return true;
    if (code.size != setting->width || code.bits > capacity(setting, setting->width))
        return node_fail(node_place(map, key), why, "%s must have the size of %s", key,
                         setting->name);

    for (size_t i = 0; i < setting->option_count; i++)
        if (choice_is_reported_as(&setting->options[i], code.bits))
            return node_fail(node_place(map, key), why, "%s has the same code as \"%s\"", key,
                             setting->options[i].label);
    return true;
}

/* Like an option, it may be `{report: BYTES}`, and then cannot be set. */
static bool read_unset(const struct node *map, struct setting *setting, struct message *why)
{
    static const char *const keys[] = {"report", NULL};
    const struct node *unset = node_get(map, "unset");

    if (!unset || unset->kind != NODE_MAP) {
        setting->has_unset = unset != NULL;
        return read_special(map, "unset", setting, &setting->unset_code, why);
    }
    setting->reports_unset = node_get(unset, "report");
    return node_expect_keys(unset, "unset", NODE_KEYS(keys), why) &&
           read_special(unset, "report", setting, &setting->unset_code, why);
}

/* It means nothing for a field that can be read, which is what a child table may make of it. */
static bool read_blank(const struct node *map, struct setting *setting, struct message *why)
{
    struct setting bare = *setting;

    bare.option_count = 0;
    setting->has_blank = node_get(map, "blank") && !setting->readable;
    return read_special(map, "blank", &bare, &setting->blank_code, why);
}

static bool check_options(const struct draft *draft, const struct setting *setting,
                          struct message *why)
{
    const struct node *at =
        node_place(draft->map, setting->kind == SETTING_SWITCH ? "switch" : "options");
    size_t reported = 0;
    size_t settable = 0;

    for (size_t i = 0; i < setting->option_count; i++) {
        const struct choice *option = &setting->options[i];
        if (option->report_code > capacity(setting, setting->width) ||
            (setting->writable && option->set_code > capacity(setting, setting->set_width)))
            return node_fail(at, why, "the code of \"%s\" does not fit the bits of %s",
                             option->label, setting->name);
        reported += option->reported;
        settable += option->settable;
    }

    const size_t least = setting->kind == SETTING_SWITCH ? 2 : setting->kind == SETTING_CHOICE;
    if (setting->readable && reported < least)
        return node_fail(at, why, "%s can be read, so it needs codes to report", setting->name);
    if (setting->writable && settable < least)
        return node_fail(at, why, "%s can be set, so it needs codes to set", setting->name);
    return true;
}

bool table_read_setting(struct table *table, struct setting *setting)
{
    const struct draft *draft = &table->setting_drafts[setting->index];
    const struct node *map = draft->map;
    const bool is_field = map != table->command_drafts[setting->command->index].map;
    struct message *why = table->why;

    setting->has_unknown = node_get(map, "unknown");
    return read_kind(draft, setting, why) &&
           (setting->kind != SETTING_TEXT || table_read_text_form(draft, setting, why)) &&
           (setting->kind != SETTING_DATE || table_read_date_layout(draft, setting, why)) &&
           read_access(draft, setting, why) && read_width(table, map, setting) &&
           table_read_place(draft, setting, why) && read_range(map, setting, why) &&
           check_options(draft, setting, why) &&
           read_special(map, "unknown", setting, &setting->unknown_code, why) &&
           read_unset(map, setting, why) && read_blank(map, setting, why) &&
           table_read_presentation(table, setting) &&
           (!is_field || table_read_remarks(table, map, &setting->note, &setting->source));
}
