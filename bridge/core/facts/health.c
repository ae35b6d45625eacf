#include "bridge/core/facts/health.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "base/text.h"

void health_init(struct health *health, const struct display_options *options,
                 const struct timer *timer)
{
    *health = (struct health){.name = options->name,
                              .timer = timer,
                              .level = options->on_demand ? LOG_LEVEL_DEBUG : LOG_LEVEL_WARNING,
                              .diagnostics.silent_since = NEVER};
}

void health_free(struct health *health)
{
    free(health->diagnostics.last_error);
}

void health_inherit(struct health *health, const struct health *old)
{
    const char *last_error = old->diagnostics.last_error;

    health->diagnostics = old->diagnostics;
    health->diagnostics.last_error = last_error ? memory_copy_text(last_error) : NULL;
}

void health_count(struct health *health, uint64_t *counter)
{
    ++*counter;
    health->is_news = true;
}

void health_count_ignored(struct health *health, const char *setting)
{
    health_count(health, &health->diagnostics.ignored_sets);
    health_complain(health, "%s: " NOT_CARRIED_OUT, setting);
}

void health_take_reply(struct health *health, millis took)
{
    struct diagnostics *diagnostics = &health->diagnostics;
    const uint32_t usual = diagnostics->reply_ms;

    diagnostics->reply_ms = MAX((uint32_t)(usual ? (3 * (millis)usual + took + 2) / 4 : took), 1);
    health->is_news = health->is_news || usual == 0;
    if (diagnostics->silent_since != NEVER) {
        diagnostics->silent_since = NEVER;
        health->error_stands = false;
        health->is_news = true;
    }
}

void health_take_loss(struct health *health, millis since)
{
    health->is_news = health->is_news || health->diagnostics.silent_since == NEVER;
    health->diagnostics.silent_since = MIN(health->diagnostics.silent_since, since);
}

void health_complain(struct health *health, const char *format, ...)
{
    struct message error = {0};
    va_list list;

    va_start(list, format);
    message_add_list(&error, format, list);
    va_end(list);
    if (health->error_stands && strcmp(health->diagnostics.last_error, error.text) == 0)
        return;
    free(health->diagnostics.last_error);
    health->diagnostics.last_error = memory_copy_text(error.text);
    health->diagnostics.last_error_at = health->timer->now;
    health->error_stands = health->is_news = true;
    log_write(health->level, "%s: %s", health->name, error.text);
}
