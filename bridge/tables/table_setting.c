/* The keys of a setting, apart from those that name other settings. */
#include "bridge/tables/table.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

enum {
    NUMBER_WIDTH_MAX = 3,
    NUMBER_MAX = 1000000000,
    FIRST_YEAR = 2000,
    DAYS_A_WEEK = 7,
};

const char *const table_setting_keys[] = {
    "type",   "range",   "options", "switch", "byte",      "bits",    "width",
    "scale",  "offset",  "signed",  "step",   "grid",      "unknown", "unset",
    "access", "default", "when",    "count",  "low_first", NULL,
};

static const char *const kind_names[] = {
    [SETTING_NUMBER] = "number", [SETTING_SWITCH] = "switch",
    [SETTING_CHOICE] = "choice", [SETTING_TEXT] = "text",
    [SETTING_LIST] = "list",     [SETTING_TIME] = "time",
    [SETTING_DATE] = "date",     [SETTING_DAYS] = "days",
    [SETTING_ACTION] = "action", NULL,
};

/* Which of table_setting_keys each kind may have. No key is part of another. */
static const char *const kind_keys[] = {
    [SETTING_NUMBER] =
        ("type range options byte bits width low_first scale offset signed step grid unknown"
         " access default when count"),
    [SETTING_SWITCH] = "type switch byte bits unknown access default when count",
    [SETTING_CHOICE] = "type options byte bits unknown access default when count",
    [SETTING_TEXT] = "type byte access when",
    [SETTING_LIST] = "type options byte access when",
    [SETTING_TIME] = "type byte unknown unset access default when count",
    [SETTING_DATE] = "type range byte unknown unset access default when count",
    [SETTING_DAYS] = "type byte bits unknown access default when count",
    [SETTING_ACTION] = "type",
};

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
        const char *found = strstr(kind_keys[kind], *key);
        if (!found && node_get(map, *key))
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

static bool read_access(const struct draft *draft, struct setting *setting, struct message *why)
{
    enum { BOTH = -1, READ, WRITE };
    static const char *const ways[] = {[READ] = "read", [WRITE] = "write", NULL};
    const struct command *command = setting->command;
    const enum setting_kind kind = setting->kind;
    const bool is_key_press = kind == SETTING_CHOICE && !command->repeatable;
    int32_t way = BOTH;

    if (!node_read_word(draft->map, "access", ways, &way, why))
        return false;
    setting->readable = command->has_get && way != WRITE && kind != SETTING_ACTION && !is_key_press;
    setting->writable =
        command->has_set && way != READ && kind != SETTING_TEXT && kind != SETTING_LIST;
    if (kind == SETTING_ACTION && command_is_shared(command))
        return node_fail(draft->key, why, "the action %s must be alone in its command",
                         setting->name);
    return setting->readable || setting->writable ||
           node_fail(draft->key, why, "%s can be neither read nor set", setting->name);
}

static bool read_width(struct table *table, const struct node *map, struct setting *setting)
{
    static const uint8_t widths[] = {
        [SETTING_TIME] = 2, [SETTING_DATE] = 3, [SETTING_ACTION] = 0, [SETTING_NUMBER] = 1,
        [SETTING_TEXT] = 1, [SETTING_LIST] = 1, [SETTING_DAYS] = 1,
    };
    const struct node *options = node_get(map, "options");
    int32_t width = widths[setting->kind];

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

static bool read_position(const struct draft *draft, struct setting *setting, struct message *why)
{
    const uint8_t widest = MAX(setting->width, setting->set_width);
    const struct range all_bits = {0, 8 * MIN(setting->width, setting->set_width) - 1};
    struct range bits = {0, setting->kind == SETTING_DAYS ? DAYS_A_WEEK - 1 : -1};
    int32_t byte = 1;

    if (!node_read_integer(draft->map, "byte", 1, PAYLOAD_DATA_MAX, &byte, why) ||
        !table_read_range(draft->map, "bits", all_bits, &bits, why))
        return false;

    const int32_t at = byte - 1 + draft->place * widest;
    if (at + widest > PAYLOAD_DATA_MAX)
        return node_fail(draft->key, why, "%s ends beyond byte %d, the last of a payload",
                         setting->name, PAYLOAD_DATA_MAX);
    setting->at = (uint8_t)at;
    setting->low_bit = (uint8_t)bits.low;
    setting->bit_count = (uint8_t)(bits.high - bits.low + 1);
    if (setting->kind == SETTING_DAYS && setting->bit_count != DAYS_A_WEEK)
        return node_fail(node_place(draft->map, "bits"), why, "weekdays take seven bits");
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
        if (setting->options[i].reported && setting->options[i].report_code == code.bits)
            return node_fail(node_place(map, key), why, "%s has the same code as \"%s\"", key,
                             setting->options[i].label);
    return true;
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

/* "black_level" becomes "Black level". */
static const char *title_from_name(const char *name, struct message *room)
{
    *room = (struct message){0};
    message_add(room, "%s", name);
    for (char *at = room->text; (at = strchr(at, '_'));)
        *at = ' ';
    room->text[0] = (char)toupper((unsigned char)room->text[0]);
    return room->text;
}

static bool read_presentation(struct table *table, const struct draft *draft,
                              struct setting *setting)
{
    int32_t index;
    const struct vocabulary_entry *entry =
        vocabulary_find(table->vocabulary, setting->name, &index);
    struct presentation *shown = &setting->presentation;
    struct message room;

    *shown = entry ? entry->presentation : (struct presentation){.copy = true};
    if (!presentation_read(draft->map, shown, table->why))
        return false;
    if (node_get(draft->map, "title"))
        index = draft->index;

    shown->title = pool_text(table->pool, shown->title ? table_fill_in(shown->title, index, &room)
                                                       : title_from_name(setting->name, &room));
    shown->icon = pool_text(table->pool, shown->icon);
    shown->unit = pool_text(table->pool, shown->unit);
    shown->device_class = pool_text(table->pool, shown->device_class);
    shown->state_class = pool_text(table->pool, shown->state_class);
    return true;
}

bool table_read_setting(struct table *table, struct setting *setting)
{
    const struct draft *draft = &table->setting_drafts[setting->index];
    const struct node *map = draft->map;
    const bool is_field = map != table->command_drafts[setting->command->index].map;
    struct message *why = table->why;

    setting->has_unknown = node_get(map, "unknown");
    setting->has_unset = node_get(map, "unset");
    return read_kind(draft, setting, why) && read_access(draft, setting, why) &&
           read_width(table, map, setting) && read_position(draft, setting, why) &&
           read_range(map, setting, why) && check_options(draft, setting, why) &&
           read_special(map, "unknown", setting, &setting->unknown_code, why) &&
           read_special(map, "unset", setting, &setting->unset_code, why) &&
           read_presentation(table, draft, setting) &&
           (!is_field || table_read_remarks(table, map, &setting->note, &setting->source));
}
