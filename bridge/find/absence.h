/* When a display that is not at its address is to be looked for. It reads no clock. */
#ifndef BRIDGE_FIND_ABSENCE_H
#define BRIDGE_FIND_ABSENCE_H

#include <stdbool.h>

#include "base/clock.h"

enum attendance {
    ATTENDANCE_PRESENT,   /* or not known to be absent */
    ATTENDANCE_SILENT,    /* it may only be starting again */
    ATTENDANCE_DISPLACED, /* another display answers in its place */
};

/* A zeroed one is present. */
struct absence {
    enum attendance attendance;
    millis due_at;
    millis wait; /* after the next sweep that does not find it */
};

void absence_note(struct absence *absence, enum attendance attendance, millis now);

/* It has been sent Wake-on-LAN, and may soon be back, with a new address. */
void absence_expect(struct absence *absence, millis now);

/* `swept_at` is when the last sweep ended, whomever it was for, or NEVER. */
bool absence_wants_sweep(const struct absence *absence, millis swept_at, millis now);

/*
 * A sweep begins. If it is for this display's sake, the next one for its sake comes later.
 * Returns whether it is the first for its sake.
 */
bool absence_note_sweep(struct absence *absence, millis now);

#endif
