/* The simulator's remote control: lines of text that act at the displays of a line. */
#ifndef BRIDGE_SIM_REMOTE_H
#define BRIDGE_SIM_REMOTE_H

#include "bridge/sim/line.h"

/* Changes a setting, even a read-only one. "None" is taken where the table has bytes for it. */
bool sim_remote_set(struct sim_display *display, const char *name, const char *text, micros now,
                    struct message *why);

/* `id` is a monitor ID, as text. */
bool sim_remote_set_dead(struct sim_line *line, const char *id, bool dead, struct message *why);

/*
 * Obeys one line. Without an ID, it is for the first display.
 *
 *   [ID] SETTING VALUE   changes a value
 *   [ID] SETTING         answers "SETTING=VALUE"; for an action or a key, how often it was sent
 *   dead ID, alive ID    makes a display dead, or brings it back
 *   fault NAME[=ARG]     as sim_faults_parse()
 *
 * `answer` is empty if there is none. After a failure it has the cause.
 */
bool sim_remote_obey(struct sim_line *line, const char *text, micros now, struct message *answer);

#endif
