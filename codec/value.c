#include "codec/value.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "codec/calendar.h"

enum { MILLION = 1000000 };

bool value_equal(struct value a, struct value b)
{
    if (a.kind != b.kind)
        return false;
    return a.kind == VALUE_TEXT ? strcmp(a.text, b.text) == 0 : a.number == b.number;
}

static const char *format_number(enum setting_kind kind, int32_t number, struct value_text *room)
{
    const struct calendar_date date = calendar_split_date(number);

    switch (kind) {
    case SETTING_ACTION:
        return VALUE_WORD_PRESS;
    case SETTING_TIME:
        snprintf(room->text, sizeof room->text, "%02" PRId32 ":%02" PRId32, number / 60,
                 number % 60);
        return room->text;
    case SETTING_DATE:
        snprintf(room->text, sizeof room->text, "%04" PRId32 "-%02" PRId32 "-%02" PRId32, date.year,
                 date.month, date.day);
        return room->text;
    case SETTING_DAYS:
        calendar_format_days(number, room->text, sizeof room->text);
        return number == 0 ? VALUE_WORD_UNSET : room->text;
    default:
        snprintf(room->text, sizeof room->text, "%" PRId32, number);
        return room->text;
    }
}

const char *value_format(const struct setting *setting, struct value value, struct value_text *room)
{
    switch (value.kind) {
    case VALUE_UNSET:
        return VALUE_WORD_UNSET;
    case VALUE_NUMBER:
        return format_number(setting->kind, value.number, room);
    case VALUE_OPTION:
        return setting->options[value.number].label;
    case VALUE_TEXT:
        return value.text;
    default:
        return VALUE_WORD_UNKNOWN;
    }
}

bool value_is_numeric(const struct setting *setting, struct value value)
{
    return setting->kind == SETTING_NUMBER && value.kind == VALUE_NUMBER;
}

bool value_in_range(const struct setting *setting, int32_t number)
{
    const int32_t year = calendar_split_date(number).year;

    switch (setting->kind) {
    case SETTING_NUMBER:
        return number >= setting->minimum && number <= setting->maximum &&
               ((int64_t)number - setting->minimum) % setting->step == 0;
    case SETTING_TIME:
        return number >= 0 && number < CALENDAR_MINUTES_A_DAY;
    case SETTING_DATE:
        return calendar_date_exists(number) && year >= setting->minimum && year <= setting->maximum;
    case SETTING_DAYS:
        return number >= 0 && number <= CALENDAR_EVERY_DAY;
    default:
        return false;
    }
}

/* Copies the text less outer white space and quotes. Too long a text gives "", which is no value.
 */
static const char *strip(const char *text, struct value_text *room)
{
    size_t length = strlen(text);

    while (length > 0) {
        const char last = text[length - 1];
        if (isspace((unsigned char)last)) {
            length--;
        } else if (isspace((unsigned char)*text)) {
            text++;
            length--;
        } else if (length >= 2 && *text == last && (last == '"' || last == '\'')) {
            text++;
            length -= 2;
        } else {
            break;
        }
    }
    if (length >= sizeof room->text)
        return "";
    room->text[length] = '\0';
    return memcpy(room->text, text, length);
}

/* Reads a decimal number exactly, in millionths. */
static bool parse_decimal(const char *text, int64_t *millionths)
{
    const int64_t sign = *text == '-' ? -1 : 1;

    text += *text == '-' || *text == '+';
    if (!isdigit((unsigned char)*text))
        return false;

    int64_t whole = 0;
    for (; isdigit((unsigned char)*text); text++) {
        whole = whole * 10 + (*text - '0');
        if (whole > INT32_MAX)
            return false;
    }

    int64_t fraction = 0;
    if (*text == '.') {
        for (int64_t worth = MILLION / 10; isdigit((unsigned char)*++text); worth /= 10) {
            if (worth == 0 && *text != '0')
                return false;
            fraction += (*text - '0') * worth;
        }
    }
    *millionths = sign * (whole * MILLION + fraction);
    return *text == '\0';
}

static bool option_is_allowed(const struct setting *setting, const struct choice *option)
{
    return option->settable || !setting->writable;
}

/* Numbers are compared as numbers, so that 2 is the label "2.0" and -1 is not the label "1". */
static bool names_label(const char *text, const char *label)
{
    int64_t typed;
    int64_t labelled;

    if (parse_decimal(text, &typed))
        return parse_decimal(label, &labelled) && typed == labelled;
    return text_alike(text, label);
}

