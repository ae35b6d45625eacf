#include "codec/value.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "codec/calendar.h"
#include "codec/label.h"
#include "codec/text_form.h"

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

bool value_may_list(struct value list, const char *label)
{
    struct value_text item;

    if (list.kind != VALUE_TEXT || strlen(list.text) + 1 >= sizeof item.text)
        return true;
    for (const char *rest = list.text; *rest; rest += *rest == ',') {
        const size_t length = strcspn(rest, ",");
        snprintf(item.text, sizeof item.text, "%.*s", (int)length, rest);
        if (text_alike(item.text, label))
            return true;
        rest += length;
    }
    return false;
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

const char *value_strip(const char *text, struct value_text *room)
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

static bool option_is_allowed(const struct setting *setting, const struct choice *option)
{
    return option->settable || !setting->writable;
}

static struct label_search search_options(const struct setting *setting, const char *text)
{
    struct label_search search = {.text = text};

    for (size_t i = 0; i < setting->option_count; i++)
        if (option_is_allowed(setting, &setting->options[i]))
            label_offer(&search, &setting->options[i]);
    return search;
}

static bool parse_option(const struct setting *setting, const char *text, struct value *value)
{
    const struct label_search search = search_options(setting, text);

    if (search.count != 1)
        return false;
    *value = (struct value){.kind = VALUE_OPTION,
                            .number = (int32_t)(search.options[0] - setting->options)};
    return true;
}

/* Other words for on and off. Digits count only for a switch: in a choice they would mislead. */
static bool parse_truth(const struct setting *setting, const char *text, struct value *value)
{
    int64_t number;
    const char *rest = setting->kind == SETTING_SWITCH ? text_read_decimal(text, &number) : NULL;
    const bool is_number = rest && *rest == '\0';

    if (text_is_among(text, "true yes enable enabled") || (is_number && number == MILLION))
        return parse_option(setting, "on", value);
    if (text_is_among(text, "false no disable disabled") || (is_number && number == 0) ||
        (text_alike(text, "standby") && strcmp(setting->name, SETTING_POWER) == 0))
        return parse_option(setting, "off", value);
    return false;
}

/* Per cent says nothing new only where the range is 0 to 100. Elsewhere it would need rounding. */
static bool is_unit_of(const struct setting *setting, const char *text)
{
    const char *unit = setting->presentation ? setting->presentation->unit : NULL;

    if (*text == '\0')
        return true;
    if (unit)
        return text_alike(text, unit);
    return text_alike(text, "%") && setting->minimum == 0 && setting->maximum == 100;
}

static bool parse_whole(const struct setting *setting, const char *text, int32_t *number)
{
    int64_t millionths;
    const char *unit = text_read_decimal(text, &millionths);

    if (!unit || !is_unit_of(setting, unit) || millionths % MILLION != 0)
        return false;
    *number = (int32_t)(millionths / MILLION);
    return true;
}

static bool parse_number(const struct setting *setting, const char *text, int32_t *number)
{
    switch (setting->kind) {
    case SETTING_NUMBER:
        return parse_whole(setting, text, number);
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

bool value_is_bare_number(const char *text)
{
    return text[strspn(text, "+-.0123456789")] == '\0';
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
    /* A table's own label "10 s" beats the number 10 with its unit, but not the bare number. */
    if ((value_is_bare_number(text) || search_options(setting, text).match != LABEL_ITSELF) &&
        parse_number(setting, text, &value->number) && value_in_range(setting, value->number))
        return true;
    return parse_option(setting, text, value) || parse_truth(setting, text, value);
}

/* Another maker's word for the same thing, so that one message suits a mixed group. */
static bool parse_synonym(const struct setting *setting, const char *text, struct value *value)
{
    const char *synonym;

    for (size_t i = 0; (synonym = setting_synonym(setting, text, i)); i++)
        if (parse_stripped(setting, synonym, value))
            return true;
    return false;
}

bool value_parse(const struct setting *setting, const char *text, struct value *value,
                 struct message *why)
{
    struct value_text room;

    if (setting->kind == SETTING_TEXT || setting->kind == SETTING_LIST) {
        *value = (struct value){.kind = VALUE_TEXT, .text = text};
        return setting->kind == SETTING_LIST || !setting->writable ||
               text_form_check(setting, text, why);
    }
    const char *stripped = value_strip(text, &room);
    if (parse_stripped(setting, stripped, value) || parse_synonym(setting, stripped, value))
        return true;

    const struct label_search search = search_options(setting, stripped);
    /* What was sent to an action may be a PIN that was meant for its neighbour. */
    if (setting->secret || setting->kind == SETTING_ACTION)
        message_fail(why, "%s cannot be that", setting->name);
    else
        message_fail(why, "%s cannot be \"%.40s\"", setting->name, text);
    message_add(why, search.count > 1 ? ", which may mean " : "; it takes ");
    if (search.count > 1)
        label_add_matches(&search, why);
    else
        value_describe_allowed(setting, why);
    return false;
}

bool value_is_toggle(const struct setting *setting, const char *text)
{
    struct value_text room;
    return setting->kind == SETTING_SWITCH && strcasecmp(value_strip(text, &room), "toggle") == 0;
}

bool value_is_now(const struct setting *setting, const char *text)
{
    struct value_text room;
    const char *word = value_strip(text, &room);

    if (setting->kind == SETTING_DATE && strcasecmp(word, "today") == 0)
        return true;
    return (setting->kind == SETTING_TIME || setting->kind == SETTING_DATE) &&
           strcasecmp(word, "now") == 0;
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
        text_form_describe(setting, message);
        break;
    case SETTING_LIST:
        message_add(message, "text");
        break;
    case SETTING_TIME:
        message_add(message, "a time from 00:00 to 23:59");
        break;
    case SETTING_DATE:
        message_add(message,
                    "a date from %" PRId32 "-01-01 to %" PRId32 "-12-31, with the year first",
                    setting->minimum, setting->maximum);
        break;
    case SETTING_DAYS:
        message_add(message,
                    "weekdays such as Mon,Tue,Fri, Mon-Fri or daily, or " VALUE_WORD_UNSET);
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
