#include "bridge/core/set/write_setting.h"

#include "bridge/core/facts/learn.h"
#include "bridge/core/facts/offers.h"
#include "bridge/core/set/compose.h"
#include "bridge/core/set/input_wait.h"
#include "codec/describe.h"
#include "codec/field.h"

/* Whether what its value requires has yet to be read. */
static bool awaits_requirement(struct facts *facts, const struct change *change)
{
    const struct condition *requirement = change_requirement(change);
    const struct setting *setting = requirement ? requirement->setting : NULL;

    return setting && setting->readable && !setting->command->withheld &&
           facts_need_reading(facts, setting->command, change->job->arrived_after) == READING_NONE;
}

static bool check_requirement(const struct facts *facts, const struct change *change,
                              struct message *why)
{
    const struct condition *requirement = change_requirement(change);
    struct value_text rooms[2];

    if (!requirement)
        return true;

    const struct value present = values_get(&facts->values, requirement->setting);
    return condition_holds(requirement, present) ||
           message_fail(why, "%s can be set only while %s is %s, and it is %s",
                        describe_value(change->setting, change->value, &rooms[0]),
                        requirement->setting->name, requirement->pattern,
                        present.kind == VALUE_UNKNOWN
                            ? "unknown"
                            : value_format(requirement->setting, present, &rooms[1]));
}

static enum review review(struct write *write, struct change *change)
{
    struct facts *facts = write->facts;
    struct message why;

    if (power_is_starting(&facts->power))
        return REVIEW_WAIT;

    const enum review reach = write_review_gate(write, change);
    if (reach != REVIEW_GO)
        return reach;

    const bool is_offered = change->job->is_own || offers_check(facts, change->setting, &why);
    if (is_offered && awaits_requirement(facts, change))
        return REVIEW_WAIT;
    if (!is_offered || !check_requirement(facts, change, &why)) {
        queue_fail(write->queue, change, STATUS_INVALID, "%s", why.text);
        return REVIEW_ENDED;
    }
    if (compose_awaits_old_value(write, change->setting->command)) {
        if (!facts->snapshot->is_cut_off)
            return REVIEW_WAIT;
        queue_fail(write->queue, change, STATUS_OFFLINE,
                   "the broker has yet to give back the values that must be sent along");
        return REVIEW_ENDED;
    }
    /* Waiting here rather than in SEND keeps the read before it fresh. */
    if (!change->setting->readable &&
        !facts_due_or_wake(facts, doubt_unreadable_set_at(&facts->doubt, facts_now(facts))))
        return REVIEW_WAIT;
    return REVIEW_GO;
}

static void start(struct write *write, struct change *change)
{
    const struct command *command = change->setting->command;
    const bool reads =
        command->has_get && (command_is_shared(command) || change_needs_present_value(change));

    if (change->value.kind == VALUE_OPTION)
        write->before = values_get(&write->facts->values, change->setting);
    if (!input_wait_start(write, change))
        write->phase = reads ? PHASE_READ : PHASE_SEND;
}

static struct change *first_in_frame(const struct write *write)
{
    LIST_EACH (node, &write->queue->changes)
        if (change_of(node)->in_frame)
            return change_of(node);
    return NULL;
}

/* Fails what is in the frame, or before there is one, the change that the read was for. */
static void fail(struct write *write, enum status status, const char *error)
{
    struct change *change = write->has_frame ? first_in_frame(write) : queue_head(write->queue);

    if (change && change->setting && change->setting->command == write->command) {
        if (status != STATUS_OFFLINE && write_retry_later(write, change))
            return;
        for (; change; change = first_in_frame(write))
            queue_fail(write->queue, change, status, "%s", error);
    }
    write_stop(write);
}

static void fail_as_refused(struct write *write)
{
    struct message error;

    if (write->sends == 0 && write->facts->may_have_gone_off) {
        write_stop(write); /* it starts again once power has been read */
        return;
    }
    if (power_is_off(&write->facts->power) && !write->command->in_standby)
        message_fail(&error, "the display is off, and refuses this in standby; switch it on first");
    else
        message_fail(&error, "the display answered %s%s", write->refusal,
                     write->sends == 0 ? " when asked for the present values" : "");
    fail(write, STATUS_REJECTED, error.text);
}

static void fail_as_silent(struct write *write)
{
    fail(write, STATUS_TIMEOUT,
         power_is_off(&write->facts->power) ? "the display is off, and did not answer"
                                            : "the display did not answer");
}

/* Unreadable fields went along with the frame, so the ACK covers them too. */
static void store_unreadable(struct write *write)
{
    for (size_t i = 0; i < write->command->setting_count; i++) {
        const struct setting *setting = &write->command->settings[i];
        struct value value;
        struct value_text room;
        if (!setting->readable && setting->writable &&
            field_decode(setting, &write->frame, DIRECTION_REQUEST, &value, &room) == FIELD_READ)
            learn_from_ack(write->facts, setting, value);
    }
}

