#include "bridge/core/poll/gets.h"

#include <stdlib.h>
#include <string.h>

#include "bridge/core/facts/gate.h"
#include "bridge/core/facts/offers.h"

enum { RAW_TRIES = 2 };

struct get {
    struct list node;
    struct callback callback;
    uint64_t arrived_after; /* the number of a request */
    bool everything;
    bool is_raw; /* then it has no name, but these: */
    uint8_t misses;
    struct payload raw;
    struct frame other; /* a reply with another code, which counts if no better one comes */
    char name[];
};

void gets_init(struct gets *gets, struct list *results)
{
    *gets = (struct gets){.results = results, .since = NEVER};
    list_init(&gets->waiting);
}

void gets_add(struct gets *gets, const struct facts *facts, const char *name,
              const struct payload *raw, struct callback callback)
{
    const size_t length = name ? strlen(name) : 0;

    if (gets->count == REQUESTS_MAX) {
        results_add(gets->results, callback, STATUS_BUSY, NULL,
                    "too many gets are waiting for this display");
        return;
    }

    struct get *get = memory_new(1, sizeof *get + length + 1);
    get->callback = callback;
    get->arrived_after = facts->requests;
    get->everything = !name && !raw;
    get->is_raw = raw != NULL;
    get->raw = raw ? *raw : (struct payload){0};
    memcpy(get->name, name ? name : "", length);
    list_append(&gets->waiting, &get->node);
    gets->count++;
}

static struct get *first_of(const struct gets *gets)
{
    return CONTAINER_OF(gets->waiting.next, struct get, node);
}

static struct result *end(struct gets *gets, struct get *get, enum status status, const char *error)
{
    struct result *result = results_add(gets->results, get->callback, status,
                                        error && *get->name ? get->name : NULL, error);

    list_remove(&get->node);
    gets->count--;
    free(get);
    return result;
}

static void republish(struct facts *facts, const struct setting *setting)
{
    values_state(&facts->values, setting)->is_news = true;
    facts->news |= NEWS_VALUES;
}

/* Publishes these settings, changed or not, and answers with them. */
static void succeed(struct gets *gets, struct get *get, struct facts *facts,
                    const struct setting *settings, size_t count)
{
    struct result *result = end(gets, get, STATUS_OK, NULL);
    struct assignment *values = arena_new(&result->arena, count, sizeof *values);

    result->outcome.values.items = values;
    for (const struct setting *setting = settings; setting < settings + count; setting++) {
        if (offers_get(facts, setting) == OFFER_YES && setting_has_state(setting)) {
            republish(facts, setting);
            values[result->outcome.values.count++] =
                assignment_of(setting, values_get(&facts->values, setting), &result->arena);
        }
    }
}

static bool check_setting(const struct facts *facts, const struct setting *setting,
                          const char *name, struct message *why)
{
    if (!setting) {
        model_explain_unknown(facts->model, name, why);
        return false;
    }
    return offers_check(facts, setting, why) &&
           (setting_has_state(setting) || message_fail(why, "this setting has no value to read"));
}

static void review_one(struct gets *gets, struct facts *facts, struct get *get,
                       const struct setting *setting)
{
    struct message why;

    if (!check_setting(facts, setting, get->name, &why)) {
        end(gets, get, STATUS_INVALID, why.text);
        return;
    }
    switch (setting->readable ? facts_need_reading(facts, setting->command, get->arrived_after)
                              : READING_REPORTED) {
    case READING_REPORTED:
        succeed(gets, get, facts, setting, 1);
        break;
    case READING_REFUSED:
        republish(facts, setting);
        end(gets, get, STATUS_REJECTED,
            power_is_off(&facts->power) ? "the display is off, and refused to report it"
                                        : "the display refused to report it");
        break;
    case READING_SILENT:
        end(gets, get, STATUS_TIMEOUT, "the display did not answer");
        break;
    case READING_NONE:
        break;
    }
}

/* One that has yet to be read for this get, if possible without a barrier; or NULL. */
static const struct command *find_unread(const struct poller *poller, const struct facts *facts,
                                         const struct get *get)
{
    const struct command *first = NULL;

    for (size_t i = 0; i < facts->model->command_count; i++) {
        const struct command *command = &facts->model->commands[i];
        if (!poller_wants(poller, command) || !gate_lets_poll(facts, command) ||
            readings_since(&facts->readings, command, get->arrived_after) != READING_NONE)
            continue;
        if (!doubt_get_needs_barrier(&facts->doubt, &command->get))
            return command;
        first = first ? first : command;
    }
    return first;
}

