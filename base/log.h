/*
 * One line an event, with a level.
 *
 * Lines go to the sink that the program installs, and nowhere until it does, so code that logs
 * still does no I/O of its own. Whatever the arguments hold, a line is valid UTF-8 without
 * control characters.
 */
#ifndef BASE_LOG_H
#define BASE_LOG_H

#include <stdbool.h>

#include "base/memory.h"

enum log_level {
    LOG_LEVEL_DEBUG,
    LOG_LEVEL_INFO,
    LOG_LEVEL_WARNING,
    LOG_LEVEL_ERROR,
};

typedef void log_sink(enum log_level level, const char *line);

void log_configure(log_sink *sink, enum log_level threshold);
bool log_enabled(enum log_level level);
const char *log_level_name(enum log_level level);
PRINTF_LIKE(2, 3) void log_write(enum log_level level, const char *format, ...);

#define log_debug(...) log_write(LOG_LEVEL_DEBUG, __VA_ARGS__)
#define log_info(...) log_write(LOG_LEVEL_INFO, __VA_ARGS__)
#define log_warning(...) log_write(LOG_LEVEL_WARNING, __VA_ARGS__)
#define log_error(...) log_write(LOG_LEVEL_ERROR, __VA_ARGS__)

#endif
