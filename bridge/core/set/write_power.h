/*
 * The procedure for power (rule 6).
 *
 * A second OFF has woken a display, so OFF follows only a reading of on, and is not repeated before
 * a stop has had its time. Readings lag by up to a minute, so a power set is never verified here:
 * it starts a transition, and where its ACK is not enough, the change waits in the queue for the
 * transition to end.
 */
#ifndef BRIDGE_CORE_SET_WRITE_POWER_H
#define BRIDGE_CORE_SET_WRITE_POWER_H

#include "bridge/core/set/write.h"

extern const struct procedure write_power;

#endif
