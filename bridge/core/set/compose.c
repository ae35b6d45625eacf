#include "bridge/core/set/compose.h"

#include "codec/field.h"

/* The changes that go into one frame, by their setting's place in the command. */
struct batch {
    struct change *by_field[COMMAND_SETTINGS_MAX];
    struct change *first;
    size_t job_count;
};

/* A change goes in only with all that come before it in its job, since a failure must stop it. */
static void find_batch(const struct write *write, size_t most_jobs, struct batch *batch)
{
    const struct command *command = write->command;
    const struct change *head = queue_head(write->queue);
    const struct job *blocked = NULL;
    const struct job *last = NULL;

    *batch = (struct batch){0};
    if (!head || !head->setting || head->setting->command != command)
        return;
    LIST_EACH (node, &write->queue->changes) {
        struct change *change = change_of(node);
        if (change != head && (change_is_fence(change) || change_is_fence(head)))
            return;
        if (change->job != head->job &&
            (change->job->terms.broadcast || head->job->terms.broadcast))
            return;
        if (change->setting->command != command || change->job == blocked) {
            blocked = change->job;
            continue;
        }

        struct change **place = &batch->by_field[change->setting - command->settings];
        if (*place || (change->job != last && batch->job_count == most_jobs))
            return;
        *place = change;
        batch->first = batch->first ? batch->first : change;
        batch->job_count += change->job != last;
        last = change->job;
    }
}

static bool gives_every_readable_field(const struct command *command, const struct batch *batch)
{
    for (size_t i = 0; i < command->setting_count; i++) {
        const struct change *change = batch->by_field[i];
        if (command->settings[i].readable && (!change || change->pending))
            return false;
    }
    return true;
}

bool compose_needs_no_report(const struct write *write)
{
    struct batch batch;

    find_batch(write, SIZE_MAX, &batch);
    return gives_every_readable_field(write->command, &batch);
}

static bool decide(const struct facts *facts, struct change *change, struct message *why)
{
    const struct value present = values_get(&facts->values, change->setting);

    if (present.kind == VALUE_UNKNOWN)
        return message_fail(why, "%s is unknown, so it cannot be toggled; send ON or OFF",
                            change->setting->name);
    change->value = present;
    change->value.number = present.number == SWITCH_ON ? SWITCH_OFF : SWITCH_ON;
    change->pending = PENDING_NOTHING;
    return true;
}

/* Fails the first change that cannot be sent at all, and returns whether there was one. */
static bool fail_misfit(struct write *write, const struct batch *batch)
{
    struct message why;

    for (size_t i = 0; i < write->command->setting_count; i++) {
        struct change *change = batch->by_field[i];
        if (!change)
            continue;
        if (write->has_report && command_is_shared(write->command) &&
            !field_is_present(change->setting, &write->report)) {
            queue_fail(write->queue, change, STATUS_REJECTED,
                       "this display's report has no such field");
            return true;
        }
        if (change->pending && !decide(write->facts, change, &why)) {
            queue_fail(write->queue, change, STATUS_INVALID, "%s", why.text);
            return true;
        }
    }
    return false;
}

/* What each field will be once the frame is carried out. */
static void collect_values(const struct write *write, const struct batch *batch,
                           struct value *values)
{
    for (size_t i = 0; i < write->command->setting_count; i++) {
        const struct setting *setting = &write->command->settings[i];
        values[i] = batch->by_field[i] ? batch->by_field[i]->value
                                       : values_get(&write->facts->values, setting);
        if (values[i].kind == VALUE_UNKNOWN && !setting->readable)
            values[i] = setting->fallback;
    }
}

static void fill_in(struct write *write, const struct batch *batch, const struct value *values)
{
    const struct command *command = write->command;
    const bool from_report = write->has_report && command_is_shared(command);

    command_start_set(command, from_report ? &write->report : NULL, &write->frame);
    for (size_t i = 0; i < command->setting_count; i++) {
        const struct setting *setting = &command->settings[i];
        struct change *change = batch->by_field[i];
        const bool assumed = !change && !setting->readable && setting->writable &&
                             field_is_present(setting, &write->frame);

        /* A report may not yet show what the display has just acknowledged. */
        if (change || assumed || facts_is_settling(write->facts, setting))
            field_encode(setting, values[i], DIRECTION_REQUEST, &write->frame);
        if (change) {
            change->in_frame = true;
            write->blind = write->blind || !setting->readable;
        }
        for (size_t j = 0; assumed && j < command->setting_count; j++)
            if (batch->by_field[j])
                job_assume(batch->by_field[j]->job, setting, values[i]);
    }
    write->has_frame = true;
}

enum composed compose_frame(struct write *write)
{
    for (size_t most_jobs = SIZE_MAX;;) {
        struct batch batch;
        struct value values[COMMAND_SETTINGS_MAX];
        struct message why;

        find_batch(write, most_jobs, &batch);
        if (!batch.first)
            return COMPOSED_NOTHING;
        if (write->command->has_get && !write->has_report &&
            !gives_every_readable_field(write->command, &batch))
            return write->refusal[0] != '\0' ? COMPOSED_NEEDS_REPORT : COMPOSED_NOTHING;
        if (fail_misfit(write, &batch))
            continue;

        collect_values(write, &batch, values);
        if (command_check_order(write->command, values, &why)) {
            fill_in(write, &batch, values);
            return COMPOSED_FRAME;
        }
        /* The newest job is left out, and so on, so that one bad value does not fail the others. */
        most_jobs = batch.job_count > 1 ? batch.job_count - 1 : SIZE_MAX;
        if (batch.job_count == 1)
            queue_fail(write->queue, batch.first, STATUS_INVALID, "%s", why.text);
    }
}
