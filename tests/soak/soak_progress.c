#include "tests/soak/soak_progress.h"

#include <stdio.h>

#include "codec/field.h"
#include "tests/soak/soak_bounds.h"

#define REQUEST_OF(pointer) CONTAINER_OF(pointer, struct soak_request, node)

enum {
    CHECK_EVERY_MS = 250,
    RUNS_A_CHECK_MAX = 5000, /* twenty for each byte that a fast line carries */
};

static double seconds(micros span)
{
    return (double)span / 1e6;
}

static void restart(const struct soak_site *site, struct soak_wait *wait, micros clock)
{
    *wait = (struct soak_wait){.since = clock, .began_at = site->now};
}

/* Whether the wait has outlasted what it was allowed so far. Only then is a bound worked out. */
static bool needs_more(const struct soak_wait *wait, micros clock)
{
    return clock - wait->since > wait->allowed;
}

/* A bound shrinks when the world gets easier, but that does not give back time already spent. */
static void check_wait(struct soak_wait *wait, micros clock, micros bound,
                       const struct soak_display *display, enum soak_promise promise,
                       const char *what)
{
    wait->allowed = MAX(wait->allowed, bound);
    if (!needs_more(wait, clock))
        return;
    soak_breach(display, promise, "%s has been due for %.1f s", what,
                seconds(display->site->now - wait->began_at));
    restart(display->site, wait, clock);
}

static bool is_passable(const struct soak_site *site)
{
    return site->connected && !site->half_open;
}

/* A display of the wrong model is sent nothing, so it has nothing to answer. */
static bool any_display_answers(const struct soak_site *site)
{
    SOAK_EACH_DISPLAY (display, site)
        if (display->reached && !display->is_wrong_model)
            return is_passable(site);
    return false;
}

/*
 * Shares are of line time, so what a class spends on a silent display is not there for its
 * polls.
 */
static void advance_class(micros *clock, micros *spent, micros span, uint32_t share)
{
    const micros earned = span * share / SOAK_SHARE_WHOLE;
    const micros repaid = MIN(earned, *spent);

    *spent -= repaid;
    *clock += earned - repaid;
}

/* Any class may have had to pay for it. */
static void excuse(struct soak_progress *progress, micros span)
{
    progress->everyday_spent += span;
    progress->slower_spent += span;
}

static micros within(micros at, micros from, micros to)
{
    return MIN(to, MAX(at, from));
}

/* The clocks stand while nothing can pass, and for the tries that a silent display is due. */
static void advance_clocks(struct soak_site *site)
{
    struct soak_progress *progress = &site->progress;
    const micros from = progress->advanced_at;
    const micros span = site->now - from;
    const micros silent = within(progress->silent_until, from, site->now) - from;
    const micros unwanted = within(progress->wanted_from, from, from + silent) - from;
    const micros excused = progress->is_search ? 0 : silent;
    const bool in_flood = !list_is_empty(&site->open);

    progress->advanced_at = site->now;
    if (!is_passable(site))
        return;
    progress->line += span - excused;
    excuse(progress, excused);
    advance_class(&progress->everyday, &progress->everyday_spent, span,
                  in_flood ? SOAK_SHARE_EVERYDAY_IN_FLOOD : SOAK_SHARE_EVERYDAY);
    advance_class(&progress->slower, &progress->slower_spent, span,
                  in_flood ? 0 : SOAK_SHARE_SLOWER);
    progress->overdraft += progress->is_search ? silent - unwanted : 0;
    progress->overdraft -=
        MIN(progress->overdraft, span * SOAK_SHARE_SEARCHES_MOST / SOAK_SHARE_WHOLE);
}

static micros clock_for(const struct soak_site *site, const struct command *command)
{
    return command->poll == POLL_FAST ? site->progress.everyday : site->progress.slower;
}

/* Whether a table of the display's framing has a set with the get's code. */
static bool could_harm(const struct soak_display *display, const struct command *get)
{
    const struct catalog *catalog = display->site->catalog;

    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *model = catalog->models[i];
        if (!model_has_framing(model, display->sim->options.framing))
            continue;
        for (size_t j = 0; j < model->command_count; j++)
            if (model->commands[j].has_set && model->commands[j].set->payload.code == get->get.code)
                return true;
    }
    return false;
}

/* It holds, and the display has said so. */
static bool is_shown_to_hold(const struct soak_display *display, const struct condition *condition)
{
    const struct setting *setting = condition->setting;
    struct value value;
    struct value_text room;

    if (!setting)
        return true;
    field_decode(setting, &display->reports[setting->command->index], DIRECTION_REPLY, &value,
                 &room);
    return !display->polls[setting->command->index].refused && condition_holds(condition, value) &&
           sim_store_holds(&display->sim->store, condition);
}

/*
 * Rule 10. A related table is sure to share only power and volume. A display that does not say
 * what it is gets the everyday polls of its named table that could harm no other model.
 */
