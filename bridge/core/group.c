#include "bridge/core/group.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "bridge/core/group/fanout.h"
#include "bridge/core/group/message.h"

struct group {
    const struct group_options *options;
    struct display_hooks hooks;
    struct shared shared;
    struct value *values; /* by shared setting; owns the texts */
    enum availability availability;
    bool settings_stale;
    bool values_stale;
    struct stagger stagger;
    struct list sets; /* the fanouts of those under way */
    size_t member_count;
    struct display *members[];
};

/* A get, while the members work on it. */
struct get {
    struct group *group;
    const char *name; /* or NULL for everything */
    struct callback callback;
};

static void notify(struct group *group, enum display_event event, const struct setting *setting)
{
    if (group->hooks.notify)
        group->hooks.notify(group->hooks.context, event, setting);
}

static void free_values(struct group *group)
{
    for (size_t i = 0; i < group->shared.model.setting_count; i++)
        free((char *)group->values[i].text);
    free(group->values);
}

struct group *group_new(const struct group_options *options, struct display *const *members,
                        size_t count, struct display_hooks hooks)
{
    struct group *group = memory_new(1, sizeof *group + count * sizeof(void *));

    group->options = options;
    group->stagger.spacing_ms = options->stagger_ms;
    group->member_count = count;
    memcpy(group->members, members, count * sizeof(void *));
    group->shared.layout = (struct layout){group->members, count, options->columns};
    group->shared.is_lenient = options->is_lenient;
    list_init(&group->sets);
    group_note(group, EVENT_SETTINGS);
    group_update(group);
    group->hooks = hooks;
    return group;
}

void group_free(struct group *group)
{
    free_values(group);
    shared_free(&group->shared);
    free(group);
}

void group_note(struct group *group, enum display_event event)
{
    group->settings_stale = group->settings_stale || event == EVENT_SETTINGS;
    group->values_stale = group->values_stale || event != EVENT_DIAGNOSTICS;
}

static void update_availability(struct group *group)
{
    enum availability availability = AVAILABILITY_OFFLINE;

    for (size_t i = 0; i < group->member_count && availability != AVAILABILITY_ONLINE; i++)
        if (display_availability(group->members[i]) != AVAILABILITY_OFFLINE)
            availability = display_availability(group->members[i]);
    if (availability != group->availability) {
        group->availability = availability;
        notify(group, EVENT_AVAILABILITY, NULL);
    }
}

void group_update(struct group *group)
{
    const struct model *model = &group->shared.model;

    if (group->settings_stale) {
        free_values(group);
        shared_build(&group->shared, group->options->name);
        group->values = memory_new(model->setting_count, sizeof *group->values);
        notify(group, EVENT_SETTINGS, NULL);
    }
    for (size_t i = 0; group->values_stale && i < model->setting_count; i++) {
        struct value value = shared_value(&group->shared, &model->settings[i]);
        if (!value_equal(value, group->values[i])) {
            value.text = value.kind == VALUE_TEXT ? memory_copy_text(value.text) : NULL;
            free((char *)group->values[i].text);
            group->values[i] = value;
            notify(group, EVENT_VALUE, &model->settings[i]);
        }
    }
    if (group->values_stale)
        update_availability(group);
    group->settings_stale = group->values_stale = false;
}

const struct group_options *group_options(const struct group *group)
{
    return group->options;
}

struct stagger *group_stagger(struct group *group)
{
    return &group->stagger;
}

const struct model *group_model(const struct group *group)
{
    return &group->shared.model;
}

bool group_is_provisional(const struct group *group)
{
    return group->shared.provisional;
}

struct value group_value(const struct group *group, const struct setting *setting)
{
    return group->values[setting->index];
}

enum availability group_availability(const struct group *group)
{
    return group->availability;
}

static bool may_turn_on(struct assignments assignments)
{
    const struct assignment *power = assignments_find(assignments, SETTING_POWER);

    return power && strcmp(power->text, "OFF") != 0;
}

static bool is_on(const struct display *display)
{
    return value_equal(display_value(display, display_model(display)->power),
                       value_of_switch(true));
}

static bool may_broadcast(const struct group *group)
{
    for (size_t i = 1; i < group->member_count; i++)
        if (!display_shares_link(group->members[i], group->members[0]))
            return false;
    return group->options->broadcast && group->member_count > 1;
}

struct assignments group_assignments_for(const struct group *group, size_t member,
                                         struct assignments assignments, struct arena *arena)
{
    return group_message_for(&group->shared, assignments, member, arena);
}

