#include "bridge/core/set/writer.h"

#include "bridge/core/facts/learn.h"
#include "bridge/core/set/compose.h"
#include "bridge/core/set/validate.h"
#include "bridge/core/set/write_power.h"
#include "bridge/core/set/write_raw.h"
#include "bridge/core/set/write_setting.h"

void writer_init(struct writer *writer, struct facts *facts, struct list *results)
{
    *writer = (struct writer){.write = {.facts = facts, .queue = &writer->queue}, .since = NEVER};
    queue_init(&writer->queue, facts, results);
}

void writer_add(struct writer *writer, struct assignments assignments, struct group_terms terms,
                struct callback callback)
{
    const struct facts *facts = writer->write.facts;
    const struct match *match = &facts->match;
    struct job *job = job_new(assignments, terms, callback);
    struct message why;

    /* The other members need not wait for the search for this one. */
    if (terms.broadcast && facts->presence.state == PRESENCE_LOST)
        terms.broadcast->broken = true;
    if (match->state == MATCH_WRONG)
        job_end(job, writer->queue.results, STATUS_INVALID, NULL, match->problem);
    else if (!assignments_check(assignments, &why))
        job_end(job, writer->queue.results, STATUS_INVALID, NULL, why.text);
    else
        validate_and_queue(&writer->queue, job);
}

static const struct procedure *procedure_for(const struct change *change)
{
    return change->is_raw ? &write_raw : change->is_power ? &write_power : &write_setting;
}

void writer_review(struct writer *writer)
{
    enum review review = REVIEW_ENDED;
    struct change *head;

    while (review == REVIEW_ENDED && !writer_is_busy(writer) &&
           (head = queue_head(&writer->queue)) != NULL)
        review = procedure_for(head)->review(&writer->write, head);
    writer->ready = review == REVIEW_GO;
    writer->since = writer->ready || writer_is_busy(writer)
                        ? MIN(writer->since, facts_now(writer->write.facts))
                        : NEVER;
}

struct turn writer_turn(const struct writer *writer)
{
    const struct write *write = &writer->write;
    const struct change *head = queue_head(&writer->queue);

    if (writer->since == NEVER || write->phase == PHASE_HELD)
        return NO_TURN;

    const bool is_off = head->is_power && !change_turns_on(head) && write->phase == PHASE_SEND;
    const bool is_repeated_on =
        head->silent_sends > 0 && !presence_answers(&write->facts->presence);
    return (struct turn){.traffic = is_repeated_on ? TRAFFIC_SEARCH : TRAFFIC_USER,
                         .due = MAX(writer->since, write->not_before),
                         .interval = is_repeated_on ? write->facts->options->timeout_ms : 0,
                         .only_chance =
                             is_off || !head->setting || !head->setting->command->repeatable};
}

bool writer_next(struct writer *writer, struct request *request)
{
    struct write *write = &writer->write;

    if (!writer_is_busy(writer)) {
        struct change *head = queue_head(&writer->queue);
        write->procedure = procedure_for(head);
        write->command = head->is_raw ? NULL : head->setting->command;
        write->procedure->start(write, head);
    }
    return write->procedure->next(write, request);
}

void writer_take_answer(struct writer *writer, const struct request *request,
                        const struct answer *answer)
{
    writer->since = facts_now(writer->write.facts);
    writer->write.procedure->take_answer(&writer->write, request, answer);
}

void writer_take_report(struct writer *writer, const struct command *command,
                        const struct payload *report)
{
    struct write *write = &writer->write;

    if (write->has_frame && !write->has_second && write->command == command)
        compose_refresh(write, report);
}

bool writer_awaits_search(const struct writer *writer)
{
    const struct change *head = queue_head(&writer->queue);

    return head && !writer->ready &&
           !presence_failed_since(&writer->write.facts->presence, head->job->arrived_after);
}

void writer_release_frame(struct writer *writer, bool sent)
{
    struct write *write = &writer->write;

    write->phase = PHASE_SEND;
    write->skips_broadcast = true;
    if (sent) {
        writer->since = facts_now(write->facts);
        write_mark_sent(write);
        write->procedure->take_broadcast(write);
    }
}

void writer_abandon(struct writer *writer)
{
    struct write *write = &writer->write;
    const struct change *head = queue_head(&writer->queue);

    if (write->sends > 0 && head->is_power && !change_turns_on(head) && write->claim == CLAIM_NONE)
        learn_from_power_set(write->facts, POWER_OFF, false); /* so that no second OFF follows */
    else if (write->sends > 0 && write->command)
        learn_from_set(write->facts, write->command);
    write_stop(write);
}

void writer_fail_all(struct writer *writer, enum status status, const char *error)
{
    struct change *head;

    writer_abandon(writer);
    while ((head = queue_head(&writer->queue)) != NULL)
        queue_fail(&writer->queue, head, status, "%s", error);
}
