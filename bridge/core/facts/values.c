#include "bridge/core/facts/values.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "bridge/core/internal.h"
#include "codec/field.h"

enum {
    FLAG_OFFER = 0x03,    /* an enum offer */
    FLAG_SAID = 0x04,     /* the display has been asked for it */
    FLAG_EXPECTED = 0x08, /* acknowledged, and not yet read back */
    FLAG_STRANGE = 0x10,  /* its last code had no meaning, which has been logged */
};

struct recollection {
    struct recollection *next;
    char *name;
    char *text;
};

static bool has_flag(const struct display *display, const struct setting *setting, uint8_t flag)
{
    return (display->state.flags[setting->index] & flag) != 0;
}

static void put_flag(struct display *display, const struct setting *setting, uint8_t flag, bool on)
{
    uint8_t *flags = &display->state.flags[setting->index];
    *flags = (uint8_t)(on ? *flags | flag : *flags & ~flag);
}

static void free_values(struct state *state)
{
    for (size_t i = 0; i < state->count; i++)
        free((char *)state->values[i].text);
    free(state->values);
    free(state->flags);
}

/* Hands each recollection to the display, or with NULL just frees them. */
static void drain_recollections(struct state *state, struct display *display)
{
    while (state->recollections) {
        struct recollection *recollection = state->recollections;
        state->recollections = recollection->next;
        if (display)
            display_recall(display, recollection->name, recollection->text);
        free(recollection->name);
        free(recollection->text);
        free(recollection);
    }
}

void state_free(struct state *state)
{
    free_values(state);
    drain_recollections(state, NULL);
}

void state_reset(struct display *display)
{
    struct state *state = &display->state;

    free_values(state);
    state->count = display->model->setting_count;
    state->values = memory_new(state->count, sizeof *state->values);
    state->flags = memory_new(state->count, sizeof *state->flags);
    state_review_offers(display);
    if (!display_is_provisional(display))
        drain_recollections(state, display);
}

static bool is_listed(const struct name_patterns *list, const char *name)
{
    for (size_t i = 0; i < list->count; i++)
        if (text_matches(list->patterns[i], name))
            return true;
    return false;
}

static bool is_left_out(const struct display_options *options, const struct setting *setting)
{
    return (options->include.count > 0 && !is_listed(&options->include, setting->name)) ||
           is_listed(&options->exclude, setting->name);
}

static bool is_forbidden(const struct display_options *options, const struct setting *setting)
{
    return setting->command->dangerous && !options->allow_dangerous;
}

bool state_check_options(const struct display_options *options, const struct setting *setting,
                         struct message *why)
{
    if (is_left_out(options, setting))
        return message_fail(why, "%s is left out by this display's include or exclude list",
                            setting->name);
    if (is_forbidden(options, setting))
        return message_fail(why, "%s is dangerous, and needs allow_dangerous: true", setting->name);
    return true;
}

static enum offer decide_offer(const struct display *display, const struct setting *setting)
{
    const struct condition *requirement = &setting->command->requirement;

    if (is_left_out(display->options, setting) || is_forbidden(display->options, setting))
        return OFFER_NO;
    if (display_is_provisional(display) && setting != display->model->power)
        return OFFER_NO;
    if (!requirement->setting)
        return OFFER_YES;

    const struct value value = display_value(display, requirement->setting);
    if (value.kind == VALUE_UNKNOWN)
        return OFFER_UNDECIDED;
    return condition_holds(requirement, value) ? OFFER_YES : OFFER_NO;
}

void state_review_offers(struct display *display)
{
    bool changed = false;

    for (size_t i = 0; i < display->state.count; i++) {
        const struct setting *setting = &display->model->settings[i];
        const enum offer offer = decide_offer(display, setting);
        changed = changed || offer != display_offers(display, setting);
        put_flag(display, setting, FLAG_OFFER, false);
        put_flag(display, setting, (uint8_t)offer, true);
    }
    if (changed) {
        poll_review_wanted(display);
        display_notify(display, EVENT_SETTINGS, NULL);
    }
}

static bool is_required_by_any(const struct model *model, const struct setting *setting)
{
    for (size_t i = 0; i < model->command_count; i++)
        if (model->commands[i].requirement.setting == setting)
            return true;
    return false;
}

