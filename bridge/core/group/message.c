#include "bridge/core/group/message.h"

#include <string.h>
#include <strings.h>

/* Every display has `raw`, whatever its table. */
static bool has_setting(const struct display *member, const char *name)
{
    return model_find_setting(display_model(member), name) || strcasecmp(name, SETTING_RAW) == 0;
}

static bool name_member_without(const struct display *member, const char *name, struct message *why)
{
    return message_fail(why, "%s: this display has no setting \"%.64s\", so the group has none",
                        display_options(member)->name, name);
}

bool group_message_check_name(const struct shared *shared, const char *name, struct message *why)
{
    const struct display *without = NULL;
    bool some_have_it = false;

    if (shared->provisional || model_find_setting(&shared->model, name))
        return true;
    for (size_t i = 0; i < shared->layout.count; i++) {
        const struct display *member = shared->layout.members[i];
        const struct setting *own = model_find_setting(display_model(member), name);
        if (own && display_offers(member, own) == OFFER_YES)
            some_have_it = true;
        else if (!without && !display_is_provisional(member))
            without = member;
    }
    if (some_have_it && without)
        return name_member_without(without, name, why);
    if (strcasecmp(name, SETTING_WALL) == 0)
        return message_fail(why,
                            "a group has " SETTING_WALL " only if it is configured with a layout");
    model_explain_unknown(&shared->model, name, why);
    return false;
}

/* A member whose model is not yet known checks the message later. */
static bool check_members(const struct shared *shared, const struct assignment *item,
                          struct message *why)
{
    const struct display *first = NULL;
    size_t known = 0;
    size_t at_fault = 0;
    struct message reason;

    for (size_t i = 0; i < shared->layout.count; i++) {
        const struct display *member = shared->layout.members[i];
        if (display_is_provisional(member))
            continue;
        known++;
        if (!display_check(member, item, at_fault == 0 ? &reason : why) && at_fault++ == 0)
            first = member;
    }
    if (at_fault == 0)
        return true;

    const struct setting *joint = model_find_setting(&shared->model, item->name);
    struct value value;
    if (at_fault == known && joint)
        return joint->writable && !value_parse(joint, item->text, &value, why)
                   ? false
                   : message_fail(why, "%s", reason.text);
    if (at_fault == known && !has_setting(first, item->name))
        return group_message_check_name(shared, item->name, why);
    if (has_setting(first, item->name))
        message_fail(why, "%s: %s", display_options(first)->name, reason.text);
    else
        name_member_without(first, item->name, why);
    if (at_fault > 1)
        message_add(why, " (and %zu more of its members cannot do this)", at_fault - 1);
    return false;
}

static bool check_not_unique(const struct shared *shared, const char *name, struct message *why)
{
    const struct model *last_model = NULL;

    for (size_t i = 0; shared->layout.count > 1 && i < shared->layout.count; i++) {
        const struct model *model = display_model(shared->layout.members[i]);
        const struct setting *own = model == last_model ? NULL : model_find_setting(model, name);
        if (own && own->presentation->is_unique)
            return message_fail(why, "%s must be different on each display; set it on one",
                                own->name);
        last_model = model;
    }
    return true;
}

/*
 * Members that disagree would stay so if each toggled: then all go off. Halfway through an earlier
 * set they only seem to disagree.
 */
static bool toggles_to_off(const struct group_message *message, const char *name)
{
    const struct shared *shared = message->shared;
    size_t counts[2] = {0};

    if (fanouts_find_value(message->earlier, name))
        return false;
    for (size_t i = 0; i < shared->layout.count; i++) {
        const struct display *member = shared->layout.members[i];
        const struct setting *own = model_find_setting(display_model(member), name);
        if (own && display_availability(member) == AVAILABILITY_ONLINE &&
            display_value(member, own).kind == VALUE_OPTION)
            counts[display_value(member, own).number == SWITCH_ON]++;
    }
    return counts[0] > 0 && counts[1] > 0;
}

static bool check_wall(struct group_message *message, size_t at, struct message *why)
{
    const struct layout *wall = &message->shared->layout;
    const struct setting setting = wall_setting(0);
    const char *earlier = fanouts_find_value(message->earlier, SETTING_WALL);
    struct value value = earlier ? value_of_switch(strcmp(earlier, "ON") == 0) : wall_value(wall);

    if (value_is_toggle(&setting, message->given[at].text))
        value = value_of_switch(value.number != SWITCH_ON);
    else if (!value_parse(&setting, message->given[at].text, &value, why))
        return false;
    message->given[at] = message->shown[at] = assignment_of(&setting, value, message->arena);
    return wall_check(wall, value.number == SWITCH_ON, why);
}

static bool check_item(struct group_message *message, size_t at, struct message *why)
{
    const struct shared *shared = message->shared;
    struct assignment *given = &message->given[at];
    const struct setting *joint = model_find_setting(&shared->model, given->name);
    struct value value = value_of_switch(false);

    if (shared_is_wall(shared, given->name))
        return check_wall(message, at, why);
    if (joint && joint->writable) {
        if (value_is_toggle(joint, given->text) ? toggles_to_off(message, joint->name)
                                                : value_parse(joint, given->text, &value, why)) {
            message->shown[at] = assignment_of(joint, value, message->arena);
            *given = joint->secret ? *given : message->shown[at];
        }
    }
    return check_not_unique(shared, given->name, why) &&
           (message->is_lenient || check_members(shared, given, why));
}

bool group_message_check(struct group_message *message, const char **failed, struct message *why)
{
    *failed = NULL;
    if (!assignments_check((struct assignments){message->given, message->count}, why))
        return false;
    for (size_t i = 0; i < message->count; i++) {
        *failed = message->given[i].name;
        if (!check_item(message, i, why))
            return false;
    }
    return true;
}

struct assignments group_message_for(const struct shared *shared, struct assignments given,
                                     size_t member, struct arena *arena)
{
    const struct setting wall = wall_setting(0);
    struct value value;
    struct message why;
    size_t at = 0;

    while (at < given.count && !shared_is_wall(shared, given.items[at].name))
        at++;
    if (at == given.count || !value_parse(&wall, given.items[at].text, &value, &why))
        return given;

    struct assignment *items = arena_new(arena, given.count + WALL_ASSIGNMENTS_MAX, sizeof *items);
    const size_t tiling =
        wall_assign(&shared->layout, member, value.number == SWITCH_ON, items + at, arena);
    for (size_t i = 0; i < given.count; i++)
        if (i != at)
            items[i < at ? i : i - 1 + tiling] = given.items[i];
    return (struct assignments){items, given.count - 1 + tiling};
}
