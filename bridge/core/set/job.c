#include "bridge/core/set/job.h"

#include <stdlib.h>
#include <string.h>

#include "codec/describe.h"
#include "codec/rules.h"

struct job *job_new(struct assignments assignments, struct group_terms terms,
                    struct callback callback)
{
    size_t size = sizeof(struct job) + assignments.count * sizeof(struct change);
    const size_t texts_at = size;

    for (size_t i = 0; i < assignments.count; i++)
        size += strlen(assignments.items[i].name) + strlen(assignments.items[i].text) + 2;

    struct job *job = memory_new(1, size);
    char *room = (char *)job + texts_at;
    job->callback = callback;
    job->terms = terms;
    job->give_up_at = NEVER;
    job->change_count = assignments.count;
    for (size_t i = 0; i < assignments.count; i++) {
        struct change *change = &job->changes[i];
        list_init(&change->node);
        change->job = job;
        change->given.numeric = assignments.items[i].numeric;
        change->given.name = room;
        room = stpcpy(room, assignments.items[i].name) + 1;
        change->given.text = room;
        room = stpcpy(room, assignments.items[i].text) + 1;
    }
    return job;
}

void job_assume(struct job *job, const struct setting *setting, struct value value)
{
    size_t at = 0;

    while (at < job->assumption_count && job->assumptions[at].setting != setting)
        at++;
    if (at == job->assumption_count)
        job->assumptions =
            memory_resize(job->assumptions, ++job->assumption_count, sizeof *job->assumptions);
    job->assumptions[at] = (struct assumption){setting, value};
}

void job_skip(struct change *change, enum status status, const char *reason)
{
    change->skipped = memory_copy_text(reason);
    if (status != STATUS_INVALID && !change->job->failed) {
        change->job->failed = change;
        change->job->failure = status;
    }
}

/* Moves the reasons into the arena. */
static struct assignments take_skipped(struct job *job, struct arena *arena)
{
    struct assignment *items = arena_new(arena, job->change_count, sizeof *items);
    size_t count = 0;

    for (size_t i = 0; i < job->change_count; i++) {
        const struct change *change = &job->changes[i];
        if (change->skipped)
            items[count++] = assignment_copy(
                (struct assignment){.name = change_name(change), .text = change->skipped}, arena);
        free(change->skipped);
    }
    return (struct assignments){items, count};
}

static void add_left_behind(const struct job *job, const struct change *failed, struct message *all)
{
    struct message done = {0};

    for (const struct change *change = job->changes; change < job->changes + job->change_count;
         change++) {
        const struct detour *detour = &change->detour;
        struct value_text rooms[2];
        struct message left = {0};

        if (change->is_done && change != failed)
            message_add(&done, "%s%s", done.text[0] ? ", " : "", change_name(change));
        if (!detour->setting)
            continue;
        message_add(&left, "%s may have been left at %s, in place of %s.", detour->setting->name,
                    value_format(detour->setting, detour->passing, &rooms[0]),
                    value_format(detour->setting, detour->proper, &rooms[1]));
        if (!strstr(all->text, left.text)) /* the changes of one frame share it */
            message_add(all, "%s%s", all->text[0] ? " " : "", left.text);
    }
    /* A lenient job lists what it has not done instead. */
    if (done.text[0] && !job->terms.is_lenient)
        message_add(all, "%sSent before that: %s.", all->text[0] ? " " : "", done.text);
}

/* For each change that may have been carried out, whatever became of the rest. */
static const char *collect_warnings(const struct job *job, enum status status,
                                    const struct change *failed, struct arena *arena)
{
    struct message all = {0};

    for (const struct change *change = job->changes; change < job->changes + job->change_count;
         change++) {
        const bool is_refused = (change == failed && status == STATUS_REJECTED) || change->skipped;
        const char *warning = change->sent && change->setting && !is_refused
                                  ? setting_warning(change->setting, change->value)
                                  : NULL;
        if (warning)
            message_add(&all, "%s%s", all.text[0] ? " " : "", warning);
    }
    if (!status_is_success(status) && status != STATUS_SUPERSEDED)
        add_left_behind(job, failed, &all);
    return all.text[0] ? arena_copy_text(arena, all.text) : NULL;
}

void job_end(struct job *job, struct list *results, enum status status, const struct change *failed,
             const char *error)
{
    struct result *result =
        results_add(results, job->callback, status, failed ? change_name(failed) : NULL, error);
    struct arena *arena = &result->arena;
    struct assignment *values = arena_new(arena, job->change_count, sizeof *values);
    struct assignment *assumed = arena_new(arena, job->assumption_count, sizeof *assumed);

    for (size_t i = 0; i < job->change_count; i++) {
        const struct change *change = &job->changes[i];
        values[i] = change->setting && !change->pending
                        ? assignment_of(change->setting, change->value, arena)
                        : assignment_copy(change->given, arena);
        if (change->is_raw && job->is_secret)
            values[i].text = DESCRIBE_SECRET;
    }
    for (size_t i = 0; i < job->assumption_count; i++)
        assumed[i] = assignment_of(job->assumptions[i].setting, job->assumptions[i].value, arena);
    result->outcome.warning = collect_warnings(job, status, failed, arena);
    result->outcome.reply = job->reply ? arena_copy_text(arena, job->reply) : NULL;
    result->outcome.values = (struct assignments){values, job->change_count};
    result->outcome.assumed = (struct assignments){assumed, job->assumption_count};
    result->outcome.skipped = take_skipped(job, arena);

    if (job->terms.broadcast)
        job->terms.broadcast->broken = true;
    free(job->reply);
    free(job->assumptions);
    free(job);
}

bool change_read_raw(const struct change *change, struct payload *payload, struct message *why)
{
    uint8_t bytes[1 + PAYLOAD_DATA_MAX];
    struct value_text room;
    size_t length;

    if (!text_to_bytes(value_strip(change->given.text, &room), bytes, sizeof bytes, &length) ||
        length == 0)
        return message_fail(why,
                            "raw takes a command code and up to %d data bytes in hex, without "
                            "framing, such as \"A2 00\"",
                            PAYLOAD_DATA_MAX);
    *payload = (struct payload){.code = bytes[0], .length = (uint8_t)(length - 1)};
    memcpy(payload->data, bytes + 1, payload->length);
    return true;
}

const struct condition *change_requirement(const struct change *change)
{
    return change->pending ? NULL : setting_requirement(change->setting, change->value);
}

/* Picture and sound are kept by input, and nothing works without power. */
bool change_keeps_order(const struct change *change)
{
    return !change->setting || change->pending || change->is_power ||
           !change->setting->command->repeatable || change_requirement(change) ||
           strcmp(change->setting->name, SETTING_INPUT) == 0;
}
