#include "bridge/site/keeper_state.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* These names are a stored format. Each wish is under KEY_WISH and its setting's name. */
#define KEY_APPLIED "applied"
#define KEY_BY_FILE "by_file"
#define KEY_CHOICE "choice"
#define KEY_SINCE "since"
#define KEY_UNTIL "until"
#define KEY_OFFSET "utc_offset"
#define KEY_CHANGED_AT "changed_at"
#define KEY_STANDBY "answers_in_standby"
#define KEY_WISH "value."

enum { OTHER_KEYS_MAX = 8 };

#define STORED_NUMBER_MAX (INT64_C(1) << 40)

void keeper_state_free(struct keeper_state *state)
{
    for (size_t i = 0; state->by_profile && i < state->profiles->count; i++)
        free(state->by_profile[i].items);
    free(state->by_profile);
    arena_free(&state->tile_texts);
}

static struct wishes make_wishes(struct keeper_state *state, struct assignments values)
{
    if (state->wall)
        values = group_assignments_for(state->wall, state->tile, values, &state->tile_texts);

    struct wish *items = memory_new(values.count, sizeof *items);
    for (size_t i = 0; i < values.count; i++)
        items[i].given = values.items[i];
    return (struct wishes){items, values.count};
}

void keeper_state_enter(struct keeper_state *state, const struct profile *profile)
{
    state->profile = profile;
    state->has_change = false;
    state->wishes = (struct wishes){0};
    if (!profile)
        return;
    if (!state->by_profile)
        state->by_profile = memory_new(state->profiles->count, sizeof *state->by_profile);

    struct wishes *kept = &state->by_profile[profile - state->profiles->items];
    if (!kept->items)
        *kept = make_wishes(state, profile->values);
    state->wishes = *kept;
    EACH_WISH (wish, state) {
        *wish =
            (struct wish){.given = wish->given, .misses = wish->misses, .is_stuck = wish->is_stuck};
        wish_owe(wish);
    }
}

static struct assignment store_number(const char *key, int64_t number, struct arena *arena)
{
    struct message text = {0};

    message_add(&text, "%" PRId64, number);
    return (struct assignment){.name = key, .text = arena_copy_text(arena, text.text)};
}

static struct assignment store_name(const char *key, const struct profile *profile)
{
    return (struct assignment){.name = key, .text = profile_name(profile)};
}

struct assignments keeper_state_store(const struct keeper_state *state, struct arena *arena)
{
    const struct in_force *in_force = &state->in_force;
    size_t count = 0;

    if (!state->profile && !in_force->has_choice)
        return (struct assignments){0};

    struct assignment *items =
        arena_new(arena, OTHER_KEYS_MAX + state->wishes.count, sizeof *items);
    items[count++] = store_name(KEY_APPLIED, state->profile);
    if (in_force->has_choice)
        items[count++] = store_name(KEY_CHOICE, in_force->choice);
    if (in_force->has_period)
        items[count++] = store_name(KEY_BY_FILE, in_force->by_file);
    if (in_force->has_period && in_force->since > 0) {
        items[count++] = store_number(KEY_SINCE, in_force->since, arena);
        items[count++] = store_number(KEY_OFFSET, in_force->utc_offset, arena);
    }
    if (in_force->has_period && in_force->until != MINUTE_NEVER)
        items[count++] = store_number(KEY_UNTIL, in_force->until, arena);
    if (state->answers_in_standby)
        items[count++] = store_number(KEY_STANDBY, 1, arena);
    if (state->has_change)
        items[count++] = store_number(KEY_CHANGED_AT, state->changed_at, arena);
    EACH_WISH (wish, state) {
        struct message key = {0};
        struct message text = {0};
        message_add(&key, KEY_WISH "%s", wish->given.name);
        wish_describe(wish, &text);
        items[count++] =
            assignment_copy((struct assignment){.name = key.text, .text = text.text}, arena);
    }
    return (struct assignments){items, count};
}

static const char *find_text(struct assignments stored, const char *key)
{
    const struct assignment *item = assignments_find(stored, key);

    return item ? item->text : NULL;
}

static int64_t load_number(struct assignments stored, const char *key, int64_t otherwise)
{
    const char *text = find_text(stored, key);
    int64_t number;

    return text && text_to_integer(text, &number) && number > -STORED_NUMBER_MAX &&
                   number < STORED_NUMBER_MAX
               ? number
               : otherwise;
}

/* Returns whether it names `manual`, or a profile that the file still has. */
static bool load_name(const struct keeper_state *state, struct assignments stored, const char *key,
                      const struct profile **profile)
{
    const char *name = find_text(stored, key);

    *profile = name ? profiles_find(state->profiles, name) : NULL;
    return *profile || (name && strcmp(name, PROFILE_MANUAL) == 0);
}

void keeper_state_load_in_force(struct keeper_state *state, struct assignments stored)
{
    struct in_force *in_force = &state->in_force;

    in_force->has_choice = load_name(state, stored, KEY_CHOICE, &in_force->choice);
    in_force->has_period = load_name(state, stored, KEY_BY_FILE, &in_force->by_file);
    in_force->since = load_number(stored, KEY_SINCE, 0);
    in_force->utc_offset = (int32_t)load_number(stored, KEY_OFFSET, 0);
    in_force->until = load_number(stored, KEY_UNTIL, MINUTE_NEVER);
    in_force->until_is_stale = true;
}

void keeper_state_load_wishes(struct keeper_state *state, struct assignments stored, millis now)
{
    const struct profile *applied;

    load_name(state, stored, KEY_APPLIED, &applied);
    keeper_state_enter(state, applied);
    state->answers_in_standby = find_text(stored, KEY_STANDBY) != NULL;
    state->has_change = find_text(stored, KEY_CHANGED_AT) != NULL;
    state->changed_at = load_number(stored, KEY_CHANGED_AT, 0);
    EACH_WISH (wish, state) {
        struct message key = {0};
        message_add(&key, KEY_WISH "%s", wish->given.name);
        const char *text = find_text(stored, key.text);
        if (text)
            wish_parse(wish, text, now);
    }
}
