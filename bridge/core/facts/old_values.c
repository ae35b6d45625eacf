#include "bridge/core/facts/old_values.h"

#include <string.h>

#include "bridge/core/facts/learn.h"
#include "bridge/core/facts/offers.h"

static bool is_lacking(const struct facts *facts, const struct setting *setting)
{
    return setting_has_state(setting) && !values_state(&facts->values, setting)->is_said;
}

bool old_value_is_awaited(const struct facts *facts, const struct setting *setting)
{
    return facts->snapshot && facts->match.chosen && !setting->readable &&
           is_lacking(facts, setting) && offers_get(facts, setting) != OFFER_NO;
}

bool old_values_are_awaited(const struct facts *facts)
{
    for (size_t i = 0; i < facts->model->setting_count; i++)
        if (old_value_is_awaited(facts, &facts->model->settings[i]))
            return true;
    return false;
}

static bool store(struct facts *facts, const struct setting *setting)
{
    const char *text = snapshot_find(facts->snapshot, SNAPSHOT_VALUES, setting->name);

    facts->news |= NEWS_VALUES;
    return text && values_store_text(&facts->values, setting, text);
}

/* It was off and could be switched on, so if it is silent now, that is still standby. */
static void apply_power(struct facts *facts)
{
    const char *text = snapshot_find(facts->snapshot, SNAPSHOT_VALUES, SETTING_POWER);

    if (facts->presence.ever_heard || facts->power.is_known || !facts->snapshot->was_online ||
        !text || strcmp(text, "OFF") != 0)
        return;
    facts->snapshot->was_online = false; /* once only, since a missed ON ends this */
    power_recall_off(&facts->power);
    if (facts_is_asleep(facts))
        learn_loss(facts, "it does not answer");
}

static void keep_only_awaited(struct facts *facts)
{
    struct arena arena = {0};
    const struct assignments old = snapshot_list(facts->snapshot, SNAPSHOT_VALUES, &arena);
    struct assignment *kept = arena_new(&arena, old.count, sizeof *kept);
    size_t count = 0;

    for (size_t i = 0; i < old.count; i++) {
        const struct setting *setting = model_find_setting(facts->model, old.items[i].name);
        if (setting && old_value_is_awaited(facts, setting))
            kept[count++] = old.items[i];
    }
    snapshot_put(facts->snapshot, SNAPSHOT_VALUES, (struct assignments){kept, count});
    arena_free(&arena);
}

void old_values_apply(struct facts *facts)
{
    if (!facts->snapshot || snapshot_is_empty(facts->snapshot, SNAPSHOT_VALUES))
        return;
    apply_power(facts);

    const bool stand_in = power_is_off(&facts->power) || facts->presence.state == PRESENCE_LOST ||
                          facts->match.state == MATCH_WRONG;
    if (!facts->match.chosen || !(stand_in || facts->power.is_known))
        return;
    for (size_t i = 0; stand_in && i < facts->model->setting_count; i++) {
        const struct setting *setting = &facts->model->settings[i];
        if (setting->readable && setting != facts->model->power && is_lacking(facts, setting))
            store(facts, setting);
    }
    keep_only_awaited(facts);
}

void old_values_stop_awaiting(struct facts *facts)
{
    for (size_t i = 0; i < facts->model->setting_count; i++) {
        const struct setting *setting = &facts->model->settings[i];
        if (old_value_is_awaited(facts, setting) && !store(facts, setting))
            values_store(&facts->values, setting, (struct value){0});
    }
}
