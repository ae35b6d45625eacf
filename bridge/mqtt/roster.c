#include "bridge/mqtt/roster.h"

#include <stdlib.h>
#include <string.h>

static bool is_setting_name(const char *name)
{
    return name && *name && name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_")] == '\0';
}

static bool holds(const struct roster *roster, const struct roster_entry *entries, size_t count)
{
    if (roster->count != count)
        return false;
    for (size_t i = 0; i < count; i++)
        if (strcmp(roster->entries[i].name, entries[i].name) != 0 ||
            strcmp(roster->entries[i].platform, entries[i].platform) != 0)
            return false;
    return true;
}

static const struct roster *add(struct roster_pool *pool, const struct roster_entry *entries,
                                size_t count)
{
    struct roster *roster = arena_new(&pool->arena, 1, sizeof *roster + count * sizeof *entries);

    roster->next = pool->rosters;
    roster->count = count;
    for (size_t i = 0; i < count; i++)
        roster->entries[i] =
            (struct roster_entry){arena_copy_text(&pool->arena, entries[i].name),
                                  arena_copy_text(&pool->arena, entries[i].platform)};
    pool->rosters = roster;
    return roster;
}

const struct roster *roster_of(struct roster_pool *pool, const cJSON *object)
{
    struct roster_entry *entries = memory_new((size_t)cJSON_GetArraySize(object), sizeof *entries);
    const struct roster *roster = pool->rosters;
    size_t count = 0;

    for (const cJSON *member = object ? object->child : NULL; member; member = member->next) {
        const char *platform =
            cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(member, "platform"));
        if (is_setting_name(member->string))
            entries[count++] = (struct roster_entry){member->string, platform ? platform : ""};
    }
    while (roster && !holds(roster, entries, count))
        roster = roster->next;
    if (!roster)
        roster = add(pool, entries, count);
    free(entries);
    return roster;
}

void roster_empty_pool(struct roster_pool *pool)
{
    arena_free(&pool->arena);
    pool->rosters = NULL;
}

bool roster_has(const struct roster *roster, const char *name)
{
    for (size_t i = 0; roster && i < roster->count; i++)
        if (strcmp(roster->entries[i].name, name) == 0)
            return true;
    return false;
}
