#include "bridge/io/console.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

static void write_with_time(enum log_level level, const char *line)
{
    struct timespec now;
    struct tm local;
    char stamp[32];

    clock_gettime(CLOCK_REALTIME, &now);
    strftime(stamp, sizeof stamp, "%F %T", localtime_r(&now.tv_sec, &local));
    fprintf(stderr, "%s.%03d %s: %s\n", stamp, (int)(now.tv_nsec / 1000000), log_level_name(level),
            line);
}

static void write_to_journal(enum log_level level, const char *line)
{
    static const int priorities[] = {[LOG_LEVEL_DEBUG] = 7,
                                     [LOG_LEVEL_INFO] = 6,
                                     [LOG_LEVEL_WARNING] = 4,
                                     [LOG_LEVEL_ERROR] = 3};

    fprintf(stderr, "<%d>%s\n", priorities[level], line);
}

/* The variable is inherited, so it counts only if it names our own standard error. */
static bool is_journal(void)
{
    const char *stream = getenv("JOURNAL_STREAM");
    struct stat status;
    char ours[48];

    if (!stream || fstat(STDERR_FILENO, &status) != 0)
        return false;
    snprintf(ours, sizeof ours, "%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
    return strcmp(stream, ours) == 0;
}

void console_start_log(enum log_level threshold)
{
    log_configure(is_journal() ? write_to_journal : write_with_time, threshold);
}
