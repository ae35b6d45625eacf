/* What a keeper remembers, and its stored form. For the files behind keeper.h. */
#ifndef BRIDGE_SITE_KEEPER_STATE_H
#define BRIDGE_SITE_KEEPER_STATE_H

#include "bridge/site/in_force.h"
#include "bridge/site/keeper.h"
#include "bridge/site/wish.h"

struct wishes {
    struct wish *items;
    size_t count;
};

#define EACH_WISH(wish, state)                                                                     \
    for (struct wish *wish = (state)->wishes.items;                                                \
         wish && wish < (state)->wishes.items + (state)->wishes.count; wish++)

/* What lasts over a reload and a restart. A zeroed one with its `profiles` is a first start. */
struct keeper_state {
    const struct profiles *profiles;
    struct group *wall; /* or NULL */
    size_t tile;        /* its place among that group's members */
    struct arena tile_texts;

    struct in_force in_force;
    const struct profile *profile; /* the one that the wishes are of */
    struct wishes wishes;
    struct wishes *by_profile; /* each is kept, so that its misses count on when it next comes */
    bool answers_in_standby;   /* so a silence while it is off is no standby */
    bool has_change;           /* somebody's, which `restore_after` has yet to take back */
    int64_t changed_at;        /* in Unix time, or 0 if the clock was unset */
};

void keeper_state_free(struct keeper_state *state);

/* Takes up the wishes of this profile, all of them owed. */
void keeper_state_enter(struct keeper_state *state, const struct profile *profile);

/* As a part of a snapshot. It is empty while the display has never had a profile. */
struct assignments keeper_state_store(const struct keeper_state *state, struct arena *arena);

/* Both pass over what is damaged, or no longer in the file. A value that was edited is owed. */
void keeper_state_load_in_force(struct keeper_state *state, struct assignments stored);
void keeper_state_load_wishes(struct keeper_state *state, struct assignments stored, millis now);

#endif
