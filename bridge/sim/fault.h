/* The ways in which a simulated line misbehaves, and the seeded dice that decide when. */
#ifndef BRIDGE_SIM_FAULT_H
#define BRIDGE_SIM_FAULT_H

#include "base/text.h"

enum sim_fault {
    SIM_FAULT_LATE,
    SIM_FAULT_LOST,
    SIM_FAULT_DOUBLED,
    SIM_FAULT_TRICKLED,
    SIM_FAULT_CUT,
    SIM_FAULT_CORRUPT,
    SIM_FAULT_MISADDRESSED,
    SIM_FAULT_NOISE,
    SIM_FAULT_ECHO,
    SIM_FAULT_SHORT,
    SIM_FAULT_LONG,
    SIM_FAULT_BAD_TEXT,
    SIM_FAULT_UNHEARD,
    SIM_FAULT_REFUSED,
    SIM_FAULT_UNCHANGED,
    SIM_FAULT_UNKNOWN_UNANSWERED,
    SIM_FAULT_SET_UNANSWERED,
    SIM_FAULT_ACK_CORRUPT,
    SIM_FAULT_NEEDS_GAP,
    SIM_FAULT_DEAD,
    SIM_FAULT_SLOW_START,
    SIM_FAULT_SLOW_STOP,
    SIM_FAULT_SILENT_START,
    SIM_FAULT_WARM_UP,
    SIM_FAULT_ON_UNANSWERED,
    SIM_FAULT_OFF_WAKES,
    SIM_FAULT_OFF_UNANSWERED,
    SIM_FAULT_STANDBY_REFUSE,
    SIM_FAULT_STANDBY_HEARS_ON,
    SIM_FAULT_STANDBY_SILENT,
    SIM_FAULT_STANDBY_UNREACHABLE,
    SIM_FAULT_UNPLUGGED,
    SIM_FAULT_STALE,
    SIM_FAULT_RESET,
    SIM_FAULT_HALF_OPEN,
    SIM_FAULT_CLOSE_AFTER_REPLY,
    SIM_FAULT_NEEDS_RECONNECT,
    SIM_FAULT_COUNT,
};

struct sim_fault_kind {
    const char *name;
    const char *amount_name; /* such as "MS"; NULL if it takes no number */
    uint32_t amount_default;
    uint32_t amount_max;
    bool is_state; /* it holds or it does not: no chance and no count */
};

extern const struct sim_fault_kind sim_fault_kinds[SIM_FAULT_COUNT];

struct sim_fault_rule {
    uint32_t chance;    /* in millionths; 0 while the fault is off */
    uint32_t remaining; /* strikes until it turns itself off; 0 for no limit */
    uint32_t amount;
};

/* When zeroed, no fault is on. It owns no memory, and may be copied. */
struct sim_faults {
    struct sim_fault_rule rules[SIM_FAULT_COUNT];
    uint64_t dice; /* the seed, to begin with */
};

/*
 * Reads NAME[=ARG], or "none" to turn every fault off. ARG is a list, joined by commas, of the
 * fault's number, a chance such as "30%" and a count such as "2x". A failure changes nothing.
 */
bool sim_faults_parse(struct sim_faults *faults, const char *text, struct message *why);

bool sim_fault_is_on(const struct sim_faults *faults, enum sim_fault fault);

/* Decides one occasion. The dice are not rolled for a fault that is off. */
bool sim_fault_strikes(struct sim_faults *faults, enum sim_fault fault);

uint32_t sim_fault_amount(const struct sim_faults *faults, enum sim_fault fault);

/* A number below `limit`, which is not 0. The same seed gives the same numbers on any machine. */
uint32_t sim_roll(uint64_t *dice, uint32_t limit);

#endif
