#include "bridge/core/set/validate.h"

#include <strings.h>

#include "bridge/core/facts/offers.h"
#include "codec/describe.h"
#include "codec/field.h"
#include "codec/label.h"
#include "codec/step.h"

static enum pending read_pending(const struct setting *setting, const char *text,
                                 struct value *value)
{
    *value = (struct value){0};
    if (value_is_toggle(setting, text))
        return PENDING_TOGGLE;
    if (value_is_now(setting, text))
        return PENDING_NOW;
    return step_parse(setting, text, &value->number) ? PENDING_STEP : PENDING_NOTHING;
}

/* Reads one assignment under a model into `change`, whose setting stays NULL on failure. */
static bool read_change(const struct model *model, const struct assignment *assignment,
                        struct change *change, struct message *why)
{
    const struct setting *setting = model_find_setting(model, assignment->name);

    change->setting = NULL;
    if (!setting && change->job->terms.is_lenient) /* it is to be expected, and no slip */
        return message_fail(why, "this display has no setting \"%.64s\"", assignment->name);
    if (!setting) {
        model_explain_unknown(model, assignment->name, why);
        return false;
    }
    if (!setting->writable)
        return message_fail(why, "%s is read-only", setting->name);
    change->pending = read_pending(setting, assignment->text, &change->value);
    if (!change->pending && !value_parse(setting, assignment->text, &change->value, why))
        return false;
    change->setting = setting;
    change->is_power = setting == model->power;
    return true;
}

static bool suits(const struct facts *facts, const struct model *model,
                  const struct assignment *assignment, struct message *why)
{
    struct job job = {0};
    struct change trial = {.job = &job};

    return model_find_setting(model, assignment->name) &&
           read_change(model, assignment, &trial, why) &&
           offers_check_options(facts->options, trial.setting, why);
}

/* With the model or its variant still to be found, a change may wait if any of them takes it. */
static bool suits_a_possible_model(const struct facts *facts, const struct assignment *assignment,
                                   struct message *why)
{
    const struct catalog *catalog = facts->chain->catalog;

    model_explain_unknown(facts->model, assignment->name, why);
    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *model = catalog->models[i];
        if (match_is_possible(&facts->match, model) && suits(facts, model, assignment, why))
            return true;
    }
    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *model = catalog->models[i];
        struct message ignored;
        for (size_t j = 0; j < model->variant_count && match_is_possible(&facts->match, model); j++)
            if (variant_may_change(model, j, assignment->name) &&
                suits(facts, model_with_variant(model, j), assignment, &ignored))
                return true;
    }
    return false;
}

/* By the owner's list, or without one, by the display's own. */
static bool has_input(const struct facts *facts, const char *label)
{
    const struct input_names *inputs = &facts->options->inputs;
    const struct setting *list = model_find_setting(facts->model, SETTING_AVAILABLE_INPUTS);

    for (size_t i = 0; i < inputs->count; i++)
        if (text_alike(inputs->items[i].label, label))
            return true;
    return inputs->count == 0 && (!list || list->kind != SETTING_LIST ||
                                  value_may_list(values_get(&facts->values, list), label));
}

/* "hdmi" may mean several inputs of the table, and yet only one of this display. Else NULL. */
static const char *only_input(const struct facts *facts, const char *text)
{
    const struct setting *input = facts->model->input;
    struct label_search of_table = {.text = text};
    struct label_search of_display = {.text = text};

    for (size_t i = 0; input && i < input->option_count; i++)
        label_offer(&of_table, &input->options[i]);
    for (size_t i = 0; i < of_table.count; i++)
        if (has_input(facts, of_table.options[i]->label))
            label_offer(&of_display, of_table.options[i]);
    return of_table.count > 1 && of_display.count == 1 ? of_display.options[0]->label : NULL;
}

/* The table's label for an input that has a meaning only on this display, or the text as it is. */
static const char *input_label(const struct facts *facts, const char *text)
{
    const struct input_names *inputs = &facts->options->inputs;
    struct value_text room;
    const char *bare = value_strip(text, &room);
    const char *only = only_input(facts, bare);

    for (size_t i = 0; i < inputs->count; i++)
        if (text_alike(inputs->items[i].name, bare))
            return inputs->items[i].label;
    return only ? only : text;
}

/* A table's own setting of that name comes first. */
static bool is_raw(const struct facts *facts, const char *name)
{
    const struct catalog *catalog = facts->chain->catalog;

    if (strcasecmp(name, SETTING_RAW) != 0)
        return false;
    for (size_t i = 0; !facts->match.chosen && i < catalog->count; i++)
        if (match_is_possible(&facts->match, catalog->models[i]) &&
            model_find_setting(catalog->models[i], name))
            return false;
    return !facts->match.chosen || !model_find_setting(facts->model, name);
}

