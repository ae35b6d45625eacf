#include "bridge/core/facts/recall.h"

#include <stdlib.h>
#include <string.h>

struct recalled {
    struct recalled *next;
    const char *text; /* behind the name */
    char name[];
};

void recall_add(struct recall *recall, const char *name, const char *text)
{
    for (const struct recalled *kept = recall->waiting; kept; kept = kept->next)
        if (strcmp(kept->name, name) == 0)
            return;

    struct recalled *recalled = memory_new(1, sizeof *recalled + strlen(name) + strlen(text) + 2);
    char *room = stpcpy(recalled->name, name) + 1;
    stpcpy(room, text);
    recalled->text = room;
    recalled->next = recall->waiting;
    recall->waiting = recalled;
}

/* Returns false if it has to wait longer. */
static bool apply(const struct recalled *recalled, struct facts *facts)
{
    const struct setting *setting = model_find_setting(facts->model, recalled->name);

    if (!setting || setting == facts->model->power || !setting_has_state(setting) ||
        (setting->readable ? values_state(&facts->values, setting)->is_said
                           : values_get(&facts->values, setting).kind != VALUE_UNKNOWN))
        return true;
    if (setting->readable && !power_is_off(&facts->power) && facts->presence.state != PRESENCE_LOST)
        return facts->power.is_known;
    if (values_store_text(&facts->values, setting, recalled->text))
        facts->news |= NEWS_VALUES;
    return true;
}

void recall_apply(struct recall *recall, struct facts *facts)
{
    for (struct recalled **link = &recall->waiting; *link && facts->match.chosen;) {
        struct recalled *recalled = *link;
        if (apply(recalled, facts)) {
            *link = recalled->next;
            free(recalled);
        } else {
            link = &recalled->next;
        }
    }
}

void recall_free(struct recall *recall)
{
    while (recall->waiting) {
        struct recalled *next = recall->waiting->next;
        free(recall->waiting);
        recall->waiting = next;
    }
}
