/*
 * A display's power: its readings, and the time after a change when they lag behind (rule 6).
 *
 *   off ── ON ──► starting ── reads on, or time is up ──► warm ── takes a command ──► on
 *    ▲                                                                                 │
 *    └─────────── reads off, or time is up ◄── stopping ◄── OFF ───────────────────────┘
 *
 * Starting or stopping, the old reading is not believed. Warm, a refused command is tried again.
 */
#ifndef BRIDGE_CORE_FACTS_POWER_H
#define BRIDGE_CORE_FACTS_POWER_H

#include "base/clock.h"
#include "bridge/core/exchange.h"

enum { POWER_START_MS = 60000 };

struct power {
    bool in_transition;
    int32_t target;    /* SWITCH_ON or SWITCH_OFF */
    bool acknowledged; /* the transition rests on an ACK beyond doubt */
    bool from_other;   /* it was not in the target state before */
    bool reached;      /* the last transition ended with a reading of its target */
    millis transition_until;
    millis warm_until;
    millis waking_until; /* Wake-on-LAN packets go out until then, or until it answers */
    millis wake_at;
    bool said_off; /* it last showed or acknowledged off, and has not been woken since */
};

void power_tick(struct display *display);
void power_take_report(struct display *display, const struct payload *report);

/* The display no longer answers. That ends a stop, and with Wake-on-LAN it means off. */
void power_take_silence(struct display *display);

/* A power set has gone out. If it is acknowledged, the target is published. */
void power_begin_transition(struct display *display, int32_t target, bool acknowledged);

/* Sends Wake-on-LAN now, and again while the display stays silent. */
void power_wake(struct display *display);

/* The display has taken a command, so its start is over. */
void power_end_warmth(struct display *display);

bool power_reads(const struct display *display, int32_t position);
bool power_is_off(const struct display *display);
bool power_in_transition(const struct display *display);
bool power_is_starting(const struct display *display);
bool power_is_starting_or_warm(const struct display *display);
bool power_is_waking(const struct display *display);

#endif
