/*
 * A field's code is its bytes as one number, cut down to its bits:
 *
 *   data:  .. .. [at] [at+1] .. ..        code = (bytes >> low_bit) & mask
 *
 * Each kind of setting then has a pair of functions between that code and a value.
 */
#include "codec/field.h"

#include <stdio.h>
#include <string.h>

#include "codec/calendar.h"

enum { FIRST_YEAR = 2000 };

static uint8_t width_of(const struct setting *setting, enum direction direction)
{
    return direction == DIRECTION_REQUEST ? setting->set_width : setting->width;
}

static uint32_t mask_of(const struct setting *setting, uint8_t width)
{
    const uint32_t bits = setting->bit_count ? setting->bit_count : 8U * width;
    return (uint32_t)((UINT64_C(1) << bits) - 1);
}

/* Where the field's byte of this rank is, the highest being 0. */
static size_t place_of(const struct setting *setting, uint8_t width, size_t rank)
{
    return setting->at + (setting->low_first ? width - 1 - rank : rank);
}

static uint32_t read_bytes(const struct setting *setting, const struct payload *from, uint8_t width)
{
    uint32_t all = 0;
    for (size_t i = 0; i < width; i++)
        all = all << 8 | from->data[place_of(setting, width, i)];
    return all;
}

static uint32_t read_code(const struct setting *setting, const struct payload *from, uint8_t width)
{
    return read_bytes(setting, from, width) >> setting->low_bit & mask_of(setting, width);
}

static void write_code(const struct setting *setting, uint32_t code, uint8_t width,
                       struct payload *to)
{
    const uint32_t mask = mask_of(setting, width) << setting->low_bit;
    uint32_t all = read_bytes(setting, to, width);

    all = (all & ~mask) | (code << setting->low_bit & mask);
    for (size_t i = width; i-- > 0; all >>= 8)
        to->data[place_of(setting, width, i)] = (uint8_t)all;
}

static void grow(struct payload *payload, size_t length)
{
    while (payload->length < length)
        payload->data[payload->length++] = 0;
}

static int32_t find_option(const struct setting *setting, uint32_t code, enum direction direction)
{
    for (int32_t i = 0; i < setting->option_count; i++) {
        const struct choice *option = &setting->options[i];
        if (direction == DIRECTION_REQUEST ? option->settable && option->set_code == code
                                           : option->reported && option->report_code == code)
            return i;
    }
    return -1;
}

/* Gives a number that value_in_range() refuses if the code has no meaning. */
static int64_t code_to_number(const struct setting *setting, uint32_t code, uint8_t width)
{
    const int64_t high = code >> 16;
    const int64_t middle = code >> 8 & 0xFF;
    const int64_t low = code & 0xFF;
    const uint32_t mask = mask_of(setting, width);

    if (setting->kind == SETTING_TIME)
        return low < 60 ? middle * 60 + low : -1;
    if (setting->kind == SETTING_DATE) {
        const struct calendar_date date = {(int32_t)high + FIRST_YEAR, (int32_t)middle,
                                           (int32_t)low};
        return date.month < 100 && date.day < 100 ? calendar_join_date(date) : -1;
    }
    if (setting->kind != SETTING_NUMBER)
        return code;
    if (setting->grid_part == GRID_COLUMNS)
        return (code - 1) % setting->grid_base + 1;
    if (setting->grid_part == GRID_ROWS)
        return (code - 1) / setting->grid_base + 1;

    const int64_t raw = setting->is_signed && code > mask / 2 ? (int64_t)code - mask - 1 : code;
    return raw * setting->scale + setting->offset;
}

