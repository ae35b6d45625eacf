#include "bridge/core/facts/doubt.h"

#include "bridge/core/internal.h"

enum {
    DOUBT_MS = 30000,    /* reading back is cheap, so it goes on for long */
    HOLD_MS = 2000,      /* waiting is not, so a key press waits only this long for a late ACK */
    TWIN_MS = 50,        /* a doubled reply follows its first this closely, plus its wire time */
    KNOWN_TWIN_MS = 250, /* on a display that is known to misbehave */
    STATUS_BITS = 90,    /* the longest status frame on a serial line */
};

/* Whether a request sent at that time may get the twin of the last status for its answer. */
static bool within_twin_time(const struct display *display, millis sent_at)
{
    const struct link *link = display->link;
    const millis wire_ms = link->baud ? STATUS_BITS * 1000 / link->baud : 0;

    return display->trust.status_last && sent_at <= display->trust.status_at + TWIN_MS + wire_ms;
}

void trust_new_connection(struct trust *trust)
{
    trust->flushed = false;
    trust->ack_owed = true;
}

/* Takes the place of the entry with the same code, else of the one that runs out first. */
static void expect_late_report(struct trust *trust, const struct payload *get, millis until)
{
    struct late_get *entry = trust->late_gets;

    if (get->length == 0)
        return;
    for (struct late_get *other = entry; other < trust->late_gets + LATE_GETS; other++) {
        if (other->get && other->get->code == get->code) {
            entry = other;
            break;
        }
        entry = other->until < entry->until ? other : entry;
    }
    *entry = (struct late_get){get, until};
}

/* Until when a report may come for this very get, or else for another selector of its code. */
static millis late_until(const struct trust *trust, const struct payload *get, bool same)
{
    for (const struct late_get *late = trust->late_gets; late < trust->late_gets + LATE_GETS;
         late++)
        if (late->get && late->get->code == get->code && payload_equal(late->get, get) == same)
            return late->until;
    return 0;
}

static void note_silence(struct trust *trust, const struct ask *ask, millis now)
{
    trust->flushed = false;
    trust->refusals_doubted_until = now + DOUBT_MS;
    trust->owed_until = now + HOLD_MS;
    if (ask->set) {
        trust->ack_owed = true;
        trust->acks_doubted_until = now + DOUBT_MS;
        trust->hold_until = now + HOLD_MS;
    } else {
        expect_late_report(trust, &ask->command->get, now + HOLD_MS);
    }
}

/* If the status was an older request's, this one's own reply is still to come. */
static void note_doubtful_status(struct display *display, const struct ask *ask, bool refused)
{
    struct trust *trust = &display->trust;
    const millis now = display->link->now;
    const millis until = now + display->options->timeout_ms + HOLD_MS;
    const bool doubted = refused && now < trust->refusals_doubted_until;

    if (ask->set && doubted)
        trust->acks_doubted_until = now + DOUBT_MS;
    if (ask->set && (doubted || now < trust->hold_until))
        trust->hold_until = until;
    else if (!ask->set && doubted && now < trust->owed_until)
        expect_late_report(trust, &ask->command->get, until);
}

static void note_flushed(struct trust *trust)
{
    trust->flushed = true;
    trust->ack_owed = false;
    trust->selector = NULL;
}

void trust_note(struct display *display, const struct ask *ask, struct answer *answer)
{
    struct trust *trust = &display->trust;
    const millis now = display->link->now;

    /* What is late in another framing cannot pass for a reply in this one. */
    if (ask->framing != trust->framing)
        trust->refusals_doubted_until = 0;
    trust->framing = ask->framing;

    switch (answer->kind) {
    case ANSWER_SILENCE:
    case ANSWER_NOT_DUE: /* a display may answer all the same */
        note_silence(trust, ask, now);
        break;
    case ANSWER_CUT_OFF:
        return;
    case ANSWER_REPORT:
        if (now < late_until(trust, &ask->command->get, true)) /* it may be the earlier try's */
            expect_late_report(trust, &ask->command->get,
                               now + display->options->timeout_ms + HOLD_MS);
        note_flushed(trust);
        trust->status_last = false;
        break;
    case ANSWER_ACK:
    case ANSWER_REFUSAL:
        answer->suspect =
            trust->status == answer->payload->data[0] &&
            within_twin_time(display, display->link->deadline - display->options->timeout_ms);
        note_doubtful_status(display, ask, answer->kind == ANSWER_REFUSAL);
        trust->status_last = true;
        trust->status = answer->payload->data[0];
        trust->status_at = now;
        break;
    }

    trust->barrier_sent = ask->is_barrier;
    trust->barrier_answered = ask->is_barrier && answer->payload;
    if (!ask->set && ask->command->get.length > 0)
        trust->selector = &ask->command->get;
}

void trust_note_stray(struct display *display)
{
    display->trust.acks_doubted_until = display->link->now + DOUBT_MS;
    display->trust.refusals_doubted_until = display->link->now + DOUBT_MS;
    display->trust.owed_until = display->link->now + HOLD_MS;
}

bool trust_doubts_ack(const struct display *display)
{
    return display->trust.ack_owed || display->link->now < display->trust.acks_doubted_until;
}

bool trust_doubts_refusal(const struct display *display)
{
    return !display->trust.flushed || display->link->now < display->trust.refusals_doubted_until;
}

millis trust_blind_set_at(const struct display *display)
{
    const struct trust *trust = &display->trust;
    const bool misbehaves = display->link->now < trust->acks_doubted_until;

    return MAX(trust->hold_until, misbehaves ? trust->status_at + KNOWN_TWIN_MS : 0);
}

bool trust_blind_set_needs_barrier(const struct display *display)
{
    const struct trust *trust = &display->trust;

    return !trust->barrier_answered &&
           (!trust->flushed || within_twin_time(display, display->link->now) ||
            (trust->status_last && trust_doubts_ack(display)));
}

static bool can_be_confused(const struct payload *earlier, const struct payload *get)
{
    return earlier && earlier->code == get->code && !payload_equal(earlier, get);
}

millis trust_get_at(const struct display *display, const struct payload *get)
{
    return late_until(&display->trust, get, false);
}

bool trust_get_needs_barrier(const struct display *display, const struct payload *get)
{
    const struct trust *trust = &display->trust;

    if (get->length == 0 || trust->barrier_sent)
        return false;
    return can_be_confused(trust->selector, get) ||
           (!trust->flushed && late_until(trust, get, false) > 0);
}
