#include "bridge/sim/store.h"

#include <stdlib.h>

#include "codec/calendar.h"
#include "codec/field.h"

static struct value number_value(int32_t number)
{
    return (struct value){.kind = VALUE_NUMBER, .number = number};
}

/*
 * Halfway, so that it can move both ways. But the ends of an order leave room for its middle, a
 * wall is one display, and an ID (the kind of number that is dangerous) is the first.
 */
static int32_t plain_number(const struct setting *setting)
{
    const struct command *command = setting->command;
    const int64_t steps = ((int64_t)setting->maximum - setting->minimum) / setting->step;

    if (setting->grid_part != GRID_NONE || command->dangerous ||
        (command->order_count && command->order[0] == setting))
        return setting->minimum;
    if (command->order_count && command->order[command->order_count - 1] == setting)
        return setting->maximum;
    return (int32_t)(setting->minimum + steps / 2 * setting->step);
}

/* The first option that the display could be told, and would then report. */
static struct value plain_option(const struct setting *setting)
{
    for (int32_t i = 0; i < setting->option_count; i++)
        if ((setting->options[i].reported || !setting->readable) &&
            (setting->options[i].settable || !setting->writable))
            return (struct value){.kind = VALUE_OPTION, .number = i};
    return (struct value){0};
}

static struct value start_value(const struct setting *setting)
{
    if (setting->simulated.kind != VALUE_UNKNOWN)
        return setting->simulated;
    if (setting->fallback.kind != VALUE_UNKNOWN)
        return setting->fallback;
    if (setting->has_unset)
        return (struct value){.kind = VALUE_UNSET};

    switch (setting->kind) {
    case SETTING_NUMBER:
        return number_value(plain_number(setting));
    case SETTING_SWITCH:
    case SETTING_CHOICE:
        return plain_option(setting);
    case SETTING_TEXT:
        return (struct value){.kind = VALUE_TEXT, .text = "simulated"};
    case SETTING_LIST:
        return (struct value){.kind = VALUE_TEXT, .text = setting->options[0].label};
    case SETTING_DATE:
        return number_value(calendar_join_date((struct calendar_date){setting->minimum, 1, 1}));
    case SETTING_TIME:
    case SETTING_DAYS:
        return number_value(0);
    default:
        return (struct value){0};
    }
}

void sim_store_init(struct sim_store *store, const struct model *model)
{
    store->model = model;
    store->values = memory_new(model->setting_count, sizeof *store->values);
    for (size_t i = 0; i < model->setting_count; i++)
        sim_store_put(store, &model->settings[i], start_value(&model->settings[i]));
}

void sim_store_free(struct sim_store *store)
{
    for (size_t i = 0; i < store->model->setting_count; i++)
        sim_store_put(store, &store->model->settings[i], (struct value){0});
    free(store->values);
}

void sim_store_put(struct sim_store *store, const struct setting *setting, struct value value)
{
    struct value *slot = &store->values[setting->index];

    value.text = value.kind == VALUE_TEXT ? memory_copy_text(value.text) : NULL;
    free((void *)slot->text);
    *slot = value;
}

bool sim_store_holds(const struct sim_store *store, const struct condition *condition)
{
    return !condition->setting ||
           condition_holds(condition, store->values[condition->setting->index]);
}

void sim_store_report(const struct sim_store *store, const struct command *command,
                      struct payload *report)
{
    /* In the manuals, a report has room for all that the set carries, its constants included. */
    *report = command->report.payload;
    if (command->has_set) {
        struct payload set;
        command_start_set(command, NULL, &set);
        report->length = MAX(report->length, set.length);
    }
    for (size_t i = 0; i < command->setting_count; i++) {
        const struct setting *setting = &command->settings[i];
        if (setting->readable && sim_store_holds(store, &setting->when))
            field_encode(setting, store->values[setting->index], DIRECTION_REPLY, report);
    }
}

