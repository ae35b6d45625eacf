/* `sicp2mqtt models --markdown`: the pages of docs/models/. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bridge/cli/offline/models.h"
#include "bridge/cli/offline/models_words.h"
#include "codec/variant.h"

#define GENERATED "<!-- `make reference` writes this page from the tables in mappings/. -->\n\n"

#define COLUMNS "\n| Setting | Values | Poll | Get | Set | Remarks |\n|---|---|---|---|---|---|\n"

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

static void print_row(const struct model *model, const struct setting *setting,
                      const struct series *series)
{
    const char *description = setting->presentation->description;
    struct message remarks = {0};
    struct message cell = {0};

    if (series->count > 1)
        message_add(&remarks, "N is 1 to %zu", series->count);
    models_add_remarks(model, setting, "`", &remarks);
    if (setting->note || setting->command->note || setting->rule_count > 0)
        message_add(&remarks, "%ssee the notes", *remarks.text ? "; " : "");
    message_add(&cell, "%s", description ? description : "");
    if (*remarks.text)
        message_add(&cell, description ? " (%s)" : "%s", remarks.text);

    printf("| `%s` | ", series->name.text);
    models_print_values(setting, "`");
    fputs(" |", stdout);
    print_cell(setting->readable ? models_poll_name(setting->command->poll) : "");
    print_code(setting->readable, setting->command->get.code);
    print_code(setting->writable && setting->command->has_set, setting->command->set->payload.code);
    print_cell(cell.text);
    putchar('\n');
}

/* Whether a part of the page is about the command. With no `variant` bit, it is about all. */
static bool concerns(uint32_t variant, const struct command *command)
{
    return !variant || ((command->variants & variant) && !command->withheld);
}

