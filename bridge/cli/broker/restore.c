/* sicp2mqtt restore: sends the running bridge what differs from a backup. */
#include <stdlib.h>
#include <string.h>

#include "bridge/cli/broker/backup_file.h"
#include "bridge/cli/broker/published.h"
#include "bridge/mqtt/payload.h"

struct restoring {
    const struct cli_arguments *arguments;
    const struct config *config;
    const cJSON *saved; /* the backup's displays */
    struct arena arena;
    struct bridge_request *requests;
    size_t count;
    size_t done;
    enum exit_status status;
};

/* A saved value, and its place among those that are sent. */
struct step {
    struct assignment assignment;
    size_t place;
};

static int compare_steps(const void *a, const void *b)
{
    const struct step *first = a;
    const struct step *second = b;

    return first->place != second->place ? (first->place < second->place ? -1 : 1)
                                         : strcmp(first->assignment.name, second->assignment.name);
}

/* Picture and sound are kept by input, so that goes first. The rest goes in the table's order. */
static size_t place_of(const struct model *table, const char *name)
{
    const struct setting *setting = table ? model_find_setting(table, name) : NULL;

    return strcmp(name, SETTING_INPUT) == 0 ? 0 : setting ? 1U + setting->index : SIZE_MAX;
}

static bool differs(const cJSON *saved, const cJSON *state)
{
    return saved &&
           !cJSON_Compare(saved, cJSON_GetObjectItemCaseSensitive(state, saved->string), true);
}

/* What the display shows now says nothing about the values of another input. */
static struct assignments find_differences(struct restoring *restoring,
                                           const struct published_display *display,
                                           const cJSON *settings)
{
    const struct model *table = published_table(display, restoring->config);
    const bool takes_all =
        differs(cJSON_GetObjectItemCaseSensitive(settings, SETTING_INPUT), display->state);
    const size_t room = (size_t)cJSON_GetArraySize(settings);
    struct step *steps = memory_new(room, sizeof *steps);
    size_t count = 0;

    for (const cJSON *value = settings->child; value; value = value->next) {
        if (!takes_all && !differs(value, display->state))
            continue;

        const struct setting *setting = published_setting(restoring->config, table, value->string);
        if (setting && setting_is_restored(setting))
            steps[count++] = (struct step){payload_assignment(value, &restoring->arena),
                                           place_of(table, value->string)};
        else
            cli_say(restoring->arguments, "%s: skipped %.64s: %s", display->config->options.name,
                    value->string,
                    setting ? "it is never restored" : "this display has no such setting");
    }
    qsort(steps, count, sizeof *steps, compare_steps);

    struct assignment *items = arena_new(&restoring->arena, count + 1, sizeof *items);
    for (size_t i = 0; i < count; i++)
        items[i] = steps[i].assignment;
    items[count] = (struct assignment){.name = KEY_STRICT, .text = "false"};
    free(steps);
    return (struct assignments){items, count > 0 ? count + 1 : 0};
}

static void show_differences(struct restoring *restoring, const struct published_display *display,
                             struct assignments values)
{
    for (size_t i = 0; i + 1 < values.count; i++) {
        const struct assignment *wanted = &values.items[i];
        const cJSON *member = cJSON_GetObjectItemCaseSensitive(display->state, wanted->name);
        const char *present = member ? payload_assignment(member, &restoring->arena).text : NULL;
        printf("%s: %s: %s -> %s\n", display->config->options.name, wanted->name,
               present ? present : VALUE_WORD_UNKNOWN, wanted->text);
    }
}

static void plan(struct restoring *restoring, const struct published_display *display)
{
    const char *name = display->config->options.name;
    const cJSON *saved = cJSON_GetObjectItemCaseSensitive(restoring->saved, name);

    if (!saved) {
        cli_say(restoring->arguments, "%s: the backup does not have this display", name);
        if (restoring->arguments->operand_count > 1)
            restoring->status = EXIT_FAILED;
        return;
    }

    const struct assignments values = find_differences(
        restoring, display, cJSON_GetObjectItemCaseSensitive(saved, BACKUP_KEY_SETTINGS));
    if (values.count == 0)
        return;
    restoring->requests[restoring->count++] =
        (struct bridge_request){.name = name, .values = values};
    if (cli_flag(restoring->arguments, "dry-run"))
        show_differences(restoring, display, values);
}

