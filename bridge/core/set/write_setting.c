/* The writer's procedure for every setting but power (rules 1, 3, 4 and 5). */
#include "bridge/core/internal.h"
#include "bridge/core/set/compose.h"
#include "bridge/core/set/validate.h"
#include "codec/field.h"

static enum review review(struct display *display, struct change *change)
{
    struct message why;

    if (power_is_starting(display))
        return REVIEW_WAIT;

    const enum review reach = writer_review_reach(display, change);
    if (reach != REVIEW_GO)
        return reach;
    if (change->sent && !change->setting->command->repeatable) {
        queue_fail(display, change, STATUS_OFFLINE, "the link dropped before the answer came");
        return REVIEW_ENDED;
    }
    if (!admit_check_offer(display, change->setting, &why)) {
        queue_fail(display, change, STATUS_INVALID, "%s", why.text);
        return REVIEW_ENDED;
    }
    /* Waiting here rather than in WRITE keeps the read before it fresh. */
    if (!change->setting->readable && !link_reached(display->link, trust_blind_set_at(display)))
        return REVIEW_WAIT;
    return REVIEW_GO;
}

static void start(struct display *display, struct change *change)
{
    const struct command *command = change->setting->command;
    const bool reads = command->has_get && (command_is_shared(command) || change->toggle);

    display->writer.phase = reads ? PHASE_READ : PHASE_WRITE;
}

static struct change *first_rider(const struct display *display)
{
    LIST_EACH (node, &display->queue.changes)
        if (change_of(node)->riding)
            return change_of(node);
    return NULL;
}

/* Fails what is riding, or before there is a frame, the change that the read was for. */
static void fail(struct display *display, enum status status, const char *error)
{
    struct change *change =
        display->writer.has_frame ? first_rider(display) : queue_head(&display->queue);

    if (change && change->setting && change->setting->command == display->writer.command) {
        if (status != STATUS_OFFLINE && writer_retry_later(display, change))
            return;
        for (; change; change = first_rider(display))
            queue_fail(display, change, status, "%s", error);
    }
    writer_stop(display);
}

static void fail_as_refused(struct display *display, const char *refusal, const char *occasion)
{
    struct message error;

    message_fail(&error, "the display answered %s%s", refusal, occasion);
    fail(display, STATUS_REJECTED, error.text);
}

static void fail_as_silent(struct display *display)
{
    fail(display, STATUS_TIMEOUT, "the display did not answer");
}

/* Unreadable fields went along with the frame, so the ACK covers them too. */
static void store_unreadable(struct display *display)
{
    const struct writer *writer = &display->writer;

    for (size_t i = 0; i < writer->command->setting_count; i++) {
        const struct setting *setting = &writer->command->settings[i];
        struct value value;
        struct value_text room;
        if (!setting->readable && setting->writable &&
            field_decode(setting, &writer->frame, DIRECTION_REQUEST, &value, &room) == FIELD_READ)
            state_acknowledge(display, setting, value);
    }
}

static void succeed(struct display *display, bool confirmed)
{
    const struct command *command = display->writer.command;
    struct change *change;

    poll_after_set(display, command);
    if (command->refreshes_all && command->dangerous)
        state_forget_unreadable(display);
    if (display->writer.claim == CLAIM_ACK)
        store_unreadable(display);
    if (display->writer.claim == CLAIM_ACK && !power_is_off(display))
        power_end_warmth(display);

    /* All state first, so that whoever sees a result finds the state published. */
    LIST_EACH (node, &display->queue.changes)
        if (confirmed && change_of(node)->riding)
            state_acknowledge(display, change_of(node)->setting, change_of(node)->value);
    while ((change = first_rider(display)) != NULL) {
        change->job->unconfirmed = change->job->unconfirmed || !confirmed;
        queue_complete(display, change);
    }
    writer_stop(display);
}

static void begin_verify(struct display *display)
{
    struct writer *writer = &display->writer;

    writer->phase = PHASE_VERIFY;
    writer->verify_at = 0;
    writer->settled_at = display->link->now + writer->command->settle_ms;
}

static void on_read(struct display *display, const struct ask *ask, const struct answer *answer)
{
    struct writer *writer = &display->writer;

    poll_take_answer(display, ask, answer);
    if (answer->kind == ANSWER_REPORT) {
        writer->report = *answer->payload;
        writer->has_report = true;
        writer->phase = PHASE_WRITE;
    } else if (answer->kind != ANSWER_REFUSAL) {
        if (writer_missed(display))
            fail_as_silent(display);
    } else if (compose_needs_no_report(display)) {
        writer->phase = PHASE_WRITE;
    } else if (!answer->suspect || writer_missed(display)) {
        fail_as_refused(display, answer->refusal, " when asked for the present values");
    }
}

