/* Runs the rows of tests/data/frames/, whose README.md gives their format. */
#include <glob.h>
#include <string.h>

#include "codec/field.h"
#include "codec/variant.h"
#include "tests/support/shipped.h"

/* The row at hand, and what earlier rows of its file have left behind. */
struct row {
    const struct model *model;
    enum framing framing;
    struct payload last_report;

    const char *place;
    uint8_t bytes[FRAME_SIZE_MAX];
    size_t length;
    char *meaning;
};

static bool read_frame(const struct row *row, enum direction direction, struct payload *payload)
{
    struct frame frame = {.framing = row->framing, .direction = direction};
    size_t size = 0;
    const enum frame_fit fit = frame_decode(&frame, row->bytes, row->length, &size);

    *payload = frame.payload;
    return fit == FRAME_COMPLETE && size == row->length;
}

static bool is_sound(const struct row *row)
{
    struct payload payload;
    return read_frame(row, DIRECTION_REQUEST, &payload) ||
           read_frame(row, DIRECTION_REPLY, &payload);
}

static void expect_request(const struct row *row, const struct payload *payload)
{
    const struct frame frame = {.framing = row->framing,
                                .direction = DIRECTION_REQUEST,
                                .id = row->bytes[1], /* in every framing */
                                .payload = *payload};
    uint8_t bytes[FRAME_SIZE_MAX];
    const size_t length = frame_encode(&frame, bytes);
    struct message hex = {0};

    message_add_hex(&hex, bytes, length);
    EXPECT(length == row->length && memcmp(bytes, row->bytes, length) == 0, "%s: we send %s",
           row->place, hex.text);
}

/* Takes the next `SETTING=VALUE` of the row's meaning. NULL after the last. */
static const struct setting *next_setting(struct row *row, char **text)
{
    *text = shipped_next_item(&row->meaning, ';');
    if (!*text)
        return NULL;

    const char *name = shipped_next_item(text, '=');
    const struct setting *setting = model_find_setting(row->model, name);
    EXPECT(setting, "%s: there is no setting \"%s\"", row->place, name);
    EXPECT(!setting->command->withheld, "%s: %s is withheld", row->place, name);
    return setting;
}

static void check_get(struct row *row)
{
    const struct setting *setting = model_find_setting(row->model, row->meaning);

    EXPECT(setting && setting->readable && !setting->command->withheld, "%s: %s cannot be read",
           row->place, row->meaning);
    expect_request(row, &setting->command->get);
}

static void check_report(struct row *row)
{
    const struct payload *report = &row->last_report;
    const struct setting *setting;
    char *text;

    EXPECT(read_frame(row, DIRECTION_REPLY, &row->last_report), "%s: not a reply", row->place);
    while ((setting = next_setting(row, &text))) {
        struct value value;
        struct value_text rooms[2];

        EXPECT(setting->readable && stencil_fits(setting->command->report, report),
               "%s: not a report of %s", row->place, setting->name);
        EXPECT(field_decode(setting, report, DIRECTION_REPLY, &value, &rooms[0]) != FIELD_STRANGE,
               "%s: the table has no meaning for %s", row->place, setting->name);

        const char *read = value_format(setting, value, &rooms[1]);
        EXPECT(strcmp(read, text) == 0, "%s: we read %s=%s", row->place, setting->name, read);
    }
}

static void check_set_from(struct row *row, const struct payload *report)
{
    const struct command *command = NULL;
    const struct setting *setting;
    struct payload set = {0};
    char *text;

    while ((setting = next_setting(row, &text))) {
        struct value value;
        struct message why = {0};

        if (!command) {
            command = setting->command;
            command_start_set(command, report, &set);
        }
        EXPECT(setting->writable && setting->command == command, "%s: %s cannot be set here",
               row->place, setting->name);
        EXPECT(value_parse(setting, text, &value, &why), "%s: %s", row->place, why.text);
        field_encode(setting, value, DIRECTION_REQUEST, &set);
    }
    expect_request(row, &set);
}

static void check_set(struct row *row)
{
    check_set_from(row, NULL);
}

static void check_change(struct row *row)
{
    check_set_from(row, &row->last_report);
}