/* It is no failure if the display lacks all that differs. */
static void take_result(void *context, size_t request, const cJSON *result)
{
    struct restoring *restoring = context;
    const char *name = restoring->requests[request].name;
    const size_t sent = restoring->requests[request].values.count - 1;
    const size_t skipped = bridge_result_say_skipped(restoring->arguments, name, result);
    struct message outcome = {0};

    if (bridge_result_is_success(result) ||
        (bridge_result_is(result, STATUS_INVALID) && skipped == sent)) {
        message_add(&outcome, "restored %zu of %zu setting(s)", sent - MIN(skipped, sent), sent);
    } else {
        bridge_result_explain(result, &outcome);
        restoring->status = EXIT_FAILED;
    }
    printf("[%zu/%zu] %s: %s\n", ++restoring->done, restoring->count, name, outcome.text);
    fflush(stdout);
}

static void name_strangers(struct restoring *restoring)
{
    const struct config *config = restoring->config;

    for (const cJSON *saved = restoring->saved->child; saved; saved = saved->next) {
        size_t at = 0;
        while (at < config->display_count &&
               strcmp(config->displays[at].options.name, saved->string) != 0)
            at++;
        if (at == config->display_count) {
            cli_say(restoring->arguments, "%.64s: the configuration does not have this display",
                    saved->string);
            restoring->status = EXIT_FAILED;
        }
    }
}

static enum exit_status restore(struct restoring *restoring, const struct published *published)
{
    const struct cli_arguments *arguments = restoring->arguments;

    restoring->requests =
        arena_new(&restoring->arena, published->count, sizeof *restoring->requests);
    if (arguments->operand_count == 1)
        name_strangers(restoring);
    for (size_t i = 0; i < published->count; i++)
        plan(restoring, &published->displays[i]);
    if (!cli_flag(arguments, "dry-run") &&
        !ask_bridge(arguments, restoring->config, restoring->requests, restoring->count,
                    take_result, restoring))
        return EXIT_FAILED;
    if (restoring->count == 0)
        puts("There is nothing to restore.");
    return restoring->status;
}

static cJSON *read_backup(const char *path)
{
    struct arena arena = {0};
    struct message why;
    struct file file;
    cJSON *backup = NULL;

    if (!file_read_up_to(path, BACKUP_SIZE_MAX, &arena, &file, &why))
        fprintf(stderr, "%s: %s\n", path, why.text);
    else if (backup = backup_parse(&file, &why), !backup)
        fprintf(stderr, "%s\n", why.text);
    arena_free(&arena);
    return backup;
}

static enum exit_status run(const struct cli_arguments *arguments)
{
    cJSON *backup = read_backup(arguments->operands[0]);
    struct config *config = backup ? cli_load_config(arguments) : NULL;
    struct restoring restoring = {
        .arguments = arguments,
        .config = config,
        .saved = cJSON_GetObjectItemCaseSensitive(backup, BACKUP_KEY_DISPLAYS)};
    struct published published = {0};
    enum exit_status status = EXIT_USAGE;

    cli_log_only_warnings(arguments);
    if (config && published_choose(&published, arguments, config, arguments->operands + 1,
                                   arguments->operand_count - 1))
        status = published_read(&published, config) ? restore(&restoring, &published) : EXIT_FAILED;
    published_free(&published);
    arena_free(&restoring.arena);
    if (config)
        config_free(config);
    cJSON_Delete(backup);
    return status;
}

const struct cli_command cli_command_restore = {
    .name = "restore",
    .operands = "BACKUP [NAME...]",
    .operands_min = 1,
    .operands_max = SIZE_MAX,
    .summary = "Give the displays the settings of a backup",
    .description = "It sends what differs, through the running bridge. The displays must be on.\n"
                   "BACKUP is what \"backup\" printed. A NAME is a display or a group.",
    .example = "sicp2mqtt restore -c sicp2mqtt.yaml --dry-run backup.json lobby",
    .flags =
        (const struct cli_flag[]){CLI_FLAG_CONFIG,
                                  {"dry-run", 0, NULL, "show what would be sent, and send nothing"},
                                  {0}},
    .run = run,
};
