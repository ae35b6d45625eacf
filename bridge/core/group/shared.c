#include "bridge/core/group/shared.h"

#include <string.h>
#include <strings.h>

void shared_free(struct shared *shared)
{
    arena_free(&shared->arena);
}

static const struct choice *find_label(const struct setting *setting, const char *label)
{
    for (size_t i = 0; i < setting->option_count; i++)
        if (strcmp(setting->options[i].label, label) == 0)
            return &setting->options[i];
    return NULL;
}

/* `options` is the shared setting's own copy of its options. */
static void narrow_options(struct setting *joint, struct choice *options,
                           const struct setting *other)
{
    uint16_t kept = 0;

    for (size_t i = 0; i < joint->option_count; i++) {
        const struct choice *twin = find_label(other, options[i].label);
        if (twin) {
            options[kept] = options[i];
            options[kept++].settable = options[i].settable && twin->settable;
        }
    }
    joint->option_count = kept;
}

/* Returns false if nothing is left. */
static bool narrow(struct setting *joint, struct choice *options, const struct setting *other)
{
    if (other->kind != joint->kind)
        return false;
    if (joint->kind == SETTING_NUMBER &&
        (other->step != joint->step || ((int64_t)other->minimum - joint->minimum) % joint->step))
        return false;

    joint->writable = joint->writable && other->writable;
    joint->has_unset = joint->has_unset && other->has_unset;
    joint->minimum = MAX(joint->minimum, other->minimum);
    joint->maximum = MIN(joint->maximum, other->maximum);
    narrow_options(joint, options, other);
    return joint->minimum <= joint->maximum &&
           (joint->kind != SETTING_CHOICE || joint->option_count > 0);
}

static bool takes_part(const struct shared *shared, const struct display *display)
{
    return shared->provisional || !display_is_provisional(display);
}

static struct choice *copy_options(struct setting *joint, size_t room, struct arena *arena)
{
    struct choice *options = arena_new(arena, room, sizeof *options);

    for (size_t i = 0; i < joint->option_count; i++)
        options[i] = joint->options[i];
    joint->options = options;
    return options;
}

/* Returns false if the other is of another kind. `options` may move. */
static bool widen(struct setting *joint, struct choice **options, const struct setting *other,
                  struct arena *arena)
{
    if (other->kind != joint->kind)
        return false;
    if (joint->kind == SETTING_NUMBER &&
        (other->step != joint->step || ((int64_t)other->minimum - joint->minimum) % joint->step))
        joint->step = 1;

    joint->writable = joint->writable || other->writable;
    joint->has_unset = joint->has_unset || other->has_unset;
    joint->minimum = MIN(joint->minimum, other->minimum);
    joint->maximum = MAX(joint->maximum, other->maximum);
    for (size_t i = 0; i < other->option_count; i++) {
        const struct choice *twin = find_label(joint, other->options[i].label);
        if (twin) {
            (*options)[twin - *options].settable |= other->options[i].settable;
        } else {
            *options = copy_options(joint, joint->option_count + 1U, arena);
            (*options)[joint->option_count++] = other->options[i];
        }
    }
    return true;
}

/* Fills in `originals`, by display. Returns whether the group has the setting. */
static bool join(struct shared *shared, struct setting *joint, const struct setting **originals)
{
    struct display *const *displays = shared->layout.members;
    struct choice *options = copy_options(joint, joint->option_count, &shared->arena);
    const struct model *last_model = NULL;
    const struct setting *own = NULL;
    const struct setting *joined = NULL;

    for (size_t i = 0; i < shared->layout.count; i++) {
        originals[i] = NULL;
        if (!takes_part(shared, displays[i]))
            continue;
        if (display_model(displays[i]) != last_model) {
            last_model = display_model(displays[i]);
            own = model_find_setting(last_model, joint->name);
        }
        if (own && display_offers(displays[i], own) == OFFER_YES &&
            (own == joined || (shared->is_lenient ? widen(joint, &options, own, &shared->arena)
                                                  : narrow(joint, options, own))))
            originals[i] = joined = own;
        else if (!shared->is_lenient)
            return false;
    }
    return joined != NULL;
}

