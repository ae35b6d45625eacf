#include "bridge/mqtt/memory/snapshot_json.h"

#include "bridge/mqtt/payload.h"

#define KEY_VERSION "version"

enum { VERSION = 1 };

static const char *const part_names[SNAPSHOT_PART_COUNT] = {
    [SNAPSHOT_PROFILE] = "profile",
    [SNAPSHOT_PREVIOUS] = "previous",
    [SNAPSHOT_ADDRESS] = "address",
};

char *snapshot_print_stored(const struct snapshot *snapshot)
{
    struct arena arena = {0};
    cJSON *json = NULL;

    for (enum snapshot_part part = SNAPSHOT_FIRST_STORED; part < SNAPSHOT_PART_COUNT; part++) {
        if (snapshot_is_empty(snapshot, part))
            continue;
        if (!json) {
            json = memory_require(cJSON_CreateObject());
            cJSON_AddNumberToObject(json, KEY_VERSION, VERSION);
        }
        cJSON_AddItemToObject(json, part_names[part],
                              payload_object_of(snapshot_list(snapshot, part, &arena)));
    }
    arena_free(&arena);
    return json ? payload_print(json) : NULL;
}

bool snapshot_is_legible(const cJSON *json)
{
    const cJSON *version = cJSON_GetObjectItemCaseSensitive(json, KEY_VERSION);
    return cJSON_IsNumber(version) && version->valueint == VERSION;
}

void snapshot_read_part(struct snapshot *snapshot, enum snapshot_part part, const cJSON *object)
{
    struct arena arena = {0};
    struct assignment *items = arena_new(&arena, (size_t)cJSON_GetArraySize(object), sizeof *items);
    size_t count = 0;

    for (const cJSON *member = cJSON_IsObject(object) ? object->child : NULL; member;
         member = member->next) {
        items[count] = payload_assignment(member, &arena);
        count += items[count].text != NULL;
    }
    snapshot_put(snapshot, part, (struct assignments){items, count});
    arena_free(&arena);
}

void snapshot_read_stored(struct snapshot *snapshot, const cJSON *json)
{
    for (enum snapshot_part part = SNAPSHOT_FIRST_STORED; part < SNAPSHOT_PART_COUNT; part++)
        if (!snapshot_knows(snapshot, part))
            snapshot_read_part(snapshot, part,
                               cJSON_GetObjectItemCaseSensitive(json, part_names[part]));
}

bool snapshot_knows_stored(const struct snapshot *snapshot)
{
    for (enum snapshot_part part = SNAPSHOT_FIRST_STORED; part < SNAPSHOT_PART_COUNT; part++)
        if (!snapshot_knows(snapshot, part))
            return false;
    return true;
}
