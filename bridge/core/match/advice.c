#include "bridge/core/match/advice.h"

#include "bridge/core/match/fit.h"

enum { TELLING_LENGTH = 3 }; /* two characters that names share may be only a size */

static const char *model_option(const struct display_options *options)
{
    return options->from_command_line ? "--model" : "model:";
}

void advice_describe_answers(const struct probes *probes, const struct display_options *options,
                             struct message *message)
{
    const char *separator = "";

    message_add(message, "in %s framing it answered", framing_name(probes->framing));
    for (size_t i = 0; i < probes->count; i++) {
        const struct probe *probe = &probes->items[i];
        const struct setting *setting = &probe->command->settings[0];
        struct value_text rooms[2];
        if (probe->result != PROBE_REPORTED)
            continue;
        message_add(message, "%s %s \"%s\" (get %02X)", separator, setting->name,
                    value_format(setting, probes_read(probes, setting, &rooms[0]), &rooms[1]),
                    probe->command->get.code);
        separator = ",";
    }
    if (*separator == '\0')
        message_add(message, " only with refusals");

    separator = ", which fits ";
    for (size_t i = 0; i < probes->catalog->count; i++) {
        if (fit_is_best(probes, options->model, probes->catalog->models[i])) {
            message_add(message, "%s%s", separator, probes->catalog->models[i]->name);
            separator = " and ";
        }
    }
}

static size_t longest_common_part(const char *a, const char *b)
{
    size_t longest = 0;

    for (; *a != '\0'; a++) {
        for (const char *start = b; *start != '\0'; start++) {
            size_t length = 0;
            while (a[length] != '\0' && a[length] == start[length])
                length++;
            longest = MAX(longest, length);
        }
    }
    return longest;
}

/* A table is near if it has the gets that were answered and no others; and then, by its name. */
static size_t rate_nearness(const struct probes *probes, const struct model *model)
{
    const struct setting *name = model_find_setting(model, "model_name");
    size_t nearness = 0;
    struct value_text room;

    for (size_t i = 0; i < probes->count; i++) {
        const struct probe *probe = &probes->items[i];
        const bool has_get = model_find_get(model, &probe->command->get) != NULL;
        if (probe->result != PROBE_UNASKED && has_get == (probe->result == PROBE_REPORTED))
            nearness += PAYLOAD_DATA_MAX;
    }
    if (name && name->simulated.kind == VALUE_TEXT) {
        const struct value given = probes_read(probes, name, &room);
        const size_t common =
            given.kind == VALUE_TEXT ? longest_common_part(given.text, name->simulated.text) : 0;
        nearness += common >= TELLING_LENGTH ? common : 0;
    }
    return nearness;
}

/* NULL if the answers leave no table possible. */
static const struct model *find_nearest(const struct probes *probes)
{
    const struct model *nearest;
    size_t most = 0;

    if (fit_count_best(probes, NULL, &nearest) > 0)
        return nearest;
    for (size_t i = 0; i < probes->catalog->count; i++) {
        const struct model *model = probes->catalog->models[i];
        const size_t nearness = rate_nearness(probes, model);
        if (model->identity_rule_count > 0 && fit_allows(probes, model) && nearness > most) {
            nearest = model;
            most = nearness;
        }
    }
    return nearest;
}

static void add_command(struct message *message, const char *name,
                        const struct display_options *options)
{
    message_add(message, "\"sicp2mqtt %s PORT", name);
    if (options->id != 1)
        message_add(message, " --id %u", options->id);
}

void advice_for_unknown_model(const struct probes *probes, const struct display_options *options,
                              struct message *message)
{
    const struct model *nearest = find_nearest(probes);

    message_fail(message, "the model cannot be told: ");
    advice_describe_answers(probes, options, message);
    if (nearest) {
        message_add(
            message,
            ". The nearest table is %s. To try it with gets alone, which change nothing, run ",
            nearest->name);
        add_command(message, "get", options);
        message_add(message, " --model %s\". If the values match the display's menu, use %s %s",
                    nearest->name, model_option(options), nearest->name);
    }
    message_add(message, ". \"sicp2mqtt models\" lists all tables. To have this display added, "
                         "send us the output of ");
    add_command(message, "capture", options);
    message_add(message, "\"");
}

void advice_for_wrong_model(const struct probes *probes, const struct display_options *options,
                            struct message *message)
{
    message_fail(message, "this is not the configured model, %s: ", options->model->name);
    advice_describe_answers(probes, options, message);
    message_add(message, ". Nothing more is sent to it. Correct its model, or use %s auto",
                model_option(options));
}

void advice_for_wrong_serial_number(const char *told, const struct display_options *options,
                                    struct message *message)
{
    message_fail(message,
                 "this is not the configured display: its serial number is %s, not %s, so it gets "
                 "no commands. "
                 "If it has replaced that one, write serial_number: \"%s\" and reload",
                 told, options->serial_number, told);
}

void advice_for_command(const struct command *command, const struct model *rival,
                        const struct display_options *options, struct message *message)
{
    if (command->is_unrequested) {
        message_fail(message,
                     "%s is not sent: your table only inherits it, and its code %02X changes a "
                     "setting in the table %s. "
                     "If this display has it, add \"%s: {}\" to your table's commands",
                     command->name, command->get.code, rival->name, command->name);
        return;
    }
    message_fail(message,
                 "%s is not sent: by its answers this display may be a model of the table %s, "
                 "which has other bytes for it or another use for its code. Use %s auto",
                 command->name, rival->name, model_option(options));
}
