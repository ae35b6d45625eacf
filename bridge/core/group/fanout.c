#include "bridge/core/group/fanout.h"

#include <stdlib.h>
#include <strings.h>

#include "codec/step.h"

struct part {
    struct fanout *fanout;
    size_t member;
};

struct fanout *fanout_new(struct display *const *members, size_t count, struct callback callback)
{
    struct fanout *fanout = memory_new(1, sizeof *fanout);

    list_init(&fanout->node);
    fanout->callback = callback;
    fanout->pending = 1; /* until every member has been asked */
    fanout->broadcast.member_count = count;
    fanout->statuses = arena_new(&fanout->arena, count, sizeof *fanout->statuses);
    for (size_t i = 0; i < count; i++)
        fanout->statuses[i] =
            (struct member_status){display_options(members[i])->name, STATUS_INVALID};
    fanout->skipped = arena_new(&fanout->arena, count, sizeof *fanout->skipped);
    fanout->outcome.members = fanout->statuses;
    fanout->outcome.members_skipped = fanout->skipped;
    fanout->outcome.member_count = count;
    return fanout;
}

void fanout_fail(struct fanout *fanout, const char *failed, const char *error)
{
    fanout->outcome.failed = failed ? arena_copy_text(&fanout->arena, failed) : NULL;
    fanout->outcome.error = arena_copy_text(&fanout->arena, error);
}

const char *fanouts_find_value(const struct list *fanouts, const char *name)
{
    for (const struct list *node = fanouts->previous; node != fanouts; node = node->previous) {
        const struct assignment *item =
            assignments_find(CONTAINER_OF(node, struct fanout, node)->outcome.values, name);
        if (item)
            return item->text;
    }
    return NULL;
}

/* Whether one member's status gives way to another's, rather than making the result `partial`. */
static bool yields_to(enum status status, enum status other)
{
    if (status == STATUS_SKIPPED || status == other)
        return true;
    return status == STATUS_OK && (other == STATUS_SUPERSEDED || other == STATUS_DEFERRED);
}

static enum status join_statuses(const struct outcome *outcome)
{
    enum status joined = STATUS_SKIPPED;

    for (size_t i = 0; i < outcome->member_count; i++) {
        const enum status status = outcome->members[i].status;
        if (!yields_to(status, joined))
            joined = yields_to(joined, status) ? status : STATUS_PARTIAL;
    }
    return joined == STATUS_SKIPPED ? STATUS_INVALID : joined;
}

void fanout_release(struct fanout *fanout)
{
    struct outcome *outcome = &fanout->outcome;

    if (--fanout->pending > 0)
        return;
    outcome->status = join_statuses(outcome);
    if (fanout->error_status == STATUS_SKIPPED && outcome->status != STATUS_INVALID)
        outcome->failed = outcome->error = NULL;
    list_remove(&fanout->node);
    fanout->callback.done(fanout->callback.context, outcome);
    arena_free(&fanout->arena);
    free(fanout);
}

/* They show what each TOGGLE became. After UP or DOWN, each member has a number of its own. */
static void take_final_values(struct fanout *fanout, struct assignments theirs)
{
    static const struct setting any_number = {.kind = SETTING_NUMBER};
    int32_t steps;

    fanout->has_final_values = true;
    for (size_t i = 0; i < fanout->outcome.values.count; i++) {
        struct assignment *own = &fanout->values[i];
        for (size_t j = 0; j < theirs.count; j++)
            if (strcasecmp(own->name, theirs.items[j].name) == 0 &&
                !(theirs.items[j].numeric && step_parse(&any_number, own->text, &steps)))
                *own = assignment_copy(theirs.items[j], &fanout->arena);
    }
}

/* The first member to have one speaks for all. */
static void keep_text(struct fanout *fanout, const char **own, const char *theirs)
{
    if (theirs && !*own)
        *own = arena_copy_text(&fanout->arena, theirs);
}

/* The result has the first error of the gravest kind. */
static int gravity_of(enum status status)
{
    return status == STATUS_SKIPPED ? 0 : status == STATUS_SUPERSEDED ? 1 : 2;
}

static void on_part_done(void *context, const struct outcome *outcome)
{
    const struct part *part = context;
    struct fanout *fanout = part->fanout;
    const struct assignments skipped = outcome->skipped;
    const enum status status =
        outcome->status == STATUS_INVALID && skipped.count > 0 ? STATUS_SKIPPED : outcome->status;

    fanout->statuses[part->member].status = status;
    if (skipped.count > 0)
        fanout->skipped[part->member] =
            (struct assignments){assignments_copy(skipped, &fanout->arena), skipped.count};
    if (outcome->error &&
        (!fanout->outcome.error || gravity_of(status) > gravity_of(fanout->error_status))) {
        struct message error;
        message_fail(&error, "%s: %s", fanout->statuses[part->member].name, outcome->error);
        fanout_fail(fanout, outcome->failed, error.text);
        fanout->error_status = status;
    }
    if (outcome->status == STATUS_OK && skipped.count == 0 && !fanout->has_final_values)
        take_final_values(fanout, outcome->values);
    if (outcome->assumed.count > 0 && fanout->outcome.assumed.count == 0)
        fanout->outcome.assumed = (struct assignments){
            assignments_copy(outcome->assumed, &fanout->arena), outcome->assumed.count};
    keep_text(fanout, &fanout->outcome.warning, outcome->warning);
    keep_text(fanout, &fanout->outcome.reply, outcome->reply);
    fanout_release(fanout);
}

struct callback fanout_add_part(struct fanout *fanout, size_t member)
{
    struct part *part = arena_new(&fanout->arena, 1, sizeof *part);

    *part = (struct part){fanout, member};
    fanout->pending++;
    return (struct callback){on_part_done, part};
}
