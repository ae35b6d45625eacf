#include "bridge/find/absence.h"

#include "base/memory.h"

enum {
    DISPLACED_MS = 2000, /* for the one that it has changed places with to be missed too */
    SILENT_MS = 20000,
    FIRST_WAIT_MS = 60000,
    LONGEST_WAIT_MS = 15 * 60000,
    BETWEEN_SWEEPS_MS = 30000,
};

static void start_over(struct absence *absence, millis due_at)
{
    absence->due_at = MIN(absence->due_at, due_at);
    absence->wait = FIRST_WAIT_MS;
}

void absence_note(struct absence *absence, enum attendance attendance, millis now)
{
    if (absence->attendance == ATTENDANCE_PRESENT)
        absence->due_at = NEVER;
    /* A stranger that comes and goes is news only once. */
    if (attendance > absence->attendance)
        start_over(absence, now + (attendance == ATTENDANCE_SILENT ? SILENT_MS : DISPLACED_MS));
    if (attendance > absence->attendance || attendance == ATTENDANCE_PRESENT)
        absence->attendance = attendance;
}

void absence_expect(struct absence *absence, millis now)
{
    start_over(absence, now + SILENT_MS);
}

static bool is_due(const struct absence *absence, millis now)
{
    return absence->attendance != ATTENDANCE_PRESENT && now >= absence->due_at;
}

bool absence_wants_sweep(const struct absence *absence, millis swept_at, millis now)
{
    return is_due(absence, now) && (swept_at == NEVER || now >= swept_at + BETWEEN_SWEEPS_MS);
}

bool absence_note_sweep(struct absence *absence, millis now)
{
    const bool is_first = absence->wait == FIRST_WAIT_MS;

    if (!is_due(absence, now))
        return false;
    absence->due_at = now + absence->wait;
    absence->wait = MIN(2 * absence->wait, LONGEST_WAIT_MS);
    return is_first;
}
