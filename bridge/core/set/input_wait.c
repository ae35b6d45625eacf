#include "bridge/core/set/input_wait.h"

#include "bridge/core/facts/learn.h"
#include "codec/field.h"

enum {
    LOOK_EVERY_MS = 200,
    GRACE_MS = 3000, /* beyond the table's settling time */
};

void input_wait_note_change(struct write *write, struct change *change)
{
    const millis settled_at = facts_now(write->facts) + write->command->settle_ms;
    const bool has_shown = write->phase == PHASE_VERIFY;

    write->facts->input =
        (struct input_change){change->value, settled_at, has_shown ? 0 : settled_at + GRACE_MS};
    change->job->input_change = change;
}

bool input_wait_verifies_on(struct write *write, const struct change *change)
{
    const millis now = facts_now(write->facts);

    if (change->setting != write->facts->model->input || write->claim == CLAIM_REFUSAL ||
        now >= write->settled_at + GRACE_MS)
        return false;
    write->not_before = now + LOOK_EVERY_MS;
    return true;
}

bool input_wait_start(struct write *write, const struct change *change)
{
    struct facts *facts = write->facts;
    const struct setting *input = facts->model->input;

    if (facts_now(facts) >= facts->input.awaited_until || change->setting == input)
        return false;
    write->phase = PHASE_INPUT;
    learn_to_reread(facts, input->command, facts->input.awaited_until);
    return true;
}

static void stop_waiting(struct write *write)
{
    struct facts *facts = write->facts;

    facts->input.awaited_until = 0;
    learn_to_reread(facts, facts->model->input->command, facts->input.settled_at);
    write_stop(write);
}

bool input_wait_next(struct write *write, struct request *request)
{
    const struct setting *input = write->facts->model->input;

    if (input->readable)
        return write_request_read(write, input->command, request);
    if (write_due_or_wait(write, write->facts->input.settled_at))
        stop_waiting(write);
    return false;
}

/* Whether it plainly has another input, rather than one that it does not or cannot name. */
static bool shows_another(const struct facts *facts, const struct answer *answer)
{
    const struct setting *input = facts->model->input;
    const struct value target = facts->input.target;
    struct value value;
    struct value_text room;

    return answer->kind == ANSWER_REPORT &&
           (target.kind != VALUE_OPTION || input->options[target.number].reported) &&
           field_decode(input, answer->payload, DIRECTION_REPLY, &value, &room) == FIELD_READ &&
           value.kind != VALUE_UNKNOWN;
}

void input_wait_take_answer(struct write *write, const struct answer *answer)
{
    const struct input_change *input = &write->facts->input;
    const millis now = facts_now(write->facts);
    const bool is_other = input->awaited_until != 0 && shows_another(write->facts, answer);
    const struct change *head = queue_head(write->queue);

    if (input->awaited_until != 0 && now < (is_other ? input->awaited_until : input->settled_at)) {
        write->not_before = now + LOOK_EVERY_MS;
        return;
    }
    /* The rest of its own message was meant for the new input alone. */
    if (is_other && head && head->job->input_change)
        queue_fail(write->queue, head->job->input_change, STATUS_REJECTED, NOT_CARRIED_OUT);
    stop_waiting(write);
}
