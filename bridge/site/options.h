/*
 * What this layer is told about a display, beside what the core is. The configuration fills it
 * in.
 */
#ifndef BRIDGE_SITE_OPTIONS_H
#define BRIDGE_SITE_OPTIONS_H

#include "bridge/site/plan.h"
#include "bridge/site/problems.h"

struct device_options {
    struct plan plan;
    struct problem_options problems;
};

#endif