static void print_settings(const struct model *model, uint32_t variant)
{
    const char *heading =
        variant ? "\nIt adds these settings, or sends or reads them differently:\n" COLUMNS
                : COLUMNS;

    for (size_t i = 0; i < model->setting_count; i++) {
        struct series series;
        find_series(model, model->settings[i].name, &series);
        if (series.index == 1 && concerns(variant, model->settings[i].command)) {
            fputs(heading, stdout);
            heading = "";
            print_row(model, &model->settings[i], &series);
        }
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

static bool is_same_note(const char *a, const char *b)
{
    return a && b && strcmp(a, b) == 0;
}

/* Under a variant, only the notes that the plain table does not have. */
static void print_notes(const struct model *model, uint32_t variant)
{
    const char *heading = variant ? "\n" : "\n## Notes\n\n";

    for (size_t i = 0; i < model->setting_count; i++) {
        const struct setting *setting = &model->settings[i];
        const struct command *command = setting->command;
        const struct setting *plain =
            variant ? model_find_setting(model->base, setting->name) : NULL;
        struct message rules = {0};

        if (!concerns(variant, command))
            continue;
        if (setting == command->settings &&
            !(plain && is_same_note(command->note, plain->command->note)))
            print_note(model, setting, command->setting_count, command->note, &heading);
        if (!is_same_note(setting->note, command->note) &&
            !(plain && is_same_note(setting->note, plain->note)))
            print_note(model, setting, 1, setting->note, &heading);
        if (!plain)
            models_add_rules(setting, "`", &rules);
        print_note(model, setting, 1, *rules.text ? rules.text : NULL, &heading);
    }
}

/* The settings of the plain table that the variant withholds or removes, by reason. */
static void print_losses(const struct model *varied)
{
    const struct model *plain = varied->base;
    const char *last = NULL;

    for (size_t i = 0; i < plain->setting_count; i++) {
        const struct setting *own = model_find_setting(varied, plain->settings[i].name);
        const char *reason = own ? own->command->withheld : "these displays lack it";
        struct series series;

        find_series(plain, plain->settings[i].name, &series);
        if (!reason || plain->settings[i].command->withheld || series.index != 1)
            continue;
        if (is_same_note(reason, last))
            fputs(",", stdout);
        else
            printf("\n- Not offered (%s):", reason);
        printf(" `%s`", series.name.text);
        last = reason;
    }
    if (last)
        putchar('\n');
}

static void print_variant(const struct model *model, size_t at)
{
    const struct variant *variant = &model->variants[at];
    struct message when = {0};

    models_add_when(variant, "`", &when);
    printf("\n### `%s`: %s\n\n%s", variant->name, variant->title, when.text);
    if (variant->source != SOURCE_MANUAL)
        printf(" It rests on %s.", models_evidence(variant->source));
    if (variant->note)
        printf(" %s", variant->note);
    if (model->base->applied >> at & 1U) {
        puts(" The settings above include it.");
        return;
    }

    const struct model *varied = model_with_variant(model, at);
    putchar('\n');
    print_settings(varied, UINT32_C(1) << at);
    print_notes(varied, UINT32_C(1) << at);
    print_losses(varied);
}

static void print_variants(const struct model *model)
{
    if (model->variant_count == 0)
        return;
    puts("\n## Variants\n\n"
         "Some displays differ from the settings above. The bridge asks each display what it is,\n"
         "and applies every variant that fits. To overrule it, give the display the line\n"
         "`variants: {NAME: true}` or `variants: {NAME: false}` in the configuration.");
    for (size_t i = 0; i < model->variant_count; i++)
        print_variant(model, i);
}

static void print_framings(const struct model *model)
{
    for (size_t i = 0; i < model->framing_count; i++)
        printf("%s`%s`", i > 0 ? " or " : "", framing_name(model->framings[i]));
}

static void print_identity(const struct model *model)
{
    if (model->identity_rule_count == 0)
        puts("- `model: auto` never chooses it, so name it in the configuration");
    for (size_t i = 0; i < model->identity_rule_count; i++) {
        struct message rule = {0};
        models_add_identity(&model->identity_rules[i], "`", &rule);
        printf("- %s when %s\n", i == 0 ? "`model: auto` chooses it" : "Or", rule.text);
    }
}

static const char *list_series(const struct model *model, struct message *room)
{
    *room = (struct message){0};
    for (const char *const *name = model->series; name && *name; name++)
        message_add(room, "%s%s", name == model->series ? "" : ", ", *name);
    return room->text;
}

static void print_model(const struct model *model)
{
    struct message room;

    printf(GENERATED "# %s\n\n", model->title);
    if (model->note)
        printf("%s\n\n", model->note);

    if (model->series)
        printf("- Series: %s\n", list_series(model, &room));
    printf("- Model: `%s`", model->name);
    if (model->parent)
        printf(", which extends [`%s`](%s.md)", model->parent->name, model->parent->name);
    printf("\n- Evidence: %s\n- Framing: ", models_evidence(model->source));
    print_framings(model);
    puts(model->obeys_broadcast ? "" : ", without broadcast");
    print_identity(model);
    puts("\n[How to read this page](README.md#reading-a-page)\n\n## Settings");

    print_settings(model, 0);
    print_notes(model, 0);
    print_variants(model);
}

static void print_catalog(const struct catalog *catalog)
{
    puts(GENERATED "# Models\n\n"
                   "Find the series from the label on your display, and open its page to see what "
                   "you can read\n"
                   "and set. You rarely need the model's name, since `model: auto` finds it.\n\n"
                   "| Displays | Series | Model | Evidence | Settings |\n|---|---|---|---|--:|");
    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *model = catalog->models[i];
        struct message room;

        putchar('|');
        print_cell(model->title);
        print_cell(list_series(model, &room));
        printf(" [`%s`](%s.md) |", model->name, model->name);
        print_cell(models_evidence(model->source));
        printf(" %u |\n", model->setting_count);
    }
    puts("\nEvidence says what a model's table rests on. Where that differs by series, its page "
         "says "
         "how.\n"
         "No table has been tried on a real display. Most displays have only some of their "
         "model's\n"
         "settings, and refuse the others.\n\n"
         "`sicp2mqtt models MODEL` prints the same settings, `sicp2mqtt models MODEL SETTING` "
         "explains\n"
         "one, and `--json` gives them to scripts. [Tables](../mappings.md) shows how to add a "
         "model or\n"
         "correct one.\n\n"
         "## Reading a page\n\n"
         "Each setting is a [topic](../topics.md). For a display called `lobby`, the value of "
         "`volume` is on\n"
         "`sicp2mqtt/lobby/volume`, and you change it by publishing to "
         "`sicp2mqtt/lobby/volume/set`.\n\n"
         "Poll says how often the bridge reads a setting. You set the seconds for `fast`, `normal` "
         "and\n"
         "`slow` under `poll` in the [configuration](../configuration.md). A setting marked `once` "
         "is\n"
         "read each time the display is reached or has started.\n\n"
         "Get and Set are the command codes, in hex. A setting without a Get cannot be read, and\n"
         "one without a Set cannot be changed. In a pattern such as `BDL??70*`, `?` stands for any "
         "one\n"
         "character, and `*` for any number of them.\n\n"
         "| Remark | Meaning |\n|---|---|\n"
         "| N is 1 to 7 | The row stands for seven settings, such as `schedule_1_start` to "
         "`schedule_7_start` |\n"
         "| only reported | The display may report this value, but you cannot set it |\n"
         "| never reported | You can set this value, but the display has no code to report it "
         "with |\n"
         "| only if | The setting is offered, or has a value, only while that holds |\n"
         "| not offered | The bridge refuses the setting, for the reason given |\n"
         "| dangerous | It resets the display, or can cut the control link. It needs "
         "`allow_dangerous: true` |\n"
         "| default | The display cannot be asked for it. Until you set it, the bridge sends this "
         "value whenever you change another setting with the same Set code |\n"
         "| not answered | The display does not acknowledge it, so the result is `sent` |\n"
         "| works in standby | It can be read and set while the display is off |\n"
         "| secret | The value is never published or logged |\n"
         "| inferred | No source states it in full |\n"
         "| one source | It rests on a single public driver |\n"
         "| from drivers | It rests on several public drivers, and on no manual |\n"
         "| from a summary | It rests on a machine-made summary of the maker's manual |");
}

const struct models_form models_as_markdown = {print_catalog, print_model};
