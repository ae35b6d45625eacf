/* Sets and gets of a device: those of its table go to the core, and its own to their parts. */
#include <stdlib.h>

#include "bridge/site/device_settings.h"
#include "bridge/site/keeper.h"
#include "bridge/site/replace.h"

/* A request whose outcome passes through here on its way back. */
struct relay {
    struct device *device;
    struct callback callback;
};

static struct callback relay_through(void (*done)(void *, const struct outcome *),
                                     struct device *device, struct callback callback)
{
    struct relay *relay = memory_new(1, sizeof *relay);

    *relay = (struct relay){device, callback};
    return (struct callback){done, relay};
}

static void on_set_done(void *context, const struct outcome *outcome)
{
    const struct relay set = *(struct relay *)context;

    free(context);
    keeper_note_outcome(set.device->keeper, outcome);
    set.device->host->schedule(set.device, 0);
    set.callback.done(set.callback.context, outcome);
}

static void set_display(struct device *device, struct assignments assignments,
                        struct group_terms terms, struct callback callback)
{
    if (device->keeper) {
        callback = relay_through(on_set_done, device, callback);
        keeper_note_set(device->keeper, assignments);
    }
    display_set_as_member(device->display, assignments, terms, callback);
}

static void set_member(void *group, size_t member, struct assignments assignments,
                       struct group_terms terms, struct callback callback)
{
    set_display(((struct device *)group)->members[member], assignments, terms, callback);
}

static void refuse(struct assignments assignments, const char *failed, const char *error,
                   struct callback callback)
{
    callback.done(callback.context, &(struct outcome){.status = STATUS_INVALID,
                                                      .failed = failed,
                                                      .error = error,
                                                      .values = assignments});
}

/* It runs at once, so that what it sends keeps its place among the display's sets. */
static void choose_profile(struct device *device, struct value value, struct callback callback)
{
    keeper_choose(device->keeper, value, callback, &device->results);
    device_run(device);
}

static void on_restored(void *context, const struct outcome *outcome)
{
    const struct relay set = *(struct relay *)context;
    struct outcome told = *outcome;

    free(context);
    replace_note_outcome(set.device, outcome);
    set.device->host->schedule(set.device, 0);
    told.values = (struct assignments){
        &(struct assignment){.name = SETTING_RESTORE_PREVIOUS, .text = VALUE_WORD_PRESS}, 1};
    set.callback.done(set.callback.context, &told);
}

static void restore_previous(struct device *device, struct assignments asked,
                             struct callback callback)
{
    struct arena arena = {0};
    struct assignments settings;
    struct message why;

    if (replace_list_settings(device, &arena, &settings, &why))
        set_display(device, settings, (struct group_terms){.is_lenient = true},
                    relay_through(on_restored, device, callback));
    else
        refuse(asked, SETTING_RESTORE_PREVIOUS, why.text, callback);
    arena_free(&arena);
}

struct group_choice {
    struct device *group;
    struct value value;
};

static void choose_for_member(void *context, size_t member, struct assignments assignments,
                              struct group_terms terms, struct callback callback)
{
    const struct group_choice *choice = context;

    (void)assignments, (void)terms;
    choose_profile(choice->group->members[member], choice->value, callback);
}

static void set_own(struct device *device, const struct setting *setting,
                    struct assignments assignments, struct callback callback)
{
    struct value value;
    struct message why;

    if (assignments.count > 1) {
        message_fail(&why, "%s must be set in a message of its own", setting->name);
        refuse(assignments, setting->name, why.text, callback);
    } else if (!value_parse(setting, assignments.items->text, &value, &why)) {
        refuse(assignments, setting->name, why.text, callback);
    } else if (setting == &device_restore_previous) {
        restore_previous(device, assignments, callback);
    } else if (device->group) {
        device->host->notify(device, EVENT_VALUE, setting); /* so that it precedes the result */
        group_pass_on(
            device->group, assignments,
            (struct group_sender){choose_for_member, &(struct group_choice){device, value}},
            callback);
    } else {
        choose_profile(device, value, callback);
    }
}

static void dispatch(struct device *device, struct assignments assignments, bool is_lenient,
                     struct callback callback)
{
    for (size_t i = 0; i < device->own_count; i++) {
        if (assignments_find(assignments, device->own[i]->name)) {
            set_own(device, device->own[i], assignments, callback);
            return;
        }
    }
    if (device->group)
        group_set_through(device->group, assignments, is_lenient,
                          (struct group_sender){set_member, device}, callback);
    else
        set_display(device, assignments, (struct group_terms){.is_lenient = is_lenient}, callback);
}

void device_set(struct device *device, struct assignments assignments, struct callback callback)
{
    struct arena arena = {0};
    struct assignments rest = assignments;
    bool is_lenient = device->group && group_options(device->group)->is_lenient;
    struct message why;

    if (assignments_find(assignments, KEY_STRICT) && !device_table_may_have(device, KEY_STRICT) &&
        !assignments_take_strict(&rest, &arena, &is_lenient, &why))
        refuse(assignments, KEY_STRICT, why.text, callback);
    else
        dispatch(device, rest, is_lenient, callback);
    arena_free(&arena);
}

static void get_own(struct device *device, const struct setting *setting, struct callback callback)
{
    struct arena arena = {0};
    const struct assignment item = assignment_of(setting, device_value(device, setting), &arena);

    if (setting_has_state(setting)) {
        device->host->notify(device, EVENT_VALUE, setting);
        callback.done(callback.context,
                      &(struct outcome){.status = STATUS_OK, .values = {&item, 1}});
    } else {
        refuse((struct assignments){0}, setting->name, "this setting has no value to read",
               callback);
    }
    arena_free(&arena);
}

/* A get of everything, to whose values the device's own are added. */
static void on_got_all(void *context, const struct outcome *outcome)
{
    const struct relay get = *(struct relay *)context;
    const struct setting *profile = &get.device->host->profiles->setting;
    struct outcome whole = *outcome;
    struct arena arena = {0};

    free(context);
    if (outcome->values.count > 0) {
        struct assignment *items = arena_new(&arena, outcome->values.count + 1, sizeof *items);
        for (size_t i = 0; i < outcome->values.count; i++)
            items[i] = outcome->values.items[i];
        items[outcome->values.count] =
            assignment_of(profile, device_value(get.device, profile), &arena);
        whole.values = (struct assignments){items, outcome->values.count + 1};
        get.device->host->notify(get.device, EVENT_VALUE, profile);
    }
    get.callback.done(get.callback.context, &whole);
    arena_free(&arena);
}

void device_get(struct device *device, const char *name, struct callback callback)
{
    const struct setting *setting = name ? device_find_setting(device, name) : NULL;

    if (!name && device_owns(device, &device->host->profiles->setting))
        callback = relay_through(on_got_all, device, callback);
    if (setting && device_owns(device, setting))
        get_own(device, setting, callback);
    else if (device->group)
        group_get(device->group, name, callback);
    else
        display_get(device->display, name, callback);
}
