#include "bridge/core/group.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "bridge/core/group/shared.h"
#include "bridge/core/set/validate.h"

struct group {
    const struct group_options *options;
    struct display_hooks hooks;
    struct shared shared;
    struct value *values; /* by shared setting; owns the texts */
    enum availability availability;
    bool settings_stale;
    bool values_stale;
    struct stagger stagger;
    size_t member_count;
    struct display *members[];
};

/* One set or get, while the members work on it. All that it points to is in its arena. */
struct fanout {
    struct group *group;
    struct callback callback;
    struct arena arena;
    struct outcome outcome;
    struct member_status *statuses;
    size_t pending;
    struct broadcast broadcast;
    bool has_final_values;
    bool is_get;
    const char *name; /* of the setting that a get reads, or NULL */
};

struct part {
    struct fanout *fanout;
    size_t member;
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
        shared_build(&group->shared, group->options->name, group->members, group->member_count);
        group->values = memory_new(model->setting_count, sizeof *group->values);
        notify(group, EVENT_SETTINGS, NULL);
    }
    for (size_t i = 0; group->values_stale && i < model->setting_count; i++) {
        struct value value = shared_value(&group->shared, &model->settings[i], group->members);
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

static struct fanout *fanout_new(struct group *group, struct callback callback)
{
    struct fanout *fanout = memory_new(1, sizeof *fanout);

    group_update(group);
    fanout->group = group;
    fanout->callback = callback;
    fanout->pending = 1; /* until every member has been asked */
    fanout->statuses = arena_new(&fanout->arena, group->member_count, sizeof *fanout->statuses);
    for (size_t i = 0; i < group->member_count; i++)
        fanout->statuses[i] =
            (struct member_status){display_options(group->members[i])->name, STATUS_INVALID};
    fanout->outcome.members = fanout->statuses;
    fanout->outcome.member_count = group->member_count;
    return fanout;
}

/* Keeps the first failure. */
static void fanout_fail(struct fanout *fanout, const char *failed, const char *error)
{
    if (fanout->outcome.error)
        return;
    fanout->outcome.failed = failed ? arena_copy_text(&fanout->arena, failed) : NULL;
    fanout->outcome.error = arena_copy_text(&fanout->arena, error);
}

static void read_values(struct fanout *fanout)
{
    struct group *group = fanout->group;

    group_update(group);
    const struct model *model = &group->shared.model;
    struct assignment *values = arena_new(&fanout->arena, model->setting_count, sizeof *values);
    fanout->outcome.values.items = values;
    for (size_t i = 0; i < model->setting_count; i++) {
        const struct setting *setting = &model->settings[i];
        if (setting_has_state(setting) &&
            (!fanout->name || strcasecmp(fanout->name, setting->name) == 0)) {
            notify(group, EVENT_VALUE, setting);
            values[fanout->outcome.values.count++] =
                assignment_of(setting, group->values[i], &fanout->arena);
        }
    }
}

static void fanout_release(struct fanout *fanout)
{
    struct outcome *outcome = &fanout->outcome;

    if (--fanout->pending > 0)
        return;
    outcome->status = fanout->statuses[0].status;
    for (size_t i = 0; i < outcome->member_count; i++)
        if (fanout->statuses[i].status != fanout->statuses[0].status)
            outcome->status = STATUS_PARTIAL;
    if (fanout->is_get && (outcome->status == STATUS_OK || outcome->status == STATUS_PARTIAL))
        read_values(fanout);
    fanout->callback.done(fanout->callback.context, outcome);
    arena_free(&fanout->arena);
    free(fanout);
}

static struct assignment *copy_assignments(struct arena *arena, struct assignments assignments)
{
    struct assignment *copy = arena_new(arena, assignments.count, sizeof *copy);

    for (size_t i = 0; i < assignments.count; i++)
        copy[i] = (struct assignment){arena_copy_text(arena, assignments.items[i].name),
                                      arena_copy_text(arena, assignments.items[i].text),
                                      assignments.items[i].numeric};
    return copy;
}

static void on_member_done(void *context, const struct outcome *outcome)
{
    const struct part *part = context;
    struct fanout *fanout = part->fanout;

    fanout->statuses[part->member].status = outcome->status;
    if (outcome->error) {
        struct message error;
        message_fail(&error, "%s: %s", fanout->statuses[part->member].name, outcome->error);
        fanout_fail(fanout, outcome->failed, error.text);
    }
    if (!fanout->is_get && outcome->status == STATUS_OK && !fanout->has_final_values) {
        fanout->has_final_values = true; /* they show what each TOGGLE became */
        fanout->outcome.values.items = copy_assignments(&fanout->arena, outcome->values);
    }
    if (outcome->assumed.count > 0 && fanout->outcome.assumed.count == 0)
        fanout->outcome.assumed = (struct assignments){
            copy_assignments(&fanout->arena, outcome->assumed), outcome->assumed.count};
    fanout_release(fanout);
}

static struct callback fanout_part(struct fanout *fanout, size_t member)
{
    struct part *part = arena_new(&fanout->arena, 1, sizeof *part);

    *part = (struct part){fanout, member};
    fanout->pending++;
    return (struct callback){on_member_done, part};
}

/* Members that disagree would stay so if each toggled: then all go off. */
static bool toggles_to_off(const struct group *group, const struct setting *setting)
{
    size_t counts[2] = {0};

    for (size_t i = 0; i < group->member_count; i++) {
        const struct display *member = group->members[i];
        const struct setting *own = model_find_setting(display_model(member), setting->name);
        if (own && display_availability(member) == AVAILABILITY_ONLINE &&
            display_value(member, own).kind == VALUE_OPTION)
            counts[display_value(member, own).number == SWITCH_ON]++;
    }
    return counts[0] > 0 && counts[1] > 0;
}

/* Checks the message whole, and puts its values in the form in which they are published. */
static bool check(struct fanout *fanout, struct assignment *items, size_t count)
{
    const struct group *group = fanout->group;
    struct message why;

    if (!validate_names((struct assignments){items, count}, &why)) {
        fanout_fail(fanout, NULL, why.text);
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        struct change change;
        if (group->shared.provisional && strcasecmp(items[i].name, SETTING_POWER) != 0)
            continue; /* each member checks it, once its model is known */
        if (!validate_assignment(&group->shared.model, &items[i], &change, &why)) {
            fanout_fail(fanout, items[i].name, why.text);
            return false;
        }
        if (change.pending && !toggles_to_off(group, change.setting))
            continue;
        if (change.pending)
            change.value = (struct value){.kind = VALUE_OPTION, .number = SWITCH_OFF};
        items[i] = assignment_of(change.setting, change.value, &fanout->arena);
    }
    return true;
}

static bool may_turn_on(struct assignments assignments)
{
    for (size_t i = 0; i < assignments.count; i++)
        if (strcasecmp(assignments.items[i].name, SETTING_POWER) == 0)
            return strcmp(assignments.items[i].text, "OFF") != 0;
    return false;
}

static bool is_on(const struct display *display)
{
    const struct value on = {.kind = VALUE_OPTION, .number = SWITCH_ON};
    return value_equal(display_value(display, display_model(display)->power), on);
}

static bool may_broadcast(const struct group *group)
{
    for (size_t i = 1; i < group->member_count; i++)
        if (!display_shares_link(group->members[i], group->members[0]))
            return false;
    return group->options->broadcast && group->member_count > 1;
}

void group_set(struct group *group, struct assignments assignments, struct callback callback)
{
    struct fanout *fanout = fanout_new(group, callback);
    struct assignment *items = copy_assignments(&fanout->arena, assignments);
    const bool valid = check(fanout, items, assignments.count);
    struct membership_terms terms = {0};

    fanout->outcome.values = (struct assignments){items, assignments.count};
    fanout->broadcast.member_count = group->member_count;
    if (group->stagger.spacing_ms > 0 && may_turn_on(fanout->outcome.values))
        terms.stagger = &group->stagger;
    else if (may_broadcast(group))
        terms.broadcast = &fanout->broadcast;

    for (size_t i = 0; valid && i < group->member_count; i++) {
        display_set_as_member(group->members[i], fanout->outcome.values, terms,
                              fanout_part(fanout, i));
        if (!is_on(group->members[i]))
            terms.delay_ms += group->stagger.spacing_ms;
    }
    fanout_release(fanout);
}

void group_get(struct group *group, const char *name, struct callback callback)
{
    struct fanout *fanout = fanout_new(group, callback);
    const bool valid =
        !name || group->shared.provisional || model_find_setting(&group->shared.model, name);

    fanout->is_get = true;
    fanout->name = name ? arena_copy_text(&fanout->arena, name) : NULL;
    if (!valid) {
        struct message why;
        model_explain_unknown(&group->shared.model, name, &why);
        fanout_fail(fanout, name, why.text);
    }
    for (size_t i = 0; valid && i < group->member_count; i++)
        display_get(group->members[i], name, fanout_part(fanout, i));
    fanout_release(fanout);
}