static void on_barrier(struct display *display, const struct ask *ask, const struct answer *answer)
{
    poll_take_answer(display, ask, answer);
    if (!answer->payload && writer_missed(display))
        fail_as_silent(display);
}

static void take_silence(struct display *display, const struct answer *answer)
{
    const struct writer *writer = &display->writer;

    if (writer->command->repeatable && writer->sends < TRIES)
        return;
    poll_after_set(display, writer->command); /* it may have been carried out all the same */
    if (answer->kind == ANSWER_CUT_OFF)
        fail(display, STATUS_OFFLINE, "the connection closed before the answer came");
    else
        fail_as_silent(display);
}

static void on_written(struct display *display, const struct ask *ask, const struct answer *answer)
{
    const bool reads_back = !display->writer.blind && writer_wants_readback(display, ask->command);

    if (answer->kind == ANSWER_NOT_DUE) {
        succeed(display, false);
    } else if (!answer->payload) {
        take_silence(display, answer);
    } else if (!writer_take_claim(display, answer) || (answer->kind == ANSWER_ACK && reads_back)) {
        begin_verify(display);
    } else if (answer->kind == ANSWER_REFUSAL) {
        poll_read_soon(display, ask->command, ask->command->settle_ms);
        fail_as_refused(display, answer->refusal, "");
    } else {
        succeed(display, true);
    }
}

static struct change *first_not_shown(const struct display *display, const struct payload *report)
{
    LIST_EACH (node, &display->queue.changes) {
        struct change *change = change_of(node);
        struct value value;
        struct value_text room;
        if (!change->riding)
            continue;
        field_decode(change->setting, report, DIRECTION_REPLY, &value, &room);
        if (!value_equal(value, change->value))
            return change;
    }
    return NULL;
}

static void judge_report(struct display *display, const struct payload *report)
{
    struct writer *writer = &display->writer;
    struct change *change = first_not_shown(display, report);

    if (!change) {
        succeed(display, true);
    } else if (display->link->now < writer->settled_at) {
        writer->verify_at = writer->settled_at;
    } else if (writer->claim == CLAIM_REFUSAL) {
        fail_as_refused(display, writer->refusal, "");
    } else if (writer->claim != CLAIM_ACK && writer->sends < TRIES) {
        writer->claim = CLAIM_DOUBTFUL_ACK; /* the frame may never have arrived */
        writer->phase = PHASE_WRITE;
    } else if (!writer_retry_later(display, change)) {
        for (; change; change = first_not_shown(display, report)) {
            display_count_ignored(display, change->setting);
            queue_fail(display, change, STATUS_REJECTED, NOT_CARRIED_OUT);
        }
        succeed(display, true);
    }
}

/* The display will not say. Its ACK must do, once that is beyond doubt. */
static void judge_without_report(struct display *display)
{
    struct writer *writer = &display->writer;

    if (writer->claim == CLAIM_ACK) {
        succeed(display, true);
    } else if (writer->claim == CLAIM_REFUSAL) {
        fail_as_refused(display, writer->refusal, "");
    } else {
        writer->blind = true;
        writer->phase = PHASE_WRITE;
    }
}

static void on_verified(struct display *display, const struct ask *ask, const struct answer *answer)
{
    poll_take_answer(display, ask, answer);
    if (answer->kind == ANSWER_REPORT) {
        display->writer.misses = 0;
        judge_report(display, answer->payload);
    } else if (answer->kind == ANSWER_REFUSAL) {
        if (!answer->suspect || writer_missed(display))
            judge_without_report(display);
    } else if (writer_missed(display)) {
        fail(display, STATUS_TIMEOUT, "the display did not answer when it was read back");
    }
}

static bool next_write(struct display *display, struct ask *ask)
{
    struct writer *writer = &display->writer;

    if (!writer->has_frame && !compose_frame(display)) {
        writer_stop(display);
        return false;
    }
    if (writer->blind && (writer->sends == 0 || writer->claim != CLAIM_NONE)) {
        if (!link_reached(display->link, trust_blind_set_at(display)))
            return false;
        if (trust_blind_set_needs_barrier(display)) {
            poll_make_ask(display, display->model->power->command, ask);
            ask->is_barrier = true;
            ask->on_answer = on_barrier;
            return true;
        }
    }
    return writer_ask_write(display, ask, on_written);
}

static bool next(struct display *display, struct ask *ask)
{
    switch (display->writer.phase) {
    case PHASE_READ:
        return writer_ask_read(display, ask, on_read);
    case PHASE_VERIFY:
        return link_reached(display->link, display->writer.verify_at) &&
               writer_ask_read(display, ask, on_verified);
    default:
        return next_write(display, ask);
    }
}

static void broadcast_sent(struct display *display)
{
    if (display->writer.blind)
        succeed(display, false);
    else
        begin_verify(display);
}

const struct procedure write_setting = {review, start, next, broadcast_sent};
