/*
 * Which probe to send next (rule 10). A probe goes out only while its answer can still change the
 * table or the variant, and in these stages:
 *
 *   1. The power get of each table that is still possible.
 *   2. Texts that are a set in no table.
 *   3. Texts that are a set in some table, if the answers have ruled that one out (harm.h).
 *
 * Within a stage, each probe has its first try before any has its second.
 */
#ifndef BRIDGE_CORE_MATCH_PLAN_H
#define BRIDGE_CORE_MATCH_PLAN_H

#include "bridge/core/match/probes.h"

/* NULL once there is nothing left to ask. `expected` is the likeliest table, or NULL. */
const struct probe *plan_next(const struct probes *probes, const struct display_options *options,
                              const struct model *expected);

/* For when there is nothing else to ask. It has no command if none is known to be harmless. */
struct probe plan_serial_number(const struct probes *probes, const struct display_options *options,
                                const struct model *expected);

/* A harmless power get, to flush out late replies with; or NULL. */
const struct probe *plan_barrier(const struct probes *probes,
                                 const struct display_options *options);

/* Whether the owner has turned the check of the configured model off. */
static inline bool plan_takes_table_as_given(const struct display_options *options)
{
    return options->model && !options->verify_model;
}

#endif
