/* sicp2mqtt status: the running bridge's displays, as the broker has them. */
#include <stdlib.h>
#include <string.h>

#include "base/index.h"
#include "bridge/cli/broker/read_broker.h"
#include "bridge/cli/cli.h"
#include "bridge/io/console.h"
#include "bridge/mqtt/payload.h"

#define WORD_UNKNOWN "unknown"
#define KEY_MODEL "model"
#define KEY_ERROR "last_error"

enum { ERROR_LENGTH_MAX = 80 };

/* Each column of the table is a key of the JSON, and all but the first come from a topic. */
static const struct column {
    const char *key;
    const char *title;
    const char *level;  /* under the display's name; NULL for its JSON state */
    const char *source; /* the key in that JSON; NULL for the whole payload */
    const char *unit;
} columns[] = {
    {"name", "DISPLAY", "", NULL, ""},
    {"availability", "STATE", LEVEL_AVAILABILITY, NULL, ""},
    {"model_name", "MODEL", NULL, "model_name", ""},
    {KEY_MODEL, "TABLE", LEVEL_DIAGNOSTICS, KEY_MODEL, ""},
    {"power", "POWER", NULL, SETTING_POWER, ""},
    {"input", "INPUT", NULL, SETTING_INPUT, ""},
    {"temperature", "TEMPERATURE", NULL, "temperature", " °C"},
    {KEY_ERROR, "LAST ERROR", LEVEL_DIAGNOSTICS, KEY_ERROR, ""},
};

static const char *const levels_read[] = {NULL, LEVEL_AVAILABILITY, LEVEL_DIAGNOSTICS};

struct report {
    struct topics topics;
    const char *bridge_state;
    cJSON *rows;
    struct index rows_by_name;
};

static const char *text_at(const cJSON *row, const char *key)
{
    return cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(row, key));
}

static void fill_cell(cJSON *row, const struct column *column, const char *payload,
                      const cJSON *json)
{
    const cJSON *value =
        column->source ? cJSON_GetObjectItemCaseSensitive(json, column->source) : NULL;
    struct message text = {0};

    if (cJSON_IsNumber(value)) {
        cJSON_ReplaceItemInObjectCaseSensitive(row, column->key,
                                               cJSON_CreateNumber(cJSON_GetNumberValue(value)));
    } else if (cJSON_IsString(value) || !column->source) {
        /* As a message, it has no control characters for the terminal. */
        message_add(&text, "%s", value ? cJSON_GetStringValue(value) : payload);
        cJSON_ReplaceItemInObjectCaseSensitive(row, column->key, cJSON_CreateString(text.text));
    }
}

static void take(void *context, const char *topic, const char *payload)
{
    struct report *report = context;
    struct levels levels;

    if (!topic_split(&report->topics, topic, &levels))
        return;
    if (level_is(levels.name, LEVEL_BRIDGE))
        report->bridge_state = level_is(payload, WORD_ONLINE) ? WORD_ONLINE : WORD_OFFLINE;

    cJSON *row = (cJSON *)index_find(&report->rows_by_name, levels.name);
    cJSON *json = cJSON_Parse(payload);
    for (size_t i = 0; row && i < COUNT_OF(columns); i++)
        if (columns[i].level ? level_is(levels.level, columns[i].level) : !levels.level)
            fill_cell(row, &columns[i], payload, json);
    cJSON_Delete(json);
}

static bool fill_report(struct report *report, const struct config *config)
{
    struct arena arena = {0};
    const char **topics =
        arena_new(&arena, config->display_count * COUNT_OF(levels_read), sizeof *topics);
    size_t count = 0;

    for (size_t i = 0; i < config->display_count; i++) {
        const char *name = config->displays[i].options.name;
        cJSON *row = memory_require(cJSON_CreateObject());
        struct topic topic;
        cJSON_AddStringToObject(row, columns[0].key, name);
        for (size_t j = 1; j < COUNT_OF(columns); j++)
            cJSON_AddNullToObject(row, columns[j].key);
        cJSON_AddItemToArray(report->rows, row);
        index_put(&report->rows_by_name, name, row);
        for (size_t j = 0; j < COUNT_OF(levels_read); j++)
            topics[count++] = arena_copy_text(
                &arena, topic_of(&topic, &report->topics, name, levels_read[j], NULL));
    }

    const bool is_read = read_broker(config, topics, count, take, report);
    arena_free(&arena);
    return is_read;
}

/* What a stopped bridge last said of a display's availability no longer holds. */
static size_t count_online(struct report *report)
{
    size_t count = 0;

    for (cJSON *row = report->rows->child; row; row = row->next) {
        if (!level_is(report->bridge_state, WORD_ONLINE) || !text_at(row, LEVEL_AVAILABILITY))
            cJSON_ReplaceItemInObjectCaseSensitive(row, LEVEL_AVAILABILITY,
                                                   cJSON_CreateString(WORD_UNKNOWN));
        count += level_is(text_at(row, LEVEL_AVAILABILITY), WORD_ONLINE);
    }
    return count;
}

