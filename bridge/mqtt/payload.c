#include "bridge/mqtt/payload.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "bridge/mqtt/topics.h"

static const char byte_order_mark[] = "\xEF\xBB\xBF";

static bool read_text(const void *bytes, size_t length, struct arena *arena, const char **text,
                      struct message *why)
{
    if (length > PAYLOAD_SIZE_MAX)
        return message_fail(why, "the payload is too large: %zu bytes, and the limit is 16 KiB",
                            length);
    if (length == 0)
        return message_fail(why, "the payload is empty");
    if (!text_is_utf8(bytes, length))
        return message_fail(why, "the payload is not UTF-8 text");

    *text = memcpy(arena_new(arena, length + 1, 1), bytes, length);
    if (strncmp(*text, byte_order_mark, strlen(byte_order_mark)) == 0)
        *text += strlen(byte_order_mark);
    return true;
}

/* A plain whole number, which JSON can carry as it stands. */
static bool is_integer(const char *text)
{
    const char *digits = text + (*text == '-');
    int64_t number;

    return *text != '+' && (*digits != '0' || digits[1] == '\0') && text_to_integer(text, &number);
}

/* What cJSON would not refuse: deep nesting, and the escapes at which it cuts a string short. */
static bool check_shape(const char *json, struct message *why)
{
    bool in_string = false;
    size_t depth = 0;

    for (const char *c = json; *c; c++) {
        if (in_string && *c == '\\') {
            if (strncmp(c, "\\u0000", 6) == 0)
                return message_fail(why, "the JSON holds a NUL character");
            if (c[1] == 'u' && strspn(c + 2, "0123456789abcdefABCDEF") < 4)
                return message_fail(why, "the payload is not valid JSON: \\u needs 4 hex digits");
            c += c[1] != '\0';
        } else if (*c == '"') {
            in_string = !in_string;
        } else if (!in_string && (*c == '{' || *c == '[') && ++depth > PAYLOAD_DEPTH_MAX) {
            return message_fail(why, "the JSON is nested more than %d deep", PAYLOAD_DEPTH_MAX);
        } else if (!in_string && (*c == '}' || *c == ']') && depth > 0) {
            depth--;
        }
    }
    return true;
}

static char *copy_json(const cJSON *json, struct arena *arena)
{
    char *printed = memory_require(cJSON_PrintUnformatted(json));
    char *copy = arena_copy_text(arena, printed);

    free(printed);
    return copy;
}

/* Bytes that need not be text, nor end with NUL. */
struct span {
    const char *at;
    const char *end;
};

static bool take_prefix(struct span *span, const char *prefix)
{
    const size_t length = strlen(prefix);

    while (span->at < span->end && (unsigned char)*span->at <= ' ')
        span->at++;
    if ((size_t)(span->end - span->at) < length || memcmp(span->at, prefix, length) != 0)
        return false;
    span->at += length;
    return true;
}

/* Moves to the comma or the brace that ends a member of an object. Fails if there is none. */
static bool skip_member(struct span *span)
{
    bool in_string = false;

    for (size_t depth = 0; span->at < span->end; span->at++) {
        const char c = *span->at;
        if (c == '"')
            in_string = !in_string;
        else if (in_string)
            span->at += c == '\\' && span->at + 1 < span->end;
        else if (depth == 0 && (c == ',' || c == '}' || c == ']'))
            return true;
        else if (c == '{' || c == '[')
            depth++;
        else if (c == '}' || c == ']')
            depth--;
    }
    return false;
}

/* The value of `request_id` as it was written. It allocates nothing, so any size is safe. */
static bool locate_request_id(struct span json, struct span *value)
{
    take_prefix(&json, byte_order_mark);
    for (bool more = take_prefix(&json, "{"); more; more = take_prefix(&json, ",")) {
        const bool is_id = take_prefix(&json, "\"" KEY_REQUEST_ID "\"") && take_prefix(&json, ":");
        value->at = json.at;
        if (!skip_member(&json))
            return false;
        value->end = json.at;
        if (is_id)
            return true;
    }
    return false;
}

void payload_find_request_id(const void *bytes, size_t length, struct set_message *message)
{
    struct span value;
    struct message why;
    const char *source = "";

    if (length == 0 ||
        !locate_request_id((struct span){bytes, (const char *)bytes + length}, &value) ||
        !read_text(value.at, (size_t)(value.end - value.at), &message->arena, &source, &why) ||
        !check_shape(source, &why))
        return;

    cJSON *id = cJSON_ParseWithOpts(source, NULL, true);
    struct value_text room;
    const char *number = value_strip(source, &room);
    const char *digits = number + (*number == '-');

    /* cJSON rounds a long number, such as a time in nanoseconds. */
    if (cJSON_IsNumber(id) && *digits > '0' && digits[strspn(digits, "0123456789")] == '\0')
        message->request_id = arena_copy_text(&message->arena, number);
    else if (id)
        message->request_id = copy_json(id, &message->arena);
    cJSON_Delete(id);
}

bool payload_read_value(const char *setting, const void *bytes, size_t length,
                        struct set_message *message, struct message *why)
{
    struct assignment *item = arena_new(&message->arena, 1, sizeof *item);

    payload_find_request_id(bytes, length, message);
    if (!read_text(bytes, length, &message->arena, &item->text, why))
        return false;
    item->name = arena_copy_text(&message->arena, setting);
    item->numeric = is_integer(item->text);
    message->assignments = (struct assignments){item, 1};
    return true;
}