static void succeed(struct write *write, bool confirmed)
{
    struct facts *facts = write->facts;
    struct change *change;

    learn_from_set(facts, write->command);
    if (write->phase == PHASE_VERIFY) /* its settling time has run since the ACK */
        learn_to_reread(facts, write->command, MAX(facts_now(facts), write->settled_at));
    if (write->claim == CLAIM_ACK)
        store_unreadable(write);
    if (write->claim == CLAIM_ACK && !power_is_off(&facts->power))
        learn_from_taken_set(facts);
    while ((change = first_in_frame(write)) != NULL) {
        if (confirmed)
            learn_from_ack(facts, change->setting, change->value);
        if (change->setting == facts->model->input)
            input_wait_note_change(write, change);
        change->detour.setting = NULL;
        change->job->unconfirmed = change->job->unconfirmed || !confirmed;
        queue_complete(write->queue, change);
    }
    write_stop(write);
}

static void begin_verify(struct write *write, millis done_at)
{
    write->phase = PHASE_VERIFY;
    write->settled_at = done_at + write->command->settle_ms;
}

/* Whether a report is likely to come, and could show what the frame sets. */
static bool may_show(const struct write *write)
{
    const struct change *change = first_in_frame(write);

    return !write->unreadable && !write->has_second && write->command->repeatable && change &&
           (change->value.kind != VALUE_OPTION || !change->setting->options ||
            change->setting->options[change->value.number].reported) &&
           readings_since(&write->facts->readings, write->command, 0) != READING_SILENT;
}

static void take_read_answer(struct write *write, const struct answer *answer)
{
    if (answer->kind == ANSWER_REPORT) {
        write->report = *answer->payload;
        write->has_report = true;
        write->phase = PHASE_SEND;
    } else if (answer->kind != ANSWER_REFUSAL) {
        if (write_missed(write))
            fail_as_silent(write);
    } else if (!answer->suspect || write_missed(write) || compose_needs_no_report(write)) {
        write_keep_refusal(write, answer->refusal);
        write->phase = PHASE_SEND;
    }
}

static void take_silence(struct write *write, const struct answer *answer)
{
    /* Only the answer may have been lost. */
    if (may_show(write) && !(answer->maybe_too_soon && write->sends < TRIES)) {
        write->misses = 1;
        begin_verify(write, answer->sent_at);
        return;
    }
    if (write->command->repeatable && write->sends < TRIES)
        return;
    learn_from_set(write->facts, write->command); /* it may have been carried out all the same */
    if (answer->kind == ANSWER_CUT_OFF)
        fail(write, STATUS_OFFLINE, "the connection closed before the answer came");
    else
        fail_as_silent(write);
}

/* The first of two frames is not what was asked for, so no read-back can vouch for it. */
static void take_first_answer(struct write *write, const struct answer *answer)
{
    learn_from_set(write->facts, write->command);
    if (answer->kind == ANSWER_REFUSAL) {
        LIST_EACH (node, &write->queue->changes) {
            struct detour *detour = &change_of(node)->detour;
            if (detour->setting && write->sends == 1 &&
                !value_equal(values_get(&write->facts->values, detour->setting), detour->passing))
                detour->setting = NULL;
        }
        write_keep_refusal(write, answer->refusal);
        fail_as_refused(write);
        return;
    }
    write->frame = write->second;
    write->has_second = false;
    write->sends = 0;
}

static void take_send_answer(struct write *write, const struct answer *answer)
{
    const struct command *command = write->command;
    const bool reads_back = (!write->unreadable && write_wants_readback(write, command)) ||
                            (facts_may_be_starting(write->facts) && may_show(write));

    if (answer->kind == ANSWER_NOT_DUE) {
        succeed(write, false);
    } else if (!answer->payload) {
        take_silence(write, answer);
    } else if (write->has_second) {
        take_first_answer(write, answer);
    } else if (!write_take_claim(write, answer) || (answer->kind == ANSWER_ACK && reads_back)) {
        begin_verify(write, facts_now(write->facts));
    } else if (answer->kind == ANSWER_REFUSAL) {
        learn_to_reread(write->facts, command, facts_now(write->facts) + command->settle_ms);
        fail_as_refused(write);
    } else {
        succeed(write, true);
    }
}

static struct change *first_not_shown(const struct write *write, const struct payload *report)
{
    LIST_EACH (node, &write->queue->changes) {
        struct change *change = change_of(node);
        struct value value;
        struct value_text room;
        if (!change->in_frame)
            continue;
        field_decode(change->setting, report, DIRECTION_REPLY, &value, &room);
        if (!values_agree(change->setting, change->value, value))
            return change;
    }
    return NULL;
}

