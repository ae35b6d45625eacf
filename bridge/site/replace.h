/*
 * Notices that a display has been replaced, and keeps the old one's settings for the new one.
 *
 * When a display goes away, its values are kept as SNAPSHOT_LAST_SEEN. If the next to answer
 * reports another serial number, or without one another model name, they become SNAPSHOT_PREVIOUS,
 * which the broker stores. Nothing is sent until somebody asks for `restore_previous`.
 */
#ifndef BRIDGE_SITE_REPLACE_H
#define BRIDGE_SITE_REPLACE_H

#include "bridge/site/device.h"

/* Call it at once when SNAPSHOT_VALUES may have been filled, since that is soon emptied. */
void replace_note_old_values(struct device *device);

/* Returns whether the display has the problem `replaced`. Call it after each of its events. */
bool replace_review(struct device *device, struct host_time time, struct timer *timer);

/*
 * What `restore_previous` is to set, leniently. Fails if there is nothing, or if it cannot be
 * now.
 */
bool replace_list_settings(const struct device *device, struct arena *arena,
                           struct assignments *settings, struct message *why);

/* Takes the outcome of that set. The problem ends if each setting has had its try. */
void replace_note_outcome(struct device *device, const struct outcome *outcome);

#endif
