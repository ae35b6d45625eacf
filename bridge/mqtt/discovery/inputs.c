#include "bridge/mqtt/discovery/inputs.h"

#include <stdlib.h>
#include <string.h>

#include "bridge/mqtt/discovery/component.h"

/* A display is treated as a group of one. */
static size_t display_count(const struct device *device)
{
    return device->group ? device->member_count : 1;
}

static const struct display *display_at(const struct device *device, size_t index)
{
    return device->group ? device->members[index]->display : device->display;
}

/* The label that an input has in this table. Makers' words differ, as in "DP" and "DisplayPort". */
static const char *label_in(const struct setting *input, const char *label)
{
    struct message why;
    struct value value;

    if (input && value_parse(input, label, &value, &why) && value.kind == VALUE_OPTION)
        return input->options[value.number].label;
    return label;
}

/* The owner's name for an input, or NULL if the owner has not listed it. */
static const char *listed_name(const struct display *display, const char *label)
{
    const struct input_names *listed = &display_options(display)->inputs;
    const struct setting *input = display_model(display)->input;

    for (size_t i = 0; i < listed->count; i++)
        if (text_alike(label_in(input, listed->items[i].label), label_in(input, label)))
            return listed->items[i].name;
    return NULL;
}

static bool display_has_input(const struct display *display, const char *label)
{
    if (display_options(display)->inputs.count > 0)
        return listed_name(display, label) != NULL;

    const struct model *model = display_model(display);
    const struct setting *reported = model_find_setting(model, SETTING_AVAILABLE_INPUTS);
    return !reported || reported->kind != SETTING_LIST ||
           value_may_list(display_value(display, reported), label_in(model->input, label));
}

/* NULL if a display lacks the input. Displays whose names for it differ share only its label. */
static const char *shown_name(const struct device *device, const char *label)
{
    const char *agreed = NULL;
    bool differ = false;

    for (size_t i = 0; i < display_count(device); i++) {
        const char *name = listed_name(display_at(device, i), label);
        if (!display_has_input(display_at(device, i), label))
            return NULL;
        differ = differ || (name && agreed && strcmp(name, agreed) != 0);
        agreed = name ? name : agreed;
    }
    return agreed && !differ ? agreed : label;
}

static void add_if_offered(cJSON *names, const struct device *device, const char *label)
{
    if (!cJSON_GetObjectItemCaseSensitive(names, label))
        component_put(names, label, shown_name(device, label));
}

/* {label: name}, in the owner's order if there is one, and else in the table's. */
static cJSON *names_by_label(const struct device *device, const struct setting *input)
{
    cJSON *names = memory_require(cJSON_CreateObject());
    struct input_names listed = {0};

    for (size_t i = 0; i < display_count(device) && listed.count == 0; i++)
        listed = display_options(display_at(device, i))->inputs;
    for (size_t i = 0; i < listed.count; i++)
        for (size_t j = 0; j < input->option_count; j++)
            if (text_alike(label_in(input, listed.items[i].label), input->options[j].label))
                add_if_offered(names, device, input->options[j].label);
    for (size_t j = 0; j < input->option_count; j++)
        add_if_offered(names, device, input->options[j].label);
    return names;
}

/*
 * A template that looks its value up in `table`. A JSON object of strings is a literal in Jinja
 * too, so no name is ever read as code. What is not in it gives "None", which makes a select
 * unknown where any other word would be logged as an error.
 */
static void put_lookup(cJSON *select, const char *key, const cJSON *table)
{
    char *literal = memory_require(cJSON_PrintUnformatted(table));
    const size_t size = strlen(literal) + sizeof "{{ .get(value) }}";
    char *template = memory_new(size, 1);

    snprintf(template, size, "{{ %s.get(value) }}", literal);
    component_put(select, key, template);
    free(template);
    free(literal);
}

void inputs_narrow_select(cJSON *select, const struct device *device, const struct setting *input)
{
    cJSON *names = names_by_label(device, input);
    cJSON *labels = memory_require(cJSON_CreateObject());
    cJSON *options = memory_require(cJSON_CreateArray());
    bool renames = false;

    for (const cJSON *name = names->child; name; name = name->next) {
        component_put(labels, name->valuestring, name->string);
        cJSON_AddItemToArray(options, cJSON_CreateString(name->valuestring));
        renames = renames || strcmp(name->valuestring, name->string) != 0;
    }

    const int count = cJSON_GetArraySize(options);
    if (count > 0)
        cJSON_ReplaceItemInObjectCaseSensitive(select, "options", options);
    else
        cJSON_Delete(options);
    if (renames || (count > 0 && count < input->option_count))
        put_lookup(select, "value_template", names);
    if (renames)
        put_lookup(select, "command_template", labels);
    cJSON_Delete(labels);
    cJSON_Delete(names);
}
