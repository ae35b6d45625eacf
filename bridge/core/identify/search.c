#include "bridge/core/identify/search.h"

#include "bridge/core/facts/learn.h"
#include "bridge/core/match/openers.h"

/* The scheduler has the last word on all of these times. */
enum {
    PAUSE_ALONE_MS = 1000,   /* between searches, while nobody else has a use for the line */
    PERIOD_IN_TIMEOUTS = 12, /* from one search to the next otherwise, */
    PERIOD_MAX_MS = 8000,    /* up to this */
    URGENT_PERIOD_MS = 2000, /* and this, while requests keep coming */
    OTHER_FRAMING_EVERY = 4, /* searches, for a display whose framing was known */
    OTHER_OPENER_EVERY = 2,  /* and for one that has only its neighbours to go by */
};

_Static_assert(OPENERS_MAX < 32, "each opener has a bit");

bool search_needs_check(const struct facts *facts)
{
    const struct presence *presence = &facts->presence;
    const bool is_called_for =
        presence->owes_reply || ((presence->silences >= TRIES - 1 || facts->may_have_gone_off) &&
                                 !power_is_starting(&facts->power) && !facts->match.holds_requests);

    return presence_is_live(presence) && is_called_for && facts_may_ask_power(facts);
}

struct turn search_check_turn(const struct facts *facts)
{
    return (struct turn){.traffic = TRAFFIC_EVERYDAY,
                         .due = facts->presence.silent_at,
                         .interval = facts->options->poll_ms[POLL_FAST]};
}

static bool has_own_opener(const struct facts *facts)
{
    return facts->presence.ever_heard &&
           match_allows(&facts->match, facts->model->power->command, NULL);
}

/* The first one in the neighbours' framing, or `openers->count`. */
static size_t find_likeliest(const struct openers *openers, const struct chain *chain)
{
    size_t at = 0;

    while (at < openers->count &&
           !(chain->has_framing && openers->items[at].framing == chain->framing))
        at++;
    return at;
}

static bool has_tried(const struct search *search, size_t opener)
{
    return (search->tried >> opener & 1U) != 0;
}

static bool has_tried_all(const struct search *search, const struct openers *openers)
{
    return search->tried == (1U << openers->count) - 1;
}

struct turn search_turn(const struct search *search, const struct facts *facts, bool urgent)
{
    const millis due = MAX(urgent ? MIN(search->urgent_at, search->next_at) : search->next_at,
                           facts->presence.silent_at);
    struct openers openers;

    if (!facts_due_or_wake(facts, due))
        return NO_TURN;
    openers_list(facts->chain->catalog, facts->options, &openers);
    if (openers.count == 0)
        return NO_TURN;

    /* Until it has had its likeliest frame, there is no reason to think that it is silent. */
    const size_t likeliest = find_likeliest(&openers, facts->chain);
    const bool is_first =
        search->count == 0 ||
        (!has_own_opener(facts) && likeliest < openers.count && !has_tried(search, likeliest));
    return (struct turn){.traffic =
                             is_first && search->next_at == 0 ? TRAFFIC_EVERYDAY : TRAFFIC_SEARCH,
                         .due = due,
                         .interval = PAUSE_ALONE_MS,
                         .urgent = urgent || is_first};
}

static size_t choose_opener(const struct search *search, const struct chain *chain,
                            const struct openers *openers, bool urgent)
{
    const size_t likeliest = find_likeliest(openers, chain);
    const bool has_likeliest = likeliest < openers->count;

    if (has_likeliest && !has_tried(search, likeliest))
        return likeliest;
    if (!has_tried_all(search, openers)) {
        /* Until one of them is found, the displays of a chain try different framings. */
        size_t at = chain->has_framing ? 0 : chain->searches % openers->count;
        while (has_tried(search, at))
            at = (at + 1) % openers->count;
        return at;
    }
    if (!has_likeliest)
        return search->count % openers->count;
    return urgent || search->count % OTHER_OPENER_EVERY != 0
               ? likeliest
               : search->count / OTHER_OPENER_EVERY % openers->count;
}

/* A frame of another kind may confuse a neighbour, or a display that is waiting for ON. */
static bool find_foreign(const struct search *search, const struct facts *facts,
                         struct opener *opener)
{
    struct openers openers;

    if (search->count % OTHER_FRAMING_EVERY != 1 || facts->presence.state != PRESENCE_LOST ||
        facts->chain->somebody_answers || facts_silence_means_off(facts))
        return false;
    openers_list_foreign(facts->chain->catalog, facts->options, &openers);
    if (openers.count > 0)
        *opener = openers.items[search->count / OTHER_FRAMING_EVERY % openers.count];
    return openers.count > 0;
}

struct request search_next(struct search *search, const struct facts *facts, bool urgent)
{
    struct opener opener = {facts->model, facts->presence.framing};
    struct openers openers;

    openers_list(facts->chain->catalog, facts->options, &openers);
    if (!urgent && find_foreign(search, facts, &opener)) {
        search->opener = 0;
    } else if (!has_own_opener(facts)) {
        const size_t at = choose_opener(search, facts->chain, &openers, urgent);
        search->opener = 1U << at;
        opener = openers.items[at];
    } else if (!urgent && search->count % OTHER_FRAMING_EVERY == OTHER_FRAMING_EVERY - 1) {
        opener = openers.items[search->count / OTHER_FRAMING_EVERY % openers.count];
    }
    return (struct request){
        .model = opener.model, .command = opener.model->power->command, .framing = opener.framing};
}

void search_give_up(struct search *search, struct facts *facts)
{
    const millis now = facts_now(facts);
    const millis timeout = facts->options->timeout_ms;
    const millis period = MIN(timeout * PERIOD_IN_TIMEOUTS, PERIOD_MAX_MS);
    const bool shares_line = facts->chain->somebody_answers;

    learn_loss(facts, "it does not answer");
    facts->presence.silent_as_of = facts->requests;
    search->next_at = now + PAUSE_ALONE_MS;
    if (shares_line && !power_is_waking(&facts->power, now) && period > timeout)
        search->next_at = now + period - timeout;
    search->urgent_at = now + (shares_line ? URGENT_PERIOD_MS - MIN(timeout, URGENT_PERIOD_MS) : 0);
}

void search_take_silence(struct search *search, struct facts *facts)
{
    const bool is_live = presence_is_live(&facts->presence);
    struct openers openers;

    if (!is_live) {
        search->count++;
        search->tried |= search->opener;
    }
    if ((facts->presence.silences < TRIES && facts->presence.state != PRESENCE_LOST) ||
        (is_live && power_is_starting(&facts->power)))
        return;
    if (!facts->presence.ever_heard) {
        openers_list(facts->chain->catalog, facts->options, &openers);
        if (!has_tried_all(search, &openers) ||
            (facts->options->searches_twice && search->count < 2 * openers.count))
            return;
    }
    search_give_up(search, facts);
}
