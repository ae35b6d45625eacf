#include "codec/code.h"

#include "codec/calendar.h"
#include "codec/value.h"

enum { FIRST_YEAR = 2000, YEARS_A_CENTURY = 100 };

uint8_t code_width(const struct setting *setting, enum direction direction)
{
    return direction == DIRECTION_REQUEST ? setting->set_width : setting->width;
}

uint32_t code_mask(const struct setting *setting, uint8_t width)
{
    const uint32_t bits = setting->bit_count ? setting->bit_count : 8U * width;
    return (uint32_t)((UINT64_C(1) << bits) - 1);
}

int32_t code_find_option(const struct setting *setting, uint32_t code, enum direction direction)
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
    const uint32_t mask = code_mask(setting, width);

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
static bool means_unset(const struct setting *setting, uint32_t code, enum direction direction)
{
    const uint32_t unset = setting->unset_code;

    if (!setting->has_unset && !(setting->reports_unset && direction == DIRECTION_REPLY))
        return false;
    if (setting->kind == SETTING_TIME && code_to_number(setting, unset, 2) < 0)
        return code >> 8 == unset >> 8 || (code & 0xFF) == (unset & 0xFF);
    return code == unset;
}

bool code_to_value(const struct setting *setting, uint32_t code, enum direction direction,
                   struct value *value)
{
    const int32_t option = code_find_option(setting, code, direction);

    if (option >= 0) {
        *value = (struct value){.kind = VALUE_OPTION, .number = option};
        return true;
    }
    if ((setting->has_unknown && code == setting->unknown_code) ||
        (setting->grid_part != GRID_NONE && code == 0))
        return true;
    if (means_unset(setting, code, direction)) {
        value->kind = VALUE_UNSET;
        return true;
    }

    const int64_t number = code_to_number(setting, code, code_width(setting, direction));
    if (number < INT32_MIN || number > INT32_MAX || !value_in_range(setting, (int32_t)number))
        return false;
    *value = (struct value){.kind = VALUE_NUMBER, .number = (int32_t)number};
    return true;
}

uint32_t code_from_value(const struct setting *setting, struct value value,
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
