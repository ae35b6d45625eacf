/*
 * Plays a display from what it once answered. A get gives the recorded bytes, changed only where a
 * set or the remote control has changed a value since. Sets are left to the display's table.
 */
#ifndef BRIDGE_SIM_REPLAY_H
#define BRIDGE_SIM_REPLAY_H

#include "bridge/sim/store.h"

struct recorded_get {
    struct payload request;
    bool answered;
    struct frame reply;
    bool replaced; /* private bytes of the reply are not the display's */
};

struct recording {
    const struct model *model; /* NULL if it fits no table; of the sets, only power then works */
    enum framing framing;
    uint8_t id;
    struct recorded_get *gets;
    size_t count;
};

enum replay_result {
    REPLAY_BY_TABLE,
    REPLAY_REPLY,
    REPLAY_SILENCE,
    REPLAY_UNKNOWN, /* the recording does not show how it refuses a request */
};

/* The table to play it with: its own, or one that shares its power get. NULL if none can. */
const struct model *replay_choose_model(const struct recording *recording,
                                        const struct catalog *catalog);

/* Gives the store the recorded values, and with them the variants that they call for. */
void replay_fill_store(const struct recording *recording, struct sim_store *store);

/* `reply` is filled in for REPLAY_REPLY. */
enum replay_result replay_answer(const struct recording *recording, const struct sim_store *store,
                                 const struct payload *request, struct frame *reply);

#endif
