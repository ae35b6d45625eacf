#include "bridge/core/set/writer.h"

#include <stdio.h>

#include "bridge/core/group/broadcast.h"
#include "bridge/core/internal.h"

enum {
    RETRY_MS = 500,
    READY_GRACE_MS = 5000, /* for a set to be taken, once the get of its command is */
};

static const struct procedure *procedure_for(const struct change *change)
{
    return change->is_power ? &write_power : &write_setting;
}

bool writer_is_busy(const struct display *display)
{
    return display->writer.phase != PHASE_IDLE;
}

void writer_stop(struct display *display)
{
    LIST_EACH (node, &display->queue.changes)
        change_of(node)->riding = false;
    display->writer = (struct writer){0};
}

void writer_abandon(struct display *display)
{
    if (display->writer.sends > 0)
        poll_after_set(display, display->writer.command);
    writer_stop(display);
}

void writer_tick(struct display *display)
{
    enum review review = REVIEW_ENDED;
    struct change *head;

    while (review == REVIEW_ENDED && !writer_is_busy(display) &&
           (head = queue_head(&display->queue)) != NULL)
        review = procedure_for(head)->review(display, head);
    display->writer.ready = review == REVIEW_GO;
}

bool writer_next(struct display *display, struct ask *ask)
{
    struct writer *writer = &display->writer;

    while (writer_is_busy(display) || writer->ready) {
        if (!writer_is_busy(display)) {
            struct change *head = queue_head(&display->queue);
            *writer = (struct writer){.procedure = procedure_for(head),
                                      .command = head->setting->command};
            writer->procedure->start(display, head);
        }
        if (writer->phase != PHASE_PARKED && writer->procedure->next(display, ask))
            return true;
        if (writer_is_busy(display))
            return false;
        writer_tick(display);
    }
    return false;
}

enum review writer_review_reach(struct display *display, struct change *change)
{
    struct link *link = display->link;
    struct message why;

    if (!contact_is_live(display)) {
        if (power_is_waking(display))
            return REVIEW_WAIT;
        if (link->state == LINK_DOWN)
            queue_fail(display, change, STATUS_OFFLINE, "%s", link->down_reason);
        else if (contact_failed_since(display, change->job->asks) &&
                 link_reached(link,
                              display->power.warm_until)) /* a start may cut it off for a while */
            queue_fail(display, change, STATUS_TIMEOUT, "the display does not answer");
        else
            return REVIEW_WAIT;
        return REVIEW_ENDED;
    }
    if (identify_holds_requests(display))
        return REVIEW_WAIT;
    if (standing_allows(display, change->setting ? change->setting->command : NULL, &why))
        return link_reached(link, change->job->retry_at) ? REVIEW_GO : REVIEW_WAIT;
    if (!link_reached(link, display->power.warm_until) || identify_awaits_start(display))
        return REVIEW_WAIT;
    queue_fail(display, change, STATUS_INVALID, "%s", why.text);
    return REVIEW_ENDED;
}

bool writer_ask_read(struct display *display, struct ask *ask,
                     void (*on_answer)(struct display *, const struct ask *, const struct answer *))
{
    if (!poll_make_ask(display, display->writer.command, ask))
        return false;
    if (!ask->is_barrier)
        ask->on_answer = on_answer;
    return true;
}

void writer_mark_sent(struct display *display)
{
    LIST_EACH (node, &display->queue.changes) {
        struct change *change = change_of(node);
        if (change->riding) {
            change->sent = change->job->written = true;
            state_stop_expecting(display, change->setting);
        }
    }
    display->writer.sends++;
}

bool writer_ask_write(struct display *display, struct ask *ask,
                      void (*on_answer)(struct display *, const struct ask *,
                                        const struct answer *))
{
    struct writer *writer = &display->writer;

    if (rally_park(display))
        return false;

    /* A late answer to an earlier try of this same frame is as good as any. */
    if (writer->sends == 0 || writer->claim != CLAIM_NONE) {
        writer->doubts_ack = trust_doubts_ack(display);
        writer->doubts_refusal = trust_doubts_refusal(display);
    }
    writer->claim = CLAIM_NONE;
    writer->misses = 0;
    writer_mark_sent(display);
    *ask = (struct ask){.model = display->model,
                        .command = writer->command,
                        .set = &writer->frame,
                        .framing = display->contact.framing,
                        .on_answer = on_answer};
    return true;
}

bool writer_take_claim(struct display *display, const struct answer *answer)
{
    struct writer *writer = &display->writer;
    const bool acked = answer->kind == ANSWER_ACK;
    const bool doubted = !writer->blind &&
                         (answer->suspect || (acked ? writer->doubts_ack : writer->doubts_refusal));

    writer->claim = !acked ? CLAIM_REFUSAL : doubted ? CLAIM_DOUBTFUL_ACK : CLAIM_ACK;
    if (!acked)
        snprintf(writer->refusal, sizeof writer->refusal, "%s", answer->refusal);
    return !doubted;
}

bool writer_missed(struct display *display)
{
    return ++display->writer.misses >= TRIES;
}

bool writer_retry_later(struct display *display, struct change *change)
{
    struct job *job = change->job;
    const struct command *command = change->setting->command;
    const millis now = display->link->now;

    if (!command->repeatable || !power_is_starting_or_warm(display) || now >= job->give_up_at)
        return false;
    if (!change->is_power && poll_reading_since(display, command, job->asks) == READING_REPORTED)
        job->give_up_at = MIN(job->give_up_at, now + READY_GRACE_MS);
    job->retry_at = now + RETRY_MS;
    poll_read_soon(display, command, 0);
    writer_stop(display);
    return true;
}

bool writer_wants_readback(const struct display *display, const struct command *command)
{
    return display->options->confirm_by_readback || command->needs_readback;
}
