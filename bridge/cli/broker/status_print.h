/* The three forms in which `status` prints its displays. */
#ifndef BRIDGE_CLI_BROKER_STATUS_PRINT_H
#define BRIDGE_CLI_BROKER_STATUS_PRINT_H

#include <cJSON.h>

#define WORD_UNKNOWN "unknown"

struct status_report {
    const char *bridge_state;
    const char *base_topic;
    cJSON *rows;     /* as --json shows them */
    size_t displays; /* these three count those without a row too */
    size_t online;
    size_t in_trouble;
};

void status_print_table(const struct status_report *report);
void status_print_json(const struct status_report *report);
void status_print_csv(const struct status_report *report);

#endif
