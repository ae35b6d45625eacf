/* What a simulated display remembers: a value for each setting, read and written as payloads. */
#ifndef BRIDGE_SIM_STORE_H
#define BRIDGE_SIM_STORE_H

#include "codec/value.h"
#include "codec/variant.h"

/* For reading, by setting index. A text is a copy that the store owns. */
struct sim_store {
    const struct model *model; /* with the variants that its own identity calls for */
    struct variant_choices choices;
    struct value *values;
    struct value_text *incoming; /* room for the text of the set that was last judged */
};

enum sim_verdict {
    SIM_ACCEPTED,
    SIM_UNKNOWN_COMMAND,
    SIM_TOO_HIGH,
    SIM_TOO_LOW,
    SIM_BAD_VALUE,
    SIM_BAD_CHECKSUM,
    SIM_UNAVAILABLE,
};

/* Each setting starts with the table's `simulate`, else its `default`, else something valid. */
void sim_store_init(struct sim_store *store, const struct model *model,
                    struct variant_choices choices);
void sim_store_free(struct sim_store *store);

/*
 * For after a text has been put. Returns whether the store has changed to another model, with other
 * settings and indexes. Those values that are valid there have been kept.
 */
bool sim_store_follow_identity(struct sim_store *store);

void sim_store_put(struct sim_store *store, const struct setting *setting, struct value value);

bool sim_store_holds(const struct sim_store *store, const struct condition *condition);

/* The answer to the command's get. Bytes that no readable setting covers are 0. */
void sim_store_report(const struct sim_store *store, const struct command *command,
                      struct payload *report);

/*
 * Judges a set, and gives what each of the command's settings would be after it. A set may be
 * short, and may repeat what was reported where that could not be chosen.
 */
enum sim_verdict sim_store_judge(const struct sim_store *store, const struct command *command,
                                 const struct payload *set,
                                 struct value values[COMMAND_SETTINGS_MAX]);

/* Carries out a set that was accepted: takes its values, and adjusts or resets others. */
void sim_store_apply(struct sim_store *store, const struct command *command,
                     const struct value values[COMMAND_SETTINGS_MAX]);

#endif
