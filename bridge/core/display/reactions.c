#include "bridge/core/display/reactions.h"

#include "bridge/core/facts/learn.h"
#include "bridge/core/facts/offers.h"
#include "bridge/core/facts/old_values.h"
#include "bridge/core/set/validate.h"
#include "bridge/core/set/write_blink.h"

static void notify(struct display *display, enum display_event event, const struct setting *setting)
{
    if (display->hooks.notify)
        display->hooks.notify(display->hooks.context, event, setting);
}

/* What is offered may depend on a value, and what is polled on what is offered. */
static void review_offers(struct display *display, bool model_changed)
{
    if (offers_review(&display->facts) || model_changed) {
        poller_review_wanted(&display->poller, &display->facts);
        notify(display, EVENT_SETTINGS, NULL);
    }
}

static void publish_values(struct display *display)
{
    struct facts *facts = &display->facts;

    for (size_t i = 0; i < facts->model->setting_count; i++) {
        const struct setting *setting = &facts->model->settings[i];
        struct setting_state *state = values_state(&facts->values, setting);
        if (!state->is_news)
            continue;
        state->is_news = false;
        if (offers_depend_on(facts->model, setting))
            review_offers(display, false);
        notify(display, EVENT_VALUE, setting);
    }
}

/* Passes the news of the facts on to the other parts. */
static void pass_on_news(struct display *display)
{
    struct facts *facts = &display->facts;
    struct poller *poller = &display->poller;

    if (facts->news == 0)
        return;
    old_values_apply(facts);

    const unsigned news = facts->news;
    facts->news = 0;

    if (news & (NEWS_READS | NEWS_REACHED | NEWS_POWER))
        poller_look_again(poller);
    if (news & NEWS_LOST)
        identify_abandon(&display->identify, facts);
    /* Going off, this leaves everything due for the next start. */
    if (news & (NEWS_REACHED | NEWS_POWER)) {
        poller_read_everything(poller, facts);
        display->clock_sync = (struct clock_sync){0};
    }
    if ((news & NEWS_POWER) && !power_is_off(&facts->power))
        identify_again(&display->identify, facts);
    if (news & NEWS_EVERYTHING)
        poller_follow_reset(poller, facts);
    if (news & NEWS_STARTED) {
        poller_retry_refused(poller, facts);
        identify_after_start(&display->identify, facts);
    }
    if (news & (NEWS_INPUT | NEWS_FIRST_INPUT))
        poller_follow_input(poller, facts, (news & NEWS_INPUT) != 0);
    if (news & NEWS_VALUES)
        publish_values(display);
    if (news & NEWS_WAKE)
        display->hooks.wake(display->hooks.context);
}

void react_to_model(struct display *display)
{
    struct facts *facts = &display->facts;

    if (facts->model == facts->match.model && display->was_chosen == facts->match.chosen)
        return;
    facts_use_model(facts, display->was_chosen && facts->match.chosen);
    display->was_chosen = facts->match.chosen;
    poller_reset(&display->poller, facts);
    display->clock_sync = (struct clock_sync){0};
    review_offers(display, true);
}

static void take_report(struct display *display, const struct command *command,
                        const struct payload *report)
{
    learn_from_report(&display->facts, command, report);
    poller_take_report(&display->poller, &display->facts, command);
    if (report)
        sets_take_report(&display->sets, command, report);
}

/* The probes are readings like any other, once there is a table to read them with. */
static void use_probes(struct display *display, const struct probes *probes)
{
    const struct facts *facts = &display->facts;

    for (size_t i = 0; i < probes->count; i++) {
        const struct probe *probe = &probes->items[i];
        const struct command *command = model_find_get(facts->model, &probe->command->get);
        if (command && identify_has_news(&display->identify, probe) &&
            match_allows(&facts->match, command, NULL))
            take_report(display, command, &probe->report);
    }
}

