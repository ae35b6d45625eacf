/* A setting in words, for every form of `sicp2mqtt models`. */
#include <inttypes.h>
#include <stdio.h>

#include "bridge/cli/models.h"
#include "codec/value.h"

const char *models_kind_name(enum setting_kind kind)
{
    static const char *const names[] = {
        [SETTING_NUMBER] = "number", [SETTING_SWITCH] = "switch", [SETTING_CHOICE] = "choice",
        [SETTING_TEXT] = "text",     [SETTING_LIST] = "list",     [SETTING_TIME] = "time",
        [SETTING_DATE] = "date",     [SETTING_DAYS] = "days",     [SETTING_ACTION] = "action",
    };
    return names[kind];
}

const char *models_access_name(const struct setting *setting)
{
    if (!setting->writable)
        return "read";
    return setting->readable ? "read-write" : "write";
}

static enum source source_of(const struct setting *setting)
{
    return setting->source != SOURCE_MANUAL ? setting->source : setting->command->source;
}

const char *models_source_name(const struct setting *setting)
{
    static const char *const names[] = {
        [SOURCE_MANUAL] = "manual",
        [SOURCE_INFERRED] = "inferred",
        [SOURCE_SINGLE] = "single",
        [SOURCE_SUMMARY] = "summary",
        [SOURCE_DRIVERS] = "drivers",
    };
    return names[source_of(setting)];
}

bool models_offers(const struct setting *setting, const struct choice *option)
{
    return setting->writable ? option->settable : option->reported;
}

/* Printed, not composed: a list of options may be longer than a message. */
static void print_options(const struct setting *setting, const char *lead, const char *quote)
{
    for (size_t i = 0; i < setting->option_count; i++) {
        const struct choice *option = &setting->options[i];

        printf("%s%s%s%s", i == 0 ? lead : ", ", quote, option->label, quote);
        if (!models_offers(setting, option))
            fputs(" (only reported)", stdout);
        else if (setting->readable && !option->reported)
            fputs(" (never reported)", stdout);
    }
}

static void print_range(const struct setting *setting)
{
    printf("%" PRId32 " to %" PRId32, setting->minimum, setting->maximum);
    if (setting->presentation.unit)
        printf(" %s", setting->presentation.unit);
    if (setting->step != 1)
        printf(" in steps of %" PRId32, setting->step);
}

void models_print_values(const struct setting *setting, const char *quote)
{
    switch (setting->kind) {
    case SETTING_NUMBER:
        print_range(setting);
        print_options(setting, ", ", quote);
        break;
    case SETTING_SWITCH:
    case SETTING_CHOICE:
        print_options(setting, "", quote);
        break;
    case SETTING_TEXT:
        fputs("text", stdout);
        break;
    case SETTING_LIST:
        print_options(setting, "a list of ", quote);
        break;
    case SETTING_TIME:
        printf("a time, such as %s07:30%s", quote, quote);
        break;
    case SETTING_DATE:
        printf("%s%" PRId32 "-01-01%s to ", quote, setting->minimum, quote);
        printf("%s%" PRId32 "-12-31%s", quote, setting->maximum, quote);
        break;
    case SETTING_DAYS:
        printf("weekdays, such as %sMon,Tue,Fri%s", quote, quote);
        break;
    case SETTING_ACTION:
        printf("%s" VALUE_WORD_PRESS "%s", quote, quote);
        break;
    }
    if (setting->has_unset || setting->kind == SETTING_DAYS)
        printf(", or %s" VALUE_WORD_UNSET "%s", quote, quote);
}

static struct message *next_remark(struct message *remarks)
{
    if (*remarks->text)
        message_add(remarks, "; ");
    return remarks;
}

static void add_condition(const struct condition *condition, const char *quote,
                          struct message *remarks)
{
    if (!condition->setting)
        return;

    const bool negated = *condition->pattern == '!';
    message_add(next_remark(remarks), "only if %s%s%s is %s%s%s%s", quote, condition->setting->name,
                quote, negated ? "not " : "", quote, condition->pattern + negated, quote);
}

static void add_order(const struct setting *setting, const char *quote, struct message *remarks)
{
    const struct command *command = setting->command;

    for (size_t i = 0; i < command->order_count; i++) {
        if (command->order[i] != setting)
            continue;
        if (i > 0)
            message_add(next_remark(remarks), "at least %s%s%s", quote, command->order[i - 1]->name,
                        quote);
        if (i + 1 < command->order_count)
            message_add(next_remark(remarks), "at most %s%s%s", quote, command->order[i + 1]->name,
                        quote);
    }
}

void models_add_remarks(const struct setting *setting, const char *quote, struct message *remarks)
{
    const struct command *command = setting->command;
    struct value_text room;

    if (command->dangerous)
        message_add(next_remark(remarks), "dangerous");
    add_condition(&command->requirement, quote, remarks);
    add_condition(&setting->when, quote, remarks);
    add_order(setting, quote, remarks);
    if (setting->fallback.kind != VALUE_UNKNOWN)
        message_add(next_remark(remarks), "default %s%s%s", quote,
                    value_format(setting, setting->fallback, &room), quote);
    if (command->has_set && !command->replies)
        message_add(next_remark(remarks), "not answered");
    if (source_of(setting) != SOURCE_MANUAL)
        message_add(next_remark(remarks),
                    source_of(setting) == SOURCE_INFERRED ? "inferred" : "one source");
}
