#include "bridge/core/poll/gets.h"

#include <stdlib.h>
#include <string.h>

#include "bridge/core/internal.h"
#include "bridge/core/set/validate.h"

struct get {
    struct list node;
    struct callback callback;
    uint64_t asks; /* display->asks when it arrived */
    bool everything;
    char name[];
};

void display_get(struct display *display, const char *name, struct callback callback)
{
    const size_t length = name ? strlen(name) : 0;

    if (display->reader.count == REQUESTS_MAX) {
        const struct outcome busy = {.status = STATUS_BUSY,
                                     .error = "too many gets are waiting for this display"};
        callback.done(callback.context, &busy);
        return;
    }

    struct get *get = memory_new(1, sizeof *get + length + 1);
    get->callback = callback;
    get->asks = display->asks;
    get->everything = !name;
    memcpy(get->name, name ? name : "", length);
    list_append(&display->reader.gets, &get->node);
    display->reader.count++;
    display->link->hooks.schedule(display->link->hooks.context);
}

static void end(struct display *display, struct get *get, const struct outcome *outcome)
{
    list_remove(&get->node);
    display->reader.count--;
    get->callback.done(get->callback.context, outcome);
    free(get);
}

static enum review fail(struct display *display, struct get *get, enum status status,
                        const char *error)
{
    end(display, get,
        &(struct outcome){
            .status = status, .failed = get->everything ? NULL : get->name, .error = error});
    return REVIEW_ENDED;
}

/* Publishes these settings, changed or not, and answers with them. */
static enum review succeed(struct display *display, struct get *get, const struct setting *settings,
                           size_t count)
{
    struct arena arena = {0};
    struct assignment *values = arena_new(&arena, count, sizeof *values);
    struct outcome outcome = {.status = STATUS_OK, .values.items = values};

    for (const struct setting *setting = settings; setting < settings + count; setting++) {
        if (display_offers(display, setting) == OFFER_YES && setting_has_state(setting)) {
            display_notify(display, EVENT_VALUE, setting);
            values[outcome.values.count++] =
                assignment_of(setting, display_value(display, setting), &arena);
        }
    }
    end(display, get, &outcome);
    arena_free(&arena);
    return REVIEW_ENDED;
}

static enum review review_one(struct display *display, struct get *get)
{
    const struct setting *setting = model_find_setting(display->model, get->name);
    struct message why;

    if (!standing_allows(display, setting ? setting->command : NULL, &why) || !setting) {
        if (!setting && !display_is_provisional(display))
            model_explain_unknown(display->model, get->name, &why);
        return fail(display, get, STATUS_INVALID, why.text);
    }
    if (!admit_check_offer(display, setting, &why))
        return fail(display, get, STATUS_INVALID, why.text);
    if (!setting_has_state(setting))
        return fail(display, get, STATUS_INVALID, "this setting has no value to read");
    if (!setting->readable)
        return succeed(display, get, setting, 1);

    switch (poll_reading_since(display, setting->command, get->asks)) {
    case READING_REPORTED:
        return succeed(display, get, setting, 1);
    case READING_REFUSED:
        display_notify(display, EVENT_VALUE, setting);
        return fail(display, get, STATUS_REJECTED, "the display refused to report it");
    case READING_SILENT:
        return fail(display, get, STATUS_TIMEOUT, "the display did not answer");
    default:
        display->reader.next = setting->command;
        return REVIEW_GO;
    }
}

/* Power comes first, since in standby it is all that is read. */
static enum review review_everything(struct display *display, struct get *get)
{
    const struct model *model = display->model;
    const struct command **next = &display->reader.next;
    const enum reading power = poll_reading_since(display, model->power->command, get->asks);
    struct message why;

    if (!standing_allows(display, model->power->command, &why))
        return fail(display, get, STATUS_INVALID, why.text);
    if (power == READING_SILENT)
        return fail(display, get, STATUS_TIMEOUT, "the display did not answer");
    if (power == READING_NONE) {
        *next = model->power->command;
        return REVIEW_GO;
    }
    for (size_t i = 0; i < model->command_count; i++) {
        const struct command *command = &model->commands[i];
        if (!poll_is_wanted(display, command) || !poll_may_read(display, command) ||
            poll_reading_since(display, command, get->asks) != READING_NONE)
            continue;
        if (!trust_get_needs_barrier(display, &command->get)) {
            *next = command;
            break;
        }
        *next = *next ? *next : command;
    }
    return *next ? REVIEW_GO : succeed(display, get, model->settings, model->setting_count);
}

static enum review review(struct display *display, struct get *get)
{
    const struct link *link = display->link;

    if (standing_is_wrong(display))
        return fail(display, get, STATUS_INVALID, display_identity_problem(display));
    if (link->state == LINK_DOWN)
        return fail(display, get, STATUS_OFFLINE, link->down_reason);
    if (contact_failed_since(display, get->asks))
        return fail(display, get, STATUS_TIMEOUT, "the display does not answer");
    if (!contact_is_live(display) || identify_holds_requests(display))
        return REVIEW_WAIT;
    return (get->everything ? review_everything : review_one)(display, get);
}

void reader_tick(struct display *display)
{
    display->reader.next = NULL;
    LIST_EACH (node, &display->reader.gets)
        if (review(display, CONTAINER_OF(node, struct get, node)) != REVIEW_ENDED)
            return;
}

bool reader_next(struct display *display, struct ask *ask)
{
    return display->reader.next && poll_make_ask(display, display->reader.next, ask);
}

void reader_fail_all(struct display *display, enum status status, const char *error)
{
    LIST_EACH (node, &display->reader.gets)
        fail(display, CONTAINER_OF(node, struct get, node), status, error);
}
