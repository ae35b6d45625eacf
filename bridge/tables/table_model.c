#include "bridge/tables/table_model.h"

#include "bridge/tables/table_command.h"
#include "bridge/tables/table_extend.h"
#include "bridge/tables/table_layout.h"
#include "bridge/tables/table_link.h"
#include "bridge/tables/table_notation.h"
#include "bridge/tables/table_options.h"
#include "bridge/tables/table_setting.h"

#include <string.h>

enum { REPEAT_INDEX_MAX = 255, NIBBLE_MAX = 15 };

static bool read_framings(struct table *table)
{
    const struct node *list = node_get(table->root, "framing");
    struct model *model = table->model;

    if (node_item_count(list) == 0)
        return node_fail(node_place(table->root, "framing"), table->why,
                         "the table needs a framing, or extends to take one from");
    if (!node_expect_texts(list, "framing", table->why))
        return false;

    for (size_t i = 0; i < node_item_count(list); i++) {
        enum framing framing;
        if (!node_to_framing(node_item(list, i), &framing, table->why))
            return false;
        if (model_has_framing(model, framing))
            return node_fail(node_item(list, i), table->why, "the framing %s is listed twice",
                             framing_name(framing));
        model->framings[model->framing_count++] = framing;
    }
    return true;
}

static bool read_statuses(struct table *table)
{
    const struct node *map = node_get(table->root, "status");
    if (!node_expect(map, NODE_MAP, "status", table->why))
        return false;

    const size_t count = map ? map->count : 0;
    struct status_meaning *statuses = arena_new(table->pool->arena, count, sizeof *statuses);
    bool has_success = false;

    table->model->statuses = statuses;
    for (size_t i = 0; i < count; i++) {
        const struct node_pair *pair = &map->pairs[i];
        struct code code;
        if (!table_read_code(pair->key, "a status", &code, table->why) ||
            !node_expect(pair->value, NODE_TEXT, "the meaning of a status", table->why))
            return false;
        if (code.size != 1)
            return node_fail(pair->key, table->why, "a status is one byte");
        if (model_find_status(table->model, (uint8_t)code.bits))
            return node_fail(pair->key, table->why, "the status 0x%02X is repeated", code.bits);

        statuses[i].code = (uint8_t)code.bits;
        if (text_alike(pair->value->text, "ok"))
            has_success = true;
        else
            statuses[i].refusal = pool_text(table->pool, pair->value->text);
        table->model->status_count++;
    }
    return has_success || node_fail(node_place(table->root, "status"), table->why,
                                    "the table needs a status byte that means ok");
}

/* An unused set is checked too, since a table that extends this one may use it. */
static bool check_option_sets(struct table *table)
{
    const struct node *sets = node_get(table->root, "option_sets");

    if (!node_expect(sets, NODE_MAP, "option_sets", table->why))
        return false;
    if (sets && sets->count > TABLE_COMMANDS_MAX)
        return node_fail(sets, table->why, "a table has at most %d option sets",
                         TABLE_COMMANDS_MAX);
    for (size_t i = 0; sets && i < sets->count; i++)
        if (!table_read_options(table, sets->pairs[i].value, &(struct setting){0}))
            return false;
    return true;
}

static bool read_heading(struct table *table)
{
    static const char *const keys[] = {
        "format", "extends",   "title",    "manufacturer", "note",     "framing",
        "status", "broadcast", "identify", "option_sets",  "commands", "simulate",
        "series", "source",    "variants", "added",        NULL,
    };
    struct model *model = table->model;
    const char *title = model->name;
    const char *manufacturer = "Unknown";
    const char *const *series = NULL;

    model->obeys_broadcast = true;
    if (!node_expect_keys(table->root, "the table", NODE_KEYS(keys), table->why) ||
        !node_read_text(table->root, "title", &title, table->why) ||
        !node_read_text(table->root, "manufacturer", &manufacturer, table->why) ||
        !node_read_flag(table->root, "broadcast", &model->obeys_broadcast, table->why) ||
        !table_read_remarks(table, table->root, &model->note, &model->source) ||
        !words_read(table->root, "series", table->scratch, &series, table->why))
        return false;
    model->series = table_keep_words(table, series);
    model->title = pool_text(table->pool, title);
    model->manufacturer = pool_text(table->pool, manufacturer);
    return read_framings(table) && read_statuses(table) && check_option_sets(table);
}