/* The table has its first sentence, as far as that fits. An unknown model is no past fault. */
static void add_error(const cJSON *row, const char *error, struct message *cell)
{
    const char *full_stop = strstr(error, ". ");
    const size_t sentence = full_stop ? (size_t)(full_stop - error) : strlen(error);
    size_t length = MIN(sentence, ERROR_LENGTH_MAX);

    while (length < sentence && length > 0 && error[length] != ' ')
        length--;
    if (level_is(text_at(row, LEVEL_AVAILABILITY), WORD_ONLINE) && text_at(row, KEY_MODEL))
        message_add(cell, "earlier: ");
    message_add(cell, "%.*s%s", (int)length, error, length < sentence ? " ..." : "");
}

/* Without a row, it is the column's title. Returns its width in characters. */
static size_t format_cell(const cJSON *row, const struct column *column, struct message *cell)
{
    const cJSON *value = cJSON_GetObjectItemCaseSensitive(row, column->key);
    size_t width = 0;

    cell->text[0] = '\0';
    if (cJSON_IsNumber(value))
        message_add(cell, "%g%s", cJSON_GetNumberValue(value), column->unit);
    else if (cJSON_IsString(value) && strcmp(column->key, KEY_ERROR) == 0)
        add_error(row, cJSON_GetStringValue(value), cell);
    else if (cJSON_IsString(value))
        message_add(cell, "%s", cJSON_GetStringValue(value));
    else
        message_add(cell, "%s", row ? "-" : column->title);
    for (const char *c = cell->text; *c; c++)
        width += ((unsigned char)*c & 0xC0) != 0x80;
    return width;
}

static void print_row(const cJSON *row, const size_t *widths)
{
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        struct message cell;
        const size_t width = format_cell(row, &columns[i], &cell);
        if (i + 1 < COUNT_OF(columns))
            printf("%s%*s  ", cell.text, (int)(widths[i] - width), "");
        else
            puts(cell.text);
    }
}

static void print_table(const struct report *report, size_t online, size_t displays)
{
    size_t widths[COUNT_OF(columns)];
    struct message cell;

    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        widths[i] = format_cell(NULL, &columns[i], &cell);
        for (const cJSON *row = report->rows->child; row; row = row->next) {
            const size_t width = format_cell(row, &columns[i], &cell);
            widths[i] = MAX(widths[i], width);
        }
    }
    print_row(NULL, widths);
    for (const cJSON *row = report->rows->child; row; row = row->next)
        print_row(row, widths);

    if (level_is(report->bridge_state, WORD_ONLINE))
        printf("\nThe bridge is online, with %zu of %zu display(s).\n", online, displays);
    else if (level_is(report->bridge_state, WORD_OFFLINE))
        printf("\nThe bridge is offline. These are the values that it published last.\n");
    else
        printf("\nThe broker knows of no bridge under \"%s\".\n", report->topics.base);
}

static void print_json(const struct report *report)
{
    cJSON *json = memory_require(cJSON_CreateObject());

    cJSON_AddStringToObject(json, "bridge", report->bridge_state);
    cJSON_AddItemReferenceToObject(json, "displays", report->rows);

    char *text = payload_print(json);
    puts(text);
    free(text);
}

static enum exit_status run(const struct cli_arguments *arguments)
{
    struct config *config = cli_load_config(arguments);

    if (!config)
        return EXIT_USAGE;

    struct report report = {.bridge_state = WORD_UNKNOWN,
                            .rows = memory_require(cJSON_CreateArray())};
    bool is_well = false;

    if (!cli_flag(arguments, "verbose"))
        console_start_log(LOG_LEVEL_WARNING); /* so that all that is printed can be pasted */
    topics_init(&report.topics, config);
    if (fill_report(&report, config)) {
        const size_t online = count_online(&report);
        if (cli_flag(arguments, "json"))
            print_json(&report);
        else
            print_table(&report, online, config->display_count);
        is_well = level_is(report.bridge_state, WORD_ONLINE) && online == config->display_count;
    }
    index_free(&report.rows_by_name);
    cJSON_Delete(report.rows);
    config_free(config);
    return is_well ? EXIT_DONE : EXIT_FAILED;
}

const struct cli_command cli_command_status = {
    .name = "status",
    .operands = "",
    .summary = "Show the running bridge's displays, one a line",
    .description = "It asks the broker, and disturbs neither the bridge nor any display.\n"
                   "The exit status is 1 if the bridge or any display is not online.",
    .example = "sicp2mqtt status -c sicp2mqtt.yaml",
    .flags = (const struct cli_flag[]){CLI_FLAG_CONFIG, {"json", 0, NULL, "print JSON"}, {0}},
    .run = run,
};
