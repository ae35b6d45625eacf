/* Which of the bridge's own names a device has. For the other files behind device.h. */
#ifndef BRIDGE_SITE_DEVICE_SETTINGS_H
#define BRIDGE_SITE_DEVICE_SETTINGS_H

#include "bridge/site/device.h"

#define SETTING_RESTORE_PREVIOUS "restore_previous"

extern const struct setting device_restore_previous;

/* Whether its table has a setting of this name, or while that is unknown, any user's table does. */
bool device_table_may_have(const struct device *device, const char *name);

/* Call it whenever its table may have changed. */
void device_choose_own_settings(struct device *device);

#endif