/* Whether a set has the same bits for the setting as a report would have now. */
static bool repeats_report(const struct sim_store *store, const struct setting *setting,
                           const struct payload *set)
{
    struct payload rewritten = *set;
    const struct value value = store->values[setting->index];

    if (!command_is_shared(setting->command) || !setting->readable ||
        (value.kind == VALUE_UNKNOWN && !setting->has_unknown))
        return false;
    field_encode(setting, value, DIRECTION_REPLY, &rewritten);
    return payload_equal(&rewritten, set);
}

/* Tells which way a number is wrong, by reading it again without its bounds. */
static enum sim_verdict judge_strange(const struct setting *setting, const struct payload *set)
{
    struct setting unbounded = *setting;
    struct value value;
    struct value_text room;

    if (setting->kind != SETTING_NUMBER)
        return SIM_BAD_VALUE;
    unbounded.minimum = INT32_MIN;
    unbounded.maximum = INT32_MAX;
    unbounded.step = 1;
    field_decode(&unbounded, set, DIRECTION_REQUEST, &value, &room);
    if (value.kind == VALUE_NUMBER && value.number > setting->maximum)
        return SIM_TOO_HIGH;
    if (value.kind == VALUE_NUMBER && value.number < setting->minimum)
        return SIM_TOO_LOW;
    return SIM_BAD_VALUE;
}

/* An option that is only ever sent, such as "leave as it is", gives nothing to report. */
static bool leaves_no_trace(const struct setting *setting, struct value value)
{
    return value.kind == VALUE_OPTION && setting->readable &&
           !setting->options[value.number].reported;
}

enum sim_verdict sim_store_judge(const struct sim_store *store, const struct command *command,
                                 const struct payload *set,
                                 struct value values[COMMAND_SETTINGS_MAX])
{
    bool says_something = false;

    for (size_t i = 0; i < command->setting_count; i++) {
        const struct setting *setting = &command->settings[i];
        struct value value;
        struct value_text room;

        values[i] = store->values[setting->index];
        if (!setting->writable)
            continue;
        const enum field_state state = field_decode(setting, set, DIRECTION_REQUEST, &value, &room);
        if (state == FIELD_ABSENT)
            continue;
        if (value.kind == VALUE_UNKNOWN && !repeats_report(store, setting, set))
            return judge_strange(setting, set);
        if (value.kind != VALUE_UNKNOWN && !leaves_no_trace(setting, value))
            values[i] = value;
        says_something = true;
    }

    struct message why;
    return says_something && command_check_order(command, values, &why) ? SIM_ACCEPTED
                                                                        : SIM_BAD_VALUE;
}

static void adjust(struct sim_store *store, const struct setting *setting, int32_t by)
{
    const struct value value = store->values[setting->index];

    if (value.kind == VALUE_NUMBER && value_in_range(setting, value.number + by))
        sim_store_put(store, setting, number_value(value.number + by));
}

static void restore(struct sim_store *store, const struct setting *setting)
{
    if (setting->writable && setting != store->model->power)
        sim_store_put(store, setting, start_value(setting));
}

/* The table does not say what a reset restores, but it does say what to read again after it. */
static void reset(struct sim_store *store, const struct command *command)
{
    for (size_t i = 0; i < command->refresh_count; i++)
        restore(store, command->refreshes[i]);
    for (size_t i = 0; command->refreshes_all && i < store->model->setting_count; i++)
        restore(store, &store->model->settings[i]);
}

void sim_store_apply(struct sim_store *store, const struct command *command,
                     const struct value values[COMMAND_SETTINGS_MAX])
{
    for (size_t i = 0; i < command->setting_count; i++)
        if (command->settings[i].writable)
            sim_store_put(store, &command->settings[i], values[i]);
    if (command->adjusts)
        adjust(store, command->adjusts, command->adjusts_by);
    if (!command->repeatable && text_matches("*reset*", command->name))
        reset(store, command);
}