static bool parse_option(const struct setting *setting, const char *text, struct value *value)
{
    for (int32_t i = 0; i < setting->option_count; i++) {
        const struct choice *option = &setting->options[i];
        if (option_is_allowed(setting, option) && names_label(text, option->label)) {
            *value = (struct value){.kind = VALUE_OPTION, .number = i};
            return true;
        }
    }
    return false;
}

/* Other words for on and off. Digits count only for a switch: in a choice they would mislead. */
static bool parse_truth(const struct setting *setting, const char *text, struct value *value)
{
    const bool digits = setting->kind == SETTING_SWITCH;

    if (strcasecmp(text, "true") == 0 || (digits && names_label(text, "1")))
        return parse_option(setting, "on", value);
    if (strcasecmp(text, "false") == 0 || (digits && names_label(text, "0")))
        return parse_option(setting, "off", value);
    return false;
}

static bool parse_number(const struct setting *setting, const char *text, int32_t *number)
{
    int64_t millionths;

    switch (setting->kind) {
    case SETTING_NUMBER:
        if (!parse_decimal(text, &millionths) || millionths % MILLION != 0)
            return false;
        *number = (int32_t)(millionths / MILLION);
        return true;
    case SETTING_TIME:
        return calendar_parse_time(text, number);
    case SETTING_DATE:
        return calendar_parse_date(text, number);
    case SETTING_DAYS:
        return strcasecmp(text, VALUE_WORD_UNSET) == 0 || calendar_parse_days(text, number);
    default:
        return false;
    }
}

static bool parse_stripped(const struct setting *setting, const char *text, struct value *value)
{
    *value = (struct value){.kind = VALUE_NUMBER};
    if (setting->kind == SETTING_ACTION)
        return strcasecmp(text, VALUE_WORD_PRESS) == 0;
    if (setting->has_unset && strcasecmp(text, VALUE_WORD_UNSET) == 0) {
        value->kind = VALUE_UNSET;
        return true;
    }
    if (parse_number(setting, text, &value->number) && value_in_range(setting, value->number))
        return true;
    return parse_option(setting, text, value) || parse_truth(setting, text, value);
}

bool value_parse(const struct setting *setting, const char *text, struct value *value,
                 struct message *why)
{
    struct value_text room;

    if (setting->kind == SETTING_TEXT || setting->kind == SETTING_LIST) {
        *value = (struct value){.kind = VALUE_TEXT, .text = text};
        return true;
    }
    if (parse_stripped(setting, strip(text, &room), value))
        return true;

    message_fail(why, "%s cannot be \"%.40s\"; it takes ", setting->name, text);
    value_describe_allowed(setting, why);
    return false;
}

bool value_is_toggle(const struct setting *setting, const char *text)
{
    struct value_text room;
    return setting->kind == SETTING_SWITCH && strcasecmp(strip(text, &room), "toggle") == 0;
}

static void describe_options(const struct setting *setting, const char *lead, struct message *to)
{
    for (size_t i = 0; i < setting->option_count; i++) {
        if (option_is_allowed(setting, &setting->options[i])) {
            message_add(to, "%s%s", lead, setting->options[i].label);
            lead = ", ";
        }
    }
}

void value_describe_allowed(const struct setting *setting, struct message *message)
{
    switch (setting->kind) {
    case SETTING_NUMBER:
        message_add(message, "a whole number from %" PRId32 " to %" PRId32, setting->minimum,
                    setting->maximum);
        if (setting->step != 1)
            message_add(message, " in steps of %" PRId32, setting->step);
        describe_options(setting, ", or ", message);
        break;
    case SETTING_SWITCH:
        message_add(message, "ON, OFF or TOGGLE");
        break;
    case SETTING_CHOICE:
        describe_options(setting, "one of ", message);
        break;
    case SETTING_TEXT:
    case SETTING_LIST:
        message_add(message, "text");
        break;
    case SETTING_TIME:
        message_add(message, "a time from 00:00 to 23:59");
        break;
    case SETTING_DATE:
        message_add(message, "a date from %" PRId32 "-01-01 to %" PRId32 "-12-31", setting->minimum,
                    setting->maximum);
        break;
    case SETTING_DAYS:
        message_add(message, "weekdays such as Mon,Tue,Fri or Mon-Fri, or " VALUE_WORD_UNSET);
        break;
    case SETTING_ACTION:
        message_add(message, VALUE_WORD_PRESS);
        break;
    }
    if (setting->has_unset)
        message_add(message, ", or " VALUE_WORD_UNSET);
}

bool condition_holds(const struct condition *condition, struct value value)
{
    struct value_text room;

    return value.kind != VALUE_UNKNOWN &&
           text_matches(condition->pattern, value_format(condition->setting, value, &room));
}
