/*
 * Carries out an action whose table has `blinks`: one of those settings goes to its other end and
 * back, a few times. It is one write, so later sets wait, and the passing values are not published.
 */
#ifndef BRIDGE_CORE_SET_WRITE_BLINK_H
#define BRIDGE_CORE_SET_WRITE_BLINK_H

#include "bridge/core/set/write.h"

extern const struct procedure write_blink;

/*
 * If a blink was cut short and the display, once it answers, is still dark, queues one set for
 * it.
 */
void write_blink_put_back(struct queue *queue);

#endif
