#include "bridge/core/set/sets.h"

#include "bridge/core/facts/learn.h"
#include "bridge/core/set/compose.h"
#include "bridge/core/set/validate.h"
#include "bridge/core/set/write_blink.h"
#include "bridge/core/set/write_power.h"
#include "bridge/core/set/write_raw.h"
#include "bridge/core/set/write_setting.h"

void sets_init(struct sets *sets, struct facts *facts, struct list *results)
{
    *sets = (struct sets){.write = {.facts = facts, .queue = &sets->queue}, .since = NEVER};
    queue_init(&sets->queue, facts, results);
}

void sets_add(struct sets *sets, struct assignments assignments, struct group_terms terms,
              struct callback callback)
{
    const struct facts *facts = sets->write.facts;
    const struct match *match = &facts->match;
    struct job *job = job_new(assignments, terms, callback);
    struct message why;

    /* The other members need not wait for the search for this one. */
    if (terms.broadcast && facts->presence.state == PRESENCE_LOST)
        terms.broadcast->broken = true;
    if (match->state == MATCH_WRONG)
        job_end(job, sets->queue.results, STATUS_INVALID, NULL, match->problem);
    else if (!assignments_check(assignments, &why))
        job_end(job, sets->queue.results, STATUS_INVALID, NULL, why.text);
    else
        validate_and_queue(&sets->queue, job);
}

static const struct procedure *procedure_for(const struct change *change)
{
    if (change->setting && change->setting->command->blinks)
        return &write_blink;
    return change->is_raw ? &write_raw : change->is_power ? &write_power : &write_setting;
}

void sets_review(struct sets *sets)
{
    enum review review = REVIEW_ENDED;
    struct change *head;

    while (review == REVIEW_ENDED && !sets_is_busy(sets) &&
           (head = queue_head(&sets->queue)) != NULL)
        review = procedure_for(head)->review(&sets->write, head);
    sets->ready = review == REVIEW_GO;
    sets->since =
        sets->ready || sets_is_busy(sets) ? MIN(sets->since, facts_now(sets->write.facts)) : NEVER;
}

struct turn sets_turn(const struct sets *sets)
{
    const struct write *write = &sets->write;
    const struct change *head = queue_head(&sets->queue);

    if (sets->since == NEVER || write->phase == PHASE_HELD)
        return NO_TURN;

    const bool is_off = head->is_power && !change_turns_on(head) && write->phase == PHASE_SEND;
    const bool is_repeated_on =
        head->silent_sends > 0 && !presence_answers(&write->facts->presence);
    return (struct turn){.traffic = is_repeated_on ? TRAFFIC_SEARCH : TRAFFIC_USER,
                         .due = MAX(sets->since, write->not_before),
                         .interval = is_repeated_on ? write->facts->options->timeout_ms : 0,
                         .goes_next = is_off, /* while its reading of on is fresh */
                         .only_chance =
                             is_off || !head->setting || !head->setting->command->repeatable};
}

bool sets_next(struct sets *sets, struct request *request)
{
    struct write *write = &sets->write;

    if (!sets_is_busy(sets)) {
        struct change *head = queue_head(&sets->queue);
        write->procedure = procedure_for(head);
        write->command = head->is_raw ? NULL : head->setting->command;
        write->procedure->start(write, head);
    }
    return write->procedure && write->procedure->next(write, request);
}

void sets_take_answer(struct sets *sets, const struct request *request, const struct answer *answer)
{
    sets->since = facts_now(sets->write.facts);
    sets->write.procedure->take_answer(&sets->write, request, answer);
}

void sets_take_report(struct sets *sets, const struct command *command,
                      const struct payload *report)
{
    struct write *write = &sets->write;

    if (write->command != command)
        return;
    if (write->has_report && !write->has_frame)
        write->report = *report;
    if (write->has_frame && !write->has_second)
        compose_refresh(write, report);
}

bool sets_await_quiet(const struct sets *sets)
{
    const struct facts *facts = sets->write.facts;
    const struct change *head = queue_head(&sets->queue);

    return head && (sets->write.unreadable || (head->setting && !head->setting->readable)) &&
           facts_now(facts) >= facts->doubt.hold_until &&
           !facts_due_or_wake(facts, doubt_unreadable_set_at(&facts->doubt, facts_now(facts)));
}

bool sets_await_search(const struct sets *sets)
{
    const struct change *head = queue_head(&sets->queue);

    return head && !sets->ready &&
           !presence_failed_since(&sets->write.facts->presence, head->job->arrived_after);
}

void sets_release_frame(struct sets *sets, bool sent)
{
    struct write *write = &sets->write;

    write->phase = PHASE_SEND;
    write->skips_broadcast = true;
    if (sent) {
        sets->since = facts_now(write->facts);
        write_mark_sent(write);
        write->procedure->take_broadcast(write);
    }
}

void sets_abandon(struct sets *sets)
{
    struct write *write = &sets->write;
    const struct change *head = queue_head(&sets->queue);

    if (write->sends > 0 && head->is_power && !change_turns_on(head) && write->claim == CLAIM_NONE)
        learn_from_power_set(write->facts, POWER_OFF, false); /* so that no second OFF follows */
    else if (write->sends > 0 && write->command)
        learn_from_set(write->facts, write->command);
    write_stop(write);
}

void sets_fail_all(struct sets *sets, enum status status, const char *error)
{
    struct change *head;

    sets_abandon(sets);
    while ((head = queue_head(&sets->queue)) != NULL) {
        head->job->terms.is_lenient = false; /* no one change is at fault */
        queue_fail(&sets->queue, head, status, "%s", error);
    }
}
