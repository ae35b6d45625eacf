/* Sends sets and gets to the running bridge, through the broker, under MQTT 5 or 3.1.1. */
#ifndef BRIDGE_CLI_BROKER_ASK_BRIDGE_H
#define BRIDGE_CLI_BROKER_ASK_BRIDGE_H

#include <cJSON.h>

#include "bridge/cli/cli.h"
#include "bridge/core/outcome.h"

struct bridge_request {
    const char *name;          /* of a display or a group */
    struct assignments values; /* to set; none for a get */
    const char *setting;       /* to get; NULL for all */
};

/* `result` is as docs/topics.md has it, and valid only during the call. */
typedef void bridge_result_hook(void *context, size_t request, const cJSON *result);

/*
 * Sends the requests in order, some at a time, and passes on each result. Fails, and says why, if
 * no bridge is running, or it stops, or leaves a request without a result for minutes.
 */
bool ask_bridge(const struct cli_arguments *arguments, const struct config *config,
                const struct bridge_request *requests, size_t count, bridge_result_hook *take,
                void *context);

/* Whether a result has this status. */
bool bridge_result_is(const cJSON *result, enum status status);
bool bridge_result_is_success(const cJSON *result);

/* Says what was skipped, and why, after the name if there is one. Returns how many. */
size_t bridge_result_say_skipped(const struct cli_arguments *arguments, const char *name,
                                 const cJSON *result);

/* "STATUS: SETTING: ERROR", for a result that is no success. */
void bridge_result_explain(const cJSON *result, struct message *why);

#endif
