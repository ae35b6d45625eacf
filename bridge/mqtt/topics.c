#include "bridge/mqtt/topics.h"

#include <ctype.h>
#include <string.h>

/* Joins the parts with '/', as far as the first NULL. */
static const char *join(struct topic *room, const char *const *parts)
{
    size_t used = 0;

    for (; *parts && used + 1 < sizeof room->text; parts++) {
        if (used > 0)
            room->text[used++] = '/';
        const size_t length = strnlen(*parts, sizeof room->text - used - 1);
        memcpy(room->text + used, *parts, length);
        used += length;
    }
    room->text[used] = '\0';
    return room->text;
}

void topics_init(struct topics *topics, const struct config *config)
{
    char *node = topics->node.text;

    topics->base = config->mqtt.base_topic;
    topics->prefix = config->homeassistant.prefix;
    for (const char *c = topics->base; *c && node < topics->node.text + sizeof topics->node - 1;
         c++) {
        const unsigned char byte = (unsigned char)*c;
        if ((byte & 0xC0) != 0x80) /* one '_' a character, however many bytes it has */
            *node++ = isalnum(byte) || byte == '-' ? *c : '_';
    }
    *node = '\0';
}

const char *topic_of(struct topic *room, const struct topics *topics, const char *name,
                     const char *level, const char *last)
{
    return join(room, (const char *[]){topics->base, name, level, last, NULL});
}

const char *topic_of_bridge_state(struct topic *room, const struct topics *topics)
{
    return topic_of(room, topics, LEVEL_BRIDGE, LEVEL_STATE, NULL);
}

const char *topic_of_discovery(struct topic *room, const struct topics *topics, const char *name)
{
    return join(
        room, (const char *[]){topics->prefix, "device", topics->node.text, name, "config", NULL});
}

const char *topic_of_homeassistant_status(struct topic *room, const struct topics *topics)
{
    return join(room, (const char *[]){topics->prefix, "status", NULL});
}

bool topic_is_homeassistant_status(const struct topics *topics, const char *topic)
{
    struct topic room;

    return level_is(topic, TOPIC_HOMEASSISTANT_STATUS) ||
           level_is(topic, topic_of_homeassistant_status(&room, topics));
}

static bool split_under(const char *root, const char *topic, struct levels *levels)
{
    const size_t length = strlen(root);

    if (strncmp(topic, root, length) != 0 || topic[length] != '/')
        return false;

    char *rest = levels->room.text;
    join(&levels->room, (const char *[]){topic + length + 1, NULL});
    text_clean(rest); /* the cut may have split a character */
    levels->name = strsep(&rest, "/");
    levels->level = strsep(&rest, "/");
    levels->last = rest;
    return true;
}

bool topic_split(const struct topics *topics, const char *topic, struct levels *levels)
{
    return split_under(topics->base, topic, levels);
}

bool topic_split_discovery(const struct topics *topics, const char *topic, struct levels *levels)
{
    struct topic root;

    join(&root, (const char *[]){topics->prefix, "device", topics->node.text, NULL});
    return split_under(root.text, topic, levels) && level_is(levels->level, "config") &&
           !levels->last;
}

bool level_is(const char *level, const char *word)
{
    return level && strcmp(level, word) == 0;
}
