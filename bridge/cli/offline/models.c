/* `sicp2mqtt models`: the command, and its plain form. */
#include "bridge/cli/offline/models.h"

#include <stdio.h>
#include <string.h>

#include "bridge/cli/offline/models_words.h"
#include "bridge/cli/variant_flag.h"

static void print_catalog(const struct catalog *catalog)
{
    size_t width = strlen("MODEL");

    for (size_t i = 0; i < catalog->count; i++)
        width = MAX(width, strlen(catalog->models[i]->name));

    printf("%-*s  SETTINGS  TITLE\n", (int)width, "MODEL");
    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *model = catalog->models[i];
        printf("%-*s  %8u  %s\n", (int)width, model->name, model->setting_count, model->title);
    }
}

static void print_model(const struct model *model)
{
    size_t width = strlen("SETTING");

    for (size_t i = 0; i < model->setting_count; i++)
        width = MAX(width, strlen(model->settings[i].name));

    printf("%-*s  %-10s  VALUES\n", (int)width, "SETTING", "ACCESS");
    for (size_t i = 0; i < model->setting_count; i++) {
        const struct setting *setting = &model->settings[i];
        struct message remarks = {0};

        printf("%-*s  %-10s  ", (int)width, setting->name, models_access_name(setting));
        models_print_values(setting, "");
        models_add_remarks(model, setting, "", &remarks);
        if (*remarks.text)
            printf("  [%s]", remarks.text);
        putchar('\n');
    }
}

static const struct models_form as_text = {print_catalog, print_model};

static void print_variants(const struct model *model)
{
    if (model->variant_count == 0)
        printf("%s has no variants.\n", model->name);
    for (size_t i = 0; i < model->variant_count; i++) {
        const struct variant *variant = &model->variants[i];
        struct message when = {0};

        models_add_when(variant, "", &when);
        printf("%s: %s\n  %s\n", variant->name, variant->title, when.text);
        if (variant->note)
            printf("  %s\n", variant->note);
    }
}

static void print_fact(const char *label, const char *text)
{
    if (text && *text)
        printf("  %-10s%s\n", label, text);
}

static void print_setting(const struct model *model, const struct setting *setting)
{
    const struct command *command = setting->command;
    const char *description = setting->presentation->description;
    const enum source source = models_source_of(model, setting);
    struct message remarks = {0};
    struct message rules = {0};
    struct message variants = {0};

    models_add_remarks(model, setting, "", &remarks);
    models_add_rules(setting, "", &rules);
    for (size_t i = 0; i < model->variant_count; i++)
        if (command->variants >> i & 1U)
            message_add(&variants, "%s%s", *variants.text ? ", " : "", model->variants[i].name);

    printf("%s: %s\n  Values    ", setting->name,
           description ? description : setting->presentation->title);
    models_print_values(setting, "");
    putchar('\n');
    print_fact("Access", models_access_name(setting));
    print_fact("Poll", setting->readable ? models_poll_name(command->poll) : NULL);
    print_fact("Remarks", remarks.text);
    print_fact("Caution", rules.text);
    print_fact("Note", setting->note ? setting->note : command->note);
    print_fact("Evidence", source == SOURCE_MANUAL ? NULL : models_evidence(source));
    print_fact("Variants", variants.text);
}

static enum exit_status explain_setting(const struct cli_arguments *arguments,
                                        const struct model *model, const char *name)
{
    const struct setting *setting = model_find_setting(model, name);
    struct message why;

    if (!setting) {
        model_explain_unknown(model, name, &why);
        return cli_misuse(arguments, "%s", why.text);
    }
    print_setting(model, setting);
    return EXIT_DONE;
}

/* Only the chosen variants are applied, since there is no display to ask. */
static const struct model *find_model(const struct cli_arguments *arguments,
                                      const struct catalog *catalog, struct arena *arena)
{
    const struct model *model = cli_find_model(arguments, catalog, arguments->operands[0]);
    struct variant_choices choices;

    if (!model || !variant_flag_read(arguments, catalog, model, arena, &choices))
        return NULL;
    return model_vary_by_known(model, NULL, choices);
}

static enum exit_status print(const struct cli_arguments *arguments, const struct models_form *form,
                              const struct catalog *catalog, struct arena *arena)
{
    if (arguments->operand_count == 0) {
        form->print_catalog(catalog);
        return EXIT_DONE;
    }

    const struct model *model = find_model(arguments, catalog, arena);
    if (!model)
        return EXIT_USAGE;
    if (arguments->operand_count > 1)
        return explain_setting(arguments, model, arguments->operands[1]);
    (cli_flag(arguments, "variants") ? print_variants : form->print_model)(model);
    return EXIT_DONE;
}

static enum exit_status run(const struct cli_arguments *arguments)
{
    const bool json = cli_flag(arguments, "json");
    const bool markdown = cli_flag(arguments, "markdown");
    const bool variants = cli_flag(arguments, "variants");

    if (json && markdown)
        return cli_misuse(arguments, "choose either --json or --markdown");
    if (json + markdown + variants + (arguments->operand_count > 1) > 1)
        return cli_misuse(arguments, "give only one of SETTING, --variants, --json and --markdown");
    if (arguments->operand_count == 0 && (variants || cli_flag(arguments, "variant")))
        return cli_misuse(arguments, "variants belong to a model, so name one");

    const struct models_form *form = json       ? &models_as_json
                                     : markdown ? &models_as_markdown
                                                : &as_text;
    struct arena arena = {0};
    struct catalog catalog;
    const enum exit_status status = cli_load_tables(arguments, &arena, &catalog)
                                        ? print(arguments, form, &catalog, &arena)
                                        : EXIT_USAGE;

    arena_free(&arena);
    return status;
}

static const struct cli_flag flags[] = {
    {"json", 0, NULL, "print JSON: one model, or an array of them all"},
    {"markdown", 0, NULL, "print a page of the model reference"},
    {"variants", 0, NULL, "list the ways in which some displays differ from the table"},
    CLI_FLAG_VARIANT,
    CLI_FLAG_MAPPINGS_DIR,
    {0},
};

const struct cli_command cli_command_models = {
    .name = "models",
    .operands = "[MODEL [SETTING]]",
    .operands_max = 2,
    .summary = "List the models, or the settings of one",
    .description = "With a SETTING, it explains that one.",
    .example = "sicp2mqtt models iiyama-lhxx54",
    .flags = flags,
    .run = run,
};
