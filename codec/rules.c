#include "codec/rules.h"

#include "codec/value.h"

static const struct value_rule *find_rule(const struct setting *setting, struct value value,
                                          bool warns)
{
    struct value_text room;
    const char *text = value_format(setting, value, &room);

    for (const struct value_rule *rule = setting->rules;
         rule && rule < setting->rules + setting->rule_count; rule++)
        if ((rule->warning != NULL) == warns && text_matches(rule->pattern, text))
            return rule;
    return NULL;
}

const char *setting_warning(const struct setting *setting, struct value value)
{
    const struct value_rule *rule = find_rule(setting, value, true);
    return rule ? rule->warning : NULL;
}

const struct condition *setting_requirement(const struct setting *setting, struct value value)
{
    const struct value_rule *rule = find_rule(setting, value, false);
    return rule ? &rule->requirement : NULL;
}