/* The name of a command or a setting, or NULL. */
static const char *make_name(struct table *table, const struct draft *draft)
{
    static const char *const reserved[] = {"set",          "get",         "result",
                                           "availability", "diagnostics", "request_id"};
    struct message room;
    const char *name = table_fill_in(draft->key->text, draft->index, &room);
    const size_t length = strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_");

    if (length == 0 || length > SETTING_NAME_MAX || name[length] != '\0') {
        node_fail(draft->key, table->why,
                  "the name \"%.64s\" must be 1 to %d small letters, digits and _%s", name,
                  SETTING_NAME_MAX, name[length] == 'N' ? "; N needs a repeat or a count" : "");
        return NULL;
    }
    if (draft->index != NO_INDEX && strcmp(name, draft->key->text) == 0) {
        node_fail(draft->key, table->why, "%s is repeated, so its name needs an N for the index",
                  name);
        return NULL;
    }
    for (size_t i = 0; i < COUNT_OF(reserved); i++) {
        if (strcmp(name, reserved[i]) == 0) {
            node_fail(draft->key, table->why, "the name \"%s\" is reserved for the bridge", name);
            return NULL;
        }
    }
    return pool_text(table->pool, name);
}

/*
 * The commands are walked twice: first with no arrays, to count, and then to fill them in.
 * Everything that points to a command or a setting needs it to stay where it is.
 */
static bool add_setting(struct table *table, struct draft draft)
{
    const uint16_t index = table->model->setting_count++;

    if (index == TABLE_SETTINGS_MAX)
        return node_fail(draft.key, table->why, "a table has at most %d settings",
                         TABLE_SETTINGS_MAX);
    if (!table->settings)
        return true;

    struct setting *setting = &table->settings[index];
    table->setting_drafts[index] = draft;
    setting->index = index;
    setting->command = &table->commands[table->model->command_count];
    setting->name = make_name(table, &draft);
    if (!setting->name)
        return false;

    const struct setting *twin = index_put(&table->settings_by_name, setting->name, setting);
    if (!twin)
        return true;

    const struct node *twin_command = table->command_drafts[twin->command->index].key;
    table_note_clash(table, draft.key, table->setting_drafts[twin->index].key);
    table_note_clash(table, table->command_drafts[table->model->command_count].key, twin_command);
    return node_fail(draft.key, table->why, "the command %s has a setting \"%s\" already",
                     twin_command->text, twin->name);
}

static bool add_field(struct table *table, const struct draft *command, struct node_pair field)
{
    struct draft draft = {.key = field.key, .map = field.value, .index = command->index};
    int32_t count = 0;

    if (!node_read_integer(draft.map, "count", 1, PAYLOAD_DATA_MAX, &count, table->why))
        return false;
    if (count == 0)
        return add_setting(table, draft);
    if (command->index != NO_INDEX)
        return node_fail(node_place(draft.map, "count"), table->why,
                         "a repeated command cannot have a field with a count");

    for (draft.index = 1; draft.index <= count; draft.index++, draft.place++)
        if (!add_setting(table, draft))
            return false;
    return true;
}

static bool add_each_field(struct table *table, const struct draft *command, const char *key)
{
    const struct node *fields = node_get(command->map, key);

    if (!node_expect(fields, NODE_MAP, key, table->why))
        return false;
    for (size_t i = 0; fields && i < fields->count; i++)
        if (!node_expect_keys(fields->pairs[i].value, fields->pairs[i].key->text,
                              NODE_KEYS(table_setting_keys, table_remark_keys, presentation_keys),
                              table->why) ||
            !add_field(table, command, fields->pairs[i]))
            return false;
    return true;
}

static bool add_fields(struct table *table, const struct draft *command)
{
    static const char *const lone_keys[] = {"also_reports", NULL};
    static const char *const none[] = {NULL};
    const struct node *extras = node_get(command->map, "also_reports");
    const bool drops_extras = extras && table_distance(table, extras) > 0;

    if (node_get(command->map, "fields"))
        return node_expect_keys(command->map, "a command with fields",
                                NODE_KEYS(table_command_keys, table_remark_keys,
                                          drops_extras ? lone_keys : none),
                                table->why) &&
               add_each_field(table, command, "fields");
    if (extras && node_get(command->map, "count"))
        return node_fail(node_place(command->map, "also_reports"), table->why,
                         "also_reports is for a command with one setting");
    return node_expect_keys(command->map, command->key->text,
                            NODE_KEYS(table_command_keys, lone_keys, table_setting_keys,
                                      table_remark_keys, presentation_keys),
                            table->why) &&
           add_field(table, command, (struct node_pair){command->key, command->map}) &&
           add_each_field(table, command, "also_reports");
}

static bool name_command(struct table *table, struct command *command, struct draft draft)
{
    /* A command that is nothing but a counted field is called what its settings have in common. */
    struct node key = *draft.key;
    if (node_get(draft.map, "count")) {
        char *text = arena_copy_text(table->scratch, key.text);
        char *index = strstr(text, "_N");
        if (index)
            memmove(index, index + 2, strlen(index + 2) + 1);
        key.text = text;
        draft.key = &key;
    }

    command->name = make_name(table, &draft);
    for (size_t i = 0; command->name && i < command->index; i++)
        if (table->commands[i].name == command->name) { /* both are from the pool */
            table_note_clash(table, table->command_drafts[command->index].key,
                             table->command_drafts[i].key);
            return node_fail(draft.key, table->why, "there are two commands called \"%s\"",
                             command->name);
        }
    return command->name != NULL;
}

