#include "bridge/core/set/queue.h"

void queue_init(struct queue *queue, struct facts *facts, struct list *results)
{
    *queue = (struct queue){.facts = facts, .results = results};
    list_init(&queue->changes);
}

struct change *queue_head(const struct queue *queue)
{
    return list_is_empty(&queue->changes) ? NULL : change_of(queue->changes.next);
}

bool queue_has_off_behind(const struct queue *queue, const struct change *change)
{
    for (const struct list *node = change->node.next; node != &queue->changes; node = node->next) {
        const struct change *later = change_of(node);
        if (later->is_power && !change_turns_on(later) && later->job != change->job)
            return true;
    }
    return false;
}

bool queue_has_newer_value(const struct queue *queue, const struct change *change)
{
    for (const struct list *node = change->node.next; node != &queue->changes; node = node->next)
        if (change_of(node)->setting == change->setting)
            return true;
    return false;
}

uint64_t queue_variant_needed_since(const struct queue *queue)
{
    for (const struct list *node = queue->changes.next; node != &queue->changes; node = node->next)
        if (change_of(node)->setting && change_of(node)->setting->command->variants != 0)
            return change_of(node)->job->arrived_after;
    return NEVER;
}

static bool is_all_skipped(const struct job *job)
{
    for (size_t i = 0; i < job->change_count; i++)
        if (!job->changes[i].skipped)
            return false;
    return true;
}

void queue_complete(struct queue *queue, struct change *change)
{
    struct job *job = change->job;

    change->is_done = change->sent && !change->skipped;
    list_remove(&change->node);
    if (--job->queued > 0)
        return;
    queue->job_count--;
    if (job->failed)
        job_end(job, queue->results, job->failure, job->failed, job->failed->skipped);
    else if (is_all_skipped(job))
        job_end(job, queue->results, STATUS_INVALID, job->changes, job->changes->skipped);
    else if (!job->superseded)
        job_end(job, queue->results, job->unconfirmed ? STATUS_SENT : STATUS_OK, NULL, NULL);
    else
        job_end(job, queue->results, STATUS_SUPERSEDED, job->superseded,
                job->written
                    ? "a newer value arrived before this one was sent; the rest was applied"
                    : "a newer value arrived before this one was sent");
}

/* Whether the display is there, and has refused or ignored the change. */
static bool is_refusal(const struct queue *queue, enum status status)
{
    return status == STATUS_REJECTED ||
           (status == STATUS_TIMEOUT && presence_is_live(&queue->facts->presence));
}

/* What follows ON needs it. An input that has left the queue was taken, and has not come. */
static bool may_go_on(const struct queue *queue, const struct change *change, enum status status)
{
    return change->job->terms.is_lenient && !list_is_empty(&change->node) &&
           (status == STATUS_INVALID || (is_refusal(queue, status) && !change->is_power));
}

void queue_fail(struct queue *queue, struct change *change, enum status status, const char *format,
                ...)
{
    struct job *job = change->job;
    struct message error = {0};
    va_list list;

    va_start(list, format);
    message_add_list(&error, format, list);
    va_end(list);

    const bool goes_on = may_go_on(queue, change, status);
    if (status == STATUS_INVALID && job->written && !goes_on) /* it promises that none was sent */
        status = STATUS_REJECTED;
    if (is_refusal(queue, status))
        health_complain(&queue->facts->health, "%s: %s", change_name(change), error.text);
    if (goes_on) {
        job_skip(change, status, error.text);
        queue_complete(queue, change);
        return;
    }
    for (size_t i = 0; i < job->change_count; i++)
        list_remove(&job->changes[i].node);
    queue->job_count--;
    job_end(job, queue->results, status, change, error.text);
}

/*
 * A newer value goes to the back of the queue. If that happened each time, another setting that
 * changes as often would always be ahead of this one.
 */
static bool keeps_its_place(const struct queue *queue, const struct change *change)
{
    for (const struct list *node = change->node.previous; node != &queue->changes;
         node = node->previous)
        if (change_of(node)->setting == change->setting)
            return false;
    return change->was_passed && change->node.next != &queue->changes;
}

/* The queued change that `newer` would make pointless if it came next, or NULL. */
static struct change *find_superseded(const struct queue *queue, const struct change *newer)
{
    if (!newer->setting || newer->pending || !newer->setting->command->repeatable)
        return NULL;

    for (struct list *node = queue->changes.previous; node != &queue->changes;
         node = node->previous) {
        struct change *older = change_of(node);
        if (older->setting == newer->setting)
            return older->pending || older->in_frame || older->sent || keeps_its_place(queue, older)
                       ? NULL
                       : older;
        if (change_keeps_order(older) || change_keeps_order(newer))
            break;
    }
    return NULL;
}

static void append(struct queue *queue, struct change *change)
{
    if (change->skipped) {
        change->job->queued--;
        return;
    }

    struct change *older = find_superseded(queue, change);
    list_append(&queue->changes, &change->node);
    if (older) {
        if (!older->job->superseded)
            older->job->superseded = older;
        queue_complete(queue, older);
    }
}

enum place {
    PLACE_FIRST,
    PLACE_AS_GIVEN,
    PLACE_LAST,
};

static enum place place_of(const struct queue *queue, const struct change *change)
{
    if (!change->is_power)
        return PLACE_AS_GIVEN;
    const bool on = change->pending ? power_is_off(&queue->facts->power) : change_turns_on(change);
    return on ? PLACE_FIRST : PLACE_LAST;
}

/* A full queue still takes a slider's newest value, in exchange for its last. */
static bool has_room(const struct queue *queue, const struct job *job)
{
    if (queue->job_count < REQUESTS_MAX)
        return true;
    const struct change *older =
        job->change_count == 1 ? find_superseded(queue, job->changes) : NULL;
    return older && older->job->queued == 1;
}

void queue_add(struct queue *queue, struct job *job)
{
    if (!has_room(queue, job)) {
        job_end(job, queue->results, STATUS_BUSY, NULL,
                "too many sets are waiting for this display");
        return;
    }
    if (is_all_skipped(job)) {
        job_end(job, queue->results, STATUS_INVALID, job->changes, job->changes->skipped);
        return;
    }
    job->arrived_after = queue->facts->requests;
    job->queued = job->change_count;
    queue->job_count++;
    for (enum place place = PLACE_FIRST; place <= PLACE_LAST; place++)
        for (size_t i = 0; i < job->change_count; i++)
            if (place_of(queue, &job->changes[i]) == place)
                append(queue, &job->changes[i]);
}
