/* `sicp2mqtt get`: reads settings straight from a display, for a person, a script or a copy. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bridge/cli/port/direct.h"
#include "bridge/cli/port/on_port.h"
#include "bridge/cli/settings.h"
#include "codec/possible.h"

struct reading {
    struct direct *direct;
    struct display *display;
    bool as_json;
    bool reached;
    struct assignment *values; /* to be freed */
    size_t count;
};

static bool check_name(const struct model *model, const char *name, struct message *why)
{
    const struct setting *setting = model_find_setting(model, name);

    if (!setting)
        model_explain_unknown(model, name, why);
    else if (!setting->readable)
        message_fail(why, "%s can be set, but %s has no way to read it", setting->name,
                     model->name);
    return setting && setting->readable;
}

/* Against the display's model, or until it has been asked, against all that it may be. */
static bool check_operand(const struct reading *reading, const char *operand, struct message *why)
{
    const struct model *model = display_model(reading->display);
    const bool provisional = display_is_provisional(reading->display);
    const struct catalog possible =
        provisional ? reading->direct->catalog : (struct catalog){&model->base, 1};
    struct suggestion suggestion = {.word = operand};

    if (text_is_pattern(operand))
        return possible_has_setting(&possible, operand) ||
               message_fail(why, "\"%.64s\" matches no setting of %s", operand,
                            provisional ? "any model" : model->name);
    /* Only a variant may have it, and only the display can say whether it has that variant. */
    const bool undecided =
        provisional || (!reading->reached && !model_find_setting(model, operand));
    if (undecided && possible_has_setting(&possible, operand))
        return true;
    if (!provisional)
        return check_name(model, operand, why);

    catalog_suggest_setting(&possible, &suggestion);
    message_fail(why, "no model has a setting \"%.64s\"", operand);
    suggestion_add_to(&suggestion, why);
    return false;
}

static bool check_names(const struct reading *reading)
{
    const struct direct *direct = reading->direct;
    struct message why;

    for (size_t i = 1; i < direct->arguments->operand_count; i++) {
        if (!check_operand(reading, direct->arguments->operands[i], &why)) {
            direct_say_of(direct, reading->display, "invalid: %s", why.text);
            return false;
        }
    }
    return true;
}

static void add_value(struct reading *reading, const struct setting *setting)
{
    for (size_t i = 0; i < reading->count; i++)
        if (strcmp(reading->values[i].name, setting->name) == 0)
            return;
    reading->values = memory_resize(reading->values, reading->count + 1, sizeof *reading->values);
    reading->values[reading->count++] =
        assignment_of(setting, display_value(reading->display, setting), &reading->direct->arena);
}

/* Nothing is polled, so what a setting depends on has to be asked for first. */
static bool read_one(const struct reading *reading, const char *name, struct direct_result *result)
{
    struct display *display = reading->display;
    const struct setting *setting = model_find_setting(display_model(display), name);
    const struct setting *before[] = {setting ? setting->command->requirement.setting : NULL,
                                      setting ? setting->when.setting : NULL};

    for (size_t i = 0; i < COUNT_OF(before); i++)
        if (before[i] && !display_has_said(display, before[i]) &&
            !direct_get(reading->direct, display, before[i]->name, result))
            return false;
    /* Settings that share a command have been read with the first of them. */
    if (setting && !setting->when.setting && display_offers(display, setting) == OFFER_YES &&
        display_value(display, setting).kind != VALUE_UNKNOWN)
        return true;
    return direct_get(reading->direct, display, name, result);
}

static void explain_power_only(const struct reading *reading)
{
    const char *problem = display_identity_problem(reading->display);

    if (direct_is_in_standby(reading->display))
        problem = CLI_SAYS_STANDBY;
    direct_say_of(reading->direct, reading->display, "%s",
                  problem ? problem : "the display cannot be identified");
}

/* A pattern stands for what this display has: it passes over what is not offered, or refused. */
static enum exit_status read_matching(struct reading *reading, const char *pattern)
{
    struct display *display = reading->display;
    const struct model *model = display_model(display);
    struct direct_result result;

    if (!display_is_in_full_use(display)) {
        explain_power_only(reading);
        return EXIT_FAILED;
    }
    for (size_t i = 0; i < model->setting_count; i++) {
        const char *name = model->settings[i].name;
        const struct setting *setting = model_find_setting(display_model(display), name);
        if (!setting || !setting->readable || !text_matches(pattern, name) ||
            display_offers(display, setting) == OFFER_NO)
            continue;
        if (!read_one(reading, name, &result) && result.status != STATUS_REJECTED &&
            result.status != STATUS_INVALID)
            return direct_fail(reading->direct, display, &result);

        /* The reading may have settled a variant, and with it changed the model. */
        setting = model_find_setting(display_model(display), name);
        if (setting && display_value(display, setting).kind != VALUE_UNKNOWN)
            add_value(reading, setting);
    }
    return EXIT_DONE;
}

/* One that the display refuses is unknown, and does not keep the others from being read. */
static enum exit_status read_named(struct reading *reading)
{
    const struct cli_arguments *arguments = reading->direct->arguments;
    enum exit_status status = EXIT_DONE;

