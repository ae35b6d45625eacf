#include "bridge/core/display/link_side.h"

#include <stdlib.h>

#include "bridge/core/display/reactions.h"
#include "bridge/core/facts/learn.h"

struct display *display_new(struct chain *chain, const struct display_options *options,
                            struct display_hooks hooks)
{
    struct display *display = memory_new(1, sizeof *display);

    list_init(&display->results);
    facts_init(&display->facts, chain, options);
    gets_init(&display->gets, &display->results);
    sets_init(&display->sets, &display->facts, &display->results);
    react_to_model(display);
    display->hooks = hooks; /* only now: the owner has no display to be told about yet */
    return display;
}

void display_free(struct display *display)
{
    facts_free(&display->facts);
    poller_free(&display->poller);
    free(display);
}

void display_tick(struct display *display)
{
    react_to_time(display);
}

bool display_has_requests(const struct display *display)
{
    return display->sets.queue.job_count > 0 || display->gets.count > 0;
}

enum contact display_contact(const struct display *display)
{
    const struct facts *facts = &display->facts;

    if (match_is_final(&facts->match) ||
        (facts->options->on_demand && !display_has_requests(display)))
        return CONTACT_NOT_WANTED;
    if (!presence_answers(&facts->presence))
        return CONTACT_SILENT;
    return facts->presence.silences > 0 ? CONTACT_JUST_SILENT : CONTACT_ANSWERS;
}

static void offer(struct turns *turns, size_t owner, enum purpose purpose, struct turn turn)
{
    turn.owner = owner;
    turn.purpose = (int)purpose;
    turns_offer(turns, turn);
}

/* For what the display's own sets and gets have to wait for. */
static struct turn on_behalf_of_users(const struct display *display, struct turn turn)
{
    if (display_has_requests(display) && turn.traffic != TRAFFIC_SEARCH) {
        turn.traffic = TRAFFIC_USER;
        turn.interval = 0;
        turn.urgent = false;
    }
    return turn;
}

void display_offer_turns(struct display *display, size_t owner, struct turns *turns)
{
    const struct facts *facts = &display->facts;
    const bool is_writing = sets_is_busy(&display->sets);
    const struct turn set = sets_turn(&display->sets);

    if (display->purpose != PURPOSE_NONE || display_contact(display) == CONTACT_NOT_WANTED)
        return;
    if (!is_writing && search_needs_check(facts)) {
        offer(turns, owner, PURPOSE_CHECK, on_behalf_of_users(display, search_check_turn(facts)));
        return;
    }

    offer(turns, owner, PURPOSE_SET, set);
    if (!presence_is_live(&facts->presence)) {
        const bool urgent =
            sets_await_search(&display->sets) || gets_await_search(&display->gets, facts);
        offer(turns, owner, urgent ? PURPOSE_URGENT_SEARCH : PURPOSE_SEARCH,
              search_turn(&display->search, facts, urgent));
        return;
    }
    if (display->identify.in_round && !is_writing) {
        const struct turn probe = identify_turn(&display->identify, facts);
        offer(turns, owner, PURPOSE_PROBE,
              facts->match.holds_requests ? on_behalf_of_users(display, probe) : probe);
        if (facts->match.holds_requests)
            return;
    }
    if (sets_await_quiet(&display->sets))
        return;
    /* A get between two frames of a write would undo its barrier. */
    if (!is_writing || set.due > facts_now(facts))
        offer(turns, owner, PURPOSE_GET, gets_turn(&display->gets, facts));
    if (facts_may_ask_power(facts))
        poller_offer(&display->poller, facts,
                     (struct turn){.owner = owner, .purpose = PURPOSE_POLL}, turns);
}

/* What the line should make of it if the request meets with silence. */
static void describe_prospects(const struct facts *facts, enum purpose purpose,
                               struct request *request)
{
    const bool is_own_get = request->command && !request->set && !request_reads_power(request);

    request->expects_silence = !presence_answers(&facts->presence) || facts->power.in_transition ||
                               facts->presence.owes_reply;
    request->may_be_ignored = is_own_get && purpose != PURPOSE_SET &&
                              facts->presence.silences == 0 && facts_may_ask_power(facts);
    request->was_never_answered =
        is_own_get &&
        (purpose == PURPOSE_PROBE || !readings_was_answered(&facts->readings, request->command));
}

