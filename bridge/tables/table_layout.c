#include "bridge/tables/table_layout.h"

#include <string.h>

#include "codec/field.h"

/* The bits of a set or a report that hold the setting. */
static void mark_bits(const struct setting *setting, enum direction direction,
                      uint8_t mask[PAYLOAD_DATA_MAX])
{
    const bool is_set = direction == DIRECTION_REQUEST;
    const size_t width = is_set ? setting->set_width : setting->width;
    const size_t at = setting_place(setting, direction);
    uint64_t bits = ((UINT64_C(1) << setting->bit_count) - 1) << setting->low_bit;

    memset(mask, 0, PAYLOAD_DATA_MAX);
    for (size_t i = width; i-- > 0; bits >>= 8) {
        const size_t offset = setting->low_first ? width - 1 - i : i;
        mask[at + offset] = setting->bit_count ? (uint8_t)bits : UINT8_MAX;
        if (is_set && setting->also_byte > 0)
            mask[setting->also_byte - 1U + offset] = mask[at + offset];
    }
    if (is_set && setting->kind == SETTING_TEXT)
        memset(mask + at, UINT8_MAX, (size_t)setting->maximum);
}

static bool overlaps(const struct setting *setting, enum direction direction, const uint8_t *other)
{
    uint8_t mask[PAYLOAD_DATA_MAX];
    unsigned shared = 0;

    mark_bits(setting, direction, mask);
    for (size_t i = 0; i < PAYLOAD_DATA_MAX; i++)
        shared |= mask[i] & other[i];
    return shared != 0;
}

static bool share_a_grid(const struct setting *a, const struct setting *b)
{
    return a->grid_part != GRID_NONE && b->grid_part != GRID_NONE && a->grid_part != b->grid_part &&
           a->grid_base == b->grid_base && a->at == b->at && a->width == b->width &&
           a->low_bit == b->low_bit && a->bit_count == b->bit_count;
}

static bool check_neighbours(struct table *table, const struct setting *setting)
{
    const struct node *at = table->setting_drafts[setting->index].key;
    uint8_t mask[PAYLOAD_DATA_MAX];

    mark_bits(setting, DIRECTION_REQUEST, mask);
    for (const struct setting *other = setting->command->settings; other < setting; other++) {
        if (!other->writable || share_a_grid(other, setting))
            continue;
        if (other->kind == SETTING_TEXT && setting->kind == SETTING_TEXT)
            return node_fail(at, table->why, "a command can write only one text");
        if (overlaps(other, DIRECTION_REQUEST, mask)) {
            table_note_clash(table, at, table->setting_drafts[other->index].key);
            return node_fail(at, table->why, "%s and %s are written to the same bits", other->name,
                             setting->name);
        }
    }
    return true;
}

static bool check_field(struct table *table, const struct setting *setting)
{
    const struct command *command = setting->command;
    const struct node *at = table->setting_drafts[setting->index].key;
    struct message *why = table->why;

    if (setting->readable && overlaps(setting, DIRECTION_REPLY, command->report->mask))
        return node_fail(at, why, "%s lies on the constant bytes of its report; give its byte",
                         setting->name);
    if (!setting->writable)
        return true;
    if (overlaps(setting, DIRECTION_REQUEST, command->set->mask))
        return node_fail(at, why,
                         "%s lies on the constant bytes of its set; give its byte, or write XX",
                         setting->name);
    if (command_is_shared(command) && setting->readable && setting->width != setting->set_width)
        return node_fail(at, why,
                         "%s shares its command, so its set and its report must be equally wide",
                         setting->name);
    return check_neighbours(table, setting);
}

/* A named value that is also a number in the range would hide that number. "50%" does not. */
static bool check_named_values(const struct setting *setting, const struct node *at,
                               struct message *why)
{
    struct setting bare = *setting;

    bare.option_count = 0;
    for (int32_t i = 0; setting->kind == SETTING_NUMBER && i < setting->option_count; i++) {
        const struct choice *option = &setting->options[i];
        const enum direction direction = option->reported ? DIRECTION_REPLY : DIRECTION_REQUEST;
        struct payload payload = {0};
        struct value value = {.kind = VALUE_OPTION, .number = i};
        struct value_text room;
        struct message unused;

        field_encode(setting, value, direction, &payload);
        field_decode(&bare, &payload, direction, &value, &room);
        if (value.kind == VALUE_NUMBER || (value_is_bare_number(option->label) &&
                                           value_parse(&bare, option->label, &value, &unused)))
            return node_fail(at, why, "\"%s\" has a code or a label within the range of %s",
                             option->label, setting->name);
    }
    return true;
}

static bool stencil_equal(const struct stencil *a, const struct stencil *b)
{
    return payload_equal(&a->payload, &b->payload) && memcmp(a->mask, b->mask, sizeof a->mask) == 0;
}

static bool get_would_write(const struct command *reader, const struct command *writer)
{
    return reader->has_get && writer->has_set && reader->get.code == writer->set->payload.code;
}

static bool check_pair(const struct command *command, const struct command *other,
                       const struct node *map, struct message *why)
{
    if (get_would_write(command, other))
        return node_fail(node_place(map, "get"), why, "the get of %s has the code that sets %s",
                         command->name, other->name);
    if (get_would_write(other, command))
        return node_fail(node_place(map, "set"), why, "the set of %s has the code that gets %s",
                         command->name, other->name);
    if (other == command)
        return true;
    if (command->has_get && other->has_get && payload_equal(&command->get, &other->get))
        return node_fail(node_place(map, "get"), why, "%s has the same get as %s", command->name,
                         other->name);
    if (command->has_set && other->has_set && stencil_equal(command->set, other->set))
        return node_fail(node_place(map, "set"), why, "%s has the same set as %s", command->name,
                         other->name);
    return true;
}

/* A withheld command is never sent, so another may have its codes. */
static bool check_codes(struct table *table, const struct command *command)
{
    const struct draft *draft = &table->command_drafts[command->index];

    for (const struct command *other = table->commands; other <= command; other++) {
        if (!command->withheld && !other->withheld &&
            !check_pair(command, other, draft->map, table->why)) {
            table_note_clash(table, draft->key, table->command_drafts[other->index].key);
            return false;
        }
    }
    return true;
}

bool table_check_layout(struct table *table, const struct command *command)
{
    for (size_t i = 0; i < command->setting_count; i++) {
        const struct setting *setting = &command->settings[i];
        const struct draft *draft = &table->setting_drafts[setting->index];
        if (!check_field(table, setting) ||
            !check_named_values(setting, node_place(draft->map, "options"), table->why))
            return false;
    }
    return check_codes(table, command);
}
