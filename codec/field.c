/*
 * A field's code is its bytes as one number, cut down to its bits:
 *
 *   data:  .. .. [at] [at+1] .. ..        code = (bytes >> low_bit) & mask
 *
 * code.h goes on from there to a value.
 */
#include "codec/field.h"

#include <stdio.h>
#include <string.h>

#include "codec/code.h"
#include "codec/text_form.h"

/* The bytes of a payload's data that hold a field. */
struct span {
    size_t at;
    uint8_t width;
};

static struct span span_of(const struct setting *setting, enum direction direction)
{
    return (struct span){setting_place(setting, direction), code_width(setting, direction)};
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
    return read_bytes(setting, from, span) >> setting->low_bit & code_mask(setting, span.width);
}

static void write_code(const struct setting *setting, uint32_t code, struct span span,
                       struct payload *to)
{
    const uint32_t mask = code_mask(setting, span.width) << setting->low_bit;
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

/* A code that the table lacks is shown in hex, since the rest of the list still holds. */
static void decode_list(const struct setting *setting, const uint8_t *bytes, size_t length,
                        struct value_text *room)
{
    struct message list = {0};

    for (size_t i = 1; i < length && i <= bytes[0]; i++) {
        const int32_t option = code_find_option(setting, bytes[i], DIRECTION_REPLY);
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
        return code_to_value(setting, read_code(setting, payload, span), direction, value)
                   ? FIELD_READ
                   : FIELD_STRANGE;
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
        code_from_value(setting, value, direction, read_code(setting, payload, span));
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
        code_to_value(setting, code, DIRECTION_REPLY, &reported);
    if (reported.kind != VALUE_UNKNOWN)
        *value = reported;
    return reported.kind != VALUE_UNKNOWN;
}

/* What a report has for a field that is also written, if a set may code that otherwise. */
static struct value reported_option(const struct setting *setting, const struct payload *report)
{
    struct value value = {0};
    struct value_text room;

    if (setting->readable && setting->writable &&
        (setting->option_count > 0 || setting->reports_unset))
        field_decode(setting, report, DIRECTION_REPLY, &value, &room);
    return value.kind == VALUE_OPTION || value.kind == VALUE_UNSET ? value : (struct value){0};
}

bool field_is_only_reported(const struct setting *setting, const struct payload *report)
{
    const struct value value = reported_option(setting, report);

    if (value.kind == VALUE_UNSET)
        return setting->reports_unset;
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

static bool has_every_field(const struct command *command, const struct payload *report)
{
    for (size_t i = 0; i < command->setting_count; i++)
        if (!field_is_present(&command->settings[i], report))
            return false;
    return true;
}

void command_start_set(const struct command *command, const struct payload *report,
                       struct payload *set)
{
    const struct stencil *constants = command->set;

    *set = report ? *report : constants->payload;
    set->code = constants->payload.code;
    if (report && has_every_field(command, report))
        grow(set, constants->payload.length);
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
