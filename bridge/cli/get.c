/* `sicp2mqtt get`: reads settings straight from a display, for a person, a script or a copy. */
#include <stdio.h>
#include <stdlib.h>

#include "bridge/cli/direct.h"
#include "bridge/mqtt/payload.h"

struct reading {
    struct direct *direct;
    struct display *display;
    bool as_json;
    struct assignment *values;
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

static bool check_name_anywhere(const struct catalog *catalog, const char *name,
                                struct message *why)
{
    struct suggestion suggestion = {.word = name};

    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *model = catalog->models[i];
        if (model_find_setting(model, name))
            return true;
        for (size_t j = 0; j < model->setting_count; j++)
            suggestion_offer(&suggestion, model->settings[j].name);
    }
    message_fail(why, "no model has a setting \"%.64s\"", name);
    suggestion_add_to(&suggestion, why);
    return false;
}

/* Against the model, or while that is still to be found, against them all. */
static bool check_names(const struct reading *reading)
{
    const struct direct *direct = reading->direct;
    struct message why;

    for (size_t i = 1; i < direct->arguments->operand_count; i++) {
        const char *name = direct->arguments->operands[i];
        if (display_is_provisional(reading->display)
                ? !check_name_anywhere(&direct->catalog, name, &why)
                : !check_name(display_model(reading->display), name, &why)) {
            direct_say(direct, "invalid: %s", why.text);
            return false;
        }
    }
    return true;
}

static void add_value(struct reading *reading, const struct setting *setting)
{
    for (size_t i = 0; i < reading->count; i++)
        if (reading->values[i].name == setting->name)
            return;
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

/* One that the display refuses is unknown, and does not keep the others from being read. */
static enum exit_status read_named(struct reading *reading)
{
    const struct cli_arguments *arguments = reading->direct->arguments;
    enum exit_status status = EXIT_DONE;

    for (size_t i = 1; i < arguments->operand_count; i++) {
        const char *name = arguments->operands[i];
        struct direct_result result;
        if (!read_one(reading, name, &result)) {
            status = direct_fail(reading->direct, reading->display, &result);
            if (result.status != STATUS_REJECTED || arguments->operand_count == 2) {
                reading->count = 0;
                break;
            }
        }
        add_value(reading, model_find_setting(display_model(reading->display), name));
    }
    return status;
}

/* Whether `set` takes the value back, and it belongs on the next display too. */
static bool is_copied(const struct setting *setting, struct value value)
{
    struct value_text room;
    struct message why;

    return setting->writable && setting->presentation.copy && !setting->command->dangerous &&
           value.kind != VALUE_UNKNOWN &&
           value_parse(setting, value_format(setting, value, &room), &value, &why);
}

/* That is a true answer from a display in standby, but no copy of it. */
static enum exit_status settle_for_power(struct reading *reading)
{
    const bool standby = direct_is_in_standby(reading->display);
    const char *problem = display_identity_problem(reading->display);

    if (standby)
        direct_say(reading->direct, "in standby, nothing but power is read");
    else
        direct_say(reading->direct, "%s", problem ? problem : "the display cannot be identified");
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
        direct_say(direct, "some requests went unanswered, so values may be missing");

    const struct model *model = display_model(display);
    for (const struct setting *setting = model->settings;
         setting < model->settings + model->setting_count; setting++)
        if (setting->readable && display_offers(display, setting) == OFFER_YES &&
            (!reading->as_json || is_copied(setting, display_value(display, setting))))
            add_value(reading, setting);
    if (reading->count > 0)
        return EXIT_DONE;
    direct_say(direct, "the display reported nothing that can be copied");
    return EXIT_FAILED;
}

static void print(const struct reading *reading)
{
    const bool bare = reading->direct->arguments->operand_count == 2;

    if (reading->as_json) {
        cJSON *object = payload_object_of((struct assignments){reading->values, reading->count});
        char *line = payload_print(object);
        puts(line);
        free(line);
        return;
    }
    for (size_t i = 0; i < reading->count; i++) {
        const struct assignment *value = &reading->values[i];
        printf("%s%s%s\n", bare ? "" : value->name, bare ? "" : ": ",
               value->text ? value->text : VALUE_WORD_UNKNOWN);
    }
}

static enum exit_status get(struct direct *direct)
{
    const size_t named = direct->arguments->operand_count - 1;
    struct reading reading = {.direct = direct,
                              .as_json = cli_flag(direct->arguments, "json") != NULL};
    struct direct_result result;

    direct->options.allow_dangerous = true; /* only setting them is */
    reading.display = direct_add_display(direct, direct->options.id);
    if (!check_names(&reading))
        return EXIT_USAGE;

    /* Reading power finds the display and its model. Some refuse it, and still tell the rest. */
    if (!direct_get(direct, reading.display, SETTING_POWER, &result) &&
        result.status != STATUS_REJECTED)
        return direct_fail(direct, reading.display, &result);
    if (!check_names(&reading))
        return EXIT_USAGE;

    reading.values = arena_new(&direct->arena, display_model(reading.display)->setting_count,
                               sizeof *reading.values);
    const enum exit_status status = named > 0 ? read_named(&reading) : read_everything(&reading);
    if (reading.count > 0)
        print(&reading);
    return status;
}

static enum exit_status run(const struct cli_arguments *arguments)
{
    return direct_run(arguments, get);
}

static const struct cli_flag flags[] = {
    {"json", 0, NULL, "print JSON; without SETTING, what \"set\" needs to make a copy"},
    DIRECT_FLAGS,
    {0},
};

const struct cli_command cli_command_get = {
    .name = "get",
    .operands = "PORT [SETTING...]",
    .operands_min = 1,
    .operands_max = SIZE_MAX,
    .summary = "Read settings from a display, without a broker",
    .description = "PORT is a serial port such as /dev/ttyUSB0, or tcp://HOST[:PORT].\n"
                   "One SETTING is printed as its bare value. Without any, all are read.",
    .example = "sicp2mqtt get /dev/ttyUSB0 --id 2 volume",
    .flags = flags,
    .run = run,
};