static void review_identity(struct display *display)
{
    struct facts *facts = &display->facts;

    /* The table must not change under a request that is on its way. */
    if (!presence_is_live(&facts->presence) || match_is_final(&facts->match) ||
        display->purpose != PURPOSE_NONE || sets_is_busy(&display->sets))
        return;
    if (facts->match.rests_on_refusal)
        identify_confirm_variant(&display->identify, facts,
                                 queue_variant_needed_since(&display->sets.queue));

    const enum round_end end = identify_review(&display->identify, facts);

    if (end == ROUND_UNANSWERED)
        search_give_up(&display->search, facts);
    if (end != ROUND_CONCLUDED)
        return;
    react_to_model(display);
    review_offers(display, false);
    use_probes(display, facts->match.probes);
    identify_finish(&display->identify, facts);
    facts->health.is_news = true; /* the diagnostics name the model */
    facts->news |= NEWS_READS;
    if (facts->match.state == MATCH_WRONG)
        sets_fail_all(&display->sets, STATUS_INVALID, facts->match.problem);
    validate_queued(&display->sets.queue);
}

static void take_reading(struct display *display, const struct request *request,
                         const struct answer *answer)
{
    struct facts *facts = &display->facts;
    const struct command *command = request->command;

    /* A search may have used another table's power get. */
    if (request->model != facts->model) {
        command = model_find_get(facts->model, &command->get);
        if (!command || !facts_is_power(facts, command))
            return;
    }
    if (answer->kind == ANSWER_REPORT)
        take_report(display, command, answer->is_unreadable ? NULL : answer->payload);
    else if (answer->kind == ANSWER_REFUSAL)
        poller_take_refusal(&display->poller, facts, command);
    else if (answer->kind == ANSWER_SILENCE && presence_is_live(&facts->presence))
        poller_take_silence(&display->poller, facts, command, answer->maybe_too_soon);
}

/* The display may have been exchanged meanwhile. */
static void meet_again(struct display *display)
{
    struct facts *facts = &display->facts;

    facts->reached_as_of = facts->requests;
    facts->chain->has_framing = true;
    facts->chain->framing = facts->presence.framing;
    display->search = (struct search){0};
    identify_start(&display->identify, facts);
}

void react_to_answer(struct display *display, enum purpose purpose, const struct request *request,
                     struct answer answer)
{
    struct facts *facts = &display->facts;
    const bool is_search = purpose == PURPOSE_SEARCH || purpose == PURPOSE_URGENT_SEARCH;

    if (learn_from_answer(facts, request, &answer))
        meet_again(display);
    /* A display may pass over a command that it lacks, so only a power get proves it gone. */
    if (answer.kind == ANSWER_SILENCE && request_reads_power(request) && purpose != PURPOSE_PROBE)
        search_take_silence(&display->search, facts);

    const bool is_probe = purpose == PURPOSE_PROBE || (is_search && display->identify.in_round);
    if (!is_probe && !request->set && request->command)
        take_reading(display, request, &answer);

    /* To whoever needs its bytes, such a report is of no more use than a refusal. */
    if (answer.is_unreadable) {
        answer.kind = ANSWER_REFUSAL;
        answer.refusal = "in a form that its table lacks";
    }
    if (is_probe)
        identify_take_answer(&display->identify, facts, request, &answer);
    else if (purpose == PURPOSE_SET ||
             (answer.kind == ANSWER_REPORT && sets_verify(&display->sets, request->command)))
        sets_take_answer(&display->sets, request, &answer);
    if (purpose == PURPOSE_GET)
        gets_take_answer(&display->gets, facts, request, &answer);
}

static void review_time(struct display *display)
{
    learn_from_time(&display->facts);
}

static void review_requests(struct display *display)
{
    struct facts *facts = &display->facts;

    facts->needed = NULL;
    write_blink_put_back(&display->sets.queue);
    if (facts->options->sync_clock)
        clock_sync_review(&display->clock_sync, &display->sets.queue);
    sets_review(&display->sets);
    gets_review(&display->gets, &display->poller, facts);
}

void react_publish(struct display *display)
{
    struct facts *facts = &display->facts;

    pass_on_news(display);
    if (display->availability != facts_availability(facts)) {
        display->availability = facts_availability(facts);
        notify(display, EVENT_AVAILABILITY, NULL);
    }
    if (facts->health.is_news) {
        facts->health.is_news = false;
        notify(display, EVENT_DIAGNOSTICS, NULL);
    }
    results_deliver(&display->results);
}

void react_to_time(struct display *display)
{
    static void (*const reviews[])(struct display *) = {review_time, review_identity,
                                                        review_requests};

    for (size_t i = 0; i < COUNT_OF(reviews); i++) {
        reviews[i](display);
        react_publish(display);
    }
}
