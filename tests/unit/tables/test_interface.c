/*
 * People script against names and labels, so tests/data/interface/ records every one released.
 * tests/e2e/test_interface.py holds discovery to the same record.
 *
 * With `--record MODEL...`, this program appends what is new in those tables instead.
 */
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/index.h"
#include "bridge/cli/offline/models_words.h"
#include "codec/variant.h"
#include "tests/support/shipped.h"

#define RECORDS "tests/data/interface/"

#define IN_A_VARIANT "+"

/* One model's record. */
struct audit {
    const struct model *model;
    struct message path;
    struct index
        recorded; /* each "NAME:" and "NAME:LABEL", after IN_A_VARIANT if it is only there */
    struct arena arena;
};

static const char *make_key(struct audit *audit, const char *mark, const char *name,
                            const char *label)
{
    struct message key = {0};

    message_add(&key, "%s%s:%s", mark, name, label);
    return arena_copy_text(&audit->arena, key.text);
}

/* With "" for the label, whether it has the setting at all. */
static bool has(const struct model *model, const char *name, const char *kind, const char *label)
{
    const struct setting *setting = model_find_setting(model, name);

    if (!setting || strcmp(kind, models_kind_name(setting->kind)) != 0)
        return false;
    for (size_t i = 0; i < setting->option_count; i++)
        if (strcmp(setting->options[i].label, label) == 0)
            return true;
    return *label == '\0';
}

static void check_line(void *context, const char *place, char *line)
{
    struct audit *audit = context;
    const struct model *model = audit->model;
    const char *mark = *line == *IN_A_VARIANT ? IN_A_VARIANT : "";
    char *words = shipped_next_item(&line, ':') + strlen(mark);
    const char *name = shipped_next_item(&words, ' ');
    const char *kind = shipped_next_item(&words, ' ');

    EXPECT(kind, "%s: expected NAME KIND PLATFORM", place);
    for (const char *label = ""; label; label = shipped_next_item(&line, ',')) {
        bool found = has(model, name, kind, label);
        for (size_t i = 0; *mark && !found && i < model->variant_count; i++)
            found = has(model_with_variant(model, i), name, kind, label);
        EXPECT(found, "%s: the %s %s was released, and must stay%s%s", place, kind, name,
               *label ? " with " : "", label);
        index_put(&audit->recorded, make_key(audit, mark, name, label), audit);
    }
}

/* Records the name or the label, and returns whether it had not been. */
static bool is_news(struct audit *audit, const char *mark, const char *name, const char *label)
{
    return !index_find(&audit->recorded, make_key(audit, "", name, label)) &&
           !index_put(&audit->recorded, make_key(audit, mark, name, label), audit);
}

static const char *usual_platform(const struct setting *setting)
{
    if (setting->kind == SETTING_SWITCH)
        return setting->writable ? "switch" : "binary_sensor";
    if (!setting->writable || setting->presentation->also_sensor)
        return "sensor";
    if (setting->kind == SETTING_ACTION)
        return "button";
    if (setting->option_count > 0)
        return "select";
    return setting->kind == SETTING_NUMBER ? "number" : "text";
}

/* Prints the line that the record lacks, and returns whether there is one. */
static bool print_news(struct audit *audit, const char *mark, const struct setting *setting,
                       FILE *file)
{
    const size_t count = setting->kind == SETTING_SWITCH ? 0 : setting->option_count;
    const char *labels[UINT8_MAX + 1];
    size_t label_count = 0;

    for (size_t i = 0; i < count; i++)
        if (is_news(audit, mark, setting->name, setting->options[i].label))
            labels[label_count++] = setting->options[i].label;
    if (!is_news(audit, mark, setting->name, "") && label_count == 0)
        return false;

    fprintf(file, "%s%s %s %s", mark, setting->name, models_kind_name(setting->kind),
            usual_platform(setting));
    for (size_t i = 0; i < label_count; i++)
        fprintf(file, "%s%s", i == 0 ? ": " : ", ", labels[i]);
    fputc('\n', file);
    return true;
}

/* Fails if the table has lost anything. Returns whether it has gained anything. */
static bool audit_model(const struct model *model, bool appends)
{
    struct audit audit = {.model = model};
    bool has_news = false;

    message_add(&audit.path, RECORDS "%s.txt", model->name);
    if (access(audit.path.text, F_OK) == 0)
        shipped_read_lines(audit.path.text, check_line, &audit);

    FILE *file = appends ? fopen(audit.path.text, "ae") : stderr;
    EXPECT(file, "cannot write %s", audit.path.text);
    for (size_t i = 0; i <= model->variant_count; i++) {
        const struct model *varied = i == 0 ? model : model_with_variant(model, i - 1);
        for (size_t j = 0; j < varied->setting_count; j++)
            has_news |= print_news(&audit, i == 0 ? "" : IN_A_VARIANT, &varied->settings[j], file);
    }
    EXPECT(!appends || fclose(file) == 0, "cannot write %s", audit.path.text);
    index_free(&audit.recorded);
    arena_free(&audit.arena);
    return has_news;
}

static void the_tables_have_just_what_is_recorded(void **state)
{
    const struct catalog *catalog = *state;

    for (size_t i = 0; i < catalog->count; i++)
        EXPECT(!audit_model(catalog->models[i], false),
               "the record lacks the lines above: run make record MODEL=%s",
               catalog->models[i]->name);
}

static void every_recorded_model_stays(void **state)
{
    glob_t records;

    assert_int_equal(glob(RECORDS "*.txt", 0, NULL, &records), 0);
    for (size_t i = 0; i < records.gl_pathc; i++) {
        char *name = records.gl_pathv[i] + strlen(RECORDS);
        name[strlen(name) - strlen(".txt")] = '\0';
        EXPECT(catalog_find(*state, name), "%s was released, and must stay", name);
    }
    globfree(&records);
}

static char **models_to_record; /* ends with NULL */

static void record(void **state)
{
    EXPECT(*models_to_record, "name a model, as in: make record MODEL=agneovo");
    for (char **name = models_to_record; *name; name++) {
        const struct model *model = catalog_find(*state, *name);

        EXPECT(model, "there is no model called %s", *name);
        audit_model(model, true);
    }
}

int main(int count, char **words)
{
    const struct CMUnitTest recording[] = {cmocka_unit_test(record)};
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tables_have_just_what_is_recorded),
        cmocka_unit_test(every_recorded_model_stays),
    };

    if (count < 2 || strcmp(words[1], "--record") != 0)
        return cmocka_run_group_tests(tests, shipped_load, shipped_free);
    models_to_record = words + 2;
    return cmocka_run_group_tests(recording, shipped_load, shipped_free);
}
