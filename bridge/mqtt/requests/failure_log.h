/*
 * Logs the sets that fail, since a sender that reads no result would see nothing. It writes at most
 * ten lines a minute, and none twice running in that time.
 *
 * Rejections are left to the core, which logs them as faults of the display. Time-outs are not,
 * since the core says nothing more of a display that is offline.
 */
#ifndef BRIDGE_MQTT_FAILURE_LOG_H
#define BRIDGE_MQTT_FAILURE_LOG_H

#include "base/clock.h"
#include "bridge/core/display.h"

/* A zeroed one is ready. */
struct failure_log {
    millis period_end;
    unsigned line_count; /* in this period */
    size_t left_out;     /* since the last line */
    struct message last;
};

/* Takes the outcome of any set for that display or group. It logs no value. */
void failure_log_note(struct failure_log *failures, millis now, const char *name,
                      const struct outcome *outcome);

#endif
