#include "bridge/core/facts/old_values.h"

#include <stdlib.h>
#include <string.h>

#include "bridge/core/facts/learn.h"

struct old_value {
    struct old_value *next;
    const char *text; /* behind the name */
    char name[];
};

/* It was off and could be switched on, so if it is silent now, that is still standby. */
static void apply_power(const char *text, struct facts *facts)
{
    if (facts->presence.ever_heard || facts->power.is_known || strcmp(text, "OFF") != 0)
        return;
    facts->power.was_sent_off = true;
    if (facts_is_asleep(facts))
        learn_loss(facts, "it does not answer");
}

/* Returns false if it has to wait longer. */
static bool apply(const char *name, const char *text, struct facts *facts)
{
    if (!facts->match.chosen)
        return false;

    const struct setting *setting = model_find_setting(facts->model, name);
    if (!setting || !setting_has_state(setting) ||
        (setting->readable ? values_state(&facts->values, setting)->is_said
                           : values_get(&facts->values, setting).kind != VALUE_UNKNOWN))
        return true;
    if (setting->readable && !power_is_off(&facts->power) && facts->presence.state != PRESENCE_LOST)
        return facts->power.is_known;
    if (values_store_text(&facts->values, setting, text))
        facts->news |= NEWS_VALUES;
    return true;
}

void old_values_add(struct old_values *list, struct facts *facts, const char *name,
                    const char *text)
{
    if (strcmp(name, SETTING_POWER) == 0) {
        apply_power(text, facts);
        return;
    }
    if (apply(name, text, facts))
        return;
    for (const struct old_value *kept = list->waiting; kept; kept = kept->next)
        if (strcmp(kept->name, name) == 0)
            return;

    struct old_value *old = memory_new(1, sizeof *old + strlen(name) + strlen(text) + 2);
    char *room = stpcpy(old->name, name) + 1;
    stpcpy(room, text);
    old->text = room;
    old->next = list->waiting;
    list->waiting = old;
}

void old_values_apply(struct old_values *list, struct facts *facts)
{
    for (struct old_value **link = &list->waiting; *link;) {
        struct old_value *old = *link;
        if (apply(old->name, old->text, facts)) {
            *link = old->next;
            free(old);
        } else {
            link = &old->next;
        }
    }
}

void old_values_free(struct old_values *list)
{
    while (list->waiting) {
        struct old_value *next = list->waiting->next;
        free(list->waiting);
        list->waiting = next;
    }
}
