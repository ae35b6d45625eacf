/* The settings that a simulated display keeps for each input, as real ones keep their picture. */
#ifndef BRIDGE_SIM_INPUTS_H
#define BRIDGE_SIM_INPUTS_H

#include "bridge/sim/store.h"

/* A zeroed one keeps nothing by input. */
struct sim_inputs {
    const char *pattern; /* of the settings that each input has for itself */
    struct value *kept;  /* by input, then by setting */
};

/* Each input begins with the values that the store has now. The pattern may be NULL. */
void sim_inputs_init(struct sim_inputs *inputs, const struct sim_store *store, const char *pattern);
void sim_inputs_free(struct sim_inputs *inputs);

/* Puts the present input's values away, and brings out those of `input`. */
void sim_inputs_show(struct sim_inputs *inputs, struct sim_store *store, struct value input);

#endif
