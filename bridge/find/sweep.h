/*
 * Makes a survey of each address in some subnets, with at most 256 connections at a time. An
 * address that is in several of them is visited once.
 */
#ifndef BRIDGE_FIND_SWEEP_H
#define BRIDGE_FIND_SWEEP_H

#include "bridge/find/survey.h"

/* They are called from the loop, and only `ended` may free the sweep. */
struct sweep_hooks {
    /* Asked just before each visit. */
    bool (*may_visit)(void *context, struct ipv4_endpoint endpoint);
    /* As for a survey. */
    void (*found)(void *context, const struct survey *survey, struct display *display);
    /* The visit is over, and its connection closed. */
    void (*visited)(void *context, struct ipv4_endpoint endpoint);
    void (*ended)(void *context);
    void *context;
};

struct sweep_progress {
    size_t done;
    size_t total;
};

struct sweep;

/* The plan must outlive it. The subnets are copied, and each must have its TCP port. */
struct sweep *sweep_start(const struct survey_plan *plan, const struct subnet *subnets,
                          size_t count, struct sweep_hooks hooks);

/* Closes every connection, at any time, and calls no hook. Takes NULL too. */
void sweep_free(struct sweep *sweep);

struct sweep_progress sweep_progress(const struct sweep *sweep);

#endif