/* `old` is the code that stands there, of which a grid keeps the other part. */
static uint32_t number_to_code(const struct setting *setting, int32_t number, uint32_t old)
{
    const struct calendar_date date = calendar_split_date(number);
    const uint32_t cell = MAX(old, 1) - 1;

    if (setting->kind == SETTING_TIME)
        return (uint32_t)(number / 60 << 8 | number % 60);
    if (setting->kind == SETTING_DATE)
        return (uint32_t)((date.year - FIRST_YEAR) << 16 | date.month << 8 | date.day);
    if (setting->kind != SETTING_NUMBER)
        return (uint32_t)number;
    if (setting->grid_part == GRID_COLUMNS)
        return cell - cell % setting->grid_base + (uint32_t)number;
    if (setting->grid_part == GRID_ROWS)
        return (uint32_t)(number - 1) * setting->grid_base + cell % setting->grid_base + 1;
    return (uint32_t)(((int64_t)number - setting->offset) / setting->scale);
}

/* A time counts as not set if either its hour or its minute says so. */
static bool means_unset(const struct setting *setting, uint32_t code)
{
    const uint32_t unset = setting->unset_code;

    if (!setting->has_unset)
        return false;
    if (setting->kind == SETTING_TIME && code_to_number(setting, unset, 2) < 0)
        return code >> 8 == unset >> 8 || (code & 0xFF) == (unset & 0xFF);
    return code == unset;
}

static enum field_state decode_code(const struct setting *setting, uint32_t code,
                                    enum direction direction, struct value *value)
{
    const int32_t option = find_option(setting, code, direction);

    if (option >= 0) {
        *value = (struct value){.kind = VALUE_OPTION, .number = option};
        return FIELD_READ;
    }
    if ((setting->has_unknown && code == setting->unknown_code) ||
        (setting->grid_part != GRID_NONE && code == 0))
        return FIELD_READ;
    if (means_unset(setting, code)) {
        value->kind = VALUE_UNSET;
        return FIELD_READ;
    }

    const int64_t number = code_to_number(setting, code, width_of(setting, direction));
    if (number < INT32_MIN || number > INT32_MAX || !value_in_range(setting, (int32_t)number))
        return FIELD_STRANGE;
    *value = (struct value){.kind = VALUE_NUMBER, .number = (int32_t)number};
    return FIELD_READ;
}

static bool is_padding(uint8_t byte)
{
    return byte <= ' ' || byte == 0xFF;
}

static void decode_text(const uint8_t *bytes, size_t length, struct value_text *room)
{
    for (; length > 0 && is_padding(*bytes); length--)
        bytes++;
    length = strnlen((const char *)bytes, length);
    while (length > 0 && is_padding(bytes[length - 1]))
        length--;
    memcpy(room->text, bytes, length);
    room->text[length] = '\0';
    text_clean(room->text);
}

/* A code that the table lacks is shown in hex, since the rest of the list still holds. */
static void decode_list(const struct setting *setting, const uint8_t *bytes, size_t length,
                        struct value_text *room)
{
    struct message list = {0};

    for (size_t i = 1; i < length && i <= bytes[0]; i++) {
        const int32_t option = find_option(setting, bytes[i], DIRECTION_REPLY);
        const char *separator = i > 1 ? ", " : "";
        if (option >= 0)
            message_add(&list, "%s%s", separator, setting->options[option].label);
        else
            message_add(&list, "%s0x%02X", separator, bytes[i]);
    }
    snprintf(room->text, sizeof room->text, "%.*s", (int)sizeof room->text - 1, list.text);
    text_clean(room->text);
}

enum field_state field_decode(const struct setting *setting, const struct payload *payload,
                              enum direction direction, struct value *value,
                              struct value_text *room)
{
    const uint8_t width = width_of(setting, direction);

    *value = (struct value){0};
    if (setting->kind == SETTING_ACTION) {
        value->kind = VALUE_NUMBER;
        return FIELD_READ;
    }
    if (payload->length < setting->at + MAX(width, 1))
        return FIELD_ABSENT;

