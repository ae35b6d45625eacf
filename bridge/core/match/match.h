/*
 * Which table a display gets, in which variant, and what may be sent to it (rule 10).
 *
 * The other files of this folder are pure functions of the display's answers (probes.h): which
 * tables they fit (fit.h), what a frame could do to another model (harm.h), what to ask next
 * (plan.h), and what to tell the owner (advice.h).
 */
#ifndef BRIDGE_CORE_MATCH_MATCH_H
#define BRIDGE_CORE_MATCH_MATCH_H

#include "bridge/core/match/probes.h"
#include "bridge/core/state.h"

enum match_state {
    MATCH_OPEN,       /* several tables are possible: only what they define alike is sent */
    MATCH_TRUSTED,    /* it is on, and nothing speaks against the expected table */
    MATCH_IDENTIFIED, /* its answers fit the table */
    MATCH_WRONG,      /* it is another model, or has another serial number: no table is used */
};

/* What a display has said of its serial number, on this connection. */
enum serial_check {
    SERIAL_PASSED, /* also if none is configured */
    SERIAL_UNTOLD, /* only power is read, and only ON is sent */
    SERIAL_OTHER,
};

struct match {
    const struct catalog *catalog;
    const struct display_options *options;
    const struct model *model; /* the display changes to it after each round of probes */
    enum match_state state;
    enum serial_check serial;
    bool chosen;                 /* the model is more than a stand-in */
    bool is_automatic;           /* no model is configured */
    bool power_works;            /* its power command is that of every table still possible */
    bool holds_requests;         /* identify.c writes it: until a round of probes has ended */
    bool was_wrong;              /* when it last said: then lost probes earn it no trust */
    bool is_undecided;           /* some commands wait for a text that decides their variant */
    bool rests_on_refusal;       /* the variant does, and the display may only have been starting */
    uint32_t name_digest;        /* of the model name with which the variant was chosen, or 0 */
    struct probes *probes;       /* during a round, while the state is open, and with `on_demand` */
    const struct model **rivals; /* see rivals.h; or NULL */
    char *problem;
};

void match_init(struct match *match, const struct catalog *catalog,
                const struct display_options *options);
void match_free(struct match *match);

/* After a reload, a display is expected to have the table and the variants that it had before. */
void match_inherit(struct match *match, const struct match *old);

/* Another display may answer from now on. Returns whether it has a serial number to show. */
bool match_doubt_serial_number(struct match *match);

/* Whether it is not even asked again, until a reload. One with a serial number may come back. */
static inline bool match_is_final(const struct match *match)
{
    return match->state == MATCH_WRONG && !match->options->serial_number;
}

/*
 * Draws the conclusion from the probes of a round. Returns whether there is a problem to report.
 * `is_first` holds for the first round since the display was reached or started.
 */
bool match_judge(struct match *match, bool is_first, enum start start);

/* Whether its whole table may be used. If not, little but power works. */
static inline bool match_is_settled(const struct match *match)
{
    return (match->state == MATCH_TRUSTED || match->state == MATCH_IDENTIFIED) &&
           match->serial == SERIAL_PASSED;
}

/* Whether its table is known, but it has yet to give the texts that decide its variants. */
static inline bool match_awaits_variant(const struct match *match)
{
    return match->chosen && match->is_undecided && match->state != MATCH_WRONG;
}

/* Whether this command of its model may be sent. With NULL, says why nothing else may. */
bool match_allows(const struct match *match, const struct command *command, struct message *why);

/* Whether the display's answers show that this command of its model is not for it. */
static inline bool match_rules_out(const struct match *match, const struct command *command)
{
    return match->rivals && match->rivals[command->index];
}

/* Whether the display may yet get this table of the catalog, or another variant of it. */
bool match_is_possible(const struct match *match, const struct model *model);

/*
 * Whether a get of any table is known to change nothing on this display. That needs its answers,
 * which are kept only with the `on_demand` option.
 */
bool match_get_is_harmless(const struct match *match, const struct payload *get);

/* Adds what the display has answered so far, in words. */
void match_describe_answers(const struct match *match, struct message *message);

#endif