/* Power comes first, since it decides what else is read. */
static void review_everything(struct gets *gets, const struct poller *poller, struct facts *facts,
                              struct get *get)
{
    const enum reading power =
        facts_need_reading(facts, facts_power_command(facts), get->arrived_after);
    const struct command *unread = find_unread(poller, facts, get);

    if (power == READING_SILENT)
        end(gets, get, STATUS_TIMEOUT, "the display did not answer");
    else if (unread)
        facts_need_reading(facts, unread, get->arrived_after);
    else
        succeed(gets, get, facts, facts->model->settings, facts->model->setting_count);
}

static void review(struct gets *gets, const struct poller *poller, struct facts *facts,
                   struct get *get)
{
    const struct setting *setting =
        model_find_setting(facts->model, get->everything ? SETTING_POWER : get->name);
    const struct gate_question question = {.command = setting ? setting->command : NULL,
                                           .needs_no_table =
                                               get->is_raw || (!setting && facts->match.chosen),
                                           .arrived_after = get->arrived_after};
    struct gate_failure failure;
    const enum gate gate = gate_ask(facts, question, &failure);

    if (gate == GATE_FAIL)
        end(gets, get, failure.status, failure.why.text);
    else if (gate == GATE_WAIT)
        return;
    else if (get->is_raw)
        gets->raw = &get->raw;
    else if (get->everything)
        review_everything(gets, poller, facts, get);
    else
        review_one(gets, facts, get, setting);
}

void gets_review(struct gets *gets, const struct poller *poller, struct facts *facts)
{
    gets->raw = NULL;
    LIST_EACH (node, &gets->waiting) {
        const size_t before = gets->count;
        review(gets, poller, facts, CONTAINER_OF(node, struct get, node));
        if (gets->count == before)
            break;
    }
    gets->since = facts->needed || gets->raw ? MIN(gets->since, facts_now(facts)) : NEVER;
}

struct turn gets_turn(const struct gets *gets, const struct facts *facts)
{
    const struct payload *get = facts->needed ? &facts->needed->get : gets->raw;

    if (!get)
        return NO_TURN;
    return (struct turn){.traffic = TRAFFIC_USER,
                         .due = MAX(gets->since, doubt_get_at(&facts->doubt, get))};
}

struct request gets_next(const struct gets *gets, const struct facts *facts)
{
    if (facts->needed)
        return facts_make_get(facts, facts->needed);

    struct request request = facts_make_get(facts, facts_power_command(facts));
    request.is_barrier =
        doubt_get_needs_barrier(&facts->doubt, gets->raw) && facts_may_ask_power(facts);
    if (!request.is_barrier) {
        request.command = NULL;
        request.raw_get = gets->raw;
    }
    return request;
}

static void take_raw_answer(struct gets *gets, struct get *get, const struct answer *answer)
{
    const struct frame *reply = answer->frame               ? answer->frame
                                : get->other.payload.length ? &get->other
                                                            : NULL;

    if (!reply || (answer->suspect && get->misses == 0)) {
        if (answer->kind != ANSWER_CUT_OFF && ++get->misses >= RAW_TRIES + answer->maybe_too_soon)
            end(gets, get, STATUS_TIMEOUT, "the display did not answer");
        return;
    }

    const struct frame kept = *reply;
    struct result *result =
        end(gets, get, answer->refusal ? STATUS_REJECTED : STATUS_OK, answer->refusal);
    result->outcome.frame = memcpy(arena_new(&result->arena, 1, sizeof kept), &kept, sizeof kept);
}

void gets_take_answer(struct gets *gets, const struct facts *facts, const struct request *request,
                      const struct answer *answer)
{
    gets->since = facts_now(facts);
    if (request->raw_get)
        take_raw_answer(gets, first_of(gets), answer);
}

void gets_take_stray(struct gets *gets, const struct frame *frame)
{
    if (gets->raw && frame->payload.code != FRAME_STATUS_CODE)
        first_of(gets)->other = *frame;
}

bool gets_await_search(const struct gets *gets, const struct facts *facts)
{
    return gets->count > 0 &&
           !presence_failed_since(&facts->presence, first_of(gets)->arrived_after);
}

void gets_fail_all(struct gets *gets, enum status status, const char *error)
{
    LIST_EACH (node, &gets->waiting)
        end(gets, CONTAINER_OF(node, struct get, node), status, error);
    gets->raw = NULL;
}
