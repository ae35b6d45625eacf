#include "bridge/mqtt/discovery/component.h"

#include <string.h>

#include "bridge/mqtt/discovery/naming.h"

cJSON *component_add(const struct components *components, const char *key, const char *platform,
                     const char *title)
{
    cJSON *component = cJSON_AddObjectToObject(components->json, key);
    struct message entity_id = {0};
    struct topic room;

    component_put(component, "platform", platform);
    component_put(component, "unique_id",
                  component_unique_id(&room, components->topics, components->name, key));
    component_put(component, "name", title);

    /* Without it, newer releases put the device's area in front. */
    message_add(&entity_id, "%s.", platform);
    naming_add_object_id(&entity_id, components->title, title);
    component_put(component, "default_entity_id", entity_id.text);
    return component;
}

void component_qualify(cJSON *component, const char *word)
{
    cJSON *name = cJSON_GetObjectItemCaseSensitive(component, "name");
    const cJSON *entity_id = cJSON_GetObjectItemCaseSensitive(component, "default_entity_id");
    struct message qualified = {0};

    /* Older releases know only this key, and without it make the ID from the name. */
    component_put(component, "object_id", strchr(entity_id->valuestring, '.') + 1);
    message_add(&qualified, "%s %s", name->valuestring, word);
    memory_require(cJSON_SetValuestring(name, qualified.text));
}

const char *component_unique_id(struct topic *room, const struct topics *topics, const char *name,
                                const char *key)
{
    snprintf(room->text, sizeof room->text, "%.512s:%s%s%s", topics->node.text, name,
             key ? ":" : "", key ? key : "");
    return room->text;
}

void component_put(cJSON *component, const char *key, const char *text)
{
    if (text)
        cJSON_AddStringToObject(component, key, text);
}

void component_put_topic(const struct components *components, cJSON *component, const char *key,
                         const char *level, const char *last)
{
    struct topic topic;
    component_put(component, key,
                  topic_of(&topic, components->topics, components->name, level, last));
}

void component_depend_on(cJSON *component, const char *topic)
{
    cJSON *list = cJSON_GetObjectItemCaseSensitive(component, "availability");
    cJSON *item = cJSON_CreateObject();

    component_put(item, "topic", topic);
    cJSON_AddItemToArray(list ? list : cJSON_AddArrayToObject(component, "availability"), item);
}

void component_depend_on_bridge(const struct components *components, cJSON *component)
{
    struct topic topic;
    component_depend_on(component, topic_of_bridge_state(&topic, components->topics));
}
