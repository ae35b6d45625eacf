#include "bridge/core/group/shared.h"

#include <string.h>

void shared_free(struct common *common)
{
    arena_free(&common->arena);
}

static const struct choice *find_label(const struct setting *setting, const char *label)
{
    for (size_t i = 0; i < setting->option_count; i++)
        if (strcmp(setting->options[i].label, label) == 0)
            return &setting->options[i];
    return NULL;
}

/* `options` is the shared setting's own copy of its options. */
static void narrow_options(struct setting *shared, struct choice *options,
                           const struct setting *other)
{
    uint16_t kept = 0;

    for (size_t i = 0; i < shared->option_count; i++) {
        const struct choice *twin = find_label(other, options[i].label);
        if (twin) {
            options[kept] = options[i];
            options[kept++].settable = options[i].settable && twin->settable;
        }
    }
    shared->option_count = kept;
}

/* Returns false if nothing is left. */
static bool narrow(struct setting *shared, struct choice *options, const struct setting *other)
{
    if (other->kind != shared->kind)
        return false;
    if (shared->kind == SETTING_NUMBER &&
        (other->step != shared->step || ((int64_t)other->minimum - shared->minimum) % shared->step))
        return false;

    shared->writable = shared->writable && other->writable;
    shared->has_unset = shared->has_unset && other->has_unset;
    shared->minimum = MAX(shared->minimum, other->minimum);
    shared->maximum = MIN(shared->maximum, other->maximum);
    narrow_options(shared, options, other);
    return shared->minimum <= shared->maximum &&
           (shared->kind != SETTING_CHOICE || shared->option_count > 0);
}

static bool takes_part(const struct common *common, const struct display *display)
{
    return common->provisional || !display_is_provisional(display);
}

static void add_if_shared(struct common *common, struct setting *settings,
                          const struct setting *original, struct display *const *displays)
{
    const uint16_t index = common->model.setting_count;
    const struct setting **originals = common->originals + index * common->display_count;
    struct choice *options = arena_new(&common->arena, original->option_count, sizeof *options);
    struct setting *shared = &settings[index];
    const struct model *last_model = NULL;
    const struct setting *own = NULL;

    *shared = *original;
    shared->index = index;
    shared->options = options;
    for (size_t i = 0; i < original->option_count; i++)
        options[i] = original->options[i];

    for (size_t i = 0; i < common->display_count; i++) {
        originals[i] = NULL;
        if (!takes_part(common, displays[i]))
            continue;
        if (display_model(displays[i]) != last_model) {
            last_model = display_model(displays[i]);
            own = model_find_setting(last_model, original->name);
            if (!own || !narrow(shared, options, own))
                return;
        }
        if (display_offers(displays[i], own) != OFFER_YES)
            return;
        originals[i] = own;
    }
    if (strcmp(shared->name, SETTING_POWER) == 0)
        common->model.power = shared;
    common->model.setting_count++;
}

void shared_build(struct common *common, const char *name, struct display *const *displays,
                  size_t count)
{
    size_t first = 0;

    while (first < count && display_is_provisional(displays[first]))
        first++;
    shared_free(common);
    *common = (struct common){.provisional = first == count, .display_count = count};

    const struct model *model = display_model(displays[common->provisional ? 0 : first]);
    struct setting *settings = arena_new(&common->arena, model->setting_count, sizeof *settings);
    common->originals = arena_new(&common->arena, model->setting_count * count, sizeof(void *));
    common->model = (struct model){.name = name, .settings = settings};
    for (size_t i = 0; i < model->setting_count; i++)
        add_if_shared(common, settings, &model->settings[i], displays);
}

/* The same value, under the shared setting. */
static struct value translate(const struct setting *shared, const struct setting *own,
                              struct value value)
{
    if (value.kind == VALUE_OPTION) {
        const struct choice *option = find_label(shared, own->options[value.number].label);
        value.number = option ? (int32_t)(option - shared->options) : 0;
        return option ? value : (struct value){0};
    }
    if (value.kind == VALUE_NUMBER && !value_in_range(shared, value.number))
        return (struct value){0};
    return value;
}

struct value shared_value(const struct common *common, const struct setting *setting,
                          struct display *const *displays)
{
    const struct setting *const *originals =
        common->originals + setting->index * common->display_count;
    struct value agreed = {0};

    for (size_t i = 0; i < common->display_count; i++) {
        const struct setting *own = originals[i];
        if (!own && setting == common->model.power)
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
