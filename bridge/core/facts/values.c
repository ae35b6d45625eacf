#include "bridge/core/facts/values.h"

#include <stdlib.h>
#include <string.h>

#include "bridge/core/host_time.h"
#include "codec/calendar.h"
#include "codec/rules.h"

void values_init(struct values *values, const struct model *model)
{
    values->model = model;
    sparse_init(&values->items, model->setting_count, sizeof(struct value));
    values->states = memory_new(model->setting_count, sizeof *values->states);
}

void values_free(struct values *values)
{
    const struct value *items = values->items.items;

    for (size_t i = 0; i < values->items.count; i++)
        free((char *)items[i].text);
    sparse_free(&values->items);
    free(values->states);
}

bool values_store(struct values *values, const struct setting *setting, struct value value)
{
    struct value *stored = sparse_write(&values->items, setting->index, &(struct value){0});
    struct setting_state *state = values_state(values, setting);

    if (value_equal(*stored, value) && state->is_said)
        return false;
    value.text = value.kind == VALUE_TEXT ? memory_copy_text(value.text) : NULL;
    free((char *)stored->text);
    *stored = value;
    state->is_said = state->is_news = true;
    return true;
}

bool values_store_text(struct values *values, const struct setting *setting, const char *text)
{
    struct value value = {0};
    struct message why;

    /* value_parse() would not take an option that is only ever reported. */
    for (uint16_t i = 0; setting->kind != SETTING_LIST && i < setting->option_count; i++)
        if (strcmp(setting->options[i].label, text) == 0)
            value = (struct value){.kind = VALUE_OPTION, .number = i};
    if (value.kind == VALUE_UNKNOWN && strcmp(text, VALUE_WORD_UNKNOWN) != 0 &&
        !value_parse(setting, text, &value, &why))
        return false;
    values_store(values, setting, value);
    return true;
}

bool values_agree(const struct setting *setting, struct value set, struct value read)
{
    if (value_equal(set, read) || setting_may_report(setting, set, read))
        return true;
    return setting->kind == SETTING_TIME && strcmp(setting->name, SETTING_CLOCK_TIME) == 0 &&
           set.kind == read.kind && read.number == (set.number + 1) % CALENDAR_MINUTES_A_DAY;
}

bool values_expect(const struct values *values, const struct command *command)
{
    for (size_t i = 0; i < command->setting_count; i++)
        if (values_state(values, &command->settings[i])->is_expected)
            return true;
    return false;
}

void values_stop_expecting(struct values *values, const struct command *command)
{
    for (size_t i = 0; i < command->setting_count; i++)
        values_state(values, &command->settings[i])->is_expected = false;
}

void values_adopt(struct values *values, const struct values *old, bool everything)
{
    for (size_t i = 0; old->model && i < old->model->setting_count; i++) {
        const struct setting *former = &old->model->settings[i];
        struct value_text room;
        if (!old->states[i].is_said)
            continue;

        const struct setting *setting = model_find_setting(values->model, former->name);
        if (setting && setting_has_state(setting) &&
            (everything || (!setting->readable && !former->readable)))
            values_store_text(values, setting,
                              value_format(former, values_get(old, former), &room));
    }
}
