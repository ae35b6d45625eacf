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

    fanout->callback = callback;
    fanout->pending = 1; /* until every member has been asked */
    fanout->broadcast.member_count = count;
    fanout->statuses = arena_new(&fanout->arena, count, sizeof *fanout->statuses);
    for (size_t i = 0; i < count; i++)
        fanout->statuses[i] =
            (struct member_status){display_options(members[i])->name, STATUS_INVALID};
    fanout->outcome.members = fanout->statuses;
    fanout->outcome.member_count = count;
    return fanout;
}

void fanout_fail(struct fanout *fanout, const char *failed, const char *error)
{
    if (fanout->outcome.error)
        return;
    fanout->outcome.failed = failed ? arena_copy_text(&fanout->arena, failed) : NULL;
    fanout->outcome.error = arena_copy_text(&fanout->arena, error);
}

void fanout_release(struct fanout *fanout)
{
    struct outcome *outcome = &fanout->outcome;

    if (--fanout->pending > 0)
        return;
    outcome->status = fanout->statuses[0].status;
    for (size_t i = 0; i < outcome->member_count; i++)
        if (fanout->statuses[i].status != fanout->statuses[0].status)
            outcome->status = STATUS_PARTIAL;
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

static void on_part_done(void *context, const struct outcome *outcome)
{
    const struct part *part = context;
    struct fanout *fanout = part->fanout;

    fanout->statuses[part->member].status = outcome->status;
    if (outcome->error) {
        struct message error;
        message_fail(&error, "%s: %s", fanout->statuses[part->member].name, outcome->error);
        fanout_fail(fanout, outcome->failed, error.text);
    }
    if (outcome->status == STATUS_OK && !fanout->has_final_values)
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
