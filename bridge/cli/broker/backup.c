/* sicp2mqtt backup: prints the displays' settings, as the broker has them. */
#include <stdlib.h>
#include <string.h>

#include "bridge/cli/broker/backup_file.h"
#include "bridge/cli/broker/published.h"
#include "bridge/mqtt/payload.h"

static int compare_keys(const void *a, const void *b)
{
    return strcmp((*(cJSON *const *)a)->string, (*(cJSON *const *)b)->string);
}

/* So that two backups differ only where the displays do. */
static void sort_keys(cJSON *object)
{
    const size_t count = (size_t)cJSON_GetArraySize(object);
    cJSON **members = memory_new(count, sizeof(void *));

    for (size_t i = 0; i < count; i++)
        members[i] = cJSON_DetachItemViaPointer(object, object->child);
    qsort(members, count, sizeof(void *), compare_keys);
    for (size_t i = 0; i < count; i++)
        cJSON_AddItemToArray(object, members[i]); /* which keeps its key */
    free(members);
}

static void add_text(cJSON *entry, const cJSON *source, const char *key)
{
    if (payload_text(source, key))
        cJSON_AddStringToObject(entry, key, payload_text(source, key));
}

/* Returns whether any of its settings is known. */
static bool add_display(cJSON *displays, const struct published_display *display,
                        const struct config *config)
{
    const struct model *table = published_table(display, config);
    cJSON *entry = cJSON_AddObjectToObject(displays, display->config->options.name);
    const cJSON *value;

    add_text(entry, display->diagnostics, KEY_MODEL);
    add_text(entry, display->state, "model_name");
    add_text(entry, display->state, "serial_number");

    cJSON *settings = memory_require(cJSON_AddObjectToObject(entry, BACKUP_KEY_SETTINGS));
    cJSON_ArrayForEach(value, display->state)
    {
        const struct setting *setting = cJSON_IsString(value) || cJSON_IsNumber(value)
                                            ? published_setting(config, table, value->string)
                                            : NULL;
        if (setting && setting_is_restored(setting))
            cJSON_AddItemToObject(settings, value->string, cJSON_Duplicate(value, false));
    }
    sort_keys(settings);
    return settings->child != NULL;
}

static enum exit_status print(const struct cli_arguments *arguments, const struct config *config,
                              const struct published *published)
{
    cJSON *backup = memory_require(cJSON_CreateObject());
    size_t saved = 0;

    cJSON_AddNumberToObject(backup, BACKUP_KEY_FORMAT, BACKUP_FORMAT);

    cJSON *displays = memory_require(cJSON_AddObjectToObject(backup, BACKUP_KEY_DISPLAYS));
    for (size_t i = 0; i < published->count; i++) {
        if (add_display(displays, &published->displays[i], config))
            saved++;
        else
            cli_say(arguments, "%s: the broker has none of its settings",
                    published->displays[i].config->options.name);
    }
    sort_keys(displays);
    if (saved > 0) {
        char *text = memory_require(cJSON_Print(backup));
        puts(text);
        free(text);
    }
    cJSON_Delete(backup);
    return saved > 0 ? EXIT_DONE : EXIT_FAILED;
}

static enum exit_status run(const struct cli_arguments *arguments)
{
    struct config *config = cli_load_config(arguments);
    struct published published;
    enum exit_status status = EXIT_USAGE;

    if (!config)
        return EXIT_USAGE;
    cli_log_only_warnings(arguments);
    if (published_choose(&published, arguments, config, arguments->operands,
                         arguments->operand_count))
        status =
            published_read(&published, config) ? print(arguments, config, &published) : EXIT_FAILED;
    published_free(&published);
    config_free(config);
    return status;
}

const struct cli_command cli_command_backup = {
    .name = "backup",
    .operands = "[NAME...]",
    .operands_max = SIZE_MAX,
    .summary = "Print the displays' settings as one JSON file",
    .description = "It asks the broker, so it also has displays that are off or broken.\n"
                   "A NAME is a display or a group. Without any, it takes all displays.",
    .example = "sicp2mqtt backup -c sicp2mqtt.yaml >backup.json",
    .flags = (const struct cli_flag[]){CLI_FLAG_CONFIG, {0}},
    .run = run,
};
