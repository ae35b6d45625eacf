/* `sicp2mqtt models --markdown`: the pages of docs/models/. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bridge/cli/models.h"

#define GENERATED "<!-- `make reference` writes this page from the tables in mappings/. -->\n\n"

/* Settings such as schedule_1_start to schedule_7_start, which share one row. */
struct series {
    struct message name; /* with N for the index */
    size_t index;        /* of the setting asked about; 1 if it stands alone */
    size_t count;
};

/* `index` points into `name`, at the digits that `rest` follows. */
static size_t count_series(const struct model *model, const char *name, const char *index,
                           const char *rest)
{
    for (size_t count = 0;; count++) {
        struct message sibling = {0};
        message_add(&sibling, "%.*s%zu%s", (int)(index - name), name, count + 1, rest);
        if (!model_find_setting(model, sibling.text))
            return count;
    }
}

static void find_series(const struct model *model, const char *name, struct series *series)
{
    const char *digits = name + strcspn(name, "123456789");
    char *rest;
    const size_t index = strtoul(digits, &rest, 10);
    const size_t count = index > 0 ? count_series(model, name, digits, rest) : 0;

    if (count > 1 && index <= count) {
        *series = (struct series){.index = index, .count = count};
        message_add(&series->name, "%.*sN%s", (int)(digits - name), name, rest);
    } else {
        *series = (struct series){.index = 1, .count = 1};
        message_add(&series->name, "%s", name);
    }
}

static void print_cell(const char *text)
{
    putchar(' ');
    for (; *text; text++)
        printf("%s%c", *text == '|' ? "\\" : "", *text);
    fputs(" |", stdout);
}

static void print_code(bool exists, uint8_t code)
{
    if (exists)
        printf(" %02X |", code);
    else
        print_cell("");
}

static void print_row(const struct setting *setting, const struct series *series)
{
    struct message remarks = {0};

    if (series->count > 1)
        message_add(&remarks, "N is 1 to %zu", series->count);
    models_add_remarks(setting, "`", &remarks);

    printf("| `%s` | ", series->name.text);
    models_print_values(setting, "`");
    fputs(" |", stdout);
    print_code(setting->readable, setting->command->get.code);
    print_code(setting->writable, setting->command->set.payload.code);
    print_cell(remarks.text);
    putchar('\n');
}

static void print_settings(const struct model *model)
{
    puts("## Settings\n\n| Setting | Values | Get | Set | Remarks |\n|---|---|---|---|---|");
    for (size_t i = 0; i < model->setting_count; i++) {
        struct series series;
        find_series(model, model->settings[i].name, &series);
        if (series.index == 1)
            print_row(&model->settings[i], &series);
    }
}

/* Prints the note once for a series, after the names of the settings that it is about. */
static void print_note(const struct model *model, const struct setting *settings, size_t count,
                       const char *note, const char **heading)
{
    struct message names = {0};

    for (size_t i = 0; note && i < count; i++) {
        struct series series;
        find_series(model, settings[i].name, &series);
        if (series.index == 1)
            message_add(&names, "%s`%s`", *names.text ? ", " : "", series.name.text);
    }
    if (*names.text) {
        printf("%s- %s: %s\n", *heading, names.text, note);
        *heading = "";
    }
}

static void print_notes(const struct model *model)
{
    const char *heading = "\n## Notes\n\n";

    for (size_t i = 0; i < model->setting_count; i++) {
        const struct setting *setting = &model->settings[i];
        const struct command *command = setting->command;

        if (setting == command->settings)
            print_note(model, setting, command->setting_count, command->note, &heading);
        if (setting->note && (!command->note || strcmp(setting->note, command->note) != 0))
            print_note(model, setting, 1, setting->note, &heading);
    }
}

static void print_framings(const struct model *model)
{
    for (size_t i = 0; i < model->framing_count; i++)
        printf("%s`%s`", i > 0 ? " or " : "", framing_name(model->framings[i]));
}

static void print_identity(const struct model *model)
{
    for (size_t i = 0; i < model->identity_rule_count; i++) {
        const struct identity_rule *rule = &model->identity_rules[i];

        fputs(i == 0 ? "- Recognised when" : "- Or when", stdout);
        for (size_t j = 0; j < rule->condition_count; j++)
            printf("%s `%s` fits `%s`", j > 0 ? " and" : "", rule->conditions[j].setting->name,
                   rule->conditions[j].pattern);
        putchar('\n');
    }
}

static void print_model(const struct model *model)
{
    printf(GENERATED "# %s\n\n", model->title);
    if (model->note)
        printf("%s\n\n", model->note);

    printf("- Model: `%s`", model->name);
    if (model->parent)
        printf(", which extends [`%s`](%s.md)", model->parent->name, model->parent->name);
    fputs("\n- Framing: ", stdout);
    print_framings(model);
    puts(model->obeys_broadcast ? "" : ", without broadcast");
    print_identity(model);
    puts("\n[How to read this page](README.md#reading-a-page)\n");

    print_settings(model);
    print_notes(model);
}

static void print_catalog(const struct catalog *catalog)
{
    puts(GENERATED "# Models\n\n| Model | Displays | Framing | Settings |\n|---|---|---|--:|");
    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *model = catalog->models[i];
        printf("| [`%s`](%s.md) |", model->name, model->name);
        print_cell(model->title);
        putchar(' ');
        print_framings(model);
        printf(" | %u |\n", model->setting_count);
    }
    puts(
        "\nThe tables follow the makers' manuals. None has been tried on a real display.\n"
        "`sicp2mqtt models MODEL` prints the same settings, and `--json` gives them to scripts.\n"
        "[Tables](../mappings.md) shows how to add a model or correct one.\n\n"
        "## Reading a page\n\n"
        "Get and Set are the command codes, in hex. A setting without a Get cannot be read, and\n"
        "one without a Set cannot be changed.\n\n"
        "| Remark | Meaning |\n|---|---|\n"
        "| dangerous | A reset, or a way to cut the control link. Needs `allow_dangerous: true` |\n"
        "| default | What is sent along with the rest of its command, until it has been set |\n"
        "| not answered | The display does not acknowledge it, so the result is `sent` |\n"
        "| inferred | The manual does not state it in full |\n"
        "| one source | It rests on a single public driver |");
}

const struct models_form models_as_markdown = {print_catalog, print_model};
