#include "bridge/core/outcome.h"

#include <stdlib.h>
#include <strings.h>

#include "codec/describe.h"

const char *status_name(enum status status)
{
    static const char *const names[] = {
        [STATUS_OK] = "ok",
        [STATUS_SENT] = "sent",
        [STATUS_INVALID] = "invalid",
        [STATUS_REJECTED] = "rejected",
        [STATUS_TIMEOUT] = "timeout",
        [STATUS_OFFLINE] = "offline",
        [STATUS_SUPERSEDED] = "superseded",
        [STATUS_BUSY] = "busy",
        [STATUS_PARTIAL] = "partial",
        [STATUS_DEFERRED] = "deferred",
        [STATUS_SKIPPED] = "skipped",
    };
    return names[status];
}

bool status_is_success(enum status status)
{
    return status == STATUS_OK || status == STATUS_SENT;
}

static const char *copy_if_any(struct arena *arena, const char *text)
{
    return text ? arena_copy_text(arena, text) : NULL;
}

struct result *results_add(struct list *results, struct callback callback, enum status status,
                           const char *failed, const char *error)
{
    struct result *result = memory_new(1, sizeof *result);

    result->callback = callback;
    result->outcome.status = status;
    result->outcome.failed = copy_if_any(&result->arena, failed);
    result->outcome.error = copy_if_any(&result->arena, error);
    list_append(results, &result->node);
    return result;
}

void results_deliver(struct list *results)
{
    LIST_EACH (node, results) {
        struct result *result = CONTAINER_OF(node, struct result, node);
        list_remove(node);
        result->callback.done(result->callback.context, &result->outcome);
        arena_free(&result->arena);
        free(result);
    }
}

struct assignment assignment_copy(struct assignment assignment, struct arena *arena)
{
    assignment.name = arena_copy_text(arena, assignment.name);
    assignment.text = copy_if_any(arena, assignment.text);
    return assignment;
}

const struct assignment *assignments_find(struct assignments assignments, const char *name)
{
    for (size_t i = 0; i < assignments.count; i++)
        if (strcasecmp(assignments.items[i].name, name) == 0)
            return &assignments.items[i];
    return NULL;
}

bool assignments_check(struct assignments assignments, struct message *why)
{
    if (assignments.count == 0)
        return message_fail(why, "the message names no setting");
    for (size_t i = 0; i < assignments.count; i++)
        if (assignments_find((struct assignments){assignments.items, i}, assignments.items[i].name))
            return message_fail(why, "\"%.64s\" is given twice", assignments.items[i].name);
    return true;
}

struct assignment *assignments_copy(struct assignments assignments, struct arena *arena)
{
    struct assignment *copy = arena_new(arena, assignments.count, sizeof *copy);

    for (size_t i = 0; i < assignments.count; i++)
        copy[i] = assignment_copy(assignments.items[i], arena);
    return copy;
}

struct assignment assignment_of(const struct setting *setting, struct value value,
                                struct arena *arena)
{
    struct assignment assignment = {setting->name, NULL, value_is_numeric(setting, value)};
    struct value_text room;

    if (value.kind != VALUE_UNKNOWN)
        assignment.text = arena_copy_text(arena, describe_value(setting, value, &room));
    return assignment;
}

bool assignments_take_strict(struct assignments *assignments, struct arena *arena, bool *is_lenient,
                             struct message *why)
{
    const struct assignment *strict = assignments_find(*assignments, KEY_STRICT);
    struct assignment *items = arena_new(arena, assignments->count, sizeof *items);
    size_t count = 0;

    *is_lenient = text_is_among(strict->text, "false no off 0");
    if (!*is_lenient && !text_is_among(strict->text, "true yes on 1"))
        return message_fail(why, KEY_STRICT " must be true or false");
    if (!assignments_check(*assignments, why))
        return false;
    for (size_t i = 0; i < assignments->count; i++)
        if (&assignments->items[i] != strict)
            items[count++] = assignments->items[i];
    *assignments = (struct assignments){items, count};
    return true;
}
