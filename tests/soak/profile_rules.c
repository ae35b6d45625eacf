#include "tests/soak/profile_rules.h"

static uint32_t bit(int value)
{
    return UINT32_C(1) << value;
}

/*
 * What is owed may be sent from now on, if the display is there and may be on. It must differ,
 * unless it goes along with ON, since a display in standby cannot be asked.
 */
static void allow_what_is_owed(struct rules *rules)
{
    const bool may_be_off = rules->allowed[KEPT_POWER] & bit(KEPT_OFF);

    for (enum kept setting = 0; setting < KEPT_COUNT && !rules->is_away; setting++) {
        const bool is_power = setting == KEPT_POWER;
        if (!rules->owed[setting] || (!is_power && !(rules->allowed[KEPT_POWER] & bit(KEPT_ON))))
            continue;
        rules->sets +=
            rules->allowed[setting] != bit(rules->profile.of[setting]) || (may_be_off && !is_power);
        rules->allowed[setting] |= bit(rules->profile.of[setting]);
    }
}

void rules_enter(struct rules *rules, struct kept_values profile)
{
    rules->profile = profile;
    /* One that is away may count as off, so ON goes to it, and may meet it as it returns. */
    rules->sets += rules->is_away && profile.of[KEPT_POWER] == KEPT_ON;
    for (enum kept setting = 0; setting < KEPT_COUNT; setting++)
        rules->owed[setting] = profile.of[setting] != KEPT_NONE;
    allow_what_is_owed(rules);
}

void rules_edit(struct rules *rules, enum kept setting, int value)
{
    rules->profile.of[setting] = value;
    rules->owed[setting] = true;
    allow_what_is_owed(rules);
}

void rules_change(struct rules *rules, enum kept setting, int value)
{
    rules->allowed[setting] = bit(value);
    rules->owed[setting] = false;
    allow_what_is_owed(rules);
}

/* A display that is silent when off, and then on, looks the same as one that a person has woken. */
static bool may_seem_woken(const struct rules *rules, enum kept setting, int value)
{
    return setting == KEPT_POWER && value == KEPT_ON && rules->profile.of[KEPT_POWER] == KEPT_OFF &&
           rules->allowed[KEPT_POWER] & bit(KEPT_OFF) && !rules->rests_in_standby;
}

bool rules_spoil(struct rules *rules, enum kept setting, int value)
{
    if (may_seem_woken(rules, setting, value)) {
        rules->allowed[setting] = bit(KEPT_OFF) | bit(KEPT_ON);
        rules->owed[setting] = false;
        rules->sets++;
        return true;
    }
    if (rules->allowed[setting] != bit(value) && rules->profile.of[setting] != KEPT_NONE)
        rules->owed[setting] = true;
    rules->allowed[setting] = bit(value);
    return false;
}

void rules_set_away(struct rules *rules, bool is_away)
{
    if (is_away && rules->allowed[KEPT_POWER] & bit(KEPT_ON))
        rules->rests_in_standby = false;
    rules->is_away = is_away;
    allow_what_is_owed(rules);
}

void rules_restart(struct rules *rules)
{
    rules->rests_in_standby = false;
}

enum kept rules_judge(struct rules *rules, struct kept_values actual)
{
    for (enum kept setting = 0; setting < KEPT_COUNT; setting++) {
        if (rules->owed[setting] && !rules->is_away &&
            (setting == KEPT_POWER || actual.of[KEPT_POWER] == KEPT_ON)) {
            rules->allowed[setting] = bit(rules->profile.of[setting]);
            rules->owed[setting] = false;
        }
        if (!(rules->allowed[setting] & bit(actual.of[setting])))
            return setting;
        rules->allowed[setting] = bit(actual.of[setting]);
    }
    if (!rules->is_away)
        rules->rests_in_standby = actual.of[KEPT_POWER] == KEPT_OFF;
    rules->sets = 0;
    return KEPT_COUNT;
}