/* The display will not say. Its ACK must do, once that is beyond doubt. */
static void judge_without_report(struct write *write)
{
    if (write->claim == CLAIM_REFUSAL) {
        fail_as_refused(write);
        return;
    }
    write->unreadable = true;
    write->phase = PHASE_SEND;
    if (write->claim == CLAIM_ACK)
        succeed(write, true);
}

/* A value that is reported under another name shows nothing if it had that name before. */
static bool is_ambiguous(const struct write *write)
{
    const struct change *change = first_in_frame(write);

    return change && !value_equal(write->before, change->value) &&
           values_agree(change->setting, change->value, write->before) &&
           value_equal(values_get(&write->facts->values, change->setting), write->before);
}

static void judge_report(struct write *write, const struct payload *report)
{
    struct change *change = first_not_shown(write, report);

    if (!change && is_ambiguous(write)) {
        judge_without_report(write);
    } else if (!change) {
        succeed(write, true);
    } else if (!write_due_or_wait(write, write->settled_at) ||
               input_wait_verifies_on(write, change)) {
        return;
    } else if (write->claim == CLAIM_REFUSAL) {
        fail_as_refused(write);
    } else if (write->claim != CLAIM_ACK && write->sends < TRIES) {
        write->claim = CLAIM_DOUBTFUL_ACK; /* the frame may never have arrived */
        write->phase = PHASE_SEND;
    } else if (write->claim == CLAIM_NONE) {
        fail_as_silent(write);
    } else if (!write_repeat_later(write, change)) {
        for (; change; change = first_not_shown(write, report)) {
            health_count_ignored(&write->facts->health, change->setting->name);
            queue_fail(write->queue, change, STATUS_REJECTED, NOT_CARRIED_OUT);
        }
        succeed(write, true);
    }
}

static void take_verify_answer(struct write *write, const struct answer *answer)
{
    if (answer->kind == ANSWER_REPORT) {
        write->misses = 0;
        judge_report(write, answer->payload);
    } else if (answer->kind == ANSWER_REFUSAL) {
        if (!answer->suspect || write_missed(write))
            judge_without_report(write);
    } else if (!write_missed(write)) {
        return;
    } else if (write->claim == CLAIM_ACK && !write_wants_readback(write, write->command)) {
        succeed(write, true);
    } else {
        learn_from_set(write->facts,
                       write->command); /* it may have been carried out all the same */
        if (write->claim == CLAIM_NONE)
            fail_as_silent(write);
        else
            fail(write, STATUS_TIMEOUT, "the display did not answer when it was read back");
    }
}

static void take_answer(struct write *write, const struct request *request,
                        const struct answer *answer)
{
    if (request->is_barrier) {
        if (write->phase == PHASE_SEND && !answer->payload && write_missed(write))
            fail_as_silent(write);
    } else if (write->phase == PHASE_INPUT) {
        input_wait_take_answer(write, answer);
    } else if (write->phase == PHASE_READ) {
        take_read_answer(write, answer);
    } else if (write->phase == PHASE_VERIFY) {
        take_verify_answer(write, answer);
    } else {
        take_send_answer(write, answer);
    }
}

/* The first of two frames changes a field that only the second puts right. */
static void note_detour(struct write *write)
{
    const struct command *command = write->command;
    struct detour detour = {command->first_setting, command->first_value, {0}};
    struct value_text room;

    field_decode(detour.setting, &write->second, DIRECTION_REQUEST, &detour.proper, &room);
    LIST_EACH (node, &write->queue->changes)
        if (change_of(node)->in_frame)
            change_of(node)->detour = detour;
}

static bool next_send(struct write *write, struct request *request)
{
    const enum composed composed = write->has_frame ? COMPOSED_FRAME : compose_frame(write);

    if (composed != COMPOSED_FRAME) {
        if (composed == COMPOSED_NEEDS_REPORT)
            fail_as_refused(write);
        else
            write_stop(write);
        return false;
    }
    if (!write_request_send(write, request))
        return false;
    if (write->has_second && request->set)
        note_detour(write);
    return true;
}

static bool next(struct write *write, struct request *request)
{
    if (write->phase == PHASE_INPUT)
        return input_wait_next(write, request);
    if (write->phase == PHASE_SEND)
        return next_send(write, request);
    return write_request_read(write, write->command, request);
}

static void take_broadcast(struct write *write)
{
    if (write->unreadable)
        succeed(write, false);
    else
        begin_verify(write, facts_now(write->facts));
}

const struct procedure write_setting = {review, start, next, take_answer, take_broadcast};
