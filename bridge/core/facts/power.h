/*
 * A display's power: its readings, and the time after a change when they lag behind (rule 6).
 *
 *   off ── ON ──► starting ── reads on, or time is up ──► warm ── takes a command ──► on
 *    ▲                                                                                 │
 *    └─────────── reads off, or time is up ◄── stopping ◄── OFF ───────────────────────┘
 *
 * Starting or stopping, the old reading is not believed. Warm, a refused command is tried again.
 *
 * Not every display says "off" in standby. After our own OFF, and until it reads on, a refusal or a
 * code without meaning is taken for off. So is silence, if the caller says so.
 */
#ifndef BRIDGE_CORE_FACTS_POWER_H
#define BRIDGE_CORE_FACTS_POWER_H

#include "bridge/core/timer.h"

enum power_state {
    POWER_UNKNOWN,
    POWER_OFF,
    POWER_ON,
};

/* A zeroed one knows nothing. */
struct power {
    enum power_state state; /* as it is believed and published */
    bool is_known;          /* or is known to be unknown: the display has been asked */
    bool is_readable;       /* it has ever read as on or off */
    bool is_unclear;        /* its last answer was neither */
    bool confirmed_off;     /* it last showed or acknowledged off, and has not been woken since */
    bool was_sent_off;      /* it was sent OFF, and has neither read on nor missed an ON since */

    bool in_transition;
    enum power_state target;
    bool acknowledged;  /* the transition rests on an ACK beyond doubt */
    bool changes_state; /* it was not in the target state before */
    bool reached;       /* the last transition ended with a reading of its target */
    millis transition_until;
    millis read_at; /* the last reading, of any kind */

    millis warm_until;
    millis ready_at;     /* warm or not, it has plainly started by then; or NEVER */
    millis waking_until; /* a silent display is called on until then, or until it reads on */
};

/* Those that return a bool say whether the display has gone on or off. */
bool power_take_reading(struct power *power, enum power_state reading, millis now);

/* The display is gone. That ends a stop, but not a start. */
void power_take_silence(struct power *power, bool means_off);

/* A power set has gone out. If it is acknowledged, the target is believed. */
void power_begin_transition(struct power *power, enum power_state target, bool acknowledged,
                            millis now);

/* The transition has had its time. */
bool power_give_up(struct power *power);

/* ON is meant for a display that may say nothing until it is up. */
void power_wake(struct power *power, millis now);

/* It answers as one that has started. It gets a few seconds more for what it still refuses. */
void power_take_sign_of_start(struct power *power, millis now);

static inline bool power_is_off(const struct power *power)
{
    return power->state == POWER_OFF;
}

static inline bool power_is_starting(const struct power *power)
{
    return power->in_transition && power->target == POWER_ON;
}

static inline bool power_is_waking(const struct power *power, millis now)
{
    return now < power->waking_until;
}

#endif
