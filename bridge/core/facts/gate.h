/* Whether a request may go to the display now, has to wait, or has failed. Nothing else decides. */
#ifndef BRIDGE_CORE_FACTS_GATE_H
#define BRIDGE_CORE_FACTS_GATE_H

#include "bridge/core/facts/facts.h"
#include "bridge/core/outcome.h"

enum gate {
    GATE_GO,
    GATE_WAIT,
    GATE_FAIL,
};

struct gate_question {
    const struct command *command; /* NULL for one that the table in use lacks */
    bool needs_no_table;           /* as with raw bytes */
    bool is_set;
    bool needs_serial_number; /* ON does not, since many tell it only when they are on */
    bool outwaits_start;      /* a start may cut a display off, or keep it from naming itself */
    uint64_t arrived_after;   /* the number of a request; NEVER for what is never given up */
};

struct gate_failure {
    enum status status;
    struct message why;
};

/* Fills in `failure` only for GATE_FAIL. */
enum gate gate_ask(const struct facts *facts, struct gate_question question,
                   struct gate_failure *failure);

/*
 * Whether the command is worth reading unasked. In a transition, only power is. In standby, also
 * what the table says still works.
 */
bool gate_lets_poll(const struct facts *facts, const struct command *command);

#endif
