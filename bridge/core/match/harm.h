/*
 * What a frame could do to a display that is not the model it was meant for. One maker's get is
 * another's set: Planar's version get changes the hue of some AG Neovo displays.
 */
#ifndef BRIDGE_CORE_MATCH_HARM_H
#define BRIDGE_CORE_MATCH_HARM_H

#include "bridge/core/match/probes.h"

/* Whether no table of the framing uses this code for a set. */
bool harm_is_nowhere(const struct catalog *catalog, enum framing framing, uint8_t code);

/*
 * Whether the answers rule out every table that uses the code for a set, in any variant. A name, a
 * refusal or a silence never does that. The display must have reported something that the table
 * has no get for, and not have reported the table's own power.
 */
bool harm_is_ruled_out(const struct probes *probes, uint8_t code);

/* Whether it reads a dangerous command whose codes are only inferred, and so may be its set. */
bool harm_is_feared(const struct catalog *catalog, enum framing framing, const struct payload *get);

/* Whether a display of the table `other` would take the command's codes for something else. */
bool harm_codes_differ(const struct command *command, const struct model *other);

/* The same, or else whether it lays out or numbers one of the command's settings differently. */
bool harm_bytes_differ(const struct command *command, const struct model *other);

#endif
