/*
 * One frame for a whole group, where that is the same as one frame each.
 *
 * Each member prepares its set as it would alone, fresh read included, and holds the frame back.
 * If all of them do, the frames are equal, and there is an address that reaches the members and
 * nobody else, one broadcast goes out and each member reads itself back. In every other case each
 * sends its own frame. So no rule about what differs between members is needed here.
 *
 * Both functions take all displays of the link, and the index of one of them.
 */
#ifndef BRIDGE_CORE_GROUP_BROADCAST_H
#define BRIDGE_CORE_GROUP_BROADCAST_H

#include "bridge/core/display/link_side.h"

enum { BROADCAST_PURPOSE = 0 };

/* If that display holds a frame, offers a turn for when all do, or the wait for them is over. */
void broadcast_offer(struct display *const *displays, size_t count, size_t at, struct turns *turns);

/* That turn has come. Releases the members, and returns whether `frame` goes out for them. */
bool broadcast_conclude(struct display *const *displays, size_t count, size_t at,
                        struct frame *frame);

#endif