static bool add_command(struct table *table, struct draft draft)
{
    struct model *model = table->model;
    const uint16_t index = model->command_count;
    const uint16_t first = model->setting_count;

    if (index == TABLE_COMMANDS_MAX)
        return node_fail(draft.key, table->why, "a table has at most %d commands",
                         TABLE_COMMANDS_MAX);
    if (table->commands) {
        table->command_drafts[index] = draft;
        table->commands[index].index = index;
        table->commands[index].has_extras =
            node_get(draft.map, "also_reports") && !node_get(draft.map, "fields");
    }
    if (!add_fields(table, &draft))
        return false;

    const uint16_t count = (uint16_t)(model->setting_count - first);
    if (count == 0 || count > COMMAND_SETTINGS_MAX)
        return node_fail(draft.key, table->why, "a command has 1 to %d settings",
                         COMMAND_SETTINGS_MAX);
    model->command_count++;
    if (!table->commands)
        return true;
    table->commands[index].settings = &table->settings[first];
    table->commands[index].setting_count = count;
    return name_command(table, &table->commands[index], draft);
}

static bool add_repeats(struct table *table, const struct node_pair *entry)
{
    struct draft draft = {.key = entry->key, .map = entry->value, .index = NO_INDEX};
    struct range repeat = {NO_INDEX, NO_INDEX};

    if (!table_read_range(draft.map, "repeat", (struct range){0, REPEAT_INDEX_MAX}, &repeat,
                          table->why))
        return false;
    if (repeat.low == NO_INDEX && node_get(draft.map, "first_code"))
        return node_fail(node_place(draft.map, "first_code"), table->why,
                         "first_code needs a repeat");
    if (repeat.low == NO_INDEX)
        return add_command(table, draft);

    int32_t nibble = repeat.low;
    if (!node_read_integer(draft.map, "first_code", 0, NIBBLE_MAX, &nibble, table->why))
        return false;
    if (nibble + repeat.high - repeat.low > NIBBLE_MAX)
        return node_fail(node_place(draft.map, "repeat"), table->why,
                         "the last repeat has a code above %d, which does not fit a nibble",
                         NIBBLE_MAX);

    for (draft.index = repeat.low; draft.index <= repeat.high; draft.index++) {
        draft.nibble = (uint8_t)nibble++;
        if (!add_command(table, draft))
            return false;
    }
    return true;
}

static bool add_commands(struct table *table)
{
    const struct node *commands = node_get(table->root, "commands");

    table->model->command_count = table->model->setting_count = 0;
    if (!commands)
        return node_fail(node_place(table->root, "commands"), table->why,
                         "the table needs commands");
    if (!node_expect(commands, NODE_MAP, "commands", table->why))
        return false;
    for (size_t i = 0; i < commands->count; i++)
        if (!add_repeats(table, &commands->pairs[i]))
            return false;
    return true;
}

static bool read_commands(struct table *table)
{
    struct model *model = table->model;

    if (!add_commands(table))
        return false;
    table->commands = arena_new(table->pool->arena, model->command_count, sizeof(struct command));
    table->settings = arena_new(table->pool->arena, model->setting_count, sizeof(struct setting));
    table->command_drafts = arena_new(table->scratch, model->command_count, sizeof(struct draft));
    table->setting_drafts = arena_new(table->scratch, model->setting_count, sizeof(struct draft));
    model->commands = table->commands;
    model->settings = table->settings;
    if (!add_commands(table))
        return false;

    for (size_t i = 0; i < model->command_count; i++)
        if (!table_read_command(table, &table->commands[i]) ||
            !table_check_layout(table, &table->commands[i]))
            return table_note_failure(table, table->command_drafts[i].key);
    return true;
}

static bool build_once(struct table *table)
{
    table->commands = NULL;
    table->settings = NULL;
    table->gives_way = NULL;

    const bool built = read_commands(table) && table_link(table);
    index_free(&table->settings_by_name);
    return built;
}

static bool build_all_that_fits(struct table *table)
{
    while (!build_once(table)) {
        if (!table->gives_way)
            return false;
        table->root = table_remove_entry(table->root, table->gives_way, table->scratch);
    }
    return true;
}

static void note_set_codes(struct model *model)
{
    for (size_t i = 0; i < model->command_count; i++) {
        const uint8_t code = model->commands[i].set->payload.code;
        if (model->commands[i].has_set)
            model->set_codes[code / 8] |= (uint8_t)(1U << code % 8);
    }
}

bool table_build(struct table *table)
{
    const bool built = read_heading(table) && build_all_that_fits(table);

    index_free(&table->options_by_node);
    if (built)
        note_set_codes(table->model);
    return built;
}
