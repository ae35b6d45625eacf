#include "bridge/core/set/write_raw.h"

#include "bridge/core/facts/learn.h"

enum { SETTLE_MS = 1000 };

static void start(struct write *write, struct change *change)
{
    struct message why;

    change_read_raw(change, &write->frame, &why);
    change->in_frame = true;
    write->phase = PHASE_SEND;
    write->unreadable = write->skips_broadcast = true;
}

static void keep_reply(struct job *job, const struct payload *reply)
{
    struct message text = {0};

    message_add(&text, "%02X ", reply->code);
    message_add_hex(&text, reply->data, reply->length);
    job->reply = memory_copy_text(text.text);
}

static void take_answer(struct write *write, const struct request *request,
                        const struct answer *answer)
{
    struct queue *queue = write->queue;
    struct change *change = queue_head(queue);

    if (request->is_barrier && (answer->payload || !write_missed(write)))
        return;
    if (request->set)
        learn_anything_changed(write->facts, facts_now(write->facts) + SETTLE_MS);
    write_stop(write);
    if (answer->payload)
        keep_reply(change->job, answer->payload);

    if (answer->kind == ANSWER_REFUSAL)
        queue_fail(queue, change, STATUS_REJECTED, "the display answered %s", answer->refusal);
    else if (answer->payload)
        queue_complete(queue, change);
    else
        queue_fail(queue, change, STATUS_TIMEOUT, "the display did not answer");
}

const struct procedure write_raw = {write_review_gate, start, write_request_send, take_answer,
                                    NULL};
