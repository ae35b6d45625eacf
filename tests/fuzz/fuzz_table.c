/*
 * The table reader, from memory. The input is a user's table, which may extend "base".
 * Whatever loads must keep the promises of codec/model.h, and work with the codec.
 */
#include "tests/fuzz/fuzz.h"

#include <string.h>

#include "bridge/tables/tables.h"
#include "codec/field.h"
#include "codec/variant.h"

#define PATH "own.yaml"

static const uint8_t base[] =
    "framing: a6\n"
    "status: {0x00: ok}\n"
    "option_sets: {inputs: {HDMI 1: 0x0D, VGA: 0x05}}\n"
    "commands:\n"
    "  power: {get: 0x19, set: 0x18, type: switch}\n"
    "  input: {get: 0xAD, set: 0xAC, options: inputs, refresh: volume}\n"
    "  sound: {get: 0x45, set: 0x44, fields: {volume: {range: 0..100}}}\n"
    "  name: {get: 0xA1, type: text}\n"
    "added: [sound]\n"
    "variants: {v: {when: {name: V*}, option_sets: {inputs: {VGA: 0x08}}}}\n"
    "simulate: {input: VGA}\n";

static void check_belongs(const struct model *model, const struct setting *setting)
{
    REQUIRE(!setting || setting == &model->settings[setting->index]);
}

static void check_setting(const struct model *model, const struct setting *setting)
{
    REQUIRE(model_find_setting(model, setting->name) == setting);
    REQUIRE(setting->presentation->title && (setting->readable || setting->writable));
    REQUIRE(setting->at + MAX(setting->width, setting->set_width) <= PAYLOAD_DATA_MAX);
    REQUIRE(setting->kind != SETTING_SWITCH || setting->option_count == 2);
    REQUIRE(setting_place(setting, DIRECTION_REQUEST) + setting->set_width <= PAYLOAD_DATA_MAX);
    check_belongs(model, setting->when.setting);
    for (size_t i = 0; i < setting->rule_count; i++)
        check_belongs(model, setting->rules[i].requirement.setting);

    fuzz_check_value(setting, setting->fallback);
    fuzz_check_value(setting, setting->simulated);
    for (int32_t i = 0; setting->kind != SETTING_LIST && i < setting->option_count; i++)
        fuzz_check_value(setting, (struct value){.kind = VALUE_OPTION, .number = i});
    if (setting->kind == SETTING_NUMBER) {
        fuzz_check_value(setting, (struct value){.kind = VALUE_NUMBER, .number = setting->minimum});
        fuzz_check_value(setting, (struct value){.kind = VALUE_NUMBER, .number = setting->maximum});
    }
}

static void check_command(const struct model *model, const struct command *command)
{
    struct payload set;

    REQUIRE(command->setting_count >= 1 && command->setting_count <= COMMAND_SETTINGS_MAX);
    if (command->has_get && !command->withheld)
        REQUIRE(model_find_get(model, &command->get) == command &&
                !model_find_set(model, &command->get));
    check_belongs(model, command->first_setting);
    check_belongs(model, command->requirement.setting);
    check_belongs(model, command->adjusts);
    for (size_t i = 0; i < command->refresh_count; i++)
        check_belongs(model, command->refreshes[i]);
    for (size_t i = 0; i < command->order_count; i++)
        REQUIRE(command->order[i]->command == command);

    command_start_set(command, NULL, &set);
    for (size_t i = 0; i < command->setting_count; i++) {
        const struct setting *setting = &command->settings[i];
        REQUIRE(setting->command == command);
        if (setting->writable)
            field_encode(setting, setting->fallback, DIRECTION_REQUEST, &set);
    }
    REQUIRE(stencil_fits(command->set, &set));
}

static void check_model(const struct model *model, const uint8_t *data, size_t size)
{
    REQUIRE(model->power && !command_is_shared(model->power->command));
    REQUIRE(!model->power->command->withheld);
    for (size_t i = 0; i < model->command_count; i++)
        check_command(model, &model->commands[i]);
    for (size_t i = 0; i < model->setting_count; i++) {
        check_setting(model, &model->settings[i]);
        if (model->settings[i].readable)
            fuzz_check_report(&model->settings[i], data, size);
    }
}

/* For a display that has said nothing, and for an owner who wants every variant or none. */
static void check_variants(const struct model *model, const uint8_t *data, size_t size)
{
    struct variant_choice items[VARIANTS_MAX];

    check_model(model_vary(model, NULL, (struct variant_choices){0}), data, size);
    for (int wanted = false; wanted <= true; wanted++) {
        for (size_t i = 0; i < model->variant_count; i++)
            items[i] = (struct variant_choice){model->variants[i].name, wanted};
        check_model(model_vary(model, NULL, (struct variant_choices){items, model->variant_count}),
                    data, size);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const struct file_list builtin = {&(struct file){"base.yaml", sizeof base - 1, base}, 1};
    const struct file_list own = {&(struct file){PATH, size, data}, 1};
    struct arena arena = {0};
    struct catalog catalog;
    struct message why = {0};

    if (tables_parse(builtin, own, &arena, &catalog, &why)) {
        const struct model *model = catalog_find(&catalog, "own");
        REQUIRE(model);
        check_model(model, data, size);
        if (model->variant_count > 0)
            check_variants(model, data, size);
    } else {
        fuzz_check_mistake(&why, PATH);
    }
    arena_free(&arena);
    return 0;
}
