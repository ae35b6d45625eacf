#include "bridge/core/set/compose.h"

#include "bridge/core/facts/old_values.h"
#include "codec/field.h"
#include "codec/step.h"

/* The changes that go into one frame, by their setting's place in the command. */
struct batch {
    struct change *by_field[COMMAND_SETTINGS_MAX];
    struct change *first;
    size_t job_count;
};

/* A change goes in only with all that come before it in its job, since a failure must stop it. */
static void find_batch(const struct write *write, const struct command *command, size_t most_jobs,
                       struct batch *batch)
{
    const struct change *head = queue_head(write->queue);
    const struct job *blocked = NULL;
    const struct job *last = NULL;

    *batch = (struct batch){0};
    if (!head || !head->setting || head->setting->command != command)
        return;

    const bool is_broadcast = head->job->terms.broadcast != NULL;
    LIST_EACH (node, &write->queue->changes) {
        struct change *change = change_of(node);
        if (change != head && (change_keeps_order(change) || change_keeps_order(head)))
            return;
        if (change->job != head->job && (is_broadcast || change->job->terms.broadcast))
            return;
        if (!change->setting || change->setting->command != command || change->job == blocked) {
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
    for (size_t i = 0; i < (command_is_shared(command) ? command->setting_count : 1U); i++) {
        const struct change *change = batch->by_field[i];
        if (command->settings[i].readable && (!change || change_needs_present_value(change)))
            return false;
    }
    return true;
}

bool compose_needs_no_report(const struct write *write)
{
    struct batch batch;

    find_batch(write, write->command, SIZE_MAX, &batch);
    return gives_every_readable_field(write->command, &batch);
}

static bool lacks_old_value(const struct facts *facts, const struct command *command,
                            const struct batch *batch)
{
    for (size_t i = 0; i < command->setting_count; i++) {
        const struct change *change = batch->by_field[i];
        if (old_value_is_awaited(facts, &command->settings[i]) &&
            (!change || change_needs_present_value(change)))
            return true;
    }
    return false;
}

bool compose_awaits_old_value(const struct write *write, const struct command *command)
{
    struct batch batch;

    find_batch(write, command, 1, &batch);
    return lacks_old_value(write->facts, command, &batch);
}

static bool decide_now(const struct facts *facts, const struct setting *setting,
                       struct value *value, struct message *why)
{
    struct host_time host;

    if (!chain_read_clock(facts->chain, &host))
        return message_fail(why, "this computer's clock is not set, so \"now\" has no meaning");
    *value =
        (struct value){.kind = VALUE_NUMBER,
                       .number = setting->kind == SETTING_DATE ? host.date : host.seconds / 60};
    return value_in_range(setting, value->number) ||
           message_fail(why, "the display's calendar does not reach to this year");
}

static bool decide_toggle(const struct setting *setting, struct value *value, struct message *why)
{
    if (value->kind == VALUE_UNKNOWN)
        return message_fail(why, "%s is unknown, so it cannot be toggled; send ON or OFF",
                            setting->name);
    value->number = value->number == SWITCH_ON ? SWITCH_OFF : SWITCH_ON;
    return true;
}

static bool decide(const struct facts *facts, struct change *change, struct message *why)
{
    const struct setting *setting = change->setting;
    struct value value = values_get(&facts->values, setting);

    if (change->pending == PENDING_NOW && !decide_now(facts, setting, &value, why))
        return false;
    if (change->pending == PENDING_STEP &&
        !step_apply(setting, value, change->value.number, &value, why))
        return false;
    if (change->pending == PENDING_TOGGLE && !decide_toggle(setting, &value, why))
        return false;
    change->value = value;
    change->pending = PENDING_NOTHING;
    return true;
}

/* Fails the first change that cannot be sent at all, and returns whether there was one. */
static bool fail_unsendable(struct write *write, const struct batch *batch)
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
struct fields {
    struct value values[COMMAND_SETTINGS_MAX];
    bool assumed[COMMAND_SETTINGS_MAX]; /* neither asked for nor read */
};

static const struct payload *report_to_keep(const struct write *write)
{
    return write->has_report && command_is_shared(write->command) ? &write->report : NULL;
}

/* Returns whether the value is an assumed one. */
static bool find_unasked_value(const struct write *write, const struct setting *setting,
                               struct value *value)
{
    const struct facts *facts = write->facts;
    const struct payload *report = report_to_keep(write);

    *value = values_get(&facts->values, setting);
    if (setting->readable) {
        if (!report || !field_is_only_reported(setting, report) ||
            facts_is_settling(facts, setting))
            return false;
        *value = setting->fallback;
        return true;
    }
    /* A report may not yet show what the display has just acknowledged. */
    if (report &&
        (value->kind == VALUE_UNKNOWN ||
         !readings_is_settling(&facts->readings, write->command, facts_now(facts))) &&
        field_reported_anyway(setting, report, value))
        return false;
    if (value->kind == VALUE_UNKNOWN)
        *value = setting->fallback;
    return setting->writable;
}

/* Where an `order` rule is at stake, an assumed value gives way to the others. */
static void give_way(const struct command *command, struct fields *fields)
{
    for (size_t i = 0; i < command->order_count; i++) {
        const ptrdiff_t own = command->order[i] - command->settings;
        struct value *value = &fields->values[own];
        for (size_t j = 0; fields->assumed[own] && j < command->order_count; j++) {
            const ptrdiff_t at = command->order[j] - command->settings;
            const struct value other = fields->values[at];
            if (!fields->assumed[at] && other.kind == VALUE_NUMBER && value->kind == VALUE_NUMBER &&
                (j < i ? value->number < other.number : value->number > other.number) &&
                value_in_range(command->order[i], other.number))
                *value = other;
        }
    }
}

/* What a field had before an earlier try got only as far as the table's `send_first`, or NULL. */
static const struct value *find_displaced(const struct batch *batch, const struct setting *setting)
{
    return batch->first->detour.setting == setting ? &batch->first->detour.proper : NULL;
}

static bool collect_fields(const struct write *write, const struct batch *batch,
                           struct fields *fields, struct message *why)
{
    for (size_t i = 0; i < write->command->setting_count; i++) {
        const struct setting *setting = &write->command->settings[i];
        const struct change *change = batch->by_field[i];

        fields->assumed[i] = !change && find_unasked_value(write, setting, &fields->values[i]);
        if (change)
            fields->values[i] = change->value;
        else if (find_displaced(batch, setting))
            fields->values[i] = *find_displaced(batch, setting);
        else if (fields->assumed[i] && setting->readable && fields->values[i].kind == VALUE_UNKNOWN)
            return message_fail(why, "%s has a value that cannot be sent back; set it as well",
                                setting->name);
    }
    give_way(write->command, fields);
    return command_check_order(write->command, fields->values, why);
}

static void fill_in(struct write *write, const struct batch *batch, const struct fields *fields)
{
    const struct command *command = write->command;

    command_start_set(command, report_to_keep(write), &write->frame);
    for (size_t i = 0; i < command->setting_count; i++) {
        const struct setting *setting = &command->settings[i];
        struct change *change = batch->by_field[i];
        const bool assumed = fields->assumed[i] && field_is_present(setting, &write->frame);

        if (change || assumed || find_displaced(batch, setting) ||
            facts_is_settling(write->facts, setting))
            field_encode(setting, fields->values[i], DIRECTION_REQUEST, &write->frame);
        if (change) {
            change->in_frame = true;
            write->unreadable = write->unreadable || !setting->readable;
        }
        for (size_t j = 0; assumed && j < command->setting_count; j++)
            if (batch->by_field[j])
                job_assume(batch->by_field[j]->job, setting, fields->values[i]);
    }
    write->has_frame = true;
    write->second = write->frame;
    write->has_second = command_make_first_set(command, &write->second, &write->frame);
    write->skips_broadcast = write->has_second;
}

static bool is_in_frame(const struct write *write, const struct setting *setting)
{
    LIST_EACH (node, &write->queue->changes)
        if (change_of(node)->in_frame && change_of(node)->setting == setting)
            return true;
    return false;
}

void compose_refresh(struct write *write, const struct payload *report)
{
    for (size_t i = 0; i < write->command->setting_count; i++) {
        const struct setting *setting = &write->command->settings[i];
        struct value value;
        struct value_text room;
        if (setting->readable && setting->writable && !is_in_frame(write, setting) &&
            !facts_is_settling(write->facts, setting) && field_is_present(setting, &write->frame) &&
            !field_is_only_reported(setting, report) &&
            field_decode(setting, report, DIRECTION_REPLY, &value, &room) == FIELD_READ &&
            value.kind != VALUE_UNKNOWN)
            field_encode(setting, value, DIRECTION_REQUEST, &write->frame);
    }
}

enum composed compose_frame(struct write *write)
{
    for (size_t most_jobs = SIZE_MAX;;) {
        struct batch batch;
        struct fields fields;
        struct message why;

        find_batch(write, write->command, most_jobs, &batch);
        if (!batch.first || lacks_old_value(write->facts, write->command, &batch))
            return COMPOSED_NOTHING;
        if (write->command->has_get && !write->has_report &&
            !gives_every_readable_field(write->command, &batch))
            return write->refusal[0] != '\0' ? COMPOSED_NEEDS_REPORT : COMPOSED_NOTHING;
        if (fail_unsendable(write, &batch))
            continue;

        if (collect_fields(write, &batch, &fields, &why)) {
            fill_in(write, &batch, &fields);
            return COMPOSED_FRAME;
        }
        /* The newest job is left out, and so on, so that one bad value does not fail the others. */
        most_jobs = batch.job_count > 1 ? batch.job_count - 1 : SIZE_MAX;
        if (batch.job_count == 1)
            queue_fail(write->queue, batch.first, STATUS_INVALID, "%s", why.text);
    }
}
