#include "bridge/cli/offline/models_words.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "codec/text_form.h"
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

const char *models_poll_name(enum poll_class poll)
{
    static const char *const names[] = {
        [POLL_FAST] = "fast", [POLL_NORMAL] = "normal", [POLL_SLOW] = "slow", [POLL_ONCE] = "once"};
    return names[poll];
}

static const struct {
    const char *name;
    const char *remark;
    const char *evidence;
} sources[] = {
    [SOURCE_MANUAL] = {"manual", NULL, "the maker's manual"},
    [SOURCE_INFERRED] = {"inferred", "inferred", "a conclusion that no source states in full"},
    [SOURCE_SINGLE] = {"single", "one source", "one public driver"},
    [SOURCE_SUMMARY] = {"summary", "from a summary",
                        "a machine-made summary of the maker's manual"},
    [SOURCE_DRIVERS] = {"drivers", "from drivers", "several public drivers"},
};

const char *models_source_name(enum source source)
{
    return sources[source].name;
}

enum source models_source_of(const struct model *model, const struct setting *setting)
{
    if (setting->source != SOURCE_MANUAL)
        return setting->source;
    return setting->command->source != SOURCE_MANUAL ? setting->command->source : model->source;
}

const char *models_evidence(enum source source)
{
    return sources[source].evidence;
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
    if (setting->presentation->unit)
        printf(" %s", setting->presentation->unit);
    if (setting->step != 1)
        printf(" in steps of %" PRId32, setting->step);
}

void models_print_values(const struct setting *setting, const char *quote)
{
    struct message form = {0};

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
        text_form_describe(setting, &form);
        fputs(form.text, stdout);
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

/* Such as "A or B" for the pattern A|B, and "like A*" for one with wildcards. */
static void add_alternatives(const char *pattern, const char *quote, struct message *message)
{
    message_add(message, "%s", strpbrk(pattern, "*?") ? "like " : "");
    for (const char *lead = "";; lead = " or ") {
        const size_t length = strcspn(pattern, "|");
        message_add(message, "%s%s%.*s%s", lead, quote, (int)length, pattern, quote);
        if (pattern[length] == '\0')
            return;
        pattern += length + 1;
    }
}

static void add_condition(const struct condition *condition, const char *quote,
                          struct message *message)
{
    const bool negated = *condition->pattern == '!';
    const char *pattern = condition->pattern + negated;

    if (strcmp(pattern, "?*") == 0) {
        message_add(message, "the display %s the request for %s%s%s",
                    negated ? "refuses" : "answers", quote, condition->setting->name, quote);
        return;
    }
    message_add(message, "%s%s%s is %s", quote, condition->setting->name, quote,
                negated ? "not " : "");
    add_alternatives(pattern, quote, message);
}

static void add_only_if(const struct condition *condition, const char *quote,
                        struct message *remarks)
{
    if (condition->setting) {
        message_add(next_remark(remarks), "only if ");
        add_condition(condition, quote, remarks);
    }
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

void models_add_remarks(const struct model *model, const struct setting *setting, const char *quote,
                        struct message *remarks)
{
    const struct command *command = setting->command;
    const enum source source = models_source_of(model, setting);
    struct value_text room;

    if (command->withheld)
        message_add(next_remark(remarks), "not offered: %s", command->withheld);
    if (command->dangerous)
        message_add(next_remark(remarks), "dangerous");
    add_only_if(&command->requirement, quote, remarks);
    add_only_if(&setting->when, quote, remarks);
    add_order(setting, quote, remarks);
    if (!setting->readable && setting->fallback.kind != VALUE_UNKNOWN)
        message_add(next_remark(remarks), "default %s%s%s", quote,
                    value_format(setting, setting->fallback, &room), quote);
    if (command->has_set && !command->replies)
        message_add(next_remark(remarks), "not answered");
    if (command->in_standby)
        message_add(next_remark(remarks), "works in standby");
    if (setting->secret)
        message_add(next_remark(remarks), "secret");
    if (source != model->source)
        message_add(next_remark(remarks), "%s", sources[source].remark);
}

static void add_rule(const struct value_rule *rule, const char *quote, struct message *message)
{
    static const char *const openings[] = {[RULE_WARNING] = "Warning for",
                                           [RULE_REQUIREMENT] = "It takes",
                                           [RULE_MAY_REPORT] = "Set to"};
    const bool negated = *rule->pattern == '!';
    const bool has_wildcards = strpbrk(rule->pattern, "*?") != NULL;

    if (rule->kind == RULE_WARNING && strcmp(rule->pattern, "*") == 0) {
        message_add(message, "Warning: %s", rule->text);
        return;
    }
    message_add(message, "%s %s", openings[rule->kind],
                has_wildcards ? (negated ? "a value that is not " : "a value ")
                              : (negated ? "anything but " : ""));
    add_alternatives(rule->pattern + negated, quote, message);
    if (rule->kind == RULE_WARNING) {
        message_add(message, ": %s", rule->text);
    } else if (rule->kind == RULE_MAY_REPORT) {
        message_add(message, ", it may report ");
        add_alternatives(rule->text, quote, message);
    } else {
        message_add(message, " only while ");
        add_condition(&rule->requirement, quote, message);
    }
}

void models_add_rules(const struct setting *setting, const char *quote, struct message *message)
{
    for (size_t i = 0; i < setting->rule_count; i++) {
        message_add(message, "%s", *message->text ? " " : "");
        add_rule(&setting->rules[i], quote, message);
        if (message->text[strlen(message->text) - 1] != '.')
            message_add(message, ".");
    }
}

void models_add_identity(const struct identity_rule *rule, const char *quote,
                         struct message *message)
{
    for (size_t i = 0; i < rule->condition_count; i++) {
        message_add(message, "%s", i > 0 ? ", and " : "");
        add_condition(&rule->conditions[i], quote, message);
    }
}

void models_add_when(const struct variant *variant, const char *quote, struct message *message)
{
    bool always = variant->always;

    for (size_t i = 0; i < variant->rule_count; i++)
        always |= variant->rules[i].condition_count == 0;
    if (always || variant->rule_count == 0) {
        message_add(message,
                    always ? "Used unless you turn it off." : "Used only if you choose it.");
        return;
    }
    for (size_t i = 0; i < variant->rule_count; i++) {
        message_add(message, i == 0 ? "Used when " : "; or when ");
        models_add_identity(&variant->rules[i], quote, message);
    }
    message_add(message, ".");
}
