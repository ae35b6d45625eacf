#include "bridge/core/group.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "bridge/core/group/broadcast.h"
#include "bridge/core/group/shared.h"
#include "bridge/core/internal.h"
#include "bridge/core/set/validate.h"

struct group {
    const struct group_options *options;
    struct display_hooks hooks;
    struct common common;
    struct value *values; /* by shared setting; owns the texts */
    enum availability availability;
    bool settings_stale;
    bool values_stale;
    struct stagger stagger;
    size_t member_count;
    struct display *members[];
};

/* One set or get, while the members work on it. All that it points to is in its arena. */
struct errand {
    struct group *group;
    struct callback callback;
    struct arena arena;
    struct outcome outcome;
    struct member_status *statuses;
    size_t pending;
    struct rally rally;
    bool has_final_values;
    bool is_get;
    const char *name; /* of the setting that a get reads, or NULL */
};

struct part {
    struct errand *errand;
    size_t member;
};

static void notify(struct group *group, enum display_event event, const struct setting *setting)
{
    if (group->hooks.notify)
        group->hooks.notify(group->hooks.context, event, setting);
}

static void free_values(struct group *group)
{
    for (size_t i = 0; i < group->common.model.setting_count; i++)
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
    shared_free(&group->common);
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
    const struct model *model = &group->common.model;

    if (group->settings_stale) {
        free_values(group);
        shared_build(&group->common, group->options->name, group->members, group->member_count);
        group->values = memory_new(model->setting_count, sizeof *group->values);
        notify(group, EVENT_SETTINGS, NULL);
    }
    for (size_t i = 0; group->values_stale && i < model->setting_count; i++) {
        struct value value = shared_value(&group->common, &model->settings[i], group->members);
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
    return &group->common.model;
}

bool group_is_provisional(const struct group *group)
{
    return group->common.provisional;
}

struct value group_value(const struct group *group, const struct setting *setting)
{
    return group->values[setting->index];
}

enum availability group_availability(const struct group *group)
{
    return group->availability;
}

static struct errand *errand_new(struct group *group, struct callback callback)
{
    struct errand *errand = memory_new(1, sizeof *errand);

    group_update(group);
    errand->group = group;
    errand->callback = callback;
    errand->pending = 1; /* until every member has been asked */
    errand->statuses = arena_new(&errand->arena, group->member_count, sizeof *errand->statuses);
    for (size_t i = 0; i < group->member_count; i++)
        errand->statuses[i] =
            (struct member_status){display_options(group->members[i])->name, STATUS_INVALID};
    errand->outcome.members = errand->statuses;
    errand->outcome.member_count = group->member_count;
    return errand;
}

/* Keeps the first failure. */
static void errand_fail(struct errand *errand, const char *failed, const char *error)
{
    if (errand->outcome.error)
        return;
    errand->outcome.failed = failed ? arena_copy_text(&errand->arena, failed) : NULL;
    errand->outcome.error = arena_copy_text(&errand->arena, error);
}

static void read_values(struct errand *errand)
{
    struct group *group = errand->group;

    group_update(group);
    const struct model *model = &group->common.model;
    struct assignment *values = arena_new(&errand->arena, model->setting_count, sizeof *values);
    errand->outcome.values.items = values;
    for (size_t i = 0; i < model->setting_count; i++) {
        const struct setting *setting = &model->settings[i];
        if (setting_has_state(setting) &&
            (!errand->name || strcasecmp(errand->name, setting->name) == 0)) {
            notify(group, EVENT_VALUE, setting);
            values[errand->outcome.values.count++] =
                assignment_of(setting, group->values[i], &errand->arena);
        }
    }
}

static void errand_release(struct errand *errand)
{
    struct outcome *outcome = &errand->outcome;

    if (--errand->pending > 0)
        return;
    outcome->status = errand->statuses[0].status;
    for (size_t i = 0; i < outcome->member_count; i++)
        if (errand->statuses[i].status != errand->statuses[0].status)
            outcome->status = STATUS_PARTIAL;
    if (errand->is_get && (outcome->status == STATUS_OK || outcome->status == STATUS_PARTIAL))
        read_values(errand);
    errand->callback.done(errand->callback.context, outcome);
    arena_free(&errand->arena);
    free(errand);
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
    struct errand *errand = part->errand;

    errand->statuses[part->member].status = outcome->status;
    if (outcome->error) {
        struct message error;
        message_fail(&error, "%s: %s", errand->statuses[part->member].name, outcome->error);
        errand_fail(errand, outcome->failed, error.text);
    }
    if (!errand->is_get && outcome->status == STATUS_OK && !errand->has_final_values) {
        errand->has_final_values = true; /* they show what each TOGGLE became */
        errand->outcome.values.items = copy_assignments(&errand->arena, outcome->values);
    }
    if (outcome->assumed.count > 0 && errand->outcome.assumed.count == 0)
        errand->outcome.assumed = (struct assignments){
            copy_assignments(&errand->arena, outcome->assumed), outcome->assumed.count};
    errand_release(errand);
}

static struct callback errand_part(struct errand *errand, size_t member)
{
    struct part *part = arena_new(&errand->arena, 1, sizeof *part);

    *part = (struct part){errand, member};
    errand->pending++;
    return (struct callback){on_member_done, part};
}

/* Members that disagree would stay so if each toggled: then all go off. */
static bool toggles_to_off(const struct group *group, const struct setting *setting)
{
    size_t counts[2] = {0};

    for (size_t i = 0; i < group->member_count; i++) {
        const struct display *member = group->members[i];
        const struct setting *own = model_find_setting(display_model(member), setting->name);
        if (own && display_value(member, own).kind == VALUE_OPTION)
            counts[display_value(member, own).number == SWITCH_ON]++;
    }
    return counts[0] > 0 && counts[1] > 0;
}

/* Checks the message whole, and puts its values in the form in which they are published. */
static bool check(struct errand *errand, struct assignment *items, size_t count)
{
    const struct group *group = errand->group;
    struct message why;

    if (!admit_check_names((struct assignments){items, count}, &why)) {
        errand_fail(errand, NULL, why.text);
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        struct change change;
        if (group->common.provisional && strcasecmp(items[i].name, SETTING_POWER) != 0)
            continue; /* each member checks it, once its model is known */
        if (!admit_parse(&group->common.model, &items[i], &change, &why)) {
            errand_fail(errand, items[i].name, why.text);
            return false;
        }
        if (change.toggle && !toggles_to_off(group, change.setting))
            continue;
        if (change.toggle)
            change.value = (struct value){.kind = VALUE_OPTION, .number = SWITCH_OFF};
        items[i] = assignment_of(change.setting, change.value, &errand->arena);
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

static bool may_broadcast(const struct group *group)
{
    for (size_t i = 1; i < group->member_count; i++)
        if (group->members[i]->link != group->members[0]->link)
            return false;
    return group->options->broadcast && group->member_count > 1;
}

void group_set(struct group *group, struct assignments assignments, struct callback callback)
{
    struct errand *errand = errand_new(group, callback);
    struct assignment *items = copy_assignments(&errand->arena, assignments);
    const bool valid = check(errand, items, assignments.count);
    struct terms terms = {0};

    errand->outcome.values = (struct assignments){items, assignments.count};
    errand->rally = (struct rally){.members = group->members, .member_count = group->member_count};
    if (group->stagger.spacing_ms > 0 && may_turn_on(errand->outcome.values))
        terms.stagger = &group->stagger;
    else if (may_broadcast(group))
        terms.rally = &errand->rally;

    for (size_t i = 0; valid && i < group->member_count; i++) {
        admit_set(group->members[i], errand->outcome.values, terms, errand_part(errand, i));
        if (!power_reads(group->members[i], SWITCH_ON))
            terms.delay_ms += group->stagger.spacing_ms;
    }
    errand_release(errand);
}

void group_get(struct group *group, const char *name, struct callback callback)
{
    struct errand *errand = errand_new(group, callback);
    const bool valid =
        !name || group->common.provisional || model_find_setting(&group->common.model, name);

    errand->is_get = true;
    errand->name = name ? arena_copy_text(&errand->arena, name) : NULL;
    if (!valid) {
        struct message why;
        model_explain_unknown(&group->common.model, name, &why);
        errand_fail(errand, name, why.text);
    }
    for (size_t i = 0; valid && i < group->member_count; i++)
        display_get(group->members[i], name, errand_part(errand, i));
    errand_release(errand);
}
