#include "bridge/core/display.h"

#include "bridge/core/display/reactions.h"
#include "bridge/core/facts/offers.h"
#include "bridge/core/facts/old_values.h"
#include "bridge/core/set/validate.h"

static void run_soon(struct display *display)
{
    const struct chain *chain = display->facts.chain;

    react_publish(display);
    chain->schedule(chain->context);
}

void display_set_as_member(struct display *display, struct assignments assignments,
                           struct group_terms terms, struct callback callback)
{
    sets_add(&display->sets, assignments, terms, callback);
    run_soon(display);
}

void display_set(struct display *display, struct assignments assignments, struct callback callback)
{
    display_set_as_member(display, assignments, (struct group_terms){0}, callback);
}

bool display_check(const struct display *display, const struct assignment *assignment,
                   struct message *why)
{
    struct value value;

    return display_parse(display, assignment, &value, why);
}

bool display_parse(const struct display *display, const struct assignment *assignment,
                   struct value *value, struct message *why)
{
    return validate_one(&display->facts, assignment, value, why);
}

void display_get(struct display *display, const char *name, struct callback callback)
{
    gets_add(&display->gets, &display->facts, name, NULL, callback);
    run_soon(display);
}

void display_get_raw(struct display *display, const struct payload *get, struct callback callback)
{
    gets_add(&display->gets, &display->facts, NULL, get, callback);
    run_soon(display);
}

bool display_answers(const struct display *display)
{
    return presence_answers(&display->facts.presence);
}

bool display_missed_on(const struct display *display)
{
    return display->facts.power.missed_on;
}

bool display_shares_link(const struct display *a, const struct display *b)
{
    return a->facts.chain == b->facts.chain;
}

const struct display_options *display_options(const struct display *display)
{
    return display->facts.options;
}

const struct model *display_model(const struct display *display)
{
    return display->facts.model;
}

bool display_is_provisional(const struct display *display)
{
    return !display->facts.match.chosen;
}

bool display_is_identified(const struct display *display)
{
    return display->facts.match.state == MATCH_IDENTIFIED;
}

bool display_is_in_full_use(const struct display *display)
{
    return match_is_settled(&display->facts.match);
}

void display_describe_answers(const struct display *display, struct message *message)
{
    match_describe_answers(&display->facts.match, message);
}

bool display_get_is_harmless(const struct display *display, const struct payload *get)
{
    return match_get_is_harmless(&display->facts.match, get);
}

enum framing display_framing(const struct display *display)
{
    return display->facts.presence.framing;
}

enum mismatch display_mismatch(const struct display *display)
{
    const struct match *match = &display->facts.match;

    if (match->state != MATCH_WRONG)
        return MISMATCH_NONE;
    return match->serial == SERIAL_OTHER ? MISMATCH_SERIAL_NUMBER : MISMATCH_MODEL;
}

bool display_has_shown_serial_number(const struct display *display)
{
    return display->facts.options->serial_number && display->facts.match.serial == SERIAL_PASSED;
}

const char *display_identity_problem(const struct display *display)
{
    return display->facts.match.problem;
}

enum offer display_offers(const struct display *display, const struct setting *setting)
{
    return offers_get(&display->facts, setting);
}

struct value display_value(const struct display *display, const struct setting *setting)
{
    return values_get(&display->facts.values, setting);
}

bool display_has_said(const struct display *display, const struct setting *setting)
{
    return setting->readable ? values_state(&display->facts.values, setting)->is_said
                             : !old_value_is_awaited(&display->facts, setting);
}

bool display_has_reported(const struct display *display, const struct setting *setting)
{
    const struct facts *facts = &display->facts;

    return presence_is_live(&facts->presence) &&
           readings_since(&facts->readings, setting->command, facts->reached_as_of) ==
               READING_REPORTED;
}

bool display_is_described(const struct display *display)
{
    const struct facts *facts = &display->facts;

    if (facts->presence.state == PRESENCE_UNTRIED || facts->match.holds_requests)
        return false;
    if (!presence_is_live(&facts->presence) || !match_is_settled(&facts->match) ||
        power_is_off(&facts->power))
        return true;
    for (size_t i = 0; i < facts->model->command_count; i++) {
        const struct command *command = &facts->model->commands[i];
        if (command->poll == POLL_ONCE && poller_wants(&display->poller, command) &&
            readings_since(&facts->readings, command, 0) == READING_NONE)
            return false;
    }
    return true;
}

enum availability display_availability(const struct display *display)
{
    return facts_availability(&display->facts);
}

const struct diagnostics *display_diagnostics(const struct display *display)
{
    return &display->facts.health.diagnostics;
}

void display_use_snapshot(struct display *display, struct snapshot *snapshot)
{
    display->facts.snapshot = snapshot;
    old_values_apply(&display->facts);
    run_soon(display);
}

bool display_awaits_value(const struct display *display, const struct setting *setting)
{
    return setting ? old_value_is_awaited(&display->facts, setting)
                   : old_values_are_awaited(&display->facts);
}

void display_stop_awaiting(struct display *display)
{
    old_values_stop_awaiting(&display->facts);
    run_soon(display);
}

void display_inherit(struct display *display, const struct display *old)
{
    match_inherit(&display->facts.match, &old->facts.match);
    react_to_model(display);
    facts_inherit(&display->facts, &old->facts);
    react_publish(display);
}
