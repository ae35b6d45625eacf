#include "bridge/mqtt/requests/failure_log.h"

#include <string.h>

#include "base/log.h"

enum {
    PERIOD_MS = 60000,
    LINES_MAX = 10,
};

static bool is_unlogged_failure(enum status status)
{
    return status == STATUS_INVALID || status == STATUS_OFFLINE || status == STATUS_BUSY ||
           status == STATUS_TIMEOUT;
}

static bool has_unlogged_failure(const struct outcome *outcome)
{
    for (size_t i = 0; i < outcome->member_count; i++)
        if (is_unlogged_failure(outcome->members[i].status))
            return true;
    return is_unlogged_failure(outcome->status);
}

void failure_log_note(struct failure_log *failures, millis now, const char *name,
                      const struct outcome *outcome)
{
    if (!has_unlogged_failure(outcome))
        return;
    if (now >= failures->period_end)
        *failures =
            (struct failure_log){.period_end = now + PERIOD_MS, .left_out = failures->left_out};

    struct message line = {0};
    message_add(&line, "%.64s: a set%s%.64s failed (%s): %.700s", name,
                outcome->failed ? " of " : "", outcome->failed ? outcome->failed : "",
                status_name(outcome->status), outcome->error ? outcome->error : "");
    if (failures->line_count == LINES_MAX || strcmp(line.text, failures->last.text) == 0) {
        failures->left_out++;
        return;
    }
    failures->last = line;
    if (failures->left_out > 0)
        message_add(&line, " [%zu earlier failed set(s) were not logged]", failures->left_out);
    if (++failures->line_count == LINES_MAX)
        message_add(&line, " [no more are logged for up to a minute]");
    failures->left_out = 0;
    log_warning("%s", line.text);
}
