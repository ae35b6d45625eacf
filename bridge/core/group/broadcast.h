/*
 * One frame for a whole group, where that is the same as one frame each.
 *
 * Each member prepares its set as it would alone, fresh read included, and parks with the frame.
 * If all of them do, the frames are equal, and there is an address that reaches the members and
 * nobody else, one broadcast goes out and each member reads itself back. In every other case each
 * sends its own frame. So no rule about what differs between members is needed here.
 */
#ifndef BRIDGE_CORE_GROUP_BROADCAST_H
#define BRIDGE_CORE_GROUP_BROADCAST_H

#include <stdbool.h>
#include <stddef.h>

#include "base/clock.h"

struct display;
struct link;

/* Shared by the jobs of one set message to a group. Only the first two are the creator's to set. */
struct rally {
    struct display *const *members; /* all on one link */
    size_t member_count;
    bool broken;     /* a member has left */
    millis deadline; /* for the others to park, or 0 while none has */
};

/* Parks a writer that has its frame, if it should wait for the others. */
bool rally_park(struct display *display);

/* A member's job has ended. */
void rally_leave(struct rally *rally);

/* Broadcasts or releases what is parked on a free line. Returns whether it did either. */
bool rally_decide(struct link *link);

#endif
