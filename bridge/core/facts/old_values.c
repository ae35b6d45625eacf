#include "bridge/core/facts/old_values.h"

#include <stdlib.h>
#include <string.h>

struct old_value {
    struct old_value *next;
    const char *text; /* behind the name */
    char name[];
};

void old_values_add(struct old_values *list, const char *name, const char *text)
{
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

/* Returns false if it has to wait longer. */
static bool apply(const struct old_value *old, struct facts *facts)
{
    const struct setting *setting = model_find_setting(facts->model, old->name);

    if (!setting || setting == facts->model->power || !setting_has_state(setting) ||
        (setting->readable ? values_state(&facts->values, setting)->is_said
                           : values_get(&facts->values, setting).kind != VALUE_UNKNOWN))
        return true;
    if (setting->readable && !power_is_off(&facts->power) && facts->presence.state != PRESENCE_LOST)
        return facts->power.is_known;
    if (values_store_text(&facts->values, setting, old->text))
        facts->news |= NEWS_VALUES;
    return true;
}

void old_values_apply(struct old_values *list, struct facts *facts)
{
    for (struct old_value **link = &list->waiting; *link && facts->match.chosen;) {
        struct old_value *old = *link;
        if (apply(old, facts)) {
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
