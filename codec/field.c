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
#include "codec/text_form.h"

enum { FIRST_YEAR = 2000, YEARS_A_CENTURY = 100 };

/* The bytes of a payload's data that hold a field. */
struct span {
    size_t at;
    uint8_t width;
};

static uint8_t width_of(const struct setting *setting, enum direction direction)
{
    return direction == DIRECTION_REQUEST ? setting->set_width : setting->width;
}

static uint32_t mask_of(const struct setting *setting, uint8_t width)
{
    const uint32_t bits = setting->bit_count ? setting->bit_count : 8U * width;
    return (uint32_t)((UINT64_C(1) << bits) - 1);
}

static struct span span_of(const struct setting *setting, enum direction direction)
{
    return (struct span){setting_place(setting, direction), width_of(setting, direction)};
}

/* Where the field's byte of this rank is, the highest being 0. */
static size_t place_of(const struct setting *setting, struct span span, size_t rank)
{
    return span.at + (setting->low_first ? span.width - 1 - rank : rank);
}

static uint32_t read_bytes(const struct setting *setting, const struct payload *from,
                           struct span span)
{
    uint32_t all = 0;
    for (size_t i = 0; i < span.width; i++)
        all = all << 8 | from->data[place_of(setting, span, i)];
    return all;
}

static uint32_t read_code(const struct setting *setting, const struct payload *from,
                          struct span span)
{
    return read_bytes(setting, from, span) >> setting->low_bit & mask_of(setting, span.width);
}

static void write_code(const struct setting *setting, uint32_t code, struct span span,
                       struct payload *to)
{
    const uint32_t mask = mask_of(setting, span.width) << setting->low_bit;
    uint32_t all = read_bytes(setting, to, span);

    all = (all & ~mask) | (code << setting->low_bit & mask);
    for (size_t i = span.width; i-- > 0; all >>= 8)
        to->data[place_of(setting, span, i)] = (uint8_t)all;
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
                                           : choice_is_reported_as(option, code))
            return i;
    }
    return -1;
}

static enum date_part date_part_at(const struct setting *setting, size_t at)
{
    static const uint8_t usual[DATE_BYTES_MAX] = {DATE_YEAR, DATE_MONTH, DATE_DAY};
    return (setting->date_layout[0] == DATE_NOTHING ? usual : setting->date_layout)[at];
}

static int64_t code_to_date(const struct setting *setting, uint32_t code)
{
    int32_t parts[DATE_CENTURY + 1] = {[DATE_CENTURY] = FIRST_YEAR / YEARS_A_CENTURY};

    for (size_t i = setting->width; i-- > 0; code >>= 8)
        parts[date_part_at(setting, i)] = (int32_t)(code & 0xFF);

    const struct calendar_date date = {parts[DATE_CENTURY] * YEARS_A_CENTURY + parts[DATE_YEAR],
                                       parts[DATE_MONTH], parts[DATE_DAY]};
    return date.month < 100 && date.day < 100 ? calendar_join_date(date) : -1;
}

static uint32_t date_to_code(const struct setting *setting, int32_t number)
{
    const struct calendar_date date = calendar_split_date(number);
    const bool has_century = setting->width == DATE_BYTES_MAX;
    const int32_t parts[] = {
        [DATE_YEAR] = has_century ? date.year % YEARS_A_CENTURY : date.year - FIRST_YEAR,
        [DATE_MONTH] = date.month,
        [DATE_DAY] = date.day,
        [DATE_CENTURY] = date.year / YEARS_A_CENTURY,
    };
    uint32_t code = 0;

    for (size_t i = 0; i < setting->width; i++)
        code = code << 8 | (uint8_t)parts[date_part_at(setting, i)];
    return code;
}

