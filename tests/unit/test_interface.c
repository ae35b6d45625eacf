/*
 * People script against names and labels, so tests/data/interface.txt records every one released.
 * tests/e2e/test_interface.py holds discovery to the same record.
 */
#include <stdlib.h>
#include <string.h>

#include "bridge/cli/models.h"
#include "tests/unit/shipped.h"

#define RECORD "tests/data/interface.txt"

/* One model's pass over the record. */
struct audit {
    const struct catalog *catalog;
    const struct model *model;
    const struct model *heading; /* of the lines being read */
    bool *recorded;              /* by setting */
};

static void check_labels(const struct setting *setting, const char *place, char *labels)
{
    bool recorded[UINT8_MAX + 1] = {0};
    const char *label;

    assert_true(setting->option_count <= COUNT_OF(recorded));
    while ((label = shipped_next_item(&labels, ','))) {
        size_t at = 0;
        while (at < setting->option_count && strcmp(setting->options[at].label, label) != 0)
            at++;
        EXPECT(at < setting->option_count, "%s: \"%s\" was released, and must stay", place, label);
        recorded[at] = true;
    }
    for (size_t i = 0; i < setting->option_count; i++)
        EXPECT(recorded[i], "%s: add the new label \"%s\"", place, setting->options[i].label);
}

static void check_line(void *context, const char *place, char *line)
{
    struct audit *audit = context;

    if (*line != ' ') {
        audit->heading = catalog_find(audit->catalog, line);
        EXPECT(audit->heading, "%s: %s was released, and must stay", place, line);
        return;
    }
    if (audit->heading != audit->model)
        return;

    char *words = shipped_next_item(&line, ':');
    const char *name = shipped_next_item(&words, ' ');
    const char *kind = shipped_next_item(&words, ' ');
    const struct setting *setting = model_find_setting(audit->model, name);

    EXPECT(setting, "%s: %s was released, and must stay", place, name);
    EXPECT(kind && strcmp(kind, models_kind_name(setting->kind)) == 0,
           "%s: %s has changed its kind", place, name);
    if (setting->kind != SETTING_SWITCH)
        check_labels(setting, place, line);
    audit->recorded[setting->index] = true;
}

static void the_tables_have_just_what_is_recorded(void **state)
{
    const struct catalog *catalog = *state;

    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *model = catalog->models[i];
        bool *recorded = memory_new(model->setting_count, sizeof *recorded);
        struct audit audit = {.catalog = catalog, .model = model, .recorded = recorded};

        shipped_read_lines(RECORD, check_line, &audit);
        for (size_t j = 0; j < model->setting_count; j++)
            EXPECT(recorded[j], RECORD ": add \"%s %s PLATFORM\" under %s", model->settings[j].name,
                   models_kind_name(model->settings[j].kind), model->name);
        free(recorded);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_tables_have_just_what_is_recorded)};
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
