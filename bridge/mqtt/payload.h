/* The payloads of sets and results. See docs/topics.md. */
#ifndef BRIDGE_MQTT_PAYLOAD_H
#define BRIDGE_MQTT_PAYLOAD_H

#include <cJSON.h>

#include "bridge/core/outcome.h"

enum {
    PAYLOAD_SIZE_MAX = 16 * 1024,
    PAYLOAD_DEPTH_MAX = 8,
};

/* A set message that has been read. A zeroed one is empty. */
struct set_message {
    struct assignments assignments;
    char *request_id; /* as JSON, or NULL; found even in a message that is at fault, if it can be */
    struct arena arena;
};

/* These two take any bytes. On failure `why` names the cause. Free the message either way. */
bool payload_read_value(const char *setting, const void *bytes, size_t length,
                        struct set_message *message, struct message *why);
bool payload_read_object(const void *bytes, size_t length, struct set_message *message,
                         struct message *why);

/*
 * Takes nothing but the `request_id`, if the bytes begin as a JSON object with one that can be
 * echoed. Like the two above, it needs no more memory for a payload past the limit.
 */
void payload_find_request_id(const void *bytes, size_t length, struct set_message *message);
void payload_free(struct set_message *message);

/* Numbers as numbers, unknown as null, all else as strings. Release it with cJSON_Delete(). */
cJSON *payload_object_of(struct assignments assignments);

/* The way back, for one member of such an object. Its texts are in the arena; NULL is for null. */
struct assignment payload_assignment(const cJSON *member, struct arena *arena);

/* The text under that key of an object, which may be NULL; or NULL. */
static inline const char *payload_text(const cJSON *object, const char *key)
{
    return cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(object, key));
}

/* The result of a set or a get, with its values under `verb`. Release it with free(). */
char *payload_result(const struct outcome *outcome, const char *verb, const char *request_id);

/* The JSON as one line, for free(). It deletes `json`. */
char *payload_print(cJSON *json);

#endif