/* Gives a number that value_in_range() refuses if the code has no meaning. */
static int64_t code_to_number(const struct setting *setting, uint32_t code, uint8_t width)
{
    const int64_t middle = code >> 8 & 0xFF;
    const int64_t low = code & 0xFF;
    const uint32_t mask = mask_of(setting, width);

    if (setting->kind == SETTING_TIME)
        return low < 60 ? middle * 60 + low : -1;
    if (setting->kind == SETTING_DATE)
        return code_to_date(setting, code);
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
    const uint32_t cell = MAX(old, 1) - 1;

    if (setting->kind == SETTING_TIME)
        return (uint32_t)(number / 60 << 8 | number % 60);
    if (setting->kind == SETTING_DATE)
        return date_to_code(setting, number);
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

/* Moves past a byte that the table says to skip, if the value can still follow it. */
static struct span locate(const struct setting *setting, const struct payload *payload,
                          enum direction direction)
{
    struct span span = span_of(setting, direction);

    if (direction == DIRECTION_REPLY && payload->length > span.at + span.width &&
        memchr(setting->skipped, payload->data[span.at], setting->skipped_count))
        span.at++;
    return span;
}

enum field_state field_decode(const struct setting *setting, const struct payload *payload,
                              enum direction direction, struct value *value,
                              struct value_text *room)
{
    const struct span span = locate(setting, payload, direction);

    *value = (struct value){0};
    if (setting->kind == SETTING_ACTION) {
        value->kind = VALUE_NUMBER;
        return FIELD_READ;
    }
    if (payload->length < span.at + MAX(span.width, 1))
        return FIELD_ABSENT;

    const uint8_t *bytes = payload->data + span.at;
    const size_t length = payload->length - span.at;
    if (setting->kind == SETTING_LIST)
        decode_list(setting, bytes, length, room);
    else if (setting->kind != SETTING_TEXT)
        return decode_code(setting, read_code(setting, payload, span), direction, value);
    else if (!text_form_decode(setting->form, bytes, length, room->text))
        return FIELD_STRANGE;

    if (room->text[0] != '\0')
        *value = (struct value){.kind = VALUE_TEXT, .text = room->text};
    return FIELD_READ;
}

static void encode_text(const struct setting *setting, const char *text, size_t at,
                        struct payload *payload)
{
    uint8_t bytes[PAYLOAD_DATA_MAX];
    const size_t whole = text_form_encode(setting->form, text, bytes);
    const size_t length = MIN(whole, PAYLOAD_DATA_MAX - at);

    grow(payload, at + length);
    memcpy(payload->data + at, bytes, length);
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

/* `old` is the code that stands there. */
static uint32_t value_to_code(const struct setting *setting, struct value value,
                              enum direction direction, uint32_t old)
{
    switch (value.kind) {
    case VALUE_UNSET:
        return setting->unset_code;
    case VALUE_OPTION:
        return direction == DIRECTION_REQUEST ? setting->options[value.number].set_code
                                              : setting->options[value.number].report_code;
    case VALUE_NUMBER:
        return number_to_code(setting, value.number, old);
    default:
        return setting->has_unknown ? setting->unknown_code : old;
    }
}

void field_encode(const struct setting *setting, struct value value, enum direction direction,
                  struct payload *payload)
{
    struct span span = span_of(setting, direction);

    if (setting->kind == SETTING_ACTION)
        return;
    grow(payload, span.at + span.width);
    if (value.kind == VALUE_TEXT && setting->kind == SETTING_LIST)
        encode_list(setting, value.text, payload);
    else if (value.kind == VALUE_TEXT)
        encode_text(setting, value.text, span.at, payload);
    if (setting->kind == SETTING_LIST || setting->kind == SETTING_TEXT)
        return;

    const uint32_t code =
        value_to_code(setting, value, direction, read_code(setting, payload, span));
    write_code(setting, code, span, payload);
    if (direction == DIRECTION_REQUEST && setting->also_byte > 0) {
        span.at = setting->also_byte - 1U;
        grow(payload, span.at + span.width);
        write_code(setting, code, span, payload);
    }
}

bool field_is_present(const struct setting *setting, const struct payload *payload)
{
    return payload->length >= setting->at + setting->width;
}

bool field_reported_anyway(const struct setting *setting, const struct payload *report,
                           struct value *value)
{
    struct value reported = {0};

    if (!setting->has_blank || !field_is_present(setting, report))
        return false;

    const uint32_t code = read_code(setting, report, span_of(setting, DIRECTION_REPLY));
    if (code != setting->blank_code)
        decode_code(setting, code, DIRECTION_REPLY, &reported);
    if (reported.kind != VALUE_UNKNOWN)
        *value = reported;
    return reported.kind != VALUE_UNKNOWN;
}

/* The option that a report has for a field that is also written, or unknown. */
static struct value reported_option(const struct setting *setting, const struct payload *report)
{
    struct value value = {0};
    struct value_text room;

    if (setting->readable && setting->writable && setting->option_count > 0)
        field_decode(setting, report, DIRECTION_REPLY, &value, &room);
    return value.kind == VALUE_OPTION ? value : (struct value){0};
}

bool field_is_only_reported(const struct setting *setting, const struct payload *report)
{
    const struct value value = reported_option(setting, report);
    return value.kind == VALUE_OPTION && !setting->options[value.number].settable;
}

/* An option may be set with another code than it is reported with, or with none. */
static void translate_option(const struct setting *setting, const struct payload *report,
                             struct payload *set)
{
    const struct value value = field_is_only_reported(setting, report)
                                   ? setting->fallback
                                   : reported_option(setting, report);

    if (value.kind != VALUE_UNKNOWN)
        field_encode(setting, value, DIRECTION_REQUEST, set);
}

void command_start_set(const struct command *command, const struct payload *report,
                       struct payload *set)
{
    const struct stencil *constants = &command->set;

    *set = report ? *report : constants->payload;
    set->code = constants->payload.code;
    for (size_t i = 0; i < MIN(set->length, constants->payload.length); i++)
        set->data[i] = (uint8_t)((set->data[i] & ~constants->mask[i]) | constants->payload.data[i]);
    for (size_t i = 0; i < command->setting_count; i++) {
        const struct setting *setting = &command->settings[i];
        if (report)
            translate_option(setting, report, set);
        else if (setting->writable && setting->kind != SETTING_ACTION)
            grow(set, setting_place(setting, DIRECTION_REQUEST) + setting->set_width);
    }
}

bool command_make_first_set(const struct command *command, const struct payload *set,
                            struct payload *first)
{
    *first = *set;
    if (command->first_setting && field_is_present(command->first_setting, set))
        field_encode(command->first_setting, command->first_value, DIRECTION_REQUEST, first);
    return !payload_equal(first, set);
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
