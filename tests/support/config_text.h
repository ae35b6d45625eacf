/* Reads configurations from texts, without loading the built-in tables anew for each. */
#ifndef TESTS_SUPPORT_CONFIG_TEXT_H
#define TESTS_SUPPORT_CONFIG_TEXT_H

#include "bridge/config/config.h"

/* As config_load() of FOLDER/bridge.yaml with this text, which it writes there. */
struct config *config_text_load(const char *folder, const char *text, struct message *why);

#endif