static void check_status(struct row *row)
{
    struct payload reply;

    EXPECT(read_frame(row, DIRECTION_REPLY, &reply), "%s: not a reply", row->place);
    for (size_t i = 0; strcmp(row->meaning, "ok") == 0 && i < row->model->command_count; i++)
        if (command_is_acknowledged_by(&row->model->commands[i], &reply))
            return;
    EXPECT(reply.code == FRAME_STATUS_CODE, "%s: not a status", row->place);

    const struct status_meaning *status = model_find_status(row->model, reply.data[0]);
    EXPECT(status, "%s: the table lacks this status", row->place);

    const char *words = status->refusal ? status->refusal : "ok";
    EXPECT(strstr(words, row->meaning) == words, "%s: we read %s", row->place, words);
}

static void check_damaged(struct row *row)
{
    EXPECT(!is_sound(row), "%s: we accept this frame", row->place);
}

static void check_omitted(struct row *row)
{
    EXPECT(is_sound(row), "%s: we take this frame for damaged", row->place);
}

/* Each item is TEXT=ANSWER, or VARIANT=on or off. A text that is not given counts as refused. */
static void choose_display(struct row *row, char *items)
{
    const struct model *table = row->model->base;
    const char *texts[VARIANT_DECIDERS_MAX];
    struct variant_choice choices[VARIANTS_MAX];
    size_t count = 0;
    struct message why;

    for (size_t i = 0; i < COUNT_OF(texts); i++)
        texts[i] = "";
    for (char *text; (text = shipped_next_item(&items, ';'));) {
        const char *name = shipped_next_item(&text, '=');

        EXPECT(text && count < VARIANTS_MAX, "%s: expected NAME=VALUE", row->place);
        for (size_t i = 0; i < table->decider_count; i++)
            if (strcmp(table->deciders[i]->name, name) == 0)
                texts[i] = text;
        if (variant_check_name(NULL, table, name, &why))
            choices[count++] = (struct variant_choice){name, strcmp(text, "on") == 0};
        else
            EXPECT(model_find_setting(table, name), "%s: %s", row->place, why.text);
    }
    row->model = model_vary(table, texts, (struct variant_choices){choices, count});
    EXPECT(!row->model->misfits, "%s: these variants do not fit together", row->place);
}

static void check_refused(const struct row *row, const char *name)
{
    const struct setting *setting = model_find_setting(row->model, name);

    EXPECT(setting ? setting->command->withheld != NULL
                   : model_find_setting(row->model->base, name) != NULL,
           "%s: %s is offered, or is no setting", row->place, name);
}

static void check_row(void *context, const char *place, char *line)
{
    static const struct {
        const char *name;
        void (*check)(struct row *row);
    } verbs[] = {
        {"get", check_get},         {"report", check_report}, {"set", check_set},
        {"change", check_change},   {"status", check_status}, {"damaged", check_damaged},
        {"omitted", check_omitted}, {"faulty", check_report},
    };
    struct row *row = context;
    const char *verb = shipped_next_item(&line, ' ');
    char *operand = shipped_next_item(&line, '|');

    if (operand && strcmp(verb, "framing") == 0) {
        EXPECT(framing_from_name(operand, &row->framing) &&
                   model_has_framing(row->model, row->framing),
               "%s: the table lacks this framing", place);
        return;
    }

    row->place = place;
    if (operand && strcmp(verb, "display") == 0) {
        choose_display(row, operand);
        return;
    }
    if (operand && strcmp(verb, "refused") == 0) {
        check_refused(row, operand);
        return;
    }

    row->meaning = shipped_next_item(&line, '|');
    EXPECT(row->meaning && *row->meaning &&
               text_to_bytes(operand, row->bytes, sizeof row->bytes, &row->length),
           "%s: expected VERB FRAME | MEANING", place);
    for (size_t i = 0; i < COUNT_OF(verbs); i++) {
        if (strcmp(verb, verbs[i].name) == 0) {
            verbs[i].check(row);
            return;
        }
    }
    shipped_fail("%s: unknown verb \"%s\"", place, verb);
}

static void every_table_agrees_with_its_manual(void **state)
{
    const struct catalog *catalog = *state;

    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *model = catalog->models[i];
        struct message pattern = {0};
        glob_t paths;

        message_add(&pattern, "tests/data/frames/%s{,@*}.txt", model->name);
        EXPECT(glob(pattern.text, GLOB_BRACE, NULL, &paths) == 0, "there is no %s", pattern.text);
        for (size_t j = 0; j < paths.gl_pathc; j++) {
            struct row row = {.model = model, .framing = model->framings[0]};
            shipped_read_lines(paths.gl_pathv[j], check_row, &row);
        }
        globfree(&paths);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_table_agrees_with_its_manual)};
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