    const uint8_t *bytes = payload->data + setting->at;
    const size_t length = (size_t)payload->length - setting->at;
    if (setting->kind == SETTING_TEXT)
        decode_text(bytes, length, room);
    else if (setting->kind == SETTING_LIST)
        decode_list(setting, bytes, length, room);
    else
        return decode_code(setting, read_code(setting, payload, width), direction, value);

    if (room->text[0] != '\0')
        *value = (struct value){.kind = VALUE_TEXT, .text = room->text};
    return FIELD_READ;
}

static void encode_text(const struct setting *setting, const char *text, struct payload *payload)
{
    const size_t length = MIN(strlen(text), (size_t)PAYLOAD_DATA_MAX - setting->at);

    grow(payload, setting->at + length);
    memcpy(payload->data + setting->at, text, length);
}

static void encode_list(const struct setting *setting, const char *text, struct payload *payload)
{
    size_t end = setting->at + 1U;

    grow(payload, end);
    while (*text != '\0' && end < PAYLOAD_DATA_MAX) {
        struct value_text label;
        const size_t length = strcspn(text, ",");
        snprintf(label.text, sizeof label.text, "%.*s", (int)length, text);
        text += length + (text[length] == ',');
        for (size_t i = 0; i < setting->option_count; i++) {
            if (text_alike(label.text, setting->options[i].label)) {
                grow(payload, ++end);
                payload->data[end - 1] = (uint8_t)setting->options[i].report_code;
                break;
            }
        }
    }
    payload->data[setting->at] = (uint8_t)(end - setting->at - 1);
}

void field_encode(const struct setting *setting, struct value value, enum direction direction,
                  struct payload *payload)
{
    const uint8_t width = width_of(setting, direction);

    if (setting->kind == SETTING_ACTION)
        return;
    grow(payload, (size_t)setting->at + width);

    uint32_t code = read_code(setting, payload, width);
    switch (value.kind) {
    case VALUE_TEXT:
        (setting->kind == SETTING_LIST ? encode_list : encode_text)(setting, value.text, payload);
        return;
    case VALUE_UNKNOWN:
        code = setting->has_unknown ? setting->unknown_code : code;
        break;
    case VALUE_UNSET:
        code = setting->unset_code;
        break;
    case VALUE_OPTION:
        code = direction == DIRECTION_REQUEST ? setting->options[value.number].set_code
                                              : setting->options[value.number].report_code;
        break;
    case VALUE_NUMBER:
        code = number_to_code(setting, value.number, code);
        break;
    }
    write_code(setting, code, width, payload);
}

bool field_is_present(const struct setting *setting, const struct payload *payload)
{
    return payload->length >= setting->at + setting->width;
}

void command_start_set(const struct command *command, const struct payload *report,
                       struct payload *set)
{
    const struct stencil *constants = &command->set;

    *set = report ? *report : constants->payload;
    set->code = constants->payload.code;
    for (size_t i = 0; i < MIN(set->length, constants->payload.length); i++)
        set->data[i] = (uint8_t)((set->data[i] & ~constants->mask[i]) | constants->payload.data[i]);
    for (size_t i = 0; !report && i < command->setting_count; i++)
        if (command->settings[i].writable && command->settings[i].kind != SETTING_ACTION)
            grow(set, (size_t)command->settings[i].at + command->settings[i].set_width);
}

bool command_check_order(const struct command *command, const struct value *values,
                         struct message *why)
{
    const struct setting *lower = NULL;

    for (size_t i = 0; i < command->order_count; i++) {
        const struct setting *upper = command->order[i];
        const struct value high = values[upper - command->settings];
        if (high.kind != VALUE_NUMBER)
            continue;

        const struct value low = lower ? values[lower - command->settings] : high;
        if (lower && low.number > high.number) {
            struct value_text rooms[2];
            return message_fail(why, "%s (%s) may not be above %s (%s)", lower->name,
                                value_format(lower, low, &rooms[0]), upper->name,
                                value_format(upper, high, &rooms[1]));
        }
        lower = upper;
    }
    return true;
}
