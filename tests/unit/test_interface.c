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

#include "bridge/cli/models.h"
#include "tests/unit/shipped.h"

#define RECORDS "tests/data/interface/"

/* What the record says of one setting. */
struct entry {
    bool recorded;
    bool labels[UINT8_MAX + 1]; /* by option */
};

struct audit {
    const struct model *model;
    struct message path;
    struct entry *entries; /* by setting */
};

static void check_labels(const struct setting *setting, const char *place, char *labels,
                         struct entry *entry)
{
    const char *label;

    while ((label = shipped_next_item(&labels, ','))) {
        size_t at = 0;
        while (at < setting->option_count && strcmp(setting->options[at].label, label) != 0)
            at++;
        EXPECT(at < setting->option_count, "%s: \"%s\" was released, and must stay", place, label);
        entry->labels[at] = true;
    }
}

static void check_line(void *context, const char *place, char *line)
{
    struct audit *audit = context;
    char *words = shipped_next_item(&line, ':');
    const char *name = shipped_next_item(&words, ' ');
    const char *kind = shipped_next_item(&words, ' ');
    const struct setting *setting = model_find_setting(audit->model, name);

    EXPECT(setting, "%s: %s was released, and must stay", place, name);
    EXPECT(kind && strcmp(kind, models_kind_name(setting->kind)) == 0,
           "%s: %s has changed its kind", place, name);
    check_labels(setting, place, line, &audit->entries[setting->index]);
    audit->entries[setting->index].recorded = true;
}

/* Fails if the table has lost anything. The caller frees the entries. */
static void read_record(const struct model *model, struct audit *audit)
{
    *audit = (struct audit){.model = model,
                            .entries = memory_new(model->setting_count, sizeof *audit->entries)};
    message_add(&audit->path, RECORDS "%s.txt", model->name);
    if (access(audit->path.text, F_OK) == 0)
        shipped_read_lines(audit->path.text, check_line, audit);
}

static const char *usual_platform(const struct setting *setting)
{
    if (setting->kind == SETTING_SWITCH)
        return setting->writable ? "switch" : "binary_sensor";
    if (!setting->writable)
        return "sensor";
    if (setting->kind == SETTING_ACTION)
        return "button";
    if (setting->option_count > 0)
        return "select";
    return setting->kind == SETTING_NUMBER ? "number" : "text";
}

/* Prints the line that the record lacks, and returns whether there is one. */
static bool print_news(const struct setting *setting, const struct entry *entry, FILE *file)
{
    const size_t count = setting->kind == SETTING_SWITCH ? 0 : setting->option_count;
    const char *separator = ": ";
    bool is_new = !entry->recorded;

    for (size_t i = 0; i < count; i++)
        is_new |= !entry->labels[i];
    if (!is_new)
        return false;

    fprintf(file, "%s %s %s", setting->name, models_kind_name(setting->kind),
            usual_platform(setting));
    for (size_t i = 0; i < count; i++) {
        if (!entry->labels[i]) {
            fprintf(file, "%s%s", separator, setting->options[i].label);
            separator = ", ";
        }
    }
    fputc('\n', file);
    return true;
}

static void the_tables_have_just_what_is_recorded(void **state)
{
    const struct catalog *catalog = *state;

    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *model = catalog->models[i];
        struct audit audit;
        bool has_news = false;

        read_record(model, &audit);
        for (size_t j = 0; j < model->setting_count; j++)
            has_news |= print_news(&model->settings[j], &audit.entries[j], stderr);
        free(audit.entries);
        EXPECT(!has_news, "%s lacks the lines above: run make record MODEL=%s", audit.path.text,
               model->name);
    }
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
        struct audit audit;

        EXPECT(model, "there is no model called %s", *name);
        read_record(model, &audit);
        FILE *file = fopen(audit.path.text, "ae");
        EXPECT(file, "cannot write %s", audit.path.text);
        for (size_t i = 0; i < model->setting_count; i++)
            print_news(&model->settings[i], &audit.entries[i], file);
        free(audit.entries);
        assert_int_equal(fclose(file), 0);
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
