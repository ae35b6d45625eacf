/* The names of topics, both ways. See docs/topics.md. */
#ifndef BRIDGE_MQTT_TOPICS_H
#define BRIDGE_MQTT_TOPICS_H

#include "bridge/config/config.h"

#define WORD_ONLINE "online"
#define WORD_OFFLINE "offline"

/* The key by which a clean-up tells our diagnostics from another program's. */
#define KEY_IGNORED_SETS "ignored_sets"
#define KEY_PROBLEMS "problems"
#define KEY_PROBLEMS_SINCE "problems_since"
#define KEY_REQUEST_ID "request_id"

/* Home Assistant's birth, whatever its discovery prefix is, unless its owner has moved that too. */
#define TOPIC_HOMEASSISTANT_STATUS "homeassistant/status"

#define LEVEL_BRIDGE "bridge"
#define LEVEL_STATE "state"
#define LEVEL_INFO "info"
#define LEVEL_AVAILABILITY "availability"
#define LEVEL_DIAGNOSTICS "diagnostics"
#define LEVEL_SNAPSHOT "bridge-snapshot" /* no setting's name has a hyphen */
#define LEVEL_RESULT "result"
#define LEVEL_SET "set"
#define LEVEL_GET "get"

/* The configuration's limits on names keep every topic of ours well within this. */
struct topic {
    char text[1024];
};

struct topics {
    const char *base;
    const char *prefix; /* of Home Assistant */
    struct topic node;  /* the base, in the characters that Home Assistant allows */
};

/* It borrows from the configuration. */
void topics_init(struct topics *topics, const struct config *config);

/* BASE/NAME/LEVEL/LAST, as far as the first NULL. Each of these returns `room`'s text. */
const char *topic_of(struct topic *room, const struct topics *topics, const char *name,
                     const char *level, const char *last);
const char *topic_of_bridge_state(struct topic *room, const struct topics *topics);
const char *topic_of_discovery(struct topic *room, const struct topics *topics, const char *name);
const char *topic_of_homeassistant_status(struct topic *room, const struct topics *topics);

/* Whether it is that one under the prefix, or TOPIC_HOMEASSISTANT_STATUS. */
bool topic_is_homeassistant_status(const struct topics *topics, const char *topic);

/* The levels of a topic under the base. Those that it lacks are NULL. */
struct levels {
    const char *name;
    const char *level;
    const char *last; /* with any further levels */
    struct topic room;
};

/* These fail for a topic that is not of that kind. */
bool topic_split(const struct topics *topics, const char *topic, struct levels *levels);
bool topic_split_discovery(const struct topics *topics, const char *topic, struct levels *levels);

/* Whether a level, which may be NULL, is that word. */
bool level_is(const char *level, const char *word);

#endif
