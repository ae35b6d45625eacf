/* Which table a display gets, and what may be sent until that is known (rule 10). */
#ifndef BRIDGE_CORE_MATCH_MATCH_H
#define BRIDGE_CORE_MATCH_MATCH_H

#include "bridge/core/match/probes.h"

enum match_state {
    MATCH_OPEN,       /* several tables are possible: only what they define alike is sent */
    MATCH_TRUSTED,    /* it is on, and nothing speaks against the expected table */
    MATCH_IDENTIFIED, /* its answers fit the table */
    MATCH_WRONG,      /* it is another model: nothing is sent, until a reload */
};

struct match {
    const struct catalog *catalog;
    const struct display_options *options;
    const struct model *model; /* the display changes to it after each round of probes */
    enum match_state state;
    bool chosen;           /* the model is more than a stand-in */
    bool is_automatic;     /* no model is configured */
    bool power_works;      /* its power command is that of every table still possible */
    bool holds_requests;   /* until the round under way, or the next one, has ended */
    bool awaits_start;     /* it reads as on, but may be too busy starting to name itself */
    struct probes *probes; /* during a round, and while the state is open */
    char *problem;
};

void match_init(struct match *match, const struct catalog *catalog,
                const struct display_options *options);
void match_free(struct match *match);

/* After a reload, `model: auto` expects what it had found before. */
void match_inherit(struct match *match, const struct match *old);

/*
 * Draws the conclusion from the probes of a round, counted from 1. `warm` says that the display may
 * still be starting. Returns whether there is a problem to report.
 */
bool match_judge(struct match *match, uint32_t round, bool warm);

/* Whether its whole table may be used. If not, little but power works. */
static inline bool match_is_settled(const struct match *match)
{
    return match->state == MATCH_TRUSTED || match->state == MATCH_IDENTIFIED;
}

/* Whether this command of its model may be sent. With NULL, says why nothing else may. */
bool match_allows(const struct match *match, const struct command *command, struct message *why);

/* Whether `model: auto` may yet choose this table. */
bool match_is_possible(const struct match *match, const struct model *model);

/* Adds what the display has answered so far, in words. */
void match_describe_answers(const struct match *match, struct message *message);

#endif
