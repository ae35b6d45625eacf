#include "bridge/core/identify/search.h"

#include "base/log.h"
#include "bridge/core/internal.h"
#include "bridge/core/match/probes.h"

enum {
    SEARCH_SOONEST_MS = 1000,
    SEARCH_LATEST_MS = 9500, /* from one search to the next, its time-out included */
    SEARCH_SHARE = 12, /* dead displays take at most one part in this many of a chain's time */
    URGENT_SHARE = 4,  /* and one in this many while requests keep coming for them */
    OTHER_FRAMING_EVERY = 4, /* searches, for a display whose framing was known */
    SUSPECT_LINK_EVERY = 8,  /* searches */
};

void contact_init(struct display *display)
{
    const struct display_options *options = display->options;

    if (options->has_framing)
        display->contact.framing = options->framing;
    else if (options->model)
        display->contact.framing = options->model->framings[0];
}

bool contact_is_live(const struct display *display)
{
    return display->contact.presence == PRESENCE_LIVE;
}

bool contact_failed_since(const struct display *display, uint64_t asks)
{
    return display->contact.presence == PRESENCE_LOST && display->contact.silent_as_of > asks;
}

enum availability display_availability(const struct display *display)
{
    if (display->contact.presence == PRESENCE_UNTRIED)
        return AVAILABILITY_UNKNOWN;
    if (standing_is_wrong(display))
        return AVAILABILITY_OFFLINE;
    /* A display that Wake-on-LAN can start keeps its power switch (rule 6). */
    return contact_is_live(display) || display->options->wake_on_lan ? AVAILABILITY_ONLINE
                                                                     : AVAILABILITY_OFFLINE;
}

enum framing display_framing(const struct display *display)
{
    return display->contact.framing;
}

static void set_presence(struct display *display, enum presence presence)
{
    const enum availability before = display_availability(display);

    display->contact.presence = presence;
    if (display_availability(display) != before)
        display_notify(display, EVENT_AVAILABILITY, NULL);
}

static size_t count_lost(const struct link *link)
{
    size_t count = 0;
    for (size_t i = 0; i < link->display_count; i++)
        count += link->displays[i]->contact.presence == PRESENCE_LOST;
    return count;
}

static void lose(struct display *display, const char *reason)
{
    if (display->contact.presence == PRESENCE_LOST)
        return;
    set_presence(display, PRESENCE_LOST);
    identify_abandon_round(display);
    power_take_silence(display);
    if (display->options->wake_on_lan)
        log_info("%s: counts as off: %s", display->options->name, reason);
    else
        display_complain(display, "offline: %s", reason);
}

static void plan_search(struct display *display)
{
    struct link *link = display->link;
    const size_t lost = count_lost(link);
    const millis timeout = display->options->timeout_ms;
    const bool others_need_the_line = lost < link->display_count;
    const millis period = MIN(timeout * SEARCH_SHARE * lost, SEARCH_LATEST_MS);
    const bool relaxed = others_need_the_line && !power_is_waking(display) && period > timeout;

    display->contact.silent_as_of = display->asks;
    display->contact.search_at = link->now + (relaxed ? period - timeout : SEARCH_SOONEST_MS);
    display->contact.urgent_at =
        link->now + (others_need_the_line ? timeout * (URGENT_SHARE - 1) : 0);
    if (!others_need_the_line && display->contact.silences % SUSPECT_LINK_EVERY == TRIES + 1)
        link->hooks.suspect(link->hooks.context);
}

void contact_give_up(struct display *display)
{
    lose(display, "it does not answer");
    plan_search(display);
}

static void note_silence(struct display *display, const struct ask *ask)
{
    struct contact *contact = &display->contact;
    struct openers openers;

    /* A display may pass over a command that it lacks, so only a power get proves it gone. */
    if (++contact->silences < TRIES || ask->set || ask->command != ask->model->power->command)
        return;
    if (contact_is_live(display) && (power_is_starting(display) || identify_in_round(display)))
        return;
    if (!contact->ever_heard) {
        probes_list_openers(display->link->catalog, display->options, &openers);
        if (contact->searches < openers.count)
            return;
    }
    contact_give_up(display);
}

void contact_note(struct display *display, const struct ask *ask, const struct answer *answer)
{
    struct contact *contact = &display->contact;

    if (answer->kind == ANSWER_SILENCE)
        note_silence(display, ask);
    if (!answer->payload)
        return;

    contact->silences = 0;
    if (!contact_is_live(display)) {
        contact->framing = ask->framing;
        contact->ever_heard = true;
        contact->searches = 0;
        display->complaint_stands = false;
        log_info("%s: online", display->options->name);
        set_presence(display, PRESENCE_LIVE);
        identify_start(display);
    }
}

void contact_link_lost(struct display *display)
{
    if (display->contact.presence == PRESENCE_LOST && !display->options->wake_on_lan)
        display_complain(display, "offline: %s", display->link->down_reason);
    lose(display, display->link->down_reason);
}

void contact_link_restored(struct display *display)
{
    display->contact.searches = 0;
    display->contact.search_at = 0;
    display->contact.urgent_at = 0;
}

bool contact_next_check(struct display *display, struct ask *ask)
{
    const struct command *power = display->model->power->command;

    return display->contact.silences >= TRIES - 1 && !power_is_starting(display) &&
           !identify_in_round(display) && standing_allows(display, power, NULL) &&
           poll_make_ask(display, power, ask);
}

static void on_search_answer(struct display *display, const struct ask *ask,
                             const struct answer *answer)
{
    if (answer->payload)
        identify_take_answer(display, ask, answer);
}

bool contact_next_search(struct display *display, bool urgent, struct ask *ask)
{
    struct contact *contact = &display->contact;
    struct openers openers;

    if (standing_is_wrong(display) ||
        !link_reached(display->link,
                      urgent ? MIN(contact->urgent_at, contact->search_at) : contact->search_at))
        return false;

    probes_list_openers(display->link->catalog, display->options, &openers);
    if (openers.count == 0)
        return false;

    const uint32_t turn = contact->searches++;
    struct opener opener = openers.items[turn % openers.count];
    if (contact->ever_heard && standing_allows(display, display->model->power->command, NULL)) {
        opener = openers.items[turn / OTHER_FRAMING_EVERY % openers.count];
        if (urgent || turn % OTHER_FRAMING_EVERY != OTHER_FRAMING_EVERY - 1)
            opener = (struct opener){display->model, contact->framing};
    }
    *ask = (struct ask){.model = opener.model,
                        .command = opener.model->power->command,
                        .framing = opener.framing,
                        .on_answer = on_search_answer};
    return true;
}
