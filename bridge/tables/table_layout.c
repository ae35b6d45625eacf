/* Checks that no bit of a frame has two meanings, and that no frame has two commands. */
#include "bridge/tables/table.h"

#include <string.h>

#include "codec/field.h"

/* The bits of a payload that hold the setting. */
static void mark_bits(const struct setting *setting, uint8_t width, uint8_t mask[PAYLOAD_DATA_MAX])
{
    const uint32_t count = setting->bit_count ? setting->bit_count : 8U * width;
    uint64_t bits = ((UINT64_C(1) << count) - 1) << setting->low_bit;

    memset(mask, 0, PAYLOAD_DATA_MAX);
    for (size_t i = width; i-- > 0; bits >>= 8)
        mask[setting->at + (setting->low_first ? width - 1 - i : i)] = (uint8_t)bits;
}

static bool overlaps(const struct setting *setting, uint8_t width, const uint8_t *other)
{
    uint8_t mask[PAYLOAD_DATA_MAX];

    mark_bits(setting, width, mask);
    for (size_t i = setting->at; i < setting->at + width; i++)
        if (mask[i] & other[i])
            return true;
    return false;
}

static bool share_a_grid(const struct setting *a, const struct setting *b)
{
    return a->grid_part != GRID_NONE && b->grid_part != GRID_NONE && a->grid_part != b->grid_part &&
           a->grid_base == b->grid_base && a->at == b->at && a->width == b->width &&
           a->low_bit == b->low_bit && a->bit_count == b->bit_count;
}

static bool check_field(const struct setting *setting, const struct node *at, struct message *why)
{
    const struct command *command = setting->command;

    if (setting->readable && overlaps(setting, setting->width, command->report.mask))
        return node_fail(at, why, "%s lies on the constant bytes of its report; give its byte",
                         setting->name);
    if (!setting->writable)
        return true;
    if (overlaps(setting, setting->set_width, command->set.mask))
        return node_fail(at, why,
                         "%s lies on the constant bytes of its set; give its byte, or write XX",
                         setting->name);
    if (command_is_shared(command) && setting->readable && setting->width != setting->set_width)
        return node_fail(at, why,
                         "%s shares its command, so its set and its report must be equally wide",
                         setting->name);

    uint8_t mask[PAYLOAD_DATA_MAX];
    mark_bits(setting, setting->set_width, mask);
    for (const struct setting *other = command->settings; other < setting; other++)
        if (other->writable && overlaps(other, other->set_width, mask) &&
            !share_a_grid(other, setting))
            return node_fail(at, why, "%s and %s are written to the same bits", other->name,
                             setting->name);
    return true;
}

/* A named value that is also a number in the range would hide that number. */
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
        if (value.kind == VALUE_NUMBER || value_parse(&bare, option->label, &value, &unused))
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
    return reader->has_get && writer->has_set && reader->get.code == writer->set.payload.code;
}

static bool check_codes(const struct table *table, const struct command *command)
{
    const struct node *map = table->command_drafts[command->index].map;

    for (const struct command *other = table->commands; other <= command; other++) {
        if (get_would_write(command, other))
            return node_fail(node_place(map, "get"), table->why,
                             "the get of %s has the code that sets %s", command->name, other->name);
        if (get_would_write(other, command))
            return node_fail(node_place(map, "set"), table->why,
                             "the set of %s has the code that gets %s", command->name, other->name);
        if (other == command)
            break;
        if (command->has_get && other->has_get && payload_equal(&command->get, &other->get))
            return node_fail(node_place(map, "get"), table->why, "%s has the same get as %s",
                             command->name, other->name);
        if (command->has_set && other->has_set && stencil_equal(&command->set, &other->set))
            return node_fail(node_place(map, "set"), table->why, "%s has the same set as %s",
                             command->name, other->name);
    }
    return true;
}

bool table_check_layout(const struct table *table, const struct command *command)
{
    for (size_t i = 0; i < command->setting_count; i++) {
        const struct setting *setting = &command->settings[i];
        const struct draft *draft = &table->setting_drafts[setting->index];
        if (!check_field(setting, draft->key, table->why) ||
            !check_named_values(setting, node_place(draft->map, "options"), table->why))
            return false;
    }
    return check_codes(table, command);
}
