/* Profiles and timetables as the configuration gives them, and which profile a time has. */
#ifndef BRIDGE_SITE_PLAN_H
#define BRIDGE_SITE_PLAN_H

#include "bridge/core/host_time.h"
#include "bridge/core/outcome.h"

#define SETTING_PROFILE "profile"
#define PROFILE_MANUAL "manual"
#define PROFILE_AUTO "auto"

struct profile {
    const char *name;
    struct assignments values;
};

/* A file without profiles has a zeroed one. Wherever a profile is named, NULL is `manual`. */
struct profiles {
    const struct profile *items;
    size_t count;
    struct setting setting; /* `profile`. Its options are the items, `manual` and `auto` */
};

/* It holds on the days that it names, and from there past midnight if `to` is not after `from`. */
struct timetable_line {
    const struct profile *profile;
    const int32_t *dates; /* YYYYMMDD */
    size_t date_count;
    int32_t days; /* Monday lowest */
    int32_t from; /* minutes since midnight */
    int32_t to;
};

struct timetable {
    const struct timetable_line *lines; /* the last that fits wins */
    size_t count;
};

/* How the file wants one display to be. */
struct plan {
    const struct profile *profile; /* whenever the timetable names no other */
    struct timetable timetable;
    uint32_t restore_after_s; /* 0 leaves a change alone */
};

/* Minutes since 1970 on a wall clock, which daylight saving time moves. */
typedef int64_t local_minute;
#define MINUTE_NEVER INT64_MAX

local_minute local_minute_of(struct host_time time);
int32_t local_minute_date(local_minute minute);
int32_t local_minute_weekday(local_minute minute); /* as one bit, with Monday lowest */

/* Seconds since 1970 in UTC. */
int64_t host_time_to_unix(struct host_time time);

const struct profile *plan_profile_at(const struct plan *plan, local_minute minute);

/* The first later minute with another profile, or MINUTE_NEVER if a year has none. */
local_minute plan_next_change(const struct plan *plan, local_minute minute);

/* Fills in the setting, once the items are there. Its options go in the arena. */
void profiles_describe(struct profiles *profiles, struct arena *arena);

/* Ignores what text_alike() does. NULL for an unknown name. */
const struct profile *profiles_find(const struct profiles *profiles, const char *name);

const char *profile_name(const struct profile *profile);

/* Fails for what a display cannot be kept at, or should not be: an action, a step and the like. */
bool profile_can_hold(const struct setting *setting, const char *text, struct message *why);

#endif