static bool is_wanted(const struct soak_display *display, const struct command *command)
{
    if (display->is_related_model)
        return soak_is_common(command->settings);
    if (display->hides_identity &&
        (!display->options.model || command->poll != POLL_FAST || command->variants ||
         display->refuses[soak_model(display)->power->command->index] ||
         could_harm(display, command)))
        return false;
    for (size_t i = 0; i < command->setting_count; i++)
        if (command->settings[i].readable)
            return is_shown_to_hold(display, &command->requirement);
    return false;
}

/* Rule 6: only power is polled in standby. Rule 7: a refused get is asked for ever more rarely. */
static bool is_due(const struct soak_display *display, const struct command *command)
{
    const struct soak_poll *poll = &display->polls[command->index];
    const struct setting *power = soak_model(display)->power;
    const micros now = display->site->now;

    if (!command->has_get || command->withheld || poll->refused)
        return false;
    if (poll->asked_at != NEVER &&
        (command->poll == POLL_ONCE ||
         now < poll->asked_at + SOAK_MS(display->options.poll_ms[command->poll] + CHECK_EVERY_MS)))
        return false;
    if (command != power->command &&
        (display->sim->phase != SIM_ON || now < display->polls_held_until ||
         value_equal(display->published[power->index], soak_position(SWITCH_OFF))))
        return false;
    return is_wanted(display, command);
}

static void check_polls(struct soak_display *display)
{
    const struct model *model = soak_model(display);

    for (size_t i = 0; i < model->command_count; i++) {
        const struct command *command = &model->commands[i];
        struct soak_poll *poll = &display->polls[i];
        const micros clock = clock_for(display->site, command);

        if (!is_due(display, command))
            restart(display->site, &poll->wait, clock);
        else if (needs_more(&poll->wait, clock))
            check_wait(&poll->wait, clock,
                       soak_bound_poll(display, command, poll->asked_at == NEVER), display,
                       command->poll == POLL_FAST ? SOAK_EVERYDAY_POLLS : SOAK_SLOWER_POLLS,
                       command->name);
    }
}

static void check_display(struct soak_display *display)
{
    if (display->sim->dead || display->is_wrong_model)
        return;
    if (display->reached)
        check_polls(display);
    else if (!display->hides_identity) /* it may have been taken for another model */
        check_wait(&display->search, display->site->progress.line, soak_bound_found(display),
                   display, SOAK_DISPLAY_IS_FOUND, "the search for it");
}

static bool waits_for_power(const struct soak_request *request)
{
    for (size_t i = 0; i < request->part_count; i++)
        if (request->site->now < request->parts[i].display->sets_held_until)
            return true;
    return false;
}

static void check_request(struct soak_request *request)
{
    const struct soak_site *site = request->site;
    const struct soak_display *display = request->parts[0].display;

    if (!site->plan->sound_line && !needs_more(&request->on_any_line, site->now))
        return;

    char what[32];
    snprintf(what, sizeof what, "request %zu", request->number);
    check_wait(&request->on_any_line, site->now, soak_bound_any_result(request), display,
               SOAK_REQUEST_ENDS, what);
    if (waits_for_power(request))
        restart(site, &request->on_sound_line, site->progress.line);
    else if (site->plan->sound_line)
        check_wait(&request->on_sound_line, site->progress.line, soak_bound_prompt_result(request),
                   display, SOAK_REQUEST_IS_PROMPT, what);
}

static void check_line(struct soak_site *site)
{
    struct soak_progress *progress = &site->progress;

    if (site->half_open)
        check_wait(&progress->hang, site->now, soak_bound_hang(site), site->displays,
                   SOAK_CONNECTION_IS_REPLACED, "a new connection");
    else
        restart(site, &progress->hang, site->now);

    if (!any_display_answers(site)) {
        progress->overdraft = 0;
    } else if (progress->overdraft > soak_bound_overdraft(site)) {
        soak_breach(site->displays, SOAK_DEAD_SHARE, "searches are %.1f s ahead of their share",
                    seconds(progress->overdraft));
        progress->overdraft = 0;
    }
}

void soak_progress_time_passed(struct soak_site *site)
{
    struct soak_progress *progress = &site->progress;

    advance_clocks(site);
    if (site->now < progress->check_at)
        return;
    if (progress->runs > RUNS_A_CHECK_MAX)
        soak_breach(site->displays, SOAK_NO_SPINNING, "its link ran %zu times", progress->runs);
    progress->runs = 0;
    progress->check_at = site->now + SOAK_MS(CHECK_EVERY_MS);

    LIST_EACH (node, &site->open)
        check_request(REQUEST_OF(node));
    if (!site->plan->sound_line)
        return;
    check_line(site);
    SOAK_EACH_DISPLAY (display, site)
        check_display(display);
}

void soak_progress_init(struct soak_display *display)
{
    display->polls = arena_new(&display->site->arena, soak_model(display)->command_count,
                               sizeof *display->polls);
    for (size_t i = 0; i < soak_model(display)->command_count; i++)
        display->polls[i].asked_at = NEVER;
}

void soak_progress_out_of_touch(struct soak_display *display)
{
    display->reached = false;
    display->silences = display->answers = 0;
    restart(display->site, &display->search, display->site->progress.line);
}

