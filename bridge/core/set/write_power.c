/*
 * The writer's procedure for power (rule 6).
 *
 * A second OFF has woken a display, so OFF follows only a reading of on. Readings lag by up to a
 * minute, so a power set is never verified here: it starts a transition, and where its ACK is not
 * enough, the change waits in the queue for the transition to end.
 */
#include "bridge/core/internal.h"
#include "codec/field.h"

static bool turns_on(const struct change *change)
{
    return !change->toggle && change->value.number == SWITCH_ON;
}

static void decide_toggle(struct change *change, bool on)
{
    change->value = (struct value){.kind = VALUE_OPTION, .number = on ? SWITCH_ON : SWITCH_OFF};
    change->toggle = false;
}

static enum review complete(struct display *display, struct change *change)
{
    queue_complete(display, change);
    return REVIEW_ENDED;
}

static enum review end_awaiting(struct display *display, struct change *change)
{
    const struct power *power = &display->power;
    const bool stopped_answering = !turns_on(change) && !contact_is_live(display);

    if (power->reached || (power->acknowledged && stopped_answering))
        return complete(display, change);
    if (power->acknowledged && contact_is_live(display) && display->contact.silences == 0)
        queue_fail(display, change, STATUS_REJECTED, NOT_CARRIED_OUT);
    else
        queue_fail(display, change, STATUS_TIMEOUT, "the display did not confirm it in time");
    return REVIEW_ENDED;
}

/* Only once a stop has had its time is it safe to send OFF again. */
static bool may_try_again(const struct display *display, const struct change *change)
{
    return !turns_on(change) && !change->outwaited && !display->power.reached &&
           !display->power.acknowledged && contact_is_live(display);
}

/* The opposite command waits, and a repeat is not sent. */
static enum review join_transition(struct display *display, struct change *change)
{
    if (change->awaiting || change->value.number != display->power.target)
        return REVIEW_WAIT;
    if (display->power.acknowledged && !writer_wants_readback(display, change->setting->command))
        return complete(display, change);
    change->awaiting = change->sent = true;
    return REVIEW_WAIT;
}

/* Returns false until it is this display's turn to draw its starting current. */
static bool announce(struct display *display, struct change *change)
{
    struct link *link = display->link;
    struct job *job = change->job;
    struct stagger *stagger = job->terms.stagger;

    if (stagger && !power_reads(display, SWITCH_ON)) {
        job->seen_at = job->seen_at ? job->seen_at : link->now;
        if (!link_reached(link, MAX(stagger->next_at, job->seen_at + job->terms.delay_ms)))
            return false;
        stagger->next_at = link->now + stagger->spacing_ms;
    }
    if (display->options->wake_on_lan) {
        power_wake(display);
        change->sent = job->written = true;
    }
    change->announced = true;
    return true;
}

/* Some displays answer nothing in standby, yet obey ON. */
static bool may_send_unheard(const struct display *display, const struct change *change)
{
    return turns_on(change) && !change->attempted && display->link->state != LINK_DOWN &&
           contact_failed_since(display, change->job->asks) &&
           standing_allows(display, change->setting->command, NULL);
}

static enum review review(struct display *display, struct change *change)
{
    const bool asleep = display->options->wake_on_lan && display->contact.presence == PRESENCE_LOST;

    if (change->toggle && power_in_transition(display))
        decide_toggle(change, !power_is_starting(display));
    else if (change->toggle && asleep)
        decide_toggle(change, true);

    if (power_in_transition(display))
        return join_transition(display, change);
    if (change->awaiting && may_try_again(display, change)) {
        change->awaiting = false;
        change->outwaited = true;
    }
    if (change->awaiting)
        return end_awaiting(display, change);
    if (turns_on(change) && !change->announced && !announce(display, change))
        return REVIEW_WAIT;
    if (asleep && !turns_on(change) && display->power.said_off && !power_is_waking(display) &&
        (display->link->state == LINK_DOWN || contact_failed_since(display, change->job->asks)))
        return complete(display, change);
    if (may_send_unheard(display, change))
        return REVIEW_GO;
    change->attempted = change->attempted || (asleep && display->link->state == LINK_DOWN);
    return writer_review_reach(display, change);
}

static void start(struct display *display, struct change *change)
{
    change->riding = true;
    display->writer.phase = turns_on(change) && !change->attempted ? PHASE_WRITE : PHASE_READ;
}

static void succeed(struct display *display, struct change *change)
{
    writer_stop(display);
    queue_complete(display, change);
}

