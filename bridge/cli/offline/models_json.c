/* `sicp2mqtt models --json`. A key that does not apply to a setting is left out. */
#include <cjson/cJSON.h>
#include <stdio.h>

#include "bridge/cli/offline/models.h"
#include "bridge/cli/offline/models_words.h"
#include "codec/value.h"

static void add_text(cJSON *object, const char *key, const char *text)
{
    if (text)
        memory_require(cJSON_AddStringToObject(object, key, text));
}

static void add_number(cJSON *object, const char *key, int32_t number)
{
    memory_require(cJSON_AddNumberToObject(object, key, number));
}

static void add_truth(cJSON *object, const char *key, bool truth)
{
    memory_require(cJSON_AddBoolToObject(object, key, truth));
}

static void add_if_true(cJSON *object, const char *key, bool truth)
{
    if (truth)
        add_truth(object, key, true);
}

static cJSON *add_array(cJSON *object, const char *key)
{
    return memory_require(cJSON_AddArrayToObject(object, key));
}

static void append_text(cJSON *array, const char *text)
{
    cJSON_AddItemToArray(array, memory_require(cJSON_CreateString(text)));
}

static void add_condition(cJSON *object, const char *key, const struct condition *condition)
{
    if (condition->setting)
        add_text(memory_require(cJSON_AddObjectToObject(object, key)), condition->setting->name,
                 condition->pattern);
}

static cJSON *append_object(cJSON *array)
{
    cJSON *object = memory_require(cJSON_CreateObject());

    cJSON_AddItemToArray(array, object);
    return object;
}

static void add_rules(cJSON *object, const struct setting *setting)
{
    cJSON *rules = setting->rule_count > 0 ? add_array(object, "rules") : NULL;

    for (size_t i = 0; i < setting->rule_count; i++) {
        cJSON *rule = append_object(rules);
        add_text(rule, "value", setting->rules[i].pattern);
        add_text(rule, setting->rules[i].kind == RULE_MAY_REPORT ? "may_report" : "warning",
                 setting->rules[i].text);
        add_condition(rule, "requires", &setting->rules[i].requirement);
    }
}

static void add_values(cJSON *object, const struct setting *setting)
{
    if (setting->kind == SETTING_NUMBER || setting->kind == SETTING_DATE) {
        add_number(object, "minimum", setting->minimum);
        add_number(object, "maximum", setting->maximum);
    }
    if (setting->kind == SETTING_NUMBER)
        add_number(object, "step", setting->step);
    add_text(object, "unit", setting->presentation->unit);

    cJSON *options = setting->option_count > 0 ? add_array(object, "options") : NULL;
    for (size_t i = 0; i < setting->option_count; i++)
        if (models_offers(setting, &setting->options[i]))
            append_text(options, setting->options[i].label);

    struct value_text room;
    if (setting->has_unset || setting->kind == SETTING_DAYS)
        add_truth(object, "can_be_unset", true);
    if (setting->readable)
        return;
    if (value_is_numeric(setting, setting->fallback))
        add_number(object, "default", setting->fallback.number);
    else if (setting->fallback.kind != VALUE_UNKNOWN)
        add_text(object, "default", value_format(setting, setting->fallback, &room));
}

static cJSON *describe_setting(const struct model *model, const struct setting *setting)
{
    static const char *const prominences[] = {
        [SHOW_EVERYDAY] = "everyday", [SHOW_COMMON] = "common", [SHOW_RARE] = "rare"};
    const struct command *command = setting->command;
    cJSON *object = memory_require(cJSON_CreateObject());

    add_text(object, "name", setting->name);
    add_text(object, "title", setting->presentation->title);
    add_text(object, "description", setting->presentation->description);
    add_text(object, "kind", models_kind_name(setting->kind));
    add_text(object, "access", models_access_name(setting));
    add_values(object, setting);
    add_truth(object, "has_state", setting_has_state(setting));
    add_truth(object, "dangerous", command->dangerous);
    add_text(object, "withheld", command->withheld);
    add_if_true(object, "in_standby", command->in_standby);
    add_if_true(object, "secret", setting->secret);
    add_if_true(object, "private", setting->presentation->is_private);
    add_rules(object, setting);
    add_condition(object, "requires", &command->requirement);
    add_condition(object, "when", &setting->when);
    add_text(object, "command", command->name);
    add_text(object, "poll", setting->readable ? models_poll_name(command->poll) : NULL);
    add_text(object, "show", prominences[setting->presentation->show]);
    add_text(object, "source", models_source_name(models_source_of(model, setting)));
    add_text(object, "note", setting->note ? setting->note : command->note);
    return object;
}

static void describe_variant(const struct model *model, size_t at, cJSON *object)
{
    const struct variant *variant = &model->variants[at];

    add_text(object, "name", variant->name);
    add_text(object, "title", variant->title);
    add_text(object, "note", variant->note);
    add_text(object, "source", models_source_name(variant->source));
    add_truth(object, "applied", model->applied >> at & 1U);

    cJSON *rules = add_array(object, "when");
    for (const struct identity_rule *rule = variant->rules;
         rule && rule < variant->rules + variant->rule_count; rule++) {
        cJSON *patterns = append_object(rules);
        for (size_t i = 0; i < rule->condition_count; i++)
            add_text(patterns, rule->conditions[i].setting->name, rule->conditions[i].pattern);
    }
}

static cJSON *describe_model(const struct model *model)
{
    cJSON *object = memory_require(cJSON_CreateObject());

    add_text(object, "name", model->name);
    add_text(object, "title", model->title);
    add_text(object, "manufacturer", model->manufacturer);
    add_text(object, "extends", model->parent ? model->parent->name : NULL);
    add_text(object, "note", model->note);
    add_truth(object, "broadcast", model->obeys_broadcast);
    add_text(object, "source", models_source_name(model->source));

    cJSON *series = add_array(object, "series");
    for (const char *const *name = model->series; name && *name; name++)
        append_text(series, *name);

    cJSON *variants = add_array(object, "variants");
    for (size_t i = 0; i < model->variant_count; i++)
        describe_variant(model, i, append_object(variants));

    cJSON *framings = add_array(object, "framings");
    for (size_t i = 0; i < model->framing_count; i++)
        append_text(framings, framing_name(model->framings[i]));

    cJSON *settings = add_array(object, "settings");
    for (size_t i = 0; i < model->setting_count; i++)
        cJSON_AddItemToArray(settings, describe_setting(model, &model->settings[i]));
    return object;
}

static void print_and_delete(cJSON *json)
{
    char *text = memory_require(cJSON_Print(json));

    puts(text);
    cJSON_free(text);
    cJSON_Delete(json);
}

static void print_catalog(const struct catalog *catalog)
{
    cJSON *models = memory_require(cJSON_CreateArray());

    for (size_t i = 0; i < catalog->count; i++)
        cJSON_AddItemToArray(models, describe_model(catalog->models[i]));
    print_and_delete(models);
}

static void print_model(const struct model *model)
{
    print_and_delete(describe_model(model));
}

const struct models_form models_as_json = {print_catalog, print_model};
