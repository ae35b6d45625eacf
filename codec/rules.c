#include "codec/rules.h"

#include "codec/value.h"

static const struct value_rule *find_rule(const struct setting *setting, struct value value,
                                          enum rule_kind kind)
{
    struct value_text room;
    const char *text = value_format(setting, value, &room);

    for (const struct value_rule *rule = setting->rules;
         rule && rule < setting->rules + setting->rule_count; rule++)
        if (rule->kind == kind && text_matches(rule->pattern, text))
            return rule;
    return NULL;
}

const char *setting_warning(const struct setting *setting, struct value value)
{
    const struct value_rule *rule = find_rule(setting, value, RULE_WARNING);
    return rule ? rule->text : NULL;
}

const struct condition *setting_requirement(const struct setting *setting, struct value value)
{
    const struct value_rule *rule = find_rule(setting, value, RULE_REQUIREMENT);
    return rule ? &rule->requirement : NULL;
}

bool setting_may_report(const struct setting *setting, struct value set, struct value read)
{
    const struct value_rule *rule = find_rule(setting, set, RULE_MAY_REPORT);
    return rule && condition_holds(&(struct condition){setting, rule->text}, read);
}
