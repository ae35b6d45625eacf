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

static void add_if_shared(struct shared *shared, struct setting *settings,
                          const struct setting *original)
{
    struct display *const *displays = shared->layout.members;
    const uint16_t index = shared->model.setting_count;
    const struct setting **originals = shared->originals + index * shared->layout.count;
    struct choice *options = arena_new(&shared->arena, original->option_count, sizeof *options);
    struct setting *joint = &settings[index];
    const struct model *last_model = NULL;
    const struct setting *own = NULL;

    *joint = *original;
    joint->index = index;
    joint->options = options;
    for (size_t i = 0; i < original->option_count; i++)
        options[i] = original->options[i];

    for (size_t i = 0; i < shared->layout.count; i++) {
        originals[i] = NULL;
        if (!takes_part(shared, displays[i]))
            continue;
        if (display_model(displays[i]) != last_model) {
            last_model = display_model(displays[i]);
            own = model_find_setting(last_model, original->name);
            if (!own || !narrow(joint, options, own))
                return;
        }
        if (display_offers(displays[i], own) != OFFER_YES)
            return;
        originals[i] = own;
    }
    if (strcmp(joint->name, SETTING_POWER) == 0)
        shared->model.power = joint;
    shared->model.setting_count++;
}

bool shared_is_wall(const struct shared *shared, const char *name)
{
    return shared->has_wall && strcasecmp(name, SETTING_WALL) == 0;
}

void shared_build(struct shared *shared, const char *name)
{
    const struct layout wall = shared->layout;
    struct display *const *displays = wall.members;
    const size_t count = wall.count;
    size_t first = 0;

    while (first < count && display_is_provisional(displays[first]))
        first++;
    shared_free(shared);
    *shared = (struct shared){.layout = wall, .provisional = first == count};

    const struct model *model = display_model(displays[shared->provisional ? 0 : first]);
    struct setting *settings =
        arena_new(&shared->arena, model->setting_count + 1U, sizeof *settings);
    shared->originals = arena_new(&shared->arena, model->setting_count * count, sizeof(void *));
    shared->model = (struct model){.name = name, .settings = settings};
    for (size_t i = 0; i < model->setting_count; i++)
        add_if_shared(shared, settings, &model->settings[i]);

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
    const struct setting *const *originals =
        shared->originals + setting->index * shared->layout.count;
    struct value agreed = {0};

    for (size_t i = 0; i < shared->layout.count; i++) {
        const struct setting *own = originals[i];
        if (!own && setting == shared->model.power)
            own = display_model(displays[i])->power;
        if (!own || display_availability(displays[i]) != AVAILABILITY_ONLINE)
            return (struct value){0};

        const struct value value = translate(setting, own, display_value(displays[i], own));
        if (value.kind == VALUE_UNKNOWN || (i > 0 && !value_equal(value, agreed)))
            return (struct value){0};
        agreed = value;
    }
    return agreed;
}
