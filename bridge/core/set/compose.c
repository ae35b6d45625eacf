#include "bridge/core/set/compose.h"

#include "bridge/core/internal.h"
#include "codec/field.h"

/* The changes that ride, by their setting's place in the command. */
struct riders {
    struct change *by_field[COMMAND_SETTINGS_MAX];
    struct change *first;
    bool from_several_jobs;
};

/* A change rides only with all that come before it in its job, since a failure must stop it. */
static void find_riders(const struct display *display, bool one_job, struct riders *riders)
{
    const struct command *command = display->writer.command;
    const struct change *head = queue_head(&display->queue);
    const struct job *blocked = NULL;

    *riders = (struct riders){0};
    LIST_EACH (node, &display->queue.changes) {
        struct change *change = change_of(node);
        const bool other_job = riders->first && change->job != riders->first->job;
        if (change != head && (change_is_fence(change) || change_is_fence(head)))
            return;
        if (other_job && (one_job || change->job->terms.rally || riders->first->job->terms.rally))
            return;
        if (!change->setting || change->setting->command != command || change->job == blocked) {
            blocked = change->job;
            continue;
        }

        struct change **seat = &riders->by_field[change->setting - command->settings];
        if (*seat || (change->job->terms.rally && change != head && !riders->first))
            return;
        *seat = change;
        riders->first = riders->first ? riders->first : change;
        riders->from_several_jobs = riders->from_several_jobs || other_job;
    }
}

static bool gives_every_readable_field(const struct command *command, const struct riders *riders)
{
    for (size_t i = 0; i < command->setting_count; i++) {
        const struct change *rider = riders->by_field[i];
        if (command->settings[i].readable && (!rider || rider->toggle))
            return false;
    }
    return true;
}

bool compose_needs_no_report(struct display *display)
{
    struct riders riders;

    find_riders(display, false, &riders);
    return gives_every_readable_field(display->writer.command, &riders);
}

static bool decide_toggle(const struct display *display, struct change *change)
{
    const struct value current = display_value(display, change->setting);

    if (current.kind == VALUE_UNKNOWN)
        return false;
    change->value = current;
    change->value.number = current.number == SWITCH_ON ? SWITCH_OFF : SWITCH_ON;
    change->toggle = false;
    return true;
}

/* Fails the first rider that cannot be sent at all, and returns whether there was one. */
static bool fail_misfit(struct display *display, const struct riders *riders)
{
    const struct writer *writer = &display->writer;

    for (size_t i = 0; i < writer->command->setting_count; i++) {
        struct change *rider = riders->by_field[i];
        if (!rider)
            continue;
        if (writer->has_report && command_is_shared(writer->command) &&
            !field_is_present(rider->setting, &writer->report)) {
            queue_fail(display, rider, STATUS_REJECTED, "this display's report has no such field");
            return true;
        }
        if (rider->toggle && !decide_toggle(display, rider)) {
            queue_fail(display, rider, STATUS_INVALID,
                       "%s is unknown, so it cannot be toggled; send ON or OFF",
                       rider->setting->name);
            return true;
        }
    }
    return false;
}

/* What each field will be once the frame is carried out. */
static void collect_values(const struct display *display, const struct riders *riders,
                           struct value *values)
{
    const struct command *command = display->writer.command;

    for (size_t i = 0; i < command->setting_count; i++) {
        const struct setting *setting = &command->settings[i];
        values[i] =
            riders->by_field[i] ? riders->by_field[i]->value : display_value(display, setting);
        if (values[i].kind == VALUE_UNKNOWN && !setting->readable)
            values[i] = setting->fallback;
    }
}

static void fill_in(struct display *display, const struct riders *riders,
                    const struct value *values)
{
    struct writer *writer = &display->writer;
    const struct command *command = writer->command;
    const bool from_report = writer->has_report && command_is_shared(command);

    command_start_set(command, from_report ? &writer->report : NULL, &writer->frame);
    for (size_t i = 0; i < command->setting_count; i++) {
        const struct setting *setting = &command->settings[i];
        struct change *rider = riders->by_field[i];
        const bool assumed = !rider && !setting->readable && setting->writable &&
                             field_is_present(setting, &writer->frame);

        /* A report may not yet show what the display has just acknowledged. */
        if (rider || assumed || state_is_settling(display, setting))
            field_encode(setting, values[i], DIRECTION_REQUEST, &writer->frame);
        if (rider) {
            rider->riding = true;
            writer->blind = writer->blind || !setting->readable;
        }
        for (size_t j = 0; assumed && j < command->setting_count; j++)
            if (riders->by_field[j])
                job_assume(riders->by_field[j]->job, setting, values[i]);
    }
    writer->has_frame = true;
}

bool compose_frame(struct display *display)
{
    const struct writer *writer = &display->writer;
    bool one_job = false;

    for (;;) {
        struct riders riders;
        struct value values[COMMAND_SETTINGS_MAX];
        struct message why;

        find_riders(display, one_job, &riders);
        if (!riders.first || (writer->command->has_get && !writer->has_report &&
                              !gives_every_readable_field(writer->command, &riders)))
            return false;
        if (fail_misfit(display, &riders))
            continue;

        collect_values(display, &riders, values);
        if (command_check_order(writer->command, values, &why)) {
            fill_in(display, &riders, values);
            return true;
        }
        /* Each job is judged alone, so that one bad value does not fail the others. */
        if (!riders.from_several_jobs)
            queue_fail(display, riders.first, STATUS_INVALID, "%s", why.text);
        one_job = true;
    }
}
