/*
 * A display's power: its readings, and the time after a change when they lag behind (rule 6).
 *
 *   off ── ON ──► transition ── reads on, or time is up ──► on
 *    ▲                                                       │
 *    └── reads off, or time is up ◄── transition ◄── OFF ────┘
 *
 * In a transition, the old reading is not believed. A display reads on long before it has started,
 * and power_start() alone says how far it is with that. Only power.c writes this structure.
 *
 * Not every display says "off" in standby. After our own OFF, and until it reads on, a refusal or a
 * code without meaning is taken for off. So is silence, if the caller says so.
 */
#ifndef BRIDGE_CORE_FACTS_POWER_H
#define BRIDGE_CORE_FACTS_POWER_H

#include "bridge/core/state.h"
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

    millis start_until;  /* it may be starting until then; or 0 */
    millis showed_at;    /* when it first answered as one that has started; or NEVER */
    uint8_t signs;       /* of that, since it last came on */
    bool missed_on;      /* it was called on in vain, and has not answered since */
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

/* Nobody calls on it any more: its port has failed, or it has had its time. */
void power_stop_waking(struct power *power, bool in_vain);

/* It answers again, and anything may have happened meanwhile. */
void power_take_return(struct power *power);

/* It was off before a restart of the bridge, so if it is silent now, that is still standby. */
void power_recall_off(struct power *power);

/* What was read under another table does not count. */
void power_forget(struct power *power);

/* It has reported another command, or done what is `telling`: only a started display does that. */
void power_take_sign_of_start(struct power *power, bool telling, millis now);

/* Its start has had its time. */
void power_end_start(struct power *power);

enum start power_start(const struct power *power, millis now);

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
