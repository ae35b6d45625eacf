#include "bridge/cli/broker/status_print.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "bridge/cli/broker/published.h"
#include "bridge/mqtt/payload.h"
#include "bridge/mqtt/topics.h"

#define KEY_ERROR "last_error"

enum { ERROR_LENGTH_MAX = 80 };

static const struct column {
    const char *key;
    const char *title;
    const char *unit;
} columns[] = {
    {"name", "DISPLAY", ""},
    {"availability", "STATE", ""},
    {"model_name", "MODEL", ""},
    {KEY_MODEL, "TABLE", ""},
    {"power", "POWER", ""},
    {"input", "INPUT", ""},
    {"temperature", "TEMPERATURE", " °C"},
    {KEY_ERROR, "LAST ERROR", ""},
};

static const char *const csv_keys[] = {"name",    "address",       "id",        "model_name",
                                       KEY_MODEL, "serial_number", "firmware",  "operating_hours",
                                       "profile", "availability",  KEY_PROBLEMS};

/* The table has its first sentence, as far as that fits. An unknown model is no past fault. */
static void add_error(const cJSON *row, const char *error, struct message *cell)
{
    const char *full_stop = strstr(error, ". ");
    const size_t sentence = full_stop ? (size_t)(full_stop - error) : strlen(error);
    size_t length = MIN(sentence, ERROR_LENGTH_MAX);

    while (length < sentence && length > 0 && error[length] != ' ')
        length--;
    if (level_is(payload_text(row, LEVEL_AVAILABILITY), WORD_ONLINE) &&
        payload_text(row, KEY_MODEL))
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

static void print_local_time(const char *rfc_3339)
{
    struct tm time = {0};
    char text[sizeof "-2147483648-01-31 07:30"];

    if (!rfc_3339 || !strptime(rfc_3339, "%Y-%m-%dT%H:%M:%SZ", &time))
        return;

    const time_t seconds = timegm(&time);
    if (localtime_r(&seconds, &time) && strftime(text, sizeof text, "%Y-%m-%d %H:%M", &time) > 0)
        printf(" since %s", text);
}

/* A line for each problem, and for each display that has moved. */
static void print_remarks(const cJSON *rows)
{
    const char *before = "\n";

    for (const cJSON *row = rows->child; row; row = row->next) {
        const cJSON *problem;
        cJSON_ArrayForEach(problem, cJSON_GetObjectItemCaseSensitive(row, KEY_PROBLEMS_SINCE))
        {
            printf("%s%s: %s", before, payload_text(row, "name"), problem->string);
            print_local_time(cJSON_GetStringValue(problem));
            putchar('\n');
            before = "";
        }
        if (payload_text(row, "found_at")) {
            printf("%s%s: found at %s\n", before, payload_text(row, "name"),
                   payload_text(row, "found_at"));
            before = "";
        }
    }
}

static void print_rows(const cJSON *rows)
{
    size_t widths[COUNT_OF(columns)];
    struct message cell;

    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        widths[i] = format_cell(NULL, &columns[i], &cell);
        for (const cJSON *row = rows->child; row; row = row->next) {
            const size_t width = format_cell(row, &columns[i], &cell);
            widths[i] = MAX(widths[i], width);
        }
    }
    print_row(NULL, widths);
    for (const cJSON *row = rows->child; row; row = row->next)
        print_row(row, widths);
    print_remarks(rows);
    putchar('\n');
}

void status_print_table(const struct status_report *report)
{
    if (report->rows->child)
        print_rows(report->rows);
    if (report->in_trouble > 0)
        printf("%zu display(s) have a problem.\n", report->in_trouble);
    if (level_is(report->bridge_state, WORD_ONLINE))
        printf("The bridge is online, with %zu of %zu display(s).\n", report->online,
               report->displays);
    else if (level_is(report->bridge_state, WORD_OFFLINE))
        printf("The bridge is offline. These are the values that it published last.\n");
    else
        printf("The broker knows of no bridge under \"%s\".\n", report->base_topic);
}

void status_print_json(const struct status_report *report)
{
    cJSON *json = memory_require(cJSON_CreateObject());

    cJSON_AddStringToObject(json, "bridge", report->bridge_state);
    cJSON_AddItemReferenceToObject(json, "displays", report->rows);

    char *text = payload_print(json);
    puts(text);
    free(text);
}

/* A spreadsheet would run it as a formula, or make a number, a date or a truth value of it. */
static bool would_not_stay_text(const char *text)
{
    return *text &&
           (strchr("=+-@' ", *text) || text[strspn(text, "0123456789 .,:/%eE+-")] == '\0' ||
            text_is_among(text, "true false"));
}

static void print_csv_cell(const cJSON *value)
{
    struct message text = {0};

    if (cJSON_IsNumber(value))
        printf("%.15g", value->valuedouble);
    if (cJSON_IsString(value))
        message_add(&text, "%s%s", would_not_stay_text(value->valuestring) ? "'" : "",
                    value->valuestring);
    for (const cJSON *item = value->child; item; item = item->next)
        message_add(&text, "%s%s", item == value->child ? "" : " ", item->valuestring);
    if (text.text[0] == '\0')
        return;
    putchar('"');
    for (const char *c = text.text; *c; c++)
        printf(*c == '"' ? "\"%c" : "%c", *c);
    putchar('"');
}

void status_print_csv(const struct status_report *report)
{
    for (size_t i = 0; i < COUNT_OF(csv_keys); i++)
        printf("%s%c", csv_keys[i], i + 1 < COUNT_OF(csv_keys) ? ',' : '\n');
    for (const cJSON *row = report->rows->child; row; row = row->next) {
        for (size_t i = 0; i < COUNT_OF(csv_keys); i++) {
            print_csv_cell(cJSON_GetObjectItemCaseSensitive(row, csv_keys[i]));
            putchar(i + 1 < COUNT_OF(csv_keys) ? ',' : '\n');
        }
    }
}
