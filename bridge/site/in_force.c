#include "bridge/site/in_force.h"

enum {
    SLIP_MINUTES = 2, /* by which a clock is corrected */
    SHIFT_MINUTES_MAX = 120,
};

const struct profile *in_force_profile(const struct in_force *in_force)
{
    return in_force->has_choice ? in_force->choice : in_force->by_file;
}

/* The hour that comes twice in autumn must not take back a change that fell into it. */
static bool repeats_time(const struct in_force *in_force, struct host_time time)
{
    const local_minute behind = in_force->since - local_minute_of(time);
    const int64_t shift = ((int64_t)in_force->utc_offset - time.utc_offset) / 60;

    return behind > 0 && behind <= MIN(MAX(shift, 0), SHIFT_MINUTES_MAX) + SLIP_MINUTES;
}

bool in_force_follow(struct in_force *in_force, const struct plan *plan, struct host_time time)
{
    const bool is_timed = plan->timetable.count > 0;

    if (is_timed &&
        (!host_time_is_set(time) || (in_force->has_period && repeats_time(in_force, time))))
        return false;

    const local_minute now = is_timed ? local_minute_of(time) : 0;
    const struct profile *by_file = plan_profile_at(plan, now);
    const bool begins =
        !in_force->has_period || by_file != in_force->by_file || now >= in_force->until;

    if (begins || in_force->until_is_stale || now < in_force->since) {
        in_force->until = plan_next_change(plan, now);
        in_force->until_is_stale = false;
    }
    if (begins || now < in_force->since) {
        in_force->since = now;
        in_force->utc_offset = is_timed ? time.utc_offset : 0;
    }
    if (begins && in_force->has_period)
        in_force->has_choice = false;
    in_force->by_file = by_file;
    in_force->has_period = true;
    return begins;
}