bool display_take_turn(struct display *display, const struct turn *turn, struct request *request)
{
    struct facts *facts = &display->facts;
    const enum purpose purpose = (enum purpose)turn->purpose;

    switch (purpose) {
    case PURPOSE_SEARCH:
    case PURPOSE_URGENT_SEARCH:
        *request = search_next(&display->search, facts, purpose == PURPOSE_URGENT_SEARCH);
        facts->chain->searches++;
        break;
    case PURPOSE_CHECK:
        *request = facts_make_get(facts, facts_power_command(facts));
        break;
    case PURPOSE_PROBE:
        *request = identify_next(&display->identify, facts);
        break;
    case PURPOSE_POLL:
        *request = facts_make_get(facts, &facts->model->commands[turn->item]);
        break;
    case PURPOSE_GET:
        *request = gets_next(&display->gets, facts);
        break;
    case PURPOSE_SET:
    case PURPOSE_NONE:
        if (!sets_next(&display->sets, request))
            return false;
    }
    describe_prospects(facts, purpose, request);
    display->purpose = purpose;
    facts->requests++;
    return true;
}

void display_take_answer(struct display *display, const struct request *request,
                         const struct answer *answer)
{
    const enum purpose purpose = display->purpose;

    display->purpose = PURPOSE_NONE;
    react_to_answer(display, purpose, request, *answer);
    react_publish(display);
}

void display_take_stray(struct display *display, const struct frame *frame)
{
    struct facts *facts = &display->facts;

    health_count(&facts->health, &facts->health.diagnostics.bad_frames);
    if (frame) {
        doubt_take_stray(&facts->doubt, facts_now(facts));
        poller_take_stray(&display->poller, facts, &frame->payload);
        identify_take_stray(&display->identify, facts, frame);
    }
    if (frame && display->purpose == PURPOSE_GET)
        gets_take_stray(&display->gets, frame);
    react_publish(display);
}

void display_excuse_silences(struct display *display)
{
    presence_excuse_silences(&display->facts.presence);
}

void display_link_opened(struct display *display, bool was_down)
{
    doubt_new_connection(&display->facts.doubt);
    if (was_down)
        display->search = (struct search){0};
}

void display_link_reopening(struct display *display)
{
    if (identify_doubt(&display->identify, &display->facts))
        sets_abandon(&display->sets);
}

void display_link_moved(struct display *display)
{
    struct facts *facts = &display->facts;

    facts->presence.ever_heard = false; /* the framing may have been a stranger's */
    display->search = (struct search){0};
    if (!match_is_final(&facts->match))
        return;
    match_free(&facts->match);
    match_init(&facts->match, facts->chain->catalog, facts->options);
    react_to_model(display);
    react_publish(display);
}

/* Its reply may still come, and pass for another's. */
static void abandon(struct display *display, const struct request *unanswered)
{
    struct facts *facts = &display->facts;
    const struct answer silence = {.kind = ANSWER_SILENCE,
                                   .is_early = true,
                                   .sent_at = facts_now(facts),
                                   .timeout_ms = facts->options->timeout_ms};

    if (unanswered)
        doubt_take_answer(&facts->doubt, unanswered, &silence, facts_now(facts));
    display->purpose = PURPOSE_NONE;
    sets_abandon(&display->sets);
}

static void fail_requests(struct display *display, const char *reason)
{
    sets_fail_all(&display->sets, STATUS_OFFLINE, reason);
    gets_fail_all(&display->gets, STATUS_OFFLINE, reason);
}

/* What is queued now must not fire when the link is back, perhaps hours later (rule 9). */
void display_link_dropped(struct display *display, const struct request *unanswered)
{
    struct facts *facts = &display->facts;

    abandon(display, unanswered);
    identify_doubt(&display->identify, facts);
    if (!facts->options->wake_on_lan || !facts_is_waking(facts))
        fail_requests(display, facts->chain->down_reason);
    if (facts->chain->state == CHAIN_DOWN)
        learn_loss(facts, facts->chain->down_reason);
    react_publish(display);
}

void display_end_requests(struct display *display, const struct request *unanswered,
                          const char *reason)
{
    abandon(display, unanswered);
    fail_requests(display, reason);
    react_publish(display);
}

struct broadcast *display_held_frame(const struct display *display, struct frame *frame)
{
    const struct write *write = &display->sets.write;

    if (write->phase != PHASE_HELD)
        return NULL;
    frame->framing = display->facts.presence.framing;
    frame->payload = write->frame;
    return queue_head(write->queue)->job->terms.broadcast;
}

void display_release_frame(struct display *display, bool sent)
{
    sets_release_frame(&display->sets, sent);
}
