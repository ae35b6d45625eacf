#include "bridge/tables/table_command.h"

#include "bridge/tables/table_notation.h"
#include "bridge/tables/table_setting.h"

enum { SETTLE_DEFAULT_MS = 300, SETTLE_MAX_MS = 600000 };

const char *const table_command_keys[] = {
    "get",        "report",   "set",        "poll",     "settle_ms", "confirm",
    "retry",      "reply",    "dangerous",  "requires", "order",     "refresh",
    "adjusts",    "repeat",   "first_code", "fields",   "ack",       "send_first",
    "in_standby", "withheld", "blinks",     NULL,
};

static bool read_codes(const struct draft *draft, struct command *command, struct pool *pool,
                       struct message *why)
{
    struct stencil get = {0};

    command->has_get = node_get(draft->map, "get");
    command->has_set = node_get(draft->map, "set");
    if (!command->has_get && !command->has_set && !node_get(draft->map, "blinks"))
        return node_fail(draft->key, why, "%s needs a get or a set", command->name);
    if (!command->has_get && node_get(draft->map, "report"))
        return node_fail(node_place(draft->map, "report"), why, "a report needs a get");
    command->has_ack = node_get(draft->map, "ack");
    if (command->has_ack && !command->has_set)
        return node_fail(node_place(draft->map, "ack"), why, "an ack needs a set");
    if (!table_read_stencil(draft, "get", &get, why))
        return false;

    for (size_t i = 0; i < get.payload.length; i++)
        if (get.mask[i] != 0xFF)
            return node_fail(node_place(draft->map, "get"), why,
                             "a get carries no value, so it cannot have an X");
    command->get = get.payload;

    struct stencil report = {.payload.code = get.payload.code};
    struct stencil set = {0};
    struct stencil ack = {0};

    if (!table_read_stencil(draft, "report", &report, why) ||
        !table_read_stencil(draft, "set", &set, why) ||
        !table_read_stencil(draft, "ack", &ack, why))
        return false;
    command->report = pool_bytes(pool, &report, sizeof report);
    command->set = pool_bytes(pool, &set, sizeof set);
    command->ack = pool_bytes(pool, &ack, sizeof ack);
    return true;
}

static bool is_action(const struct table *table, const struct command *command)
{
    const struct node *type = node_get(table->setting_drafts[command->settings->index].map, "type");
    return type && type->kind == NODE_TEXT && text_alike(type->text, "action");
}

static bool read_behaviour(const struct table *table, const struct node *map,
                           struct command *command)
{
    static const char *const polls[] = {[POLL_FAST] = "fast",
                                        [POLL_NORMAL] = "normal",
                                        [POLL_SLOW] = "slow",
                                        [POLL_ONCE] = "once",
                                        NULL};
    static const char *const confirms[] = {[false] = "ack", [true] = "readback", NULL};
    int32_t poll = POLL_SLOW;
    int32_t settle_ms = SETTLE_DEFAULT_MS;
    int32_t readback = false;

    command->repeatable = !is_action(table, command);
    command->replies = true;
    if (!node_read_word(map, "poll", polls, &poll, table->why) ||
        !node_read_integer(map, "settle_ms", 0, SETTLE_MAX_MS, &settle_ms, table->why) ||
        !node_read_word(map, "confirm", confirms, &readback, table->why) ||
        !node_read_flag(map, "retry", &command->repeatable, table->why) ||
        !node_read_flag(map, "reply", &command->replies, table->why) ||
        !node_read_flag(map, "in_standby", &command->in_standby, table->why) ||
        !node_read_text(map, "withheld", &command->withheld, table->why) ||
        !node_read_flag(map, "dangerous", &command->dangerous, table->why))
        return false;

    command->withheld = pool_text(table->pool, command->withheld);
    command->poll = (enum poll_class)poll;
    command->settle_ms = (uint32_t)settle_ms;
    command->needs_readback = readback;
    if (command->needs_readback && !command->has_get)
        return node_fail(node_place(map, "confirm"), table->why, "confirm: readback needs a get");
    return true;
}

bool table_read_command(struct table *table, struct command *command)
{
    const struct draft *draft = &table->command_drafts[command->index];
    bool reads = false;
    bool writes = false;

    if (!read_codes(draft, command, table->pool, table->why) ||
        !read_behaviour(table, draft->map, command) ||
        !table_read_remarks(table, draft->map, &command->note, &command->source))
        return false;
    command->is_unrequested = table->own_count > 0 &&
                              table_distance(table, draft->key) >= table->own_count &&
                              table_is_added(table, draft->key);

    for (size_t i = 0; i < command->setting_count; i++) {
        struct setting *setting = &table->settings[command->settings[i].index];
        if (!table_read_setting(table, setting))
            return table_note_failure(table, table->setting_drafts[setting->index].key);
        reads |= setting->readable;
        writes |= setting->writable;
    }
    if (command->has_get && !reads)
        return node_fail(node_place(draft->map, "get"), table->why,
                         "%s has a get, but no setting that can be read", command->name);
    if (command->has_set && !writes)
        return node_fail(node_place(draft->map, "set"), table->why,
                         "%s has a set, but no setting that can be written", command->name);
    return true;
}
