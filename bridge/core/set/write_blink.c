/*
 * Reads and sets take turns, with a pause after each set. Only the reads count, so a lost or
 * doubtful ACK changes nothing, and each set keeps the other fields as they are at that moment.
 */
#include "bridge/core/set/write_blink.h"

#include "base/log.h"
#include "bridge/core/facts/gate.h"
#include "bridge/core/facts/learn.h"
#include "bridge/core/set/validate.h"
#include "bridge/core/set/write_setting.h"
#include "codec/field.h"

enum { BLINKS = 3, PAUSE_MS = 700 };

static enum review review(struct write *write, struct change *change)
{
    const enum review review = write_setting.review(write, change);

    if (review == REVIEW_GO && power_is_off(&write->facts->power)) {
        queue_fail(write->queue, change, STATUS_REJECTED, "the display is off; switch it on first");
        return REVIEW_ENDED;
    }
    /* Each input has its own brightness. */
    return review == REVIEW_GO &&
                   !facts_due_or_wake(write->facts, write->facts->input.awaited_until)
               ? REVIEW_WAIT
               : review;
}

static void fail(struct write *write, enum status status, const char *error)
{
    struct change *change = queue_head(write->queue);

    learn_from_set(write->facts, write->command);
    write_stop(write);
    queue_fail(write->queue, change, status, "%s", error);
}

/* Goes on to the first of the table's settings that may be sent, after the one in use. */
static bool choose_next_way(struct write *write, struct change *change)
{
    const struct setting *const *way = change->setting->command->blinks;

    while (write->facts->blinking && *way++ != write->facts->blinking)
        continue;
    while (*way && ((*way)->command->withheld ||
                    !match_allows(&write->facts->match, (*way)->command, NULL)))
        way++;
    if (!*way)
        return false;
    *write = (struct write){.facts = write->facts,
                            .queue = write->queue,
                            .procedure = write->procedure,
                            .phase = PHASE_READ,
                            .command = (*way)->command,
                            .skips_broadcast = true};
    write->facts->blinking = *way;
    return true;
}

static void give_up_way(struct write *write, struct change *change, bool has_answered)
{
    if (!choose_next_way(write, change))
        fail(write, has_answered ? STATUS_REJECTED : STATUS_TIMEOUT,
             has_answered ? "the display does not change the setting that would make it blink"
                          : "the display did not answer");
}

static void start(struct write *write, struct change *change)
{
    change->in_frame = true;
    give_up_way(write, change, true);
}

static struct value find_other_end(const struct setting *setting, struct value value)
{
    const int64_t middle = ((int64_t)setting->minimum + setting->maximum) / 2;

    if (setting->kind == SETTING_SWITCH)
        return value_of_switch(value.number != SWITCH_ON);
    return (struct value){.kind = VALUE_NUMBER,
                          .number = value.number < middle ? setting->maximum : setting->minimum};
}

static void prepare_set(struct write *write, struct value value)
{
    command_start_set(write->command, command_is_shared(write->command) ? &write->report : NULL,
                      &write->frame);
    field_encode(write->facts->blinking, value, DIRECTION_REQUEST, &write->frame);
    write->phase = PHASE_SEND;
}

/* It shows its proper value: before the first blink, or after one. */
static void blink_or_end(struct write *write, struct change *change, struct value value)
{
    const struct setting *setting = write->facts->blinking;

    change->detour.setting = write->queue->blink.setting = NULL;
    write->misses = 0;
    if (write->blinks == 0 && write->sends > 2) { /* one try may have been lost */
        give_up_way(write, change, true);
    } else if (write->blinks == BLINKS || write->sends >= 2 * (BLINKS + TRIES)) {
        learn_from_set(write->facts, write->command);
        write_stop(write);
        queue_complete(write->queue, change);
    } else {
        change->detour = (struct detour){setting, find_other_end(setting, value), value};
        write->queue->blink = change->detour;
        write->is_away = true;
        prepare_set(write, change->detour.passing);
    }
}

static void take_reading(struct write *write, struct change *change, const struct answer *answer)
{
    const struct detour *detour = &change->detour;
    struct value value = {0};
    struct value_text room;

    if (answer->payload && answer->kind == ANSWER_REPORT) {
        write->report = *answer->payload;
        field_decode(write->facts->blinking, &write->report, DIRECTION_REPLY, &value, &room);
    }
    if (!detour->setting) {
        if (value.kind != VALUE_UNKNOWN)
            blink_or_end(write, change, value);
        else if ((answer->payload && !answer->suspect) || write_missed(write))
            give_up_way(write, change, answer->payload != NULL);
    } else if (write->is_away) {
        /* Whatever it shows, it is told to go back, since it may only be slow. */
        if (value.kind != VALUE_UNKNOWN && !value_equal(value, detour->proper))
            write->blinks++;
        write->is_away = false;
        prepare_set(write, detour->proper);
    } else if (value_equal(value, detour->proper)) {
        blink_or_end(write, change, value);
    } else if (write_missed(write)) {
        fail(write, answer->payload ? STATUS_REJECTED : STATUS_TIMEOUT,
             "the display did not show that it is back as it was");
    } else {
        prepare_set(write, detour->proper);
    }
}

static void take_answer(struct write *write, const struct request *request,
                        const struct answer *answer)
{
    struct change *change = queue_head(write->queue);

    if (request->set) {
        write->phase = PHASE_READ;
        write->settled_at = facts_now(write->facts) + MAX(PAUSE_MS, write->command->settle_ms);
    } else if (!request->is_barrier || !answer->payload) {
        take_reading(write, change, answer);
    }
}

static bool next(struct write *write, struct request *request)
{
    const uint8_t misses = write->misses;

    if (write->phase == PHASE_READ)
        return write_due_or_wait(write, write->settled_at) &&
               write_request_read(write, write->command, request);

    const bool goes = write_request_send(write, request);
    write->queue->blink_as_of = write->facts->requests + 1;
    write->misses = misses; /* here they count the tries to go back */
    return goes;
}

const struct procedure write_blink = {review, start, next, take_answer, NULL};

static void on_put_back(void *context, const struct outcome *outcome)
{
    const struct facts *facts = context;

    log_info("%s: putting %s back after a blink that was cut short: %s", facts->options->name,
             outcome->values.items[0].name, status_name(outcome->status));
}

void write_blink_put_back(struct queue *queue)
{
    struct facts *facts = queue->facts;
    const struct detour left = queue->blink;
    struct gate_failure ignored;
    struct value_text room;

    if (!left.setting || queue->job_count > 0 || facts->power.state != POWER_ON)
        return;

    const struct setting *setting = model_find_setting(facts->model, left.setting->name);
    if (!setting ||
        gate_ask(facts, (struct gate_question){.command = setting->command, .arrived_after = NEVER},
                 &ignored) != GATE_GO ||
        facts_need_reading(facts, setting->command,
                           MAX(queue->blink_as_of, facts->reached_as_of)) != READING_REPORTED)
        return;
    queue->blink.setting = NULL;
    if (!value_equal(values_get(&facts->values, setting), left.passing))
        return;

    const struct assignment proper = {.name = setting->name,
                                      .text = value_format(left.setting, left.proper, &room)};
    struct job *job = job_new((struct assignments){&proper, 1}, (struct group_terms){0},
                              (struct callback){on_put_back, facts});
    job->is_own = true;
    validate_and_queue(queue, job);
}
