#include "bridge/core/set/write_power.h"

#include "bridge/core/facts/learn.h"
#include "bridge/core/match/openers.h"
#include "codec/field.h"

enum {
    OWN_FRAME_MS = 2000,     /* for a member to show that it has heard a broadcast ON */
    READING_LASTS_MS = 5000, /* for an OFF to follow it */
    REPEAT_ON_MS = 3000,     /* ON goes to a silent display again while it is being woken */
};

static enum power_state target_of(const struct change *change)
{
    return change_turns_on(change) ? POWER_ON : POWER_OFF;
}

static void decide_toggle(struct change *change, bool on)
{
    change->value = value_of_switch(on);
    change->pending = PENDING_NOTHING;
}

static enum review complete(struct write *write, struct change *change)
{
    queue_complete(write->queue, change);
    return REVIEW_ENDED;
}

static enum review end_awaiting(struct write *write, struct change *change)
{
    const struct facts *facts = write->facts;
    const struct power *power = &facts->power;
    const bool is_live = presence_is_live(&facts->presence);
    const bool will_not_say =
        change_turns_on(change) ? is_live && !power->is_readable : !is_live || power->is_unclear;

    if (power->reached || (power->acknowledged && will_not_say))
        return complete(write, change);
    if (!change_turns_on(change) && will_not_say && power_is_off(power)) {
        change->job->unconfirmed = true;
        return complete(write, change);
    }
    if (power->acknowledged && is_live && facts->presence.silences == 0 && !power->is_unclear)
        queue_fail(write->queue, change, STATUS_REJECTED, NOT_CARRIED_OUT);
    else
        queue_fail(write->queue, change, STATUS_TIMEOUT, "the display did not confirm it in time");
    return REVIEW_ENDED;
}

/* Only once a stop has had its time is it safe to send OFF again. */
static bool may_repeat_off(const struct facts *facts, const struct change *change)
{
    return !change_turns_on(change) && !change->is_repeat && !facts->power.reached &&
           !facts->power.acknowledged && !facts->power.is_unclear &&
           presence_is_live(&facts->presence);
}

/* The opposite command waits, and a repeat is not sent. */
static enum review join_transition(struct write *write, struct change *change)
{
    const struct facts *facts = write->facts;

    /* Whether it missed the broadcast or is slow to start, a second ON does no harm. */
    if (change->was_broadcast && change_turns_on(change) && presence_is_live(&facts->presence) &&
        facts_due_or_wake(facts, change->resend_at))
        return REVIEW_GO;
    /* One that has had its time lacks only a last reading, and its ACK is too old to go by. */
    if (change->awaiting || target_of(change) != facts->power.target ||
        facts_now(facts) >= facts->power.transition_until)
        return REVIEW_WAIT;
    if (facts->power.acknowledged && !write_wants_readback(write, change->setting->command))
        return complete(write, change);
    change->awaiting = change->sent = true;
    return REVIEW_WAIT;
}

/* Returns false until it is this display's turn to draw its starting current. */
static bool prepare_on(struct facts *facts, struct change *change)
{
    struct job *job = change->job;
    struct stagger *stagger = job->terms.stagger;

    if (stagger && facts->power.state != POWER_ON) {
        job->seen_at = job->seen_at ? job->seen_at : facts_now(facts);
        if (!facts_due_or_wake(facts, MAX(stagger->next_at, job->seen_at + job->terms.delay_ms)))
            return false;
        stagger->next_at = facts_now(facts) + stagger->spacing_ms;
    }
    if (facts->options->wake_on_lan ||
        (facts_silence_means_off(facts) && !presence_answers(&facts->presence))) {
        learn_waking(facts);
        change->sent = job->written = true;
    }
    change->is_prepared = true;
    return true;
}

/*
 * Some displays answer nothing in standby, yet obey ON. One that has never been heard gets it in
 * each way that it may understand, and that is harmless to all others.
 */
static void list_ways_to_wake(const struct facts *facts, struct openers *ways)
{
    const bool is_known = facts_may_ask_power(facts);

    *ways =
        (struct openers){.items[0] = {facts->model, facts->presence.framing}, .count = is_known};
    if (!facts->presence.ever_heard && !facts->options->wake_on_lan && facts_is_asleep(facts))
        openers_list_wakers(facts->chain->catalog, facts->options, ways);
}

