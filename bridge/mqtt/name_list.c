#include "bridge/mqtt/name_list.h"

#include <stdlib.h>
#include <string.h>

#include "bridge/mqtt/payload.h"

static bool is_setting_name(const char *name)
{
    return name && *name && name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_")] == '\0';
}

static bool holds(const struct name_list *list, const struct name_list_entry *entries, size_t count)
{
    if (list->count != count)
        return false;
    for (size_t i = 0; i < count; i++)
        if (strcmp(list->entries[i].name, entries[i].name) != 0 ||
            strcmp(list->entries[i].platform, entries[i].platform) != 0)
            return false;
    return true;
}

static const struct name_list *add(struct name_list_pool *pool,
                                   const struct name_list_entry *entries, size_t count)
{
    struct name_list *list = arena_new(&pool->arena, 1, sizeof *list + count * sizeof *entries);

    list->next = pool->name_lists;
    list->count = count;
    for (size_t i = 0; i < count; i++)
        list->entries[i] =
            (struct name_list_entry){arena_copy_text(&pool->arena, entries[i].name),
                                     arena_copy_text(&pool->arena, entries[i].platform)};
    pool->name_lists = list;
    return list;
}

const struct name_list *name_list_of(struct name_list_pool *pool, const cJSON *object)
{
    struct name_list_entry *entries =
        memory_new((size_t)cJSON_GetArraySize(object), sizeof *entries);
    const struct name_list *list = pool->name_lists;
    size_t count = 0;

    for (const cJSON *member = object ? object->child : NULL; member; member = member->next) {
        const char *platform = payload_text(member, "platform");
        if (is_setting_name(member->string))
            entries[count++] = (struct name_list_entry){member->string, platform ? platform : ""};
    }
    while (list && !holds(list, entries, count))
        list = list->next;
    if (!list)
        list = add(pool, entries, count);
    free(entries);
    return list;
}

void name_list_empty_pool(struct name_list_pool *pool)
{
    arena_free(&pool->arena);
    pool->name_lists = NULL;
}

bool name_list_has(const struct name_list *list, const char *name)
{
    for (size_t i = 0; list && i < list->count; i++)
        if (strcmp(list->entries[i].name, name) == 0)
            return true;
    return false;
}