/* After a short absence the core may never have missed it, and then owes no first read. */
static void note_reached(struct soak_display *display)
{
    const struct model *model = soak_model(display);

    display->reached = true;
    for (size_t i = 0; i < model->command_count; i++) {
        const struct command *command = &model->commands[i];
        struct soak_poll *poll = &display->polls[i];

        restart(display->site, &poll->wait, clock_for(display->site, command));
        if (command->poll == POLL_FAST || (display->was_missed && command->poll != POLL_ONCE))
            poll->asked_at = NEVER;
    }
    display->was_missed = false;
}

static void hold_sets(struct soak_display *display, int32_t position)
{
    display->sets_held_until =
        MAX(display->sets_held_until, display->site->now + soak_bound_power(position));
}

static void note_power_set(struct soak_display *display, const struct payload *set)
{
    const bool on =
        soak_carries(set, DIRECTION_REQUEST, soak_model(display)->power, soak_position(SWITCH_ON));

    display->power_target = on ? SWITCH_ON : SWITCH_OFF;
    display->polls_held_until = display->site->now + soak_bound_power(display->power_target);
    hold_sets(display, display->power_target);
}

/* Returns whether it is a set. */
static bool note_request(struct soak_display *display, const struct payload *request)
{
    const struct model *model = soak_model(display);
    const struct command *get = model_find_get(model, request);
    const struct command *set = get ? NULL : model_find_set(model, request);

    display->last_poll = get ? &display->polls[get->index] : NULL;
    if (get)
        display->last_poll->times_sent++;
    if (set == model->power->command)
        note_power_set(display, request);
    else if (set && set->settle_ms > 0) /* rule 1: it is not read until it has settled */
        restart(display->site, &display->polls[set->index].wait, clock_for(display->site, set));
    return set != NULL;
}

/*
 * The core may give a search up early, which shows only if it has something else to send. So a
 * search costs the line from when the power poll of a neighbour is due.
 */
static micros next_power_poll(const struct soak_site *site)
{
    micros first = NEVER;

    SOAK_EACH_DISPLAY (display, site) {
        const micros asked_at = display->polls[soak_model(display)->power->command->index].asked_at;
        if (display->reached && asked_at != NEVER && !display->is_wrong_model &&
            !display->hides_identity && site->now >= display->polls_held_until)
            first = MIN(first, asked_at + SOAK_MS(display->options.poll_ms[POLL_FAST]));
    }
    return first;
}

void soak_progress_sent(struct soak_site *site, const uint8_t *bytes, size_t length)
{
    struct soak_progress *progress = &site->progress;

    progress->silent_until = 0;
    SOAK_EACH_DISPLAY (display, site) {
        struct frame frame;
        const bool understood = soak_is_for(display, bytes, length, &frame);
        const bool is_set = understood && note_request(display, &frame.payload);

        /* Every framing has the monitor ID in its second byte. */
        if (bytes[1] == display->options.id && (display->sim->dead || !understood)) {
            progress->silent_until = site->now + SOAK_MS(display->options.timeout_ms);
            progress->wanted_from = next_power_poll(site);
            progress->is_search = !is_set && ++display->silences > soak_bound_silences(display);
            if (display->silences == 1 && !is_set)
                excuse(progress, soak_bound_pause());
        }
    }
}

void soak_progress_heard(struct soak_display *display, const struct sim_exchange *exchange)
{
    const struct setting *power = soak_model(display)->power;
    struct soak_poll *poll = display->last_poll;

    if (!exchange->answered)
        return;
    display->site->progress.was_replaced_in_vain = false;
    if (!display->reached)
        note_reached(display);
    display->silences = 0;
    display->answers = exchange->phase == SIM_ON && exchange->command ? display->answers + 1 : 0;
    if (poll) {
        poll->asked_at = display->site->now;
        poll->refused = exchange->verdict != SIM_ACCEPTED;
    }
    if (exchange->command == power->command && !exchange->is_set &&
        exchange->verdict == SIM_ACCEPTED &&
        soak_carries(&exchange->reply.payload, DIRECTION_REPLY, power,
                     soak_position(display->power_target)))
        display->polls_held_until = 0;
}

void soak_progress_notified(struct soak_display *display, enum display_event event,
                            const struct setting *setting)
{
    if (event == EVENT_AVAILABILITY && !display->reached &&
        display_availability(display->core) == AVAILABILITY_OFFLINE)
        display->was_missed = true;

    /* A display that the remote control has started gets its time from when that is noticed. */
    if (event == EVENT_VALUE && setting == display_model(display->core)->power &&
        value_equal(display_value(display->core, setting), soak_position(SWITCH_ON)) &&
        value_equal(display->published[soak_model(display)->power->index],
                    soak_position(SWITCH_OFF)))
        hold_sets(display, SWITCH_ON);
}

void soak_progress_request_moved(struct soak_request *request)
{
    struct soak_site *site = request->site;

    for (struct list *node = &request->node; node != &site->open; node = node->next) {
        restart(site, &REQUEST_OF(node)->on_any_line, site->now);
        restart(site, &REQUEST_OF(node)->on_sound_line, site->progress.line);
    }
}
