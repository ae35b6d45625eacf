/* The file that `capture` prints and `simulate --replay` reads. docs/captures.md describes it. */
#ifndef BRIDGE_CLI_CAPTURE_FILE_H
#define BRIDGE_CLI_CAPTURE_FILE_H

#include "bridge/sim/replay.h"

/* Prints it on standard output, so replace what is private first. `source` is one line of ASCII. */
void capture_file_print(const struct recording *recording, const char *source, bool in_standby);

/* The gets go in the arena. On failure, `why` is "FILE:LINE: cause". */
bool capture_file_read(const char *path, const struct catalog *catalog, struct arena *arena,
                       struct recording *recording, struct message *why);

#endif
