/* The configuration as YAML that loads again, with the same meaning to any other YAML reader. */
#ifndef BRIDGE_CONFIG_CONFIG_PRINT_H
#define BRIDGE_CONFIG_CONFIG_PRINT_H

#include <stdio.h>

#include "bridge/config/config.h"

/* It leaves out the password. */
void config_print(const struct config *config, FILE *file);

/* Prints what each timetable will change in the next seven days, as comments. */
void config_print_week(const struct config *config, struct host_time now, FILE *file);

#endif
