#include "bridge/sim/store.h"

#include <stdlib.h>
#include <string.h>

#include "codec/calendar.h"
#include "codec/field.h"
#include "codec/text_form.h"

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

static const char *plain_text(const struct setting *setting)
{
    static const char *const texts[] = {
        [FORM_PLAIN] = "simulated",       [FORM_DIGITS] = "0",
        [FORM_MAC] = "00:00:5E:00:53:01", [FORM_MAC_TEXT] = "00:00:5E:00:53:01",
        [FORM_IP] = "192.0.2.10",         [FORM_IP_TEXT] = "192.0.2.10",
    };
    return texts[setting->form];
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
        return (struct value){.kind = VALUE_TEXT, .text = plain_text(setting)};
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

/* Lets go of the values that it had, without freeing them. */
static void start_as(struct sim_store *store, const struct model *model)
{
    store->model = model;
    store->values = memory_new(model->setting_count, sizeof *store->values);
    for (size_t i = 0; i < model->setting_count; i++)
        sim_store_put(store, &model->settings[i], start_value(&model->settings[i]));
}

static void free_values(const struct model *model, struct value *values)
{
    for (size_t i = 0; i < model->setting_count; i++)
        free((void *)values[i].text);
    free(values);
}

void sim_store_init(struct sim_store *store, const struct model *model,
                    struct variant_choices choices)
{
    store->choices = choices;
    store->incoming = memory_new(1, sizeof *store->incoming);
    start_as(store, model);
    sim_store_follow_identity(store);
}

void sim_store_free(struct sim_store *store)
{
    free_values(store->model, store->values);
    free(store->incoming);
}

/* The model that the bridge would make of this display's answers. */
static const struct model *model_by_identity(const struct sim_store *store)
{
    const struct model *model = store->model;
    const char *texts[VARIANT_DECIDERS_MAX] = {0};

    for (size_t i = 0; i < model->decider_count; i++) {
        const struct setting *own = model_find_setting(model, model->deciders[i]->name);
        const char *text = own && !own->command->withheld ? store->values[own->index].text : NULL;
        texts[i] = text ? text : "";
    }
    return model_vary(model, texts, store->choices);
}

/* A value that has never been changed gives way to the variant's own start. */
static void carry_over(const struct setting *from, struct value value, struct sim_store *store)
{
    const struct setting *to = model_find_setting(store->model, from->name);

    if (!to || to->kind != from->kind || value_equal(value, start_value(from)))
        return;
    if (value.kind == VALUE_OPTION) {
        const char *label = from->options[value.number].label;
        for (value.number = 0; value.number < to->option_count; value.number++)
            if (strcmp(to->options[value.number].label, label) == 0)
                sim_store_put(store, to, value);
    } else if (value.kind != VALUE_NUMBER || value_in_range(to, value.number)) {
        sim_store_put(store, to, value);
    }
}

bool sim_store_follow_identity(struct sim_store *store)
{
    const struct model *first = store->model;

    /* A variant may take away a text that another depends on. */
    for (size_t round = 0; round < first->variant_count; round++) {
        const struct model *model = model_by_identity(store);
        if (model == store->model)
            break;

        const struct model *old = store->model;
        struct value *values = store->values;
        start_as(store, model);
        for (size_t i = 0; i < old->setting_count; i++)
            carry_over(&old->settings[i], values[i], store);
        free_values(old, values);
    }
    return store->model != first;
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
    *report = command->report->payload;
    if (command->has_set && command->settings->set_shift == 0 &&
        command->settings->kind != SETTING_TEXT) {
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
        struct message why;

        values[i] = store->values[setting->index];
        if (!setting->writable)
            continue;
        const enum field_state state =
            field_decode(setting, set, DIRECTION_REQUEST, &value, store->incoming);
        if (state == FIELD_ABSENT)
            continue;
        if (value.kind == VALUE_TEXT && !text_form_check(setting, value.text, &why))
            return SIM_BAD_VALUE;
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
