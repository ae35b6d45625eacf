/*
 * Which profile is in force for one display: the file's, or somebody's choice.
 *
 * A *period* is the time from one change of the file's profile to the next. A choice lasts to the
 * end of its period. Since that end is kept, a change is noticed even if the same profile has come
 * round again by the next look.
 */
#ifndef BRIDGE_SITE_IN_FORCE_H
#define BRIDGE_SITE_IN_FORCE_H

#include "bridge/site/plan.h"

/* A zeroed one has no profile, and has yet to look at the file. */
struct in_force {
    const struct profile *by_file;
    const struct profile *choice;
    bool has_choice;
    bool has_period;
    bool until_is_stale; /* it was worked out under what may have been another timetable */
    int32_t utc_offset;  /* at `since` */
    local_minute since;  /* when the period was first seen */
    local_minute until;
};

const struct profile *in_force_profile(const struct in_force *in_force);

/* Returns whether a new period has begun. A timetable stands still while the clock is unset. */
bool in_force_follow(struct in_force *in_force, const struct plan *plan, struct host_time time);

#endif
