#include "bridge/core/set/validate.h"

#include <strings.h>

#include "bridge/core/internal.h"
#include "codec/field.h"

bool admit_check_names(struct assignments assignments, struct message *why)
{
    if (assignments.count == 0)
        return message_fail(why, "the message names no setting");
    for (size_t i = 0; i < assignments.count; i++)
        for (size_t j = 0; j < i; j++)
            if (strcasecmp(assignments.items[i].name, assignments.items[j].name) == 0)
                return message_fail(why, "\"%.64s\" is given twice", assignments.items[i].name);
    return true;
}

bool admit_parse(const struct model *model, const struct assignment *assignment,
                 struct change *change, struct message *why)
{
    const struct setting *setting = model_find_setting(model, assignment->name);

    change->setting = NULL;
    if (!setting) {
        model_explain_unknown(model, assignment->name, why);
        return false;
    }
    if (!setting->writable)
        return message_fail(why, "%s is read-only", setting->name);
    change->toggle = value_is_toggle(setting, assignment->text);
    if (!change->toggle && !value_parse(setting, assignment->text, &change->value, why))
        return false;
    change->setting = setting;
    change->is_power = setting == model->power;
    return true;
}

bool admit_check_offer(const struct display *display, const struct setting *setting,
                       struct message *why)
{
    const struct condition *requirement = &setting->command->requirement;

    if (!state_check_options(display->options, setting, why))
        return false;
    if (display_offers(display, setting) == OFFER_YES || !requirement->setting)
        return true;
    return message_fail(why, "%s is offered only once the display has reported %s %s",
                        setting->name, requirement->setting->name, requirement->pattern);
}

/* With the model still to be found, a change may wait if any table that is possible takes it. */
static bool suits_a_possible_model(const struct display *display, const struct change *change,
                                   struct message *why)
{
    const struct catalog *catalog = display->link->catalog;

    model_explain_unknown(display->model, change->given.name, why);
    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *model = catalog->models[i];
        struct change trial;
        if (standing_is_possible(display, model) && model_find_setting(model, change->given.name) &&
            admit_parse(model, &change->given, &trial, why) &&
            state_check_options(display->options, trial.setting, why))
            return true;
    }
    return false;
}

static bool resolve(const struct display *display, struct change *change, struct message *why)
{
    struct assignment assignment = change->given;
    struct value_text room;

    if (display_is_provisional(display) && strcasecmp(assignment.name, SETTING_POWER) != 0) {
        change->setting = NULL;
        return suits_a_possible_model(display, change, why);
    }
    if (change->setting && !change->toggle) /* a toggle that is decided stays so */
        assignment.text = value_format(change->setting, change->value, &room);
    if (!admit_parse(display->model, &assignment, change, why) || !change->setting)
        return false;
    if (display_offers(display, change->setting) == OFFER_UNDECIDED)
        return true; /* the writer asks again, after identification */
    return admit_check_offer(display, change->setting, why);
}

/*
 * The writer checks an `order` rule against a fresh read. By then earlier settings of the message
 * have been sent, so for those the last known values must do.
 */
static bool check_order(const struct display *display, const struct job *job, size_t at,
                        struct message *why)
{
    const struct setting *setting = job->changes[at].setting;
    struct value values[COMMAND_SETTINGS_MAX] = {0};
    bool follows_others = false;

    if (!setting || setting->command->order_count == 0)
        return true;

    const struct command *command = setting->command;
    for (size_t i = 0; i < job->change_count; i++) {
        const struct setting *other = job->changes[i].setting;
        if (other && other->command == command)
            values[other - command->settings] = job->changes[i].value;
        else if (i < at)
            follows_others = true;
    }
    if (follows_others && display->queue.job_count == 0)
        for (size_t i = 0; i < command->setting_count; i++)
            if (values[i].kind == VALUE_UNKNOWN)
                values[i] = display_value(display, &command->settings[i]);
    return command_check_order(command, values, why);
}

/* Returns the first change at fault, or NULL. */
static const struct change *find_fault(const struct display *display, struct job *job,
                                       struct message *why)
{
    for (size_t i = 0; i < job->change_count; i++)
        if (!resolve(display, &job->changes[i], why))
            return &job->changes[i];
    for (size_t i = 0; i < job->change_count; i++)
        if (!check_order(display, job, i, why))
            return &job->changes[i];
    return NULL;
}

void admit_set(struct display *display, struct assignments assignments, struct terms terms,
               struct callback callback)
{
    struct job *job = job_new(assignments, terms, callback);
    const struct change *fault = NULL;
    struct message why;

    if (standing_is_wrong(display)) {
        job_end(job, STATUS_INVALID, NULL, display_identity_problem(display));
    } else if (!admit_check_names(assignments, &why) ||
               (fault = find_fault(display, job, &why)) != NULL) {
        job_end(job, STATUS_INVALID, fault, why.text);
    } else {
        queue_add(display, job);
        display->link->hooks.schedule(display->link->hooks.context);
    }
}

void display_set(struct display *display, struct assignments assignments, struct callback callback)
{
    admit_set(display, assignments, (struct terms){0}, callback);
}

void admit_review(struct display *display)
{
    struct list *changes = &display->queue.changes;
    struct message why;

    for (struct list *node = changes->next; node != changes;) {
        struct change *change = change_of(node);
        node = node->next;
        if (!resolve(display, change, &why)) {
            while (node != changes && change_of(node)->job == change->job)
                node = node->next;
            queue_fail(display, change, STATUS_INVALID, "%s", why.text);
        }
    }
}
