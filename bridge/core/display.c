/* Puts a display together from its parts, and passes the link's calls on to them. */
#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "bridge/core/internal.h"

struct display *display_new(struct link *link, const struct display_options *options,
                            struct display_hooks hooks)
{
    struct display *display = memory_new(1, sizeof *display);

    display->link = link;
    display->options = options;
    list_init(&display->queue.changes);
    list_init(&display->reader.gets);
    contact_init(display);
    standing_init(display);
    display->hooks = hooks; /* only now: the owner has no display to be told about yet */
    return display;
}

void display_free(struct display *display)
{
    standing_free(&display->identity);
    state_free(&display->state);
    free(display->poller.entries);
    free(display->diagnostics.last_error);
    free(display);
}

void display_use_model(struct display *display, const struct model *model)
{
    display->model = model;
    poll_reset(display);
    state_reset(display);
    poll_review_wanted(display);
    display_notify(display, EVENT_SETTINGS, NULL);
}

void display_tick(struct display *display)
{
    power_tick(display);
    writer_tick(display);
    reader_tick(display);
}

bool display_has_requests(const struct display *display)
{
    return display->queue.job_count > 0 || display->reader.count > 0;
}

bool display_is_dormant(const struct display *display)
{
    return display->options->on_demand && !display_has_requests(display);
}

bool display_next_command(struct display *display, struct ask *ask)
{
    const struct change *head = queue_head(&display->queue);

    if (display_is_dormant(display) ||
        (!head && display->reader.count == 0 && display->contact.silences == 0))
        return false;
    if (writer_is_busy(display))
        return writer_next(display, ask);
    if (!contact_is_live(display)) {
        const bool awaited =
            display->reader.count > 0 || (head && !contact_failed_since(display, head->job->asks));
        return writer_next(display, ask) || (awaited && contact_next_search(display, true, ask));
    }
    return contact_next_check(display, ask) || writer_next(display, ask) ||
           (identify_holds_requests(display) && identify_next_probe(display, ask));
}

static void count(struct display *display, uint64_t *counter)
{
    ++*counter;
    display_notify(display, EVENT_DIAGNOSTICS, NULL);
}

void display_take_answer(struct display *display, const struct ask *ask,
                         const struct answer *answer)
{
    struct answer judged = *answer;

    if (answer->kind == ANSWER_SILENCE)
        count(display, &display->diagnostics.timeouts);
    if (answer->kind == ANSWER_REFUSAL)
        count(display, &display->diagnostics.refusals);
    trust_note(display, ask, &judged);
    contact_note(display, ask, &judged);
    ask->on_answer(display, ask, &judged);
}

void display_take_stray(struct display *display, const struct payload *payload)
{
    display_count_bad_frame(display);
    trust_note_stray(display);
    poll_take_stray(display, payload);
}

void display_count_bad_frame(struct display *display)
{
    count(display, &display->diagnostics.bad_frames);
}

void display_count_ignored(struct display *display, const struct setting *setting)
{
    count(display, &display->diagnostics.ignored_sets);
    display_complain(display, "%s: " NOT_CARRIED_OUT, setting->name);
}

void display_fail_requests(struct display *display, enum status status, const char *error)
{
    struct change *head;

    writer_stop(display);
    while ((head = queue_head(&display->queue)) != NULL)
        queue_fail(display, head, status, "%s", error);
    reader_fail_all(display, status, error);
}

void display_notify(struct display *display, enum display_event event,
                    const struct setting *setting)
{
    if (display->hooks.notify)
        display->hooks.notify(display->hooks.context, event, setting);
}

void display_complain(struct display *display, const char *format, ...)
{
    struct diagnostics *diagnostics = &display->diagnostics;
    struct message error = {0};
    va_list list;

    va_start(list, format);
    message_add_list(&error, format, list);
    va_end(list);
    if (display->complaint_stands && strcmp(diagnostics->last_error, error.text) == 0)
        return;
    free(diagnostics->last_error);
    diagnostics->last_error = memory_copy_text(error.text);
    display->complaint_stands = true;
    log_warning("%s: %s", display->options->name, error.text);
    display_notify(display, EVENT_DIAGNOSTICS, NULL);
}

void display_inherit(struct display *display, const struct display *old)
{
    const char *last_error = old->diagnostics.last_error;

    display->power = old->power;
    if (!display->options->wake_on_lan)
        display->power.waking_until = 0;
    display->trust = old->trust;
    display->trust.selector = NULL; /* it points into the old table, as do the late gets */
    memset(display->trust.late_gets, 0, sizeof display->trust.late_gets);
    if (old->link->awaiting && old->link->asker == old)
        trust_new_connection(&display->trust);
    display->diagnostics = old->diagnostics;
    display->diagnostics.last_error = last_error ? memory_copy_text(last_error) : NULL;

    for (size_t i = 0; i < old->model->setting_count; i++) {
        const struct setting *setting = &old->model->settings[i];
        const struct value value = display_value(old, setting);
        struct value_text room;
        if (!setting->readable && value.kind != VALUE_UNKNOWN)
            display_recall(display, setting->name, value_format(setting, value, &room));
    }
}

const struct display_options *display_options(const struct display *display)
{
    return display->options;
}

const struct model *display_model(const struct display *display)
{
    return display->model;
}

const struct diagnostics *display_diagnostics(const struct display *display)
{
    return &display->diagnostics;
}
