/*
 * The file that `backup` prints and `restore` reads. It is JSON, with all keys in alphabetical
 * order but the first:
 *
 *   {"format": 1, "displays": {NAME: {"model", "model_name", "serial_number", "settings": {...}}}}
 */
#ifndef BRIDGE_CLI_BROKER_BACKUP_FILE_H
#define BRIDGE_CLI_BROKER_BACKUP_FILE_H

#include <cJSON.h>

#include "bridge/yaml/file.h"

#define BACKUP_KEY_FORMAT "format"
#define BACKUP_KEY_DISPLAYS "displays"
#define BACKUP_KEY_SETTINGS "settings"

enum {
    BACKUP_FORMAT = 1,
    BACKUP_SIZE_MAX = 256 << 20,
};

/*
 * Reads and checks a whole backup, for cJSON_Delete(). Each display then has an object of settings,
 * whose values are texts and numbers. On failure it is NULL, and `why` is "FILE: cause".
 */
cJSON *backup_parse(const struct file *file, struct message *why);

#endif
