/*
 * Whether a display answers, and finding it when it does not (rule 9).
 *
 * A display that is not live gets nothing but the search: single power gets that are harmless under
 * every table, in each framing that it may use. The first reply settles the framing, and starts
 * identification, since the display may have been exchanged meanwhile.
 */
#ifndef BRIDGE_CORE_IDENTIFY_SEARCH_H
#define BRIDGE_CORE_IDENTIFY_SEARCH_H

#include "base/clock.h"
#include "bridge/core/exchange.h"

enum presence {
    PRESENCE_UNTRIED,
    PRESENCE_LIVE,
    PRESENCE_LOST,
};

struct contact {
    enum presence presence;
    enum framing framing; /* the one it last answered in, or the likeliest */
    bool ever_heard;
    uint32_t silences; /* in a row */
    uint32_t searches; /* since it was last heard */
    millis search_at;
    millis urgent_at;      /* for a search on behalf of a request */
    uint64_t silent_as_of; /* display->asks at the last search that found nothing */
};

void contact_init(struct display *display);
bool contact_is_live(const struct display *display);

/* Whether a search has found nothing since display->asks was `asks`. */
bool contact_failed_since(const struct display *display, uint64_t asks);

void contact_note(struct display *display, const struct ask *ask, const struct answer *answer);

/* Nothing was answered, though a power get was among what was asked. */
void contact_give_up(struct display *display);
void contact_link_lost(struct display *display);
void contact_link_restored(struct display *display);

/* Offers a power get after silences that may only mean that a command is unknown. */
bool contact_next_check(struct display *display, struct ask *ask);

/* Offers the next search, if it is due. An urgent one, for a waiting request, is due sooner. */
bool contact_next_search(struct display *display, bool urgent, struct ask *ask);

#endif