static void fail_as_refused(struct display *display, struct change *change, const char *refusal,
                            const char *occasion)
{
    change->attempted = true;
    if (writer_retry_later(display, change))
        return;
    queue_fail(display, change, STATUS_REJECTED, "the display answered %s%s", refusal, occasion);
    writer_stop(display);
}

static void fail_as_silent(struct display *display, struct change *change)
{
    const bool may_wake = display->options->wake_on_lan &&
                          (change->toggle ? !contact_is_live(display) : power_is_waking(display));

    change->attempted = !change->toggle;
    writer_stop(display);
    if (!may_wake && !writer_retry_later(display, change))
        queue_fail(display, change, STATUS_TIMEOUT, "the display did not answer");
}

static void await_transition(struct display *display, struct change *change, bool acknowledged)
{
    power_begin_transition(display, change->value.number, acknowledged);
    change->awaiting = true;
    writer_stop(display);
}

static void take_reading(struct display *display, struct change *change,
                         const struct answer *answer)
{
    struct writer *writer = &display->writer;
    const bool known = answer->kind == ANSWER_REPORT &&
                       display_value(display, change->setting).kind != VALUE_UNKNOWN;

    if (known && change->toggle) {
        decide_toggle(change, power_is_off(display));
        if (turns_on(change)) { /* it has yet to be announced */
            writer_stop(display);
            return;
        }
    }
    if (known && power_reads(display, change->value.number))
        succeed(display, change);
    else if (writer->claim == CLAIM_REFUSAL && writer->sends > 1) /* the lost try may be at work */
        await_transition(display, change, false);
    else if (writer->claim == CLAIM_REFUSAL)
        fail_as_refused(display, change, writer->refusal, "");
    else if (!known && !turns_on(change))
        fail_as_refused(display, change, answer->refusal ? answer->refusal : "neither on nor off",
                        " when asked whether it is on");
    else if (writer->sends >= TRIES)
        fail_as_silent(display, change);
    else
        writer->phase = PHASE_WRITE;
}

static void on_read(struct display *display, const struct ask *ask, const struct answer *answer)
{
    struct change *change = queue_head(&display->queue);

    poll_take_answer(display, ask, answer);
    if (answer->payload && !answer->suspect)
        take_reading(display, change, answer);
    else if (writer_missed(display))
        answer->payload ? take_reading(display, change, answer) : fail_as_silent(display, change);
}

static void on_written(struct display *display, const struct ask *ask, const struct answer *answer)
{
    struct writer *writer = &display->writer;
    struct change *change = queue_head(&display->queue);

    if (answer->kind == ANSWER_NOT_DUE) {
        power_begin_transition(display, change->value.number, false);
        change->job->unconfirmed = true;
        succeed(display, change);
    } else if (answer->payload) {
        const bool certain = writer_take_claim(display, answer);
        if (answer->kind == ANSWER_REFUSAL) {
            writer->phase = PHASE_READ; /* some refuse to do what is done already */
        } else if (certain && !writer_wants_readback(display, ask->command)) {
            power_begin_transition(display, change->value.number, true);
            succeed(display, change);
        } else {
            await_transition(display, change, certain);
        }
    } else if (!turns_on(change) && writer->doubts_refusal) {
        await_transition(display, change, false); /* a late "on" could pass for a fresh one */
    } else if (!turns_on(change)) {
        writer->phase = PHASE_READ;
    } else if (writer->sends >= TRIES || !contact_is_live(display)) {
        fail_as_silent(display, change);
    }
}

static bool next(struct display *display, struct ask *ask)
{
    struct writer *writer = &display->writer;
    const struct change *change = queue_head(&display->queue);
    struct stagger *stagger = change->job->terms.stagger;

    if (writer->phase == PHASE_READ)
        return writer_ask_read(display, ask, on_read);

    /* The line may have been busy since its turn came. */
    if (stagger && turns_on(change) && !power_reads(display, SWITCH_ON)) {
        if (!link_reached(display->link, stagger->next_frame_at))
            return false;
        stagger->next_at = stagger->next_frame_at = display->link->now + stagger->spacing_ms;
    }
    command_start_set(writer->command, NULL, &writer->frame);
    field_encode(change->setting, change->value, DIRECTION_REQUEST, &writer->frame);
    return writer_ask_write(display, ask, on_written);
}

static void broadcast_sent(struct display *display)
{
    await_transition(display, queue_head(&display->queue), false);
}

const struct procedure write_power = {review, start, next, broadcast_sent};
