#include "bridge/core/facts/offers.h"

static bool is_listed(const struct name_patterns *list, const char *name)
{
    for (size_t i = 0; i < list->count; i++)
        if (text_matches(list->patterns[i], name))
            return true;
    return false;
}

static bool is_left_out(const struct display_options *options, const struct setting *setting)
{
    return (options->include.count > 0 && !is_listed(&options->include, setting->name)) ||
           is_listed(&options->exclude, setting->name);
}

static bool is_forbidden(const struct display_options *options, const struct setting *setting)
{
    return setting->command->dangerous && !options->allow_dangerous;
}

static enum offer decide(const struct facts *facts, const struct setting *setting)
{
    const struct condition *requirement = &setting->command->requirement;

    if (is_left_out(facts->options, setting) || is_forbidden(facts->options, setting))
        return OFFER_NO;
    if (!facts->match.chosen && setting != facts->model->power)
        return OFFER_NO;
    /* Whatever its variant, a display has what its plain table has, as far as is known. */
    if (setting->command->undecided && !model_find_setting(facts->model->base, setting->name))
        return OFFER_UNDECIDED;
    if ((setting->command->withheld && !setting->command->undecided) ||
        match_rules_out(&facts->match, setting->command))
        return OFFER_NO;
    if (!requirement->setting)
        return OFFER_YES;

    const struct value value = values_get(&facts->values, requirement->setting);
    if (value.kind == VALUE_UNKNOWN)
        return OFFER_UNDECIDED;
    return condition_holds(requirement, value) ? OFFER_YES : OFFER_NO;
}

bool offers_review(struct facts *facts)
{
    bool changed = false;

    for (size_t i = 0; i < facts->model->setting_count; i++) {
        const struct setting *setting = &facts->model->settings[i];
        const enum offer offer = decide(facts, setting);
        changed = changed || offer != offers_get(facts, setting);
        values_state(&facts->values, setting)->offer = offer & 3U;
    }
    return changed;
}

bool offers_depend_on(const struct model *model, const struct setting *setting)
{
    for (size_t i = 0; i < model->command_count; i++)
        if (model->commands[i].requirement.setting == setting)
            return true;
    return false;
}

bool offers_check_danger(const struct display_options *options, const char *name,
                         struct message *why)
{
    return options->allow_dangerous ||
           message_fail(why, "%s is dangerous, and needs %s", name,
                        options->from_command_line ? "--allow-dangerous" : "allow_dangerous: true");
}

bool offers_check_options(const struct display_options *options, const struct setting *setting,
                          struct message *why)
{
    if (is_left_out(options, setting))
        return message_fail(why, "%s is left out by this display's include or exclude list",
                            setting->name);
    return !setting->command->dangerous || offers_check_danger(options, setting->name, why);
}

bool offers_check(const struct facts *facts, const struct setting *setting, struct message *why)
{
    const struct condition *requirement = &setting->command->requirement;

    if (!offers_check_options(facts->options, setting, why))
        return false;
    if (setting->command->withheld)
        return message_fail(why, "%s is not offered: %s", setting->name,
                            setting->command->withheld);
    if (match_rules_out(&facts->match, setting->command))
        return match_allows(&facts->match, setting->command, why);
    if (offers_get(facts, setting) == OFFER_YES || !requirement->setting)
        return true;
    return message_fail(why, "%s is offered only once the display has reported %s %s",
                        setting->name, requirement->setting->name, requirement->pattern);
}