static bool resolve_raw(const struct facts *facts, struct change *change, struct message *why)
{
    struct payload payload;

    change->setting = NULL;
    change->given.numeric = false; /* "45" is hex */
    if (!change_read_raw(change, &payload, why))
        return false;
    for (size_t i = 0; i < facts->chain->catalog->count; i++)
        change->job->is_secret = change->job->is_secret ||
                                 describe_is_secret(facts->chain->catalog->models[i], &payload);
    return offers_check_danger(facts->options, SETTING_RAW, why);
}

static bool must_wait_for_model(const struct facts *facts, const struct assignment *assignment)
{
    const struct setting *setting = model_find_setting(facts->model, assignment->name);
    struct message ignored;

    if (!facts->match.chosen)
        return setting != facts->model->power;
    return facts->match.is_undecided &&
           (!suits(facts, facts->model, assignment, &ignored) || setting->command->undecided);
}

static bool resolve(const struct facts *facts, struct change *change, struct message *why)
{
    struct assignment assignment = change->given;
    struct value_text room;

    change->is_raw = is_raw(facts, assignment.name);
    if (change->is_raw)
        return resolve_raw(facts, change, why);
    if (strcasecmp(assignment.name, SETTING_INPUT) == 0)
        assignment.text = input_label(facts, assignment.text);
    if (must_wait_for_model(facts, &assignment)) {
        change->setting = NULL;
        return suits_a_possible_model(facts, &assignment, why);
    }
    if (change->setting && !change->pending) /* what has been decided stays so */
        assignment.text = value_format(change->setting, change->value, &room);
    if (!read_change(facts->model, &assignment, change, why) || !change->setting)
        return false;
    /* The writer asks again about one that is undecided, after identification. */
    return offers_get(facts, change->setting) == OFFER_UNDECIDED || change->job->is_own ||
           offers_check(facts, change->setting, why);
}

bool validate_one(const struct facts *facts, const struct assignment *assignment,
                  struct value *value, struct message *why)
{
    struct job job = {0};
    struct change change = {.job = &job, .given = *assignment};
    const bool is_valid = resolve(facts, &change, why);

    *value = is_valid && change.setting && !change.pending ? change.value : (struct value){0};
    return is_valid;
}

/*
 * The writer checks an `order` rule against a fresh read. By then earlier settings of the message
 * have been sent, so for those the last known values must do.
 */
static bool check_order(const struct queue *queue, const struct job *job, size_t at,
                        struct message *why)
{
    const struct setting *setting = job->changes[at].setting;
    struct value values[COMMAND_SETTINGS_MAX] = {0};
    bool follows_others = false;

    if (!setting || setting->command->order_count == 0)
        return true;

    const struct command *command = setting->command;
    for (size_t i = 0; i < job->change_count; i++) {
        const struct setting *other = job->changes[i].skipped ? NULL : job->changes[i].setting;
        if (other && other->command == command && job->changes[i].pending)
            return true;
        if (other && other->command == command)
            values[other - command->settings] = job->changes[i].value;
        else if (i < at)
            follows_others = true;
    }
    if (follows_others && queue->job_count == 0)
        for (size_t i = 0; i < command->setting_count; i++)
            if (values[i].kind == VALUE_UNKNOWN && command->settings[i].readable)
                values[i] = values_get(&queue->facts->values, &command->settings[i]);
    return command_check_order(command, values, why);
}

static bool skips(struct change *change, const struct message *why)
{
    if (change->job->terms.is_lenient && !change->skipped)
        job_skip(change, STATUS_INVALID, why->text);
    return change->job->terms.is_lenient;
}

/* Returns the first change at fault, or NULL. A lenient job skips each instead. */
static const struct change *find_fault(const struct queue *queue, struct job *job,
                                       struct message *why)
{
    for (size_t i = 0; i < job->change_count; i++)
        if (!resolve(queue->facts, &job->changes[i], why) && !skips(&job->changes[i], why))
            return &job->changes[i];
    for (size_t i = 0; i < job->change_count; i++)
        if (!check_order(queue, job, i, why) && !skips(&job->changes[i], why))
            return &job->changes[i];
    return NULL;
}

void validate_and_queue(struct queue *queue, struct job *job)
{
    struct message why;
    const struct change *fault = find_fault(queue, job, &why);

    if (fault)
        job_end(job, queue->results, STATUS_INVALID, fault, why.text);
    else
        queue_add(queue, job);
}

void validate_queued(struct queue *queue)
{
    struct list *changes = &queue->changes;
    struct message why;

    for (struct list *node = changes->next; node != changes;) {
        struct change *change = change_of(node);
        node = node->next;
        if (!resolve(queue->facts, change, &why)) {
            while (node != changes && change_of(node)->job == change->job &&
                   !change->job->terms.is_lenient)
                node = node->next;
            queue_fail(queue, change, STATUS_INVALID, "%s", why.text);
        }
    }
}
