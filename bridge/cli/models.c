/* `sicp2mqtt models`: the command, and its plain form. */
#include "bridge/cli/models.h"

#include <stdio.h>
#include <string.h>

#include "bridge/cli/cli.h"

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
        models_add_remarks(setting, "", &remarks);
        if (*remarks.text)
            printf("  [%s]", remarks.text);
        putchar('\n');
    }
}

static const struct models_form as_text = {print_catalog, print_model};

static enum exit_status print(const struct cli_arguments *arguments, const struct models_form *form,
                              const struct catalog *catalog)
{
    if (arguments->operand_count == 0) {
        form->print_catalog(catalog);
        return EXIT_DONE;
    }

    const struct model *model = cli_find_model(arguments, catalog, arguments->operands[0]);
    if (!model)
        return EXIT_USAGE;
    form->print_model(model);
    return EXIT_DONE;
}

static enum exit_status run(const struct cli_arguments *arguments)
{
    const bool json = cli_flag(arguments, "json");
    const bool markdown = cli_flag(arguments, "markdown");

    if (json && markdown)
        return cli_misuse(arguments, "choose either --json or --markdown");

    const struct models_form *form = json       ? &models_as_json
                                     : markdown ? &models_as_markdown
                                                : &as_text;
    struct arena arena = {0};
    struct catalog catalog;
    const enum exit_status status = cli_load_tables(arguments, &arena, &catalog)
                                        ? print(arguments, form, &catalog)
                                        : EXIT_USAGE;

    arena_free(&arena);
    return status;
}

static const struct cli_flag flags[] = {
    {"json", 0, NULL, "print JSON: one model, or an array of them all"},
    {"markdown", 0, NULL, "print a page of the model reference"},
    CLI_FLAG_MAPPINGS_DIR,
    {0},
};

const struct cli_command cli_command_models = {
    .name = "models",
    .operands = "[MODEL]",
    .operands_max = 1,
    .summary = "List the models, or the settings of one",
    .example = "sicp2mqtt models iiyama-lhxx54",
    .flags = flags,
    .run = run,
};