void group_set_through(struct group *group, struct assignments assignments, bool is_lenient,
                       struct group_sender sender, struct callback callback)
{
    struct fanout *fanout = fanout_new(group->members, group->member_count, callback);
    struct group_message message = {.shared = &group->shared,
                                    .earlier = &group->sets,
                                    .is_lenient = is_lenient,
                                    .arena = &fanout->arena,
                                    .given = assignments_copy(assignments, &fanout->arena),
                                    .shown = assignments_copy(assignments, &fanout->arena),
                                    .count = assignments.count};
    struct group_terms terms = {.is_lenient = is_lenient};
    const char *failed;
    struct message why;

    group_update(group);
    fanout->values = message.shown;
    fanout->outcome.values = (struct assignments){message.shown, message.count};

    const bool valid = group_message_check(&message, &failed, &why);
    if (valid)
        list_append(&group->sets, &fanout->node);
    else
        fanout_fail(fanout, failed, why.text);
    if (group->stagger.spacing_ms > 0 && may_turn_on(fanout->outcome.values))
        terms.stagger = &group->stagger;
    else if (may_broadcast(group))
        terms.broadcast = &fanout->broadcast;

    const struct assignments given = {message.given, message.count};
    for (size_t i = 0; valid && i < group->member_count; i++) {
        sender.send(sender.context, i, group_assignments_for(group, i, given, &fanout->arena),
                    terms, fanout_add_part(fanout, i));
        if (!is_on(group->members[i]))
            terms.delay_ms += group->stagger.spacing_ms;
    }
    fanout_release(fanout);
}

static void send_to_member(void *context, size_t member, struct assignments assignments,
                           struct group_terms terms, struct callback callback)
{
    const struct group *group = context;

    display_set_as_member(group->members[member], assignments, terms, callback);
}

void group_set(struct group *group, struct assignments assignments, struct callback callback)
{
    group_set_through(group, assignments, group->options->is_lenient,
                      (struct group_sender){send_to_member, group}, callback);
}

void group_pass_on(struct group *group, struct assignments assignments, struct group_sender sender,
                   struct callback callback)
{
    struct fanout *fanout = fanout_new(group->members, group->member_count, callback);

    fanout->values = assignments_copy(assignments, &fanout->arena);
    fanout->outcome.values = (struct assignments){fanout->values, assignments.count};
    for (size_t i = 0; i < group->member_count; i++)
        sender.send(sender.context, i, assignments, (struct group_terms){0},
                    fanout_add_part(fanout, i));
    fanout_release(fanout);
}

/* Publishes the values that were asked for, changed or not, and answers with them. */
static void on_got(void *context, const struct outcome *members)
{
    const struct get *get = context;
    struct group *group = get->group;
    struct outcome outcome = *members;
    struct arena arena = {0};

    group_update(group);

    const struct model *model = &group->shared.model;
    const bool was_read = outcome.status == STATUS_OK || outcome.status == STATUS_PARTIAL;
    struct assignment *values = arena_new(&arena, model->setting_count, sizeof *values);
    outcome.values.items = values;
    for (size_t i = 0; was_read && i < model->setting_count; i++) {
        const struct setting *setting = &model->settings[i];
        if (setting_has_state(setting) &&
            (!get->name || strcasecmp(get->name, setting->name) == 0)) {
            notify(group, EVENT_VALUE, setting);
            values[outcome.values.count++] = assignment_of(setting, group->values[i], &arena);
        }
    }
    get->callback.done(get->callback.context, &outcome);
    arena_free(&arena);
}

void group_get(struct group *group, const char *name, struct callback callback)
{
    struct fanout *fanout = fanout_new(group->members, group->member_count, callback);
    struct get *get = arena_new(&fanout->arena, 1, sizeof *get);
    struct message why;

    group_update(group);
    *get = (struct get){group, name ? arena_copy_text(&fanout->arena, name) : NULL, callback};
    fanout->callback = (struct callback){on_got, get};

    const bool valid = !name || group_message_check_name(&group->shared, name, &why);
    const char *asked = name && shared_is_wall(&group->shared, name) ? SETTING_TILING : name;
    if (!valid)
        fanout_fail(fanout, name, why.text);
    for (size_t i = 0; valid && i < group->member_count; i++) {
        if (name && shared_leaves_out(&group->shared, name, i))
            fanout->statuses[i].status = STATUS_SKIPPED;
        else
            display_get(group->members[i], asked, fanout_add_part(fanout, i));
    }
    fanout_release(fanout);
}