    for (size_t i = 1; i < arguments->operand_count; i++) {
        const char *name = arguments->operands[i];
        struct direct_result result;
        if (text_is_pattern(name)) {
            if (read_matching(reading, name) == EXIT_DONE)
                continue;
            reading->count = 0;
            return EXIT_FAILED;
        }
        if (!read_one(reading, name, &result)) {
            status = direct_fail(reading->direct, reading->display, &result);
            if (result.status != STATUS_REJECTED || cli_wants_bare_value(arguments)) {
                reading->count = 0;
                return status;
            }
        }
        const struct setting *setting = model_find_setting(display_model(reading->display), name);
        if (setting)
            add_value(reading, setting);
    }
    if (reading->count > 0)
        return status;
    direct_say_of(reading->direct, reading->display,
                  "the display reported none of these settings%s",
                  direct_is_in_standby(reading->display) ? "; it is in standby" : "");
    return EXIT_FAILED;
}

static bool is_copied(const struct setting *setting, struct value value)
{
    struct value_text room;

    return value.kind != VALUE_UNKNOWN &&
           cli_is_copied(setting, value_format(setting, value, &room));
}

/* That is a true answer from a display in standby, but no copy of it. */
static enum exit_status settle_for_power(struct reading *reading)
{
    const bool standby = direct_is_in_standby(reading->display);

    explain_power_only(reading);
    if (!reading->as_json)
        add_value(reading, display_model(reading->display)->power);
    return standby && !reading->as_json ? EXIT_DONE : EXIT_FAILED;
}

static enum exit_status read_everything(struct reading *reading)
{
    struct direct *direct = reading->direct;
    struct display *display = reading->display;
    const uint64_t timeouts = display_diagnostics(display)->timeouts;
    struct direct_result result;

    if (!direct_get(direct, display, NULL, &result))
        return direct_fail(direct, display, &result);
    if (direct_is_in_standby(display) || !display_is_in_full_use(display))
        return settle_for_power(reading);
    /* No failure, since some displays pass over the commands that they lack. */
    if (display_diagnostics(display)->timeouts > timeouts)
        direct_say_of(direct, display, "some requests went unanswered, so values may be missing");

    const struct model *model = display_model(display);
    for (const struct setting *setting = model->settings;
         setting < model->settings + model->setting_count; setting++)
        if (setting->readable && display_offers(display, setting) == OFFER_YES &&
            (!reading->as_json || is_copied(setting, display_value(display, setting))))
            add_value(reading, setting);
    if (reading->count > 0)
        return EXIT_DONE;
    direct_say_of(direct, display, "the display reported nothing that can be copied");
    return EXIT_FAILED;
}

static enum exit_status read_display(struct reading *reading)
{
    struct direct *direct = reading->direct;
    struct direct_result result;

    /* Reading power finds the display and its model. Some refuse it, and still tell the rest. */
    if (!direct_get(direct, reading->display, SETTING_POWER, &result) &&
        result.status != STATUS_REJECTED)
        return direct_fail(direct, reading->display, &result);
    reading->reached = true;
    if (!check_names(reading))
        return EXIT_USAGE;
    return direct->arguments->operand_count > 1 ? read_named(reading) : read_everything(reading);
}

static void print_lines(const struct reading *reading)
{
    for (size_t i = 0; i < reading->count; i++) {
        direct_print_name(reading->direct, reading->display);
        cli_print_value(reading->direct->arguments, &reading->values[i]);
    }
    fflush(stdout); /* so that it keeps its place among the failures of other displays */
}

static cJSON *object_of(const struct reading *reading)
{
    return reading->count > 0
               ? payload_object_of((struct assignments){reading->values, reading->count})
               : memory_require(cJSON_CreateNull());
}

/* One display's object, or for a list, an object of them by ID. */
static void print_json(const struct direct *direct, const struct reading *readings)
{
    if (!direct->is_list && readings[0].count == 0)
        return;

    cJSON *json = direct->is_list ? memory_require(cJSON_CreateObject()) : object_of(&readings[0]);
    for (size_t i = 0; direct->is_list && i < direct->id_count; i++) {
        struct message id = {0};
        message_add(&id, "%u", direct->ids[i]);
        cJSON_AddItemToObject(json, id.text, object_of(&readings[i]));
    }
    char *line = payload_print(json);
    puts(line);
    free(line);
}

static enum exit_status get(struct direct *direct)
{
    const struct cli_arguments *arguments = direct->arguments;
    const bool as_json = cli_flag(arguments, "json") != NULL;
    struct reading *readings = arena_new(&direct->arena, direct->id_count, sizeof *readings);
    enum exit_status worst = EXIT_DONE;

    direct->options.allow_dangerous = true; /* only setting them is */
    for (size_t i = 0; i < direct->id_count; i++) {
        readings[i] = (struct reading){
            .direct = direct,
            .display = direct_add_display(direct, direct->ids[i]),
            .as_json = as_json,
        };
        if (i == 0 && !check_names(&readings[i]))
            return EXIT_USAGE;
        worst = cli_worse(worst, read_display(&readings[i]));
        if (!as_json)
            print_lines(&readings[i]);
    }
    if (as_json)
        print_json(direct, readings);
    for (size_t i = 0; i < direct->id_count; i++)
        free(readings[i].values);
    return worst;
}

enum exit_status get_on_port(const struct cli_arguments *arguments)
{
    return direct_run(arguments, get);
}