static void add_settings(struct shared *shared, struct setting *settings, const struct model *model)
{
    for (size_t i = 0; i < model->setting_count; i++) {
        const uint16_t index = shared->model.setting_count;
        struct setting *joint = &settings[index];
        if (shared->is_lenient && model_find_setting(&shared->model, model->settings[i].name))
            continue;

        *joint = model->settings[i];
        joint->index = index;
        if (!shared->originals[index])
            shared->originals[index] =
                arena_new(&shared->arena, shared->layout.count, sizeof(void *));
        if (!join(shared, joint, shared->originals[index]))
            continue;
        if (strcmp(joint->name, SETTING_POWER) == 0)
            shared->model.power = joint;
        shared->model.setting_count++;
    }
}

/* The models whose settings the group may have, each once. For a strict group, one is enough. */
static struct catalog list_models(struct shared *shared)
{
    const struct model **models = arena_new(&shared->arena, shared->layout.count, sizeof(void *));
    size_t count = 0;

    for (size_t i = 0; i < shared->layout.count && (shared->is_lenient || count == 0); i++) {
        const struct display *display = shared->layout.members[i];
        size_t at = 0;
        while (at < count && models[at] != display_model(display))
            at++;
        if (at == count && takes_part(shared, display))
            models[count++] = display_model(display);
    }
    return (struct catalog){models, count};
}

bool shared_is_wall(const struct shared *shared, const char *name)
{
    return shared->has_wall && strcasecmp(name, SETTING_WALL) == 0;
}

bool shared_leaves_out(const struct shared *shared, const char *name, size_t member)
{
    const struct setting *joint =
        shared->is_lenient ? model_find_setting(&shared->model, name) : NULL;

    return joint && !shared_is_wall(shared, name) && !shared->originals[joint->index][member] &&
           takes_part(shared, shared->layout.members[member]);
}

void shared_build(struct shared *shared, const char *name)
{
    const struct layout wall = shared->layout;
    size_t room = 1; /* for the wall */

    shared_free(shared);
    *shared =
        (struct shared){.layout = wall, .is_lenient = shared->is_lenient, .provisional = true};
    for (size_t i = 0; i < wall.count; i++)
        shared->provisional = shared->provisional && display_is_provisional(wall.members[i]);

    const struct catalog models = list_models(shared);
    for (size_t i = 0; i < models.count; i++)
        room += models.models[i]->setting_count;

    struct setting *settings = arena_new(&shared->arena, room, sizeof *settings);
    shared->originals = arena_new(&shared->arena, room, sizeof(void *));
    shared->model = (struct model){.name = name, .settings = settings};
    for (size_t i = 0; i < models.count; i++)
        add_settings(shared, settings, models.models[i]);

    shared->has_wall = wall.columns > 0 && !model_find_setting(&shared->model, SETTING_WALL);
    if (shared->has_wall && !shared->provisional) {
        settings[shared->model.setting_count] = wall_setting(shared->model.setting_count);
        shared->model.setting_count++;
    }
}

/* The same value, under the shared setting. */
static struct value translate(const struct setting *joint, const struct setting *own,
                              struct value value)
{
    if (value.kind == VALUE_OPTION) {
        const struct choice *option = find_label(joint, own->options[value.number].label);
        value.number = option ? (int32_t)(option - joint->options) : 0;
        return option ? value : (struct value){0};
    }
    if (value.kind == VALUE_NUMBER && !value_in_range(joint, value.number))
        return (struct value){0};
    return value;
}

struct value shared_value(const struct shared *shared, const struct setting *setting)
{
    if (shared_is_wall(shared, setting->name))
        return wall_value(&shared->layout);

    struct display *const *displays = shared->layout.members;
    struct value agreed = {0};

    for (size_t i = 0; i < shared->layout.count; i++) {
        const struct setting *own = shared->originals[setting->index][i];
        if (!own && setting == shared->model.power)
            own = display_model(displays[i])->power;

        const struct value value = own && display_availability(displays[i]) == AVAILABILITY_ONLINE
                                       ? translate(setting, own, display_value(displays[i], own))
                                       : (struct value){0};
        if (value.kind == VALUE_UNKNOWN && shared->is_lenient)
            continue;
        if (value.kind == VALUE_UNKNOWN ||
            (agreed.kind != VALUE_UNKNOWN && !value_equal(value, agreed)))
            return (struct value){0};
        agreed = value;
    }
    return agreed;
}
