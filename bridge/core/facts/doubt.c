#include "bridge/core/facts/doubt.h"

enum {
    DOUBT_MS = 30000,      /* reading back is cheap, so it goes on for long */
    HOLD_MS = 2000,        /* waiting is not, so a key press waits only this long for a late ACK */
    DOUBLE_MS = 50,        /* a doubled reply follows its first this closely, plus its wire time */
    KNOWN_DOUBLE_MS = 250, /* on a display that is known to misbehave */
    STATUS_BITS = 90,      /* the longest status frame on a serial line */
};

static struct selector selector_of(const struct payload *get)
{
    struct selector selector = {get->code, get->length, 0};

    for (size_t i = 0; i < get->length; i++)
        selector.bytes = selector.bytes * 257 + get->data[i];
    return selector;
}

/* Whether it has the code of this get, and either its very selector or another. */
static bool has_code(struct selector earlier, const struct payload *get, bool same)
{
    return earlier.length > 0 && earlier.code == get->code &&
           (earlier.length == get->length && earlier.bytes == selector_of(get).bytes) == same;
}

/* Whether a request sent at that time may get the double of the last status for its answer. */
static bool within_double_time(const struct doubt *doubt, millis sent_at)
{
    const millis wire_ms = doubt->baud ? STATUS_BITS * 1000 / doubt->baud : 0;

    return doubt->status_last && sent_at <= doubt->status_at + DOUBLE_MS + wire_ms;
}

void doubt_new_connection(struct doubt *doubt)
{
    doubt->flushed = false;
    doubt->ack_owed = true;
}

/* Takes the place of the entry with the same code, else of the one that runs out first. */
static void expect_late_report(struct doubt *doubt, const struct payload *get, millis until)
{
    struct late_get *entry = doubt->late_gets;

    if (get->length == 0)
        return;
    for (struct late_get *other = entry; other < doubt->late_gets + LATE_GETS; other++) {
        if (other->get.code == get->code) {
            entry = other;
            break;
        }
        entry = other->until < entry->until ? other : entry;
    }
    *entry = (struct late_get){selector_of(get), until};
}

/* Until when a report may come for this very get, or else for another selector of its code. */
static millis late_until(const struct doubt *doubt, const struct payload *get, bool same)
{
    for (size_t i = 0; i < LATE_GETS; i++)
        if (has_code(doubt->late_gets[i].get, get, same))
            return doubt->late_gets[i].until;
    return 0;
}

static void take_silence(struct doubt *doubt, const struct request *request, millis now)
{
    doubt->flushed = false;
    doubt->refusals_doubted_until = now + DOUBT_MS;
    doubt->owed_until = now + HOLD_MS;
    if (request->set) {
        doubt->ack_owed = true;
        doubt->acks_doubted_until = now + DOUBT_MS;
        doubt->hold_until = now + HOLD_MS;
    } else {
        expect_late_report(doubt, request_payload(request), now + HOLD_MS);
    }
}

static void take_report(struct doubt *doubt, const struct request *request,
                        const struct answer *answer, millis now)
{
    /* It may be the earlier try's, unless a report of another code has come since that. */
    if (!request->set && (!doubt->flushed || doubt->selector.length > 0) &&
        now < late_until(doubt, request_payload(request), true))
        expect_late_report(doubt, request_payload(request), now + answer->timeout_ms + HOLD_MS);
    doubt->flushed = true;
    doubt->behind_until = 0;
    doubt->ack_owed = doubt->status_last = false;
    doubt->selector.length = 0;
}

/* If the status was an older request's, this one's own reply is still to come. */
static void take_status(struct doubt *doubt, const struct request *request,
                        const struct answer *answer, millis now)
{
    const millis until = now + answer->timeout_ms + HOLD_MS;
    const bool doubted = answer->kind == ANSWER_REFUSAL && now < doubt->refusals_doubted_until;
    const bool is_behind = doubted && now < MAX(doubt->owed_until, doubt->behind_until);

    if (is_behind)
        doubt->behind_until = until;
    if (request->set && doubted)
        doubt->acks_doubted_until = now + DOUBT_MS;
    if (request->set && (doubted || now < doubt->hold_until))
        doubt->hold_until = until;
    else if (!request->set && is_behind)
        expect_late_report(doubt, request_payload(request), until);
    else if (!request->set) /* a silence may yet show that replies are behind */
        expect_late_report(doubt, request_payload(request),
                           MAX(now, late_until(doubt, request_payload(request), true)));
    doubt->status_last = true;
    doubt->status = answer->payload->data[0];
    doubt->status_at = now;
}

bool doubt_take_answer(struct doubt *doubt, const struct request *request,
                       const struct answer *answer, millis now)
{
    bool suspect = false;

    /* What is late in another framing cannot pass for a reply in this one. */
    if (request->framing != doubt->framing)
        doubt->refusals_doubted_until = 0;
    doubt->framing = request->framing;

    switch (answer->kind) {
    case ANSWER_SILENCE:
    case ANSWER_NOT_DUE: /* a display may answer all the same */
        take_silence(doubt, request, answer->is_early ? answer->sent_at + answer->timeout_ms : now);
        break;
    case ANSWER_CUT_OFF:
        return false;
    case ANSWER_REPORT:
        take_report(doubt, request, answer, now);
        break;
    case ANSWER_ACK:
    case ANSWER_REFUSAL:
        suspect =
            doubt->status == answer->payload->data[0] && within_double_time(doubt, answer->sent_at);
        take_status(doubt, request, answer, now);
        break;
    }

    doubt->barrier_sent = request->is_barrier && !answer->maybe_too_soon;
    doubt->barrier_answered = request->is_barrier && answer->payload;
    /* Raw bytes may well be a get. */
    if ((!request->set || !request->command) && request_payload(request)->length > 0)
        doubt->selector = selector_of(request_payload(request));
    return suspect;
}

void doubt_take_stray(struct doubt *doubt, millis now)
{
    doubt->acks_doubted_until = doubt->refusals_doubted_until = now + DOUBT_MS;
    doubt->owed_until = now + HOLD_MS;
}

bool doubt_of_ack(const struct doubt *doubt, millis now)
{
    return doubt->ack_owed || now < doubt->acks_doubted_until;
}

bool doubt_of_refusal(const struct doubt *doubt, millis now)
{
    return !doubt->flushed || now < doubt->refusals_doubted_until;
}

bool doubt_of_selector(const struct doubt *doubt, millis now)
{
    return now < doubt->acks_doubted_until;
}

millis doubt_unreadable_set_at(const struct doubt *doubt, millis now)
{
    const bool misbehaves = now < doubt->acks_doubted_until;

    return MAX(doubt->hold_until, misbehaves ? doubt->status_at + KNOWN_DOUBLE_MS : 0);
}

bool doubt_unreadable_set_needs_barrier(const struct doubt *doubt, millis now)
{
    return !doubt->barrier_answered && (!doubt->flushed || within_double_time(doubt, now) ||
                                        (doubt->status_last && doubt_of_ack(doubt, now)));
}

millis doubt_get_at(const struct doubt *doubt, const struct payload *get)
{
    return late_until(doubt, get, false);
}

bool doubt_get_needs_barrier(const struct doubt *doubt, const struct payload *get)
{
    if (get->length == 0 || doubt->barrier_sent)
        return false;
    return has_code(doubt->selector, get, false) ||
           (!doubt->flushed && late_until(doubt, get, false) > 0);
}
