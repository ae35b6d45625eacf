/*
 * What the bridge remembers of one display or group over a reload and a restart.
 *
 * A snapshot has a few parts. Each is a list of names with texts, and has one writer. A reload
 * hands them over, and after a restart they are read back from the broker (mqtt/memory/recall.h).
 * Until then a part is not *known*. One that is put before that is known at once, and wins over
 * what the broker has.
 */
#ifndef BRIDGE_CORE_SNAPSHOT_H
#define BRIDGE_CORE_SNAPSHOT_H

#include "bridge/core/outcome.h"

enum snapshot_part {
    /* The values at the last reload or stop. Emptied once the display's own have replaced them. */
    SNAPSHOT_VALUES,
    SNAPSHOT_LAST_SEEN, /* its values when it went away; kept only over a reload */

    /* These are stored in a topic of their own, which exists only while one has an item. */
    SNAPSHOT_PROFILE,  /* which profile it was given, and what people have changed since */
    SNAPSHOT_PREVIOUS, /* the settings of the display that it replaced */
    SNAPSHOT_ADDRESS,  /* where it was found */
    SNAPSHOT_PART_COUNT,
    SNAPSHOT_FIRST_STORED = SNAPSHOT_PROFILE,
};

/* A zeroed one is empty, and knows no part. Either hook may be NULL. */
struct snapshot {
    char *parts[SNAPSHOT_PART_COUNT];
    uint8_t known;   /* a bit for each part */
    bool is_cut_off; /* the broker cannot be reached, so what is not known will not come soon */
    bool was_online; /* when it had those values: if it was off then, silence means standby */

    /* The site's: a part has been read back or found absent, or `is_cut_off` has changed. */
    void (*recalled)(struct snapshot *snapshot);
    /* The publisher's: a stored part has changed. It only sets a flag. */
    void (*changed)(struct snapshot *snapshot, enum snapshot_part part);
};

void snapshot_free(struct snapshot *snapshot);

/* Whether the part has been read back, found absent, handed over or put. */
bool snapshot_knows(const struct snapshot *snapshot, enum snapshot_part part);
bool snapshot_is_empty(const struct snapshot *snapshot, enum snapshot_part part);

/*
 * What a part holds, which is valid until it is next put. The texts may come from anybody who can
 * write to the broker, so check them. snapshot_find() gives NULL for a name that it lacks.
 */
const char *snapshot_find(const struct snapshot *snapshot, enum snapshot_part part,
                          const char *name);
struct assignments snapshot_list(const struct snapshot *snapshot, enum snapshot_part part,
                                 struct arena *arena);

/*
 * Replaces a part with a copy of those items that have a text. No secret may be among them. If the
 * part holds just these already, nothing is published. It may be called from any hook.
 */
void snapshot_put(struct snapshot *snapshot, enum snapshot_part part, struct assignments items);

/* For a reload: moves over each known part of `old`. No hook is called. */
void snapshot_inherit(struct snapshot *snapshot, struct snapshot *old);

#endif