static bool may_send_to_silent(const struct facts *facts, const struct change *change)
{
    const bool is_waking = facts_is_waking(facts);
    struct openers ways;

    if (!change_turns_on(change) || facts->chain->state == CHAIN_DOWN ||
        facts->presence.state != PRESENCE_LOST || (change->may_have_worked && !is_waking) ||
        !(is_waking || presence_failed_since(&facts->presence, change->job->arrived_after)))
        return false;
    list_ways_to_wake(facts, &ways);
    return ways.count > 0 &&
           (change->silent_sends % ways.count != 0 || facts_due_or_wake(facts, change->resend_at));
}

/* It may be on with its cable pulled, unless off is the last thing that it showed or was told. */
static bool is_surely_asleep(const struct facts *facts, const struct change *change)
{
    return facts_is_asleep(facts) && (facts->power.confirmed_off || facts->power.was_sent_off) &&
           !facts_is_waking(facts) &&
           (facts->chain->state == CHAIN_DOWN ||
            presence_failed_since(&facts->presence, change->job->arrived_after));
}

static enum review review(struct write *write, struct change *change)
{
    struct facts *facts = write->facts;

    if (change->pending && facts->power.in_transition)
        decide_toggle(change, !power_is_starting(&facts->power));
    else if (change->pending && facts_is_asleep(facts))
        decide_toggle(change, true);

    if (facts->power.in_transition)
        return join_transition(write, change);
    if (change->awaiting && may_repeat_off(facts, change)) {
        change->awaiting = false;
        change->is_repeat = true;
    }
    if (change->awaiting)
        return end_awaiting(write, change);
    if (change_turns_on(change) && !change->is_prepared && !prepare_on(facts, change))
        return REVIEW_WAIT;
    if (!change_turns_on(change) && is_surely_asleep(facts, change)) {
        change->job->unconfirmed = change->job->unconfirmed || !facts->power.confirmed_off;
        return complete(write, change);
    }
    if (may_send_to_silent(facts, change))
        return REVIEW_GO;
    change->may_have_worked =
        change->may_have_worked || (facts_is_asleep(facts) && facts->chain->state == CHAIN_DOWN);
    return write_review_gate(write, change);
}

static void start(struct write *write, struct change *change)
{
    const bool is_live = presence_is_live(&write->facts->presence);

    change->in_frame = true;
    write->phase =
        change_turns_on(change) && !(change->may_have_worked && is_live) ? PHASE_SEND : PHASE_READ;
    write->skips_broadcast = change->was_broadcast;
    change->was_broadcast = false;
}

static void succeed(struct write *write, struct change *change)
{
    write_stop(write);
    queue_complete(write->queue, change);
}

static void await_transition(struct write *write, struct change *change, bool acknowledged)
{
    if (acknowledged || !write->facts->power.in_transition)
        learn_from_power_set(write->facts, target_of(change), acknowledged);
    change->awaiting = true;
    write_stop(write);
}

static void fail_as_refused(struct write *write, struct change *change, const char *refusal,
                            const char *occasion)
{
    change->may_have_worked = true;
    if (write_retry_later(write, change))
        return;
    queue_fail(write->queue, change, STATUS_REJECTED, "the display answered %s%s", refusal,
               occasion);
    write_stop(write);
}

static void fail_as_silent(struct write *write, struct change *change)
{
    struct facts *facts = write->facts;

    /* It may have gone to sleep since it was last heard, or be starting without a word. */
    if (change_turns_on(change) && facts_silence_means_off(facts) && change->silent_sends == 0 &&
        !facts->options->wake_on_lan && !facts_is_waking(facts))
        learn_waking(facts);

    const bool may_wake = change->pending ? facts_is_asleep(facts) : facts_is_waking(facts);
    change->may_have_worked = !change->pending;
    if (may_wake && !change->pending) {
        change->silent_sends++;
        change->resend_at = facts_now(facts) + REPEAT_ON_MS;
    }
    write_stop(write);
    if (!may_wake && !write_retry_later(write, change))
        queue_fail(write->queue, change, STATUS_TIMEOUT, "the display did not answer");
}

static void take_reading(struct write *write, struct change *change, const struct answer *answer)
{
    const struct power *power = &write->facts->power;
    const bool known = power->state != POWER_UNKNOWN;

    if (known && change->pending) {
        decide_toggle(change, power_is_off(power));
        if (change_turns_on(change)) { /* it has yet to be prepared */
            write_stop(write);
            return;
        }
    }
    /* One that will not say only counts as off, which is no more than its last OFF was. */
    if (power->is_unclear && !power->acknowledged && power->state == target_of(change))
        change->job->unconfirmed = true;
    if (known && power->state == target_of(change))
        succeed(write, change);
    else if (write->sends >= TRIES ||
             (write->claim == CLAIM_REFUSAL && (write->sends > 1 || change->silent_sends > 0)))
        await_transition(write, change, false); /* a try that went unanswered may be at work */
    else if (write->claim == CLAIM_REFUSAL)
        fail_as_refused(write, change, write->refusal, "");
    else if (!known && !change_turns_on(change))
        fail_as_refused(write, change, answer->refusal ? answer->refusal : "neither on nor off",
                        " when asked whether it is on");
    else if (!change_turns_on(change) && write->facts->match.serial != SERIAL_PASSED)
        write_stop(write); /* it was let through the gate only because it seemed to be off */
    else
        write->phase = PHASE_SEND;
}