void state_store(struct display *display, const struct setting *setting, struct value value)
{
    struct value *stored = &display->state.values[setting->index];
    const bool was_known = stored->kind != VALUE_UNKNOWN;

    if (value_equal(*stored, value) && has_flag(display, setting, FLAG_SAID))
        return;

    value.text = value.kind == VALUE_TEXT ? memory_copy_text(value.text) : NULL;
    free((char *)stored->text);
    *stored = value;
    put_flag(display, setting, FLAG_SAID, true);
    display_notify(display, EVENT_VALUE, setting);
    if (is_required_by_any(display->model, setting))
        state_review_offers(display);
    if (setting == display->model->input && value.kind != VALUE_UNKNOWN)
        poll_after_input_change(display, was_known);
}

void state_acknowledge(struct display *display, const struct setting *setting, struct value value)
{
    if (!setting_has_state(setting))
        return;
    state_store(display, setting, value);
    put_flag(display, setting, FLAG_EXPECTED, setting->readable);
}

void state_stop_expecting(struct display *display, const struct setting *setting)
{
    put_flag(display, setting, FLAG_EXPECTED, false);
}

bool state_is_settling(const struct display *display, const struct setting *setting)
{
    return has_flag(display, setting, FLAG_EXPECTED) && poll_is_settling(display, setting->command);
}

struct value state_decode(struct display *display, const struct setting *setting,
                          const struct payload *report, struct value_text *room)
{
    struct value value;
    const bool strange =
        field_decode(setting, report, DIRECTION_REPLY, &value, room) == FIELD_STRANGE;

    if (strange && !has_flag(display, setting, FLAG_STRANGE)) {
        struct message code = {0};
        message_add_hex(&code, report->data + setting->at, setting->width);
        display_complain(display, "%s was reported as 0x%s, which %s does not define",
                         setting->name, code.text, display->model->name);
    }
    put_flag(display, setting, FLAG_STRANGE, strange);
    return value;
}

void state_take_report(struct display *display, const struct command *command,
                       const struct payload *report)
{
    for (size_t i = 0; i < command->setting_count; i++) {
        const struct setting *setting = &command->settings[i];
        const struct condition *when = &setting->when;
        struct value value = {0};
        struct value_text room;

        if (!setting->readable || state_is_settling(display, setting))
            continue;
        if (!when->setting || condition_holds(when, display_value(display, when->setting)))
            value = state_decode(display, setting, report, &room);
        if (has_flag(display, setting, FLAG_EXPECTED) &&
            !value_equal(value, display_value(display, setting)))
            display_count_ignored(display, setting);
        state_stop_expecting(display, setting);
        state_store(display, setting, value);
    }
}

void state_take_refusal(struct display *display, const struct command *command)
{
    for (size_t i = 0; i < command->setting_count; i++) {
        if (command->settings[i].readable) {
            state_stop_expecting(display, &command->settings[i]);
            state_store(display, &command->settings[i], (struct value){0});
        }
    }
}

void state_forget_unreadable(struct display *display)
{
    for (size_t i = 0; i < display->state.count; i++) {
        const struct setting *setting = &display->model->settings[i];
        if (!setting->readable && setting_has_state(setting))
            state_store(display, setting, (struct value){0});
    }
}

enum offer display_offers(const struct display *display, const struct setting *setting)
{
    return (enum offer)(display->state.flags[setting->index] & FLAG_OFFER);
}

struct value display_value(const struct display *display, const struct setting *setting)
{
    return display->state.values[setting->index];
}

bool display_has_said(const struct display *display, const struct setting *setting)
{
    return !setting->readable || has_flag(display, setting, FLAG_SAID);
}

static void keep_for_later(struct state *state, const char *name, const char *text)
{
    for (const struct recollection *kept = state->recollections; kept; kept = kept->next)
        if (strcmp(kept->name, name) == 0)
            return;

    struct recollection *recollection = memory_new(1, sizeof *recollection);
    *recollection =
        (struct recollection){state->recollections, memory_copy_text(name), memory_copy_text(text)};
    state->recollections = recollection;
}

void display_recall(struct display *display, const char *name, const char *text)
{
    if (display_is_provisional(display)) {
        keep_for_later(&display->state, name, text);
        return;
    }

    const struct setting *setting = model_find_setting(display->model, name);
    struct value value;
    struct message why;
    if (setting && !setting->readable && setting_has_state(setting) &&
        display_value(display, setting).kind == VALUE_UNKNOWN &&
        value_parse(setting, text, &value, &why))
        state_store(display, setting, value);
}
