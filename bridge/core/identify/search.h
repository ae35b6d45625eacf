/*
 * Looks for a display that does not answer, and decides when it is gone (rule 9).
 *
 * A search is one power get that is harmless under every table, in one of the framings that the
 * display may use: its own if it has been heard before, else first its neighbours'.
 */
#ifndef BRIDGE_CORE_IDENTIFY_SEARCH_H
#define BRIDGE_CORE_IDENTIFY_SEARCH_H

#include "bridge/core/facts/facts.h"
#include "bridge/core/line/scheduler.h"

/* A zeroed one is due at once, and starts afresh. */
struct search {
    uint32_t count;  /* that went unanswered */
    uint32_t tried;  /* a bit for each opener that did */
    uint32_t opener; /* the bit of the one sent last */
    millis next_at;
    millis urgent_at; /* on behalf of a set or a get */
};

/*
 * A live display needs a power get after two silences, which may only mean that it passes over
 * commands that it lacks. It also needs one if it may have gone off.
 */
bool search_needs_check(const struct facts *facts);
struct turn search_check_turn(const struct facts *facts);

/* For a display that is not live. `urgent` says that a request waits for the result. */
struct turn search_turn(const struct search *search, const struct facts *facts, bool urgent);
struct request search_next(struct search *search, const struct facts *facts, bool urgent);

/* Takes the silence that met any power get but a probe. */
void search_take_silence(struct search *search, struct facts *facts);

/* The display is gone: plans the next search. */
void search_give_up(struct search *search, struct facts *facts);

#endif