/* Some displays carry out ON without a word, and then say nothing until they have started. */
static void take_unanswered_on(struct write *write, struct change *change)
{
    const struct facts *facts = write->facts;

    if (!presence_is_live(&facts->presence) || facts_silence_means_off(facts)) {
        fail_as_silent(write, change);
    } else if (power_is_off(&facts->power)) {
        await_transition(write, change, false);
    } else {
        write->phase = PHASE_READ;
        write->misses = TRIES - 1;
    }
}

static void take_send_answer(struct write *write, struct change *change,
                             const struct answer *answer)
{
    struct facts *facts = write->facts;
    const bool certain = answer->payload && write_take_claim(write, answer);
    /* While replies come out of turn, a refusal and the reading after it may both be old ones. */
    const bool may_be_at_work = !answer->payload || (!certain && write->doubts_ack);

    if (answer->kind == ANSWER_NOT_DUE) {
        learn_from_power_set(facts, target_of(change), false);
        change->job->unconfirmed = true;
        succeed(write, change);
    } else if (answer->kind == ANSWER_ACK && certain &&
               !write_wants_readback(write, write->command)) {
        learn_from_power_set(facts, target_of(change), true);
        succeed(write, change);
    } else if (answer->kind == ANSWER_ACK) {
        await_transition(write, change, certain);
    } else if (facts->power.in_transition || (may_be_at_work && !change_turns_on(change))) {
        await_transition(write, change, false);
    } else if (answer->payload) {
        write->phase = PHASE_READ; /* some refuse to do what is done already */
    } else if (write->sends >= TRIES || !presence_is_live(&facts->presence)) {
        take_unanswered_on(write, change);
    }
}

static void take_answer(struct write *write, const struct request *request,
                        const struct answer *answer)
{
    struct change *change = queue_head(write->queue);

    if (request->set)
        take_send_answer(write, change, answer);
    else if (answer->payload && (!answer->suspect || write_missed(write)))
        take_reading(write, change, answer);
    else if (!answer->payload && write_missed(write))
        fail_as_silent(write, change);
}

static bool next(struct write *write, struct request *request)
{
    const struct facts *facts = write->facts;
    const struct change *change = queue_head(write->queue);
    struct stagger *stagger = change->job->terms.stagger;
    struct opener way = {facts->model, facts->presence.framing};

    /* It may have waited for a broadcast that did not come about. A long gap would recur. */
    if (write->phase == PHASE_SEND && !change_turns_on(change) && !write->was_read_again &&
        facts_now(facts) > facts->power.read_at + READING_LASTS_MS) {
        write->was_read_again = true;
        write->phase = PHASE_READ;
    }
    if (write->phase == PHASE_READ)
        return write_request_read(write, write->command, request);

    /* The line may have been busy since its turn came. */
    if (stagger && change_turns_on(change) && change->silent_sends == 0 &&
        facts->power.state != POWER_ON) {
        if (!write_due_or_wait(write, stagger->next_frame_at))
            return false;
        stagger->next_at = stagger->next_frame_at = facts_now(facts) + stagger->spacing_ms;
    }
    if (!presence_is_live(&facts->presence)) {
        struct openers ways;
        list_ways_to_wake(facts, &ways);
        way = ways.count > 0 ? ways.items[change->silent_sends % ways.count] : way;
    }
    command_start_set(way.model->power->command, NULL, &write->frame);
    field_encode(way.model->power, change->value, DIRECTION_REQUEST, &write->frame);
    if (!write_request_send(write, request))
        return false;
    request->model = way.model;
    request->command = way.model->power->command;
    request->framing = way.framing;
    return true;
}

static void take_broadcast(struct write *write)
{
    struct change *change = queue_head(write->queue);

    change->was_broadcast = true;
    change->resend_at = facts_now(write->facts) + OWN_FRAME_MS;
    await_transition(write, change, false);
}

const struct procedure write_power = {review, start, next, take_answer, take_broadcast};