static bool read_member(const cJSON *member, struct arena *arena, struct assignment *item,
                        struct message *why)
{
    item->name = arena_copy_text(arena, member->string);
    item->numeric = cJSON_IsNumber(member);
    if (cJSON_IsString(member))
        item->text = arena_copy_text(arena, member->valuestring);
    else if (item->numeric && !isfinite(member->valuedouble))
        return message_fail(why, "the number for \"%.64s\" is out of range", item->name);
    else if (item->numeric || cJSON_IsBool(member))
        item->text = copy_json(member, arena);
    else
        return message_fail(why, "\"%.64s\" needs a string, a number, true or false", item->name);
    return true;
}

static bool read_members(const cJSON *object, struct set_message *message, struct message *why)
{
    const cJSON *request_id = cJSON_GetObjectItemCaseSensitive(object, KEY_REQUEST_ID);
    struct assignment *items =
        arena_new(&message->arena, (size_t)cJSON_GetArraySize(object), sizeof *items);
    size_t count = 0;

    if (request_id && !message->request_id) /* its key was written with escapes */
        message->request_id = copy_json(request_id, &message->arena);
    for (const cJSON *member = object->child; member; member = member->next) {
        if (member == request_id)
            continue;
        if (strcmp(member->string, KEY_REQUEST_ID) == 0)
            return message_fail(why, "\"" KEY_REQUEST_ID "\" is given twice");
        if (!read_member(member, &message->arena, &items[count++], why))
            return false;
    }
    message->assignments = (struct assignments){items, count};
    return true;
}

bool payload_read_object(const void *bytes, size_t length, struct set_message *message,
                         struct message *why)
{
    static const char example[] = "send a JSON object such as {\"power\":\"ON\"}";
    const char *text = "";
    const char *end = NULL;

    payload_find_request_id(bytes, length, message);
    if (!read_text(bytes, length, &message->arena, &text, why) || !check_shape(text, why))
        return false;

    cJSON *json = cJSON_ParseWithOpts(text, &end, true);
    if (!json)
        return message_fail(why, "the payload is not valid JSON, near byte %td; %s", end - text + 1,
                            example);

    const bool read = cJSON_IsObject(json)
                          ? read_members(json, message, why)
                          : message_fail(why, "the payload is not an object; %s", example);
    cJSON_Delete(json);
    return read;
}

void payload_free(struct set_message *message)
{
    arena_free(&message->arena);
}

cJSON *payload_object_of(struct assignments assignments)
{
    cJSON *object = memory_require(cJSON_CreateObject());

    for (size_t i = 0; i < assignments.count; i++) {
        const struct assignment *item = &assignments.items[i];
        if (!item->text)
            cJSON_AddNullToObject(object, item->name);
        else if (item->numeric)
            cJSON_AddRawToObject(object, item->name, item->text);
        else
            cJSON_AddStringToObject(object, item->name, item->text);
    }
    return object;
}

/* A display's by setting, and a group's by member. */
static void add_skipped(cJSON *result, const struct outcome *outcome)
{
    cJSON *skipped = payload_object_of(outcome->skipped);

    for (size_t i = 0; outcome->members_skipped && i < outcome->member_count; i++)
        if (outcome->members_skipped[i].count > 0)
            cJSON_AddItemToObject(skipped, outcome->members[i].name,
                                  payload_object_of(outcome->members_skipped[i]));
    if (skipped->child)
        cJSON_AddItemToObject(result, "skipped", skipped);
    else
        cJSON_Delete(skipped);
}

static char *clean_copy(const char *text, struct arena *arena)
{
    char *copy = arena_copy_text(arena, text);

    text_clean(copy);
    return copy;
}

struct assignment payload_assignment(const cJSON *member, struct arena *arena)
{
    const bool numeric = cJSON_IsNumber(member) && isfinite(member->valuedouble);
    char number[sizeof "-1.23456789012345e+308"];

    snprintf(number, sizeof number, "%.15g", member->valuedouble);

    const char *text = numeric ? number : cJSON_GetStringValue(member);
    return (struct assignment){clean_copy(member->string, arena),
                               text ? clean_copy(text, arena) : NULL, numeric};
}

char *payload_result(const struct outcome *outcome, const char *verb, const char *request_id)
{
    cJSON *result = memory_require(cJSON_CreateObject());

    cJSON_AddStringToObject(result, "status", status_name(outcome->status));
    cJSON_AddItemToObject(result, verb, payload_object_of(outcome->values));
    if (outcome->assumed.count > 0)
        cJSON_AddItemToObject(result, "assumed", payload_object_of(outcome->assumed));
    add_skipped(result, outcome);
    if (outcome->member_count > 0) {
        cJSON *displays = cJSON_AddObjectToObject(result, "displays");
        for (size_t i = 0; i < outcome->member_count; i++)
            cJSON_AddStringToObject(displays, outcome->members[i].name,
                                    status_name(outcome->members[i].status));
    }
    if (outcome->failed)
        cJSON_AddStringToObject(result, "failed", outcome->failed);
    if (outcome->error)
        cJSON_AddStringToObject(result, "error", outcome->error);
    if (outcome->warning)
        cJSON_AddStringToObject(result, "warning", outcome->warning);
    if (outcome->reply)
        cJSON_AddStringToObject(result, "reply", outcome->reply);
    if (request_id)
        cJSON_AddRawToObject(result, KEY_REQUEST_ID, request_id);
    return payload_print(result);
}

char *payload_print(cJSON *json)
{
    char *text = memory_require(cJSON_PrintUnformatted(json));

    cJSON_Delete(json);
    return text;
}
