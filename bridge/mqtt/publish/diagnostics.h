/* The payload of a display's `diagnostics`, and the pace at which it is published. */
#ifndef BRIDGE_MQTT_DIAGNOSTICS_H
#define BRIDGE_MQTT_DIAGNOSTICS_H

#include <cJSON.h>

#include "bridge/site/device.h"

/* A zeroed one is ready. */
struct diagnostics_pace {
    millis published_at;
    millis pause;
    bool was_silent; /* these two are as they were published */
    problem_set problems;
};

/* Prompt for a single event and for trouble that begins or ends; ever later for a lasting fault. */
millis diagnostics_due_at(const struct diagnostics_pace *pace, const struct device *device);

/* For a message that is published `now`, on the loop's clock. Release it with cJSON_Delete(). */
cJSON *diagnostics_build(struct diagnostics_pace *pace, const struct device *device, millis now);

/* A list of their names. */
cJSON *diagnostics_list_problems(problem_set problems);

#endif
