/* sicp2mqtt status: the running bridge's displays, as the broker has them. */
#include <stdlib.h>
#include <string.h>

#include "bridge/cli/broker/published.h"
#include "bridge/cli/broker/status_print.h"
#include "bridge/mqtt/payload.h"
#include "bridge/mqtt/topics.h"

enum topic_kind {
    FROM_STATE,
    FROM_DIAGNOSTICS,
};

static const struct {
    const char *key;
    enum topic_kind topic;
} copied[] = {
    {"model_name", FROM_STATE},    {KEY_MODEL, FROM_DIAGNOSTICS},  {SETTING_POWER, FROM_STATE},
    {SETTING_INPUT, FROM_STATE},   {"temperature", FROM_STATE},    {"last_error", FROM_DIAGNOSTICS},
    {"serial_number", FROM_STATE}, {"firmware", FROM_STATE},       {"operating_hours", FROM_STATE},
    {"profile", FROM_STATE},       {"found_at", FROM_DIAGNOSTICS},
};

/* As a message, a text has no control characters for the terminal. */
static cJSON *copy_value(const cJSON *value)
{
    struct message text = {0};

    if (!cJSON_IsString(value))
        return cJSON_IsNumber(value) ? cJSON_CreateNumber(value->valuedouble) : cJSON_CreateNull();
    message_add(&text, "%s", value->valuestring);
    return cJSON_CreateString(text.text);
}

static void add_problems(cJSON *row, const cJSON *diagnostics)
{
    const cJSON *known = cJSON_GetObjectItemCaseSensitive(diagnostics, KEY_PROBLEMS_SINCE);
    cJSON *problems = cJSON_AddArrayToObject(row, KEY_PROBLEMS);
    cJSON *since = cJSON_AddObjectToObject(row, KEY_PROBLEMS_SINCE);
    const cJSON *problem;

    cJSON_ArrayForEach(problem, cJSON_GetObjectItemCaseSensitive(diagnostics, KEY_PROBLEMS))
    {
        if (!cJSON_IsString(problem))
            continue;
        cJSON *name = memory_require(copy_value(problem));
        cJSON_AddItemToArray(problems, name);
        cJSON_AddItemToObject(
            since, name->valuestring,
            copy_value(cJSON_GetObjectItemCaseSensitive(known, problem->valuestring)));
    }
}

/* What a stopped bridge last said of a display's availability no longer holds. */
static cJSON *make_row(const struct published_display *display, const struct config *config,
                       bool is_running)
{
    const char *found_at = payload_text(display->diagnostics, "found_at");
    cJSON *row = memory_require(cJSON_CreateObject());

    cJSON_AddStringToObject(row, "name", display->config->options.name);
    cJSON_AddStringToObject(row, LEVEL_AVAILABILITY,
                            is_running && display->availability ? display->availability
                                                                : WORD_UNKNOWN);
    for (size_t i = 0; i < COUNT_OF(copied); i++) {
        const cJSON *source = copied[i].topic == FROM_STATE ? display->state : display->diagnostics;
        cJSON_AddItemToObject(row, copied[i].key,
                              copy_value(cJSON_GetObjectItemCaseSensitive(source, copied[i].key)));
    }
    cJSON_AddStringToObject(row, "address",
                            found_at ? payload_text(row, "found_at")
                                     : config->ports[display->config->port].name);
    cJSON_AddNumberToObject(row, "id", display->config->options.id);
    add_problems(row, display->diagnostics);
    return row;
}

static enum exit_status report(const struct cli_arguments *arguments, const struct config *config,
                               const struct published *published)
{
    const bool only_problems = cli_flag(arguments, "problems") != NULL;
    const bool is_running = level_is(published->bridge_state, WORD_ONLINE);
    struct status_report report = {.bridge_state = published->bridge_state ? published->bridge_state
                                                                           : WORD_UNKNOWN,
                                   .base_topic = config->mqtt.base_topic,
                                   .rows = memory_require(cJSON_CreateArray()),
                                   .displays = published->count};

    for (size_t i = 0; i < published->count; i++) {
        cJSON *row = make_row(&published->displays[i], config, is_running);
        const bool is_in_trouble =
            cJSON_GetObjectItemCaseSensitive(row, KEY_PROBLEMS)->child != NULL;
        report.online += level_is(payload_text(row, LEVEL_AVAILABILITY), WORD_ONLINE);
        report.in_trouble += is_in_trouble;
        if (is_in_trouble || !only_problems)
            cJSON_AddItemToArray(report.rows, row);
        else
            cJSON_Delete(row);
    }
    if (cli_flag(arguments, "json"))
        status_print_json(&report);
    else if (cli_flag(arguments, "csv"))
        status_print_csv(&report);
    else
        status_print_table(&report);
    cJSON_Delete(report.rows);
    return is_running && (only_problems ? report.in_trouble == 0 : report.online == report.displays)
               ? EXIT_DONE
               : EXIT_FAILED;
}

static enum exit_status run(const struct cli_arguments *arguments)
{
    if (cli_flag(arguments, "json") && cli_flag(arguments, "csv"))
        return cli_misuse(arguments, "give either --json or --csv");

    struct config *config = cli_load_config(arguments);
    struct published published;

    if (!config)
        return EXIT_USAGE;
    cli_log_only_warnings(arguments);
    published_choose(&published, arguments, config, NULL, 0);

    const enum exit_status status =
        published_read(&published, config) ? report(arguments, config, &published) : EXIT_FAILED;
    published_free(&published);
    config_free(config);
    return status;
}

static const struct cli_flag flags[] = {
    CLI_FLAG_CONFIG,
    {"problems", 0, NULL, "show only the displays that have a problem"},
    {"json", 0, NULL, "print JSON"},
    {"csv", 0, NULL, "print an inventory for a spreadsheet"},
    {0},
};

const struct cli_command cli_command_status = {
    .name = "status",
    .operands = "",
    .summary = "Show the running bridge's displays, and their problems",
    .description = "It asks the broker, and disturbs neither the bridge nor any display.\n"
                   "The exit status is 1 if the bridge or any display is not online.\n"
                   "With --problems, it is 1 if the bridge is not, or a display has a problem.",
    .example = "sicp2mqtt status -c sicp2mqtt.yaml",
    .flags = flags,
    .run = run,
};
