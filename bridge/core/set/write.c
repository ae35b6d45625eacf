#include "bridge/core/set/write.h"

#include <stdio.h>

#include "bridge/core/facts/gate.h"
#include "bridge/core/facts/learn.h"

enum {
    RETRY_MS = 500,
    READY_GRACE_MS = 5000, /* for a set to be taken, once the get of its command is */
};

void write_stop(struct write *write)
{
    LIST_EACH (node, &write->queue->changes)
        change_of(node)->in_frame = false;
    write->facts->blinking = NULL;
    *write = (struct write){.facts = write->facts, .queue = write->queue};
}

bool write_due_or_wait(struct write *write, millis time)
{
    write->not_before = time;
    return facts_due_or_wake(write->facts, time);
}

enum review write_review_gate(struct write *write, struct change *change)
{
    const struct gate_question question = {
        .command = change->setting ? change->setting->command : NULL,
        .needs_no_table = change->is_raw,
        .is_set = true,
        .needs_serial_number =
            !change_turns_on(change) && !(change->is_power && power_is_off(&write->facts->power)),
        .outwaits_start = !queue_has_off_behind(write->queue, change),
        .arrived_after = change->job->arrived_after};
    struct gate_failure failure;
    enum gate gate = gate_ask(write->facts, question, &failure);

    if (gate == GATE_GO && change->sent && !change_is_repeatable(change)) {
        gate = GATE_FAIL;
        failure.status = STATUS_OFFLINE;
        message_fail(&failure.why, "the link dropped before the answer came");
    }
    if (gate == GATE_FAIL) {
        queue_fail(write->queue, change, failure.status, "%s", failure.why.text);
        return REVIEW_ENDED;
    }
    if (!question.outwaits_start ||
        (change->repeats > 0 && queue_has_newer_value(write->queue, change)))
        change->job->retry_at = 0; /* its last try keeps no later set waiting */
    return gate == GATE_GO && facts_due_or_wake(write->facts, change->job->retry_at) ? REVIEW_GO
                                                                                     : REVIEW_WAIT;
}

bool write_request_read(struct write *write, const struct command *command, struct request *request)
{
    *request = facts_make_get(write->facts, command);
    return write_due_or_wait(write, doubt_get_at(&write->facts->doubt, &command->get));
}

void write_mark_sent(struct write *write)
{
    LIST_EACH (node, &write->queue->changes) {
        struct change *change = change_of(node);
        change->was_passed = !change->in_frame;
        if (change->in_frame)
            change->sent = change->job->written = true;
        if (change->in_frame && change->setting == write->queue->blink.setting)
            write->queue->blink.setting = NULL;
        if (change->in_frame && change->setting)
            values_state(&write->facts->values, change->setting)->is_expected = false;
    }
    write->sends++;
}

static bool joins_broadcast(const struct write *write)
{
    const struct change *head = queue_head(write->queue);
    const struct broadcast *broadcast = head->job->terms.broadcast;

    /* A value that cannot be read is known only by its ACK, and a broadcast gets none. */
    return head->in_frame && broadcast && !broadcast->broken && !write->skips_broadcast &&
           write->sends == 0 && presence_is_live(&write->facts->presence) &&
           !(write->unreadable && setting_has_state(head->setting));
}

bool write_request_send(struct write *write, struct request *request)
{
    const struct facts *facts = write->facts;

    if (write->unreadable && (write->sends == 0 || write->claim != CLAIM_NONE)) {
        if (!write_due_or_wait(write, doubt_unreadable_set_at(&facts->doubt, facts_now(facts))))
            return false;
        if (doubt_unreadable_set_needs_barrier(&facts->doubt, facts_now(facts)) &&
            facts_may_ask_power(facts)) {
            *request = facts_make_get(facts, facts_power_command(facts));
            request->is_barrier = true;
            return true;
        }
    }
    if (joins_broadcast(write)) {
        write->phase = PHASE_HELD;
        return false;
    }
    /* A late answer to an earlier try of this same frame is as good as any. */
    if (write->sends == 0 || write->claim != CLAIM_NONE) {
        write->doubts_ack = doubt_of_ack(&facts->doubt, facts_now(facts));
        write->doubts_refusal = doubt_of_refusal(&facts->doubt, facts_now(facts));
    }
    write->claim = CLAIM_NONE;
    write->misses = 0;
    write_mark_sent(write);
    *request = (struct request){.model = facts->model,
                                .command = write->command,
                                .set = &write->frame,
                                .framing = facts->presence.framing};
    return true;
}

void write_keep_refusal(struct write *write, const char *refusal)
{
    snprintf(write->refusal, sizeof write->refusal, "%s", refusal);
}

bool write_take_claim(struct write *write, const struct answer *answer)
{
    const bool acked = answer->kind == ANSWER_ACK;
    const bool doubted = !write->unreadable &&
                         (answer->suspect || (acked ? write->doubts_ack : write->doubts_refusal));

    write->claim = !acked ? CLAIM_REFUSAL : doubted ? CLAIM_DOUBTFUL_ACK : CLAIM_ACK;
    if (!acked)
        write_keep_refusal(write, answer->refusal);
    return !doubted;
}

static bool may_try_again(const struct write *write, const struct change *change)
{
    return change->setting->command->repeatable && facts_may_be_starting(write->facts) &&
           !queue_has_off_behind(write->queue, change);
}

static void put_off(struct write *write, struct change *change, millis pause)
{
    const millis now = facts_now(write->facts);

    change->job->retry_at = now + pause;
    learn_to_reread(write->facts, change->setting->command, now);
    write_stop(write);
}

bool write_retry_later(struct write *write, struct change *change)
{
    const struct facts *facts = write->facts;
    struct job *job = change->job;
    const millis now = facts_now(facts);

    if (!may_try_again(write, change) || now >= job->give_up_at ||
        (!change->is_power && facts_start(facts) != START_UNDER_WAY))
        return false;
    if (!change->is_power && readings_since(&facts->readings, change->setting->command,
                                            job->arrived_after) == READING_REPORTED)
        job->give_up_at = MIN(job->give_up_at, now + READY_GRACE_MS);
    put_off(write, change, RETRY_MS);
    return true;
}

/* Less and less often, since displays keep their settings in flash. */
bool write_repeat_later(struct write *write, struct change *change)
{
    if (!may_try_again(write, change) || queue_has_newer_value(write->queue, change))
        return false;
    put_off(write, change, RETRY_MS * (millis)++change->repeats);
    return true;
}
