#include "bridge/core/set/queue.h"

#include <stdlib.h>
#include <string.h>

#include "bridge/core/group/broadcast.h"
#include "bridge/core/internal.h"

struct job *job_new(struct assignments assignments, struct terms terms, struct callback callback)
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

static const char *name_of(const struct change *change)
{
    return change->setting ? change->setting->name : change->given.name;
}

void job_end(struct job *job, enum status status, const struct change *failed, const char *error)
{
    struct arena arena = {0};
    struct assignment *values = arena_new(&arena, job->change_count, sizeof *values);
    struct assignment *assumed = arena_new(&arena, job->assumption_count, sizeof *assumed);

    for (size_t i = 0; i < job->change_count; i++) {
        const struct change *change = &job->changes[i];
        values[i] = change->setting && !change->toggle
                        ? assignment_of(change->setting, change->value, &arena)
                        : change->given;
    }
    for (size_t i = 0; i < job->assumption_count; i++)
        assumed[i] = assignment_of(job->assumptions[i].setting, job->assumptions[i].value, &arena);

    const struct outcome outcome = {.status = status,
                                    .failed = failed ? name_of(failed) : NULL,
                                    .error = error,
                                    .values = {values, job->change_count},
                                    .assumed = {assumed, job->assumption_count}};
    if (job->terms.rally)
        rally_leave(job->terms.rally);
    job->callback.done(job->callback.context, &outcome);
    arena_free(&arena);
    free(job->assumptions);
    free(job);
}

struct change *queue_head(const struct queue *queue)
{
    return list_is_empty(&queue->changes) ? NULL : change_of(queue->changes.next);
}

bool queue_starts_with_unrepeatable(const struct queue *queue)
{
    const struct change *head = queue_head(queue);
    return head && head->setting && !head->setting->command->repeatable;
}

/* Picture and sound are kept by input, and nothing works without power. */
bool change_is_fence(const struct change *change)
{
    return !change->setting || change->toggle || change->is_power ||
           !change->setting->command->repeatable ||
           strcmp(change->setting->name, SETTING_INPUT) == 0;
}

void queue_complete(struct display *display, struct change *change)
{
    struct job *job = change->job;

    list_remove(&change->node);
    if (--job->pending > 0)
        return;
    display->queue.job_count--;
    if (!job->superseded)
        job_end(job, job->unconfirmed ? STATUS_SENT : STATUS_OK, NULL, NULL);
    else
        job_end(job, STATUS_SUPERSEDED, job->superseded,
                job->written
                    ? "a newer value arrived before this one was sent; the rest was applied"
                    : "a newer value arrived before this one was sent");
}

void queue_fail(struct display *display, struct change *change, enum status status,
                const char *format, ...)
{
    struct job *job = change->job;
    struct message error = {0};
    va_list list;

    va_start(list, format);
    message_add_list(&error, format, list);
    va_end(list);
    for (size_t i = 0; i < job->change_count; i++)
        list_remove(&job->changes[i].node);
    display->queue.job_count--;
    if (status == STATUS_INVALID && job->written) /* `invalid` promises that nothing was sent */
        status = STATUS_REJECTED;
    if (status == STATUS_REJECTED || (status == STATUS_TIMEOUT && contact_is_live(display)))
        display_complain(display, "%s: %s", name_of(change), error.text);
    job_end(job, status, change, error.text);
}

/* The queued change that `newer` would make pointless if it came next, or NULL. */
static struct change *find_superseded(const struct queue *queue, const struct change *newer)
{
    if (!newer->setting || newer->toggle || !newer->setting->command->repeatable)
        return NULL;

    for (struct list *node = queue->changes.previous; node != &queue->changes;
         node = node->previous) {
        struct change *older = change_of(node);
        if (older->setting == newer->setting)
            return older->toggle || older->riding || older->sent ? NULL : older;
        if (change_is_fence(older) || change_is_fence(newer))
            break;
    }
    return NULL;
}

static void append(struct display *display, struct change *change)
{
    struct change *older = find_superseded(&display->queue, change);

    list_append(&display->queue.changes, &change->node);
    if (older) {
        if (!older->job->superseded)
            older->job->superseded = older;
        queue_complete(display, older);
    }
}

enum place {
    PLACE_FIRST,
    PLACE_AS_GIVEN,
    PLACE_LAST,
};

static enum place place_of(const struct display *display, const struct change *change)
{
    if (!change->is_power)
        return PLACE_AS_GIVEN;
    const bool on = change->toggle ? power_is_off(display) : change->value.number == SWITCH_ON;
    return on ? PLACE_FIRST : PLACE_LAST;
}

/* A full queue still takes a slider's newest value, in exchange for its last. */
static bool has_room(const struct queue *queue, const struct job *job)
{
    if (queue->job_count < REQUESTS_MAX)
        return true;
    const struct change *older =
        job->change_count == 1 ? find_superseded(queue, job->changes) : NULL;
    return older && older->job->pending == 1;
}

void queue_add(struct display *display, struct job *job)
{
    if (!has_room(&display->queue, job)) {
        job_end(job, STATUS_BUSY, NULL, "too many sets are waiting for this display");
        return;
    }
    job->asks = display->asks;
    job->pending = job->change_count;
    display->queue.job_count++;
    for (enum place place = PLACE_FIRST; place <= PLACE_LAST; place++)
        for (size_t i = 0; i < job->change_count; i++)
            if (place_of(display, &job->changes[i]) == place)
                append(display, &job->changes[i]);
}
