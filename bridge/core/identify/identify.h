/*
 * Which table a display gets, and what may be sent until that is known (rule 10).
 *
 * A round asks each probe once, and ends in a standing. The first round after a display is reached
 * holds back its requests; later ones, for a display that could not be sure, run beside the polls.
 */
#ifndef BRIDGE_CORE_IDENTIFY_IDENTIFY_H
#define BRIDGE_CORE_IDENTIFY_IDENTIFY_H

#include "base/clock.h"
#include "bridge/core/exchange.h"

enum standing {
    STANDING_OPEN,       /* several tables are possible: only what they define alike is sent */
    STANDING_TRUSTED,    /* it is on, and nothing speaks against the expected table */
    STANDING_IDENTIFIED, /* its answers fit the table */
    STANDING_WRONG,      /* it is another model: nothing is sent, until a reload */
};

struct identity {
    enum standing standing;
    bool chosen;           /* display->model is more than a stand-in */
    bool power_works;      /* its power command is that of every table still possible */
    struct probes *probes; /* during a round, and while the standing is open */
    bool in_round;
    bool holds_requests;
    bool awaits_start; /* it reads as on, but may be too busy starting to name itself */
    millis round_at;
    uint32_t rounds; /* since it was reached or started */
    char *problem;
};

/* The rounds, in identify.c. */

/* The display has been reached. */
void identify_start(struct display *display);

/* The display has started, and may say more than before. */
void identify_again(struct display *display);
void identify_abandon_round(struct display *display);

bool identify_next_probe(struct display *display, struct ask *ask);
void identify_take_answer(struct display *display, const struct ask *ask,
                          const struct answer *answer);

bool identify_in_round(const struct display *display);
bool identify_holds_requests(const struct display *display);
bool identify_awaits_start(const struct display *display);

/* The standing, in standing.c. */

void standing_init(struct display *display);
void standing_free(struct identity *identity);

/* Draws the conclusion from a round's answers. */
void standing_judge(struct display *display);

bool standing_is_wrong(const struct display *display);

/* Whether this command of display->model may be sent. With NULL, says why nothing else may. */
bool standing_allows(const struct display *display, const struct command *command,
                     struct message *why);

/* Whether `model: auto` may yet choose this table. */
bool standing_is_possible(const struct display *display, const struct model *model);

#endif
