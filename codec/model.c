#include "codec/model.h"

#include <string.h>
#include <strings.h>

const struct model *catalog_find(const struct catalog *catalog, const char *name)
{
    for (size_t i = 0; i < catalog->count; i++)
        if (strcasecmp(catalog->models[i]->name, name) == 0)
            return catalog->models[i];
    return NULL;
}

const struct setting *model_find_setting(const struct model *model, const char *name)
{
    for (size_t i = 0; i < model->setting_count; i++)
        if (strcasecmp(model->settings[i].name, name) == 0)
            return &model->settings[i];
    return NULL;
}

void setting_suggest(const struct setting *setting, struct suggestion *suggestion)
{
    suggestion_offer(suggestion, setting->name);
    for (const char *const *other = setting->presentation->also_called; other && *other; other++)
        suggestion_offer_meaning(suggestion, setting->name, *other);
}

void model_suggest_setting(const struct model *model, struct suggestion *suggestion)
{
    for (size_t i = 0; i < model->setting_count; i++)
        setting_suggest(&model->settings[i], suggestion);
}

void catalog_suggest_setting(const struct catalog *catalog, struct suggestion *suggestion)
{
    for (size_t i = 0; i < catalog->count; i++)
        model_suggest_setting(catalog->models[i], suggestion);
}

void catalog_explain_unknown(const struct catalog *catalog, const char *name, bool takes_auto,
                             struct message *why)
{
    struct suggestion suggestion = {.word = name};
    struct message of_maker = {0};

    if (takes_auto)
        suggestion_offer(&suggestion, "auto");
    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *model = catalog->models[i];
        suggestion_offer(&suggestion, model->name);
        if (text_alike(model->manufacturer, name))
            message_add(&of_maker, "%s%s", of_maker.text[0] ? ", " : "one of ", model->name);
    }

    /* A maker's name starts each of its tables, and to pick one of those would be a guess. */
    message_fail(why, "unknown model \"%.64s\"", name);
    if (suggestion.best && !strchr(of_maker.text, ','))
        suggestion_add_to(&suggestion, why);
    else
        message_add(why, "; write %s%s", takes_auto ? "\"auto\", which asks the display, or " : "",
                    of_maker.text[0] ? of_maker.text : "a name that \"sicp2mqtt models\" lists");
    if (!suggestion.best && !takes_auto)
        message_add(why, "; \"sicp2mqtt scan PORT\" finds the one for a display");
}

void model_explain_unknown(const struct model *model, const char *name, struct message *why)
{
    struct suggestion suggestion = {.word = name};

    model_suggest_setting(model, &suggestion);
    message_fail(why, "unknown setting \"%.64s\" for %s", name, model->name);
    suggestion_add_to(&suggestion, why);
}

const struct status_meaning *model_find_status(const struct model *model, uint8_t code)
{
    for (size_t i = 0; i < model->status_count; i++)
        if (model->statuses[i].code == code)
            return &model->statuses[i];
    return NULL;
}

const struct command *model_find_get(const struct model *model, const struct payload *request)
{
    for (size_t i = 0; i < model->command_count; i++)
        if (model->commands[i].get.code == request->code && model->commands[i].has_get &&
            !model->commands[i].withheld && payload_equal(&model->commands[i].get, request))
            return &model->commands[i];
    return NULL;
}

const struct command *model_find_set(const struct model *model, const struct payload *request)
{
    const struct command *best = NULL;

    for (size_t i = 0; i < model->command_count; i++) {
        const struct command *command = &model->commands[i];
        const uint8_t length = command->set->payload.length;
        if (command->has_set && !command->withheld && length <= request->length &&
            stencil_fits(command->set, request) && (!best || length > best->set->payload.length))
            best = command;
    }
    return best;
}

bool model_has_framing(const struct model *model, enum framing framing)
{
    for (size_t i = 0; i < model->framing_count; i++)
        if (model->framings[i] == framing)
            return true;
    return false;
}

bool model_descends_from(const struct model *model, const struct model *ancestor)
{
    while (model && model != ancestor && (!ancestor || model->base != ancestor->base))
        model = model->parent;
    return model != NULL;
}

bool stencil_fits(const struct stencil *stencil, const struct payload *payload)
{
    if (stencil->payload.code != payload->code)
        return false;
    for (size_t i = 0; i < MIN(stencil->payload.length, payload->length); i++)
        if ((payload->data[i] & stencil->mask[i]) != stencil->payload.data[i])
            return false;
    return true;
}

bool command_is_acknowledged_by(const struct command *command, const struct payload *reply)
{
    return command->has_ack && reply->length >= command->ack->payload.length &&
           stencil_fits(command->ack, reply);
}

bool command_is_shared(const struct command *command)
{
    return command->setting_count > 1 && !command->has_extras;
}

bool choice_is_reported_as(const struct choice *option, uint32_t code)
{
    for (size_t i = 0; i < option->other_report_count; i++)
        if (option->other_report_codes[i] == code)
            return true;
    return option->reported && option->report_code == code;
}

size_t setting_place(const struct setting *setting, enum direction direction)
{
    return direction == DIRECTION_REQUEST ? (uint8_t)(setting->at + setting->set_shift)
                                          : setting->at;
}

const char *setting_synonym(const struct setting *setting, const char *word, size_t at)
{
    const char *const *group = setting->presentation ? setting->presentation->synonyms : NULL;

    while (group && *group) {
        size_t size = 0;
        bool has_word = false;

        for (; *group[size] != '\0'; size++)
            has_word |= text_alike(group[size], word);
        for (size_t i = 0; has_word && i < size; i++)
            if (!text_alike(group[i], word) && at-- == 0)
                return group[i];
        group += size + 1;
    }
    return NULL;
}

bool setting_has_state(const struct setting *setting)
{
    return setting->kind != SETTING_ACTION && !setting->secret &&
           (setting->readable || setting->command->repeatable);
}

bool setting_is_restored(const struct setting *setting)
{
    return setting->writable && setting_has_state(setting) && !setting->command->dangerous &&
           (setting->presentation->copy || setting->presentation->is_place);
}
