#include "base/log.h"

#include <stdarg.h>
#include <string.h>

#include "base/text.h"

static log_sink *current_sink;
static enum log_level current_threshold;

void log_configure(log_sink *sink, enum log_level threshold)
{
    current_sink = sink;
    current_threshold = threshold;
}

bool log_enabled(enum log_level level)
{
    return current_sink && level >= current_threshold;
}

const char *log_level_name(enum log_level level)
{
    static const char *const names[] = {"debug", "info", "warning", "error"};
    return names[level];
}

void log_write(enum log_level level, const char *format, ...)
{
    if (!log_enabled(level))
        return;

    struct message line = {0};
    va_list arguments;
    va_start(arguments, format);
    message_add_list(&line, format, arguments);
    va_end(arguments);
    current_sink(level, line.text);
}
