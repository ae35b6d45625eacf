#include "bridge/cli/broker/backup_file.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/index.h"

/* As a bad merge leaves it. */
static const char *find_repeated_key(const cJSON *object)
{
    struct index keys = {0};
    const cJSON *member = object->child;

    while (member && !index_put(&keys, member->string, member))
        member = member->next;
    index_free(&keys);
    return member ? member->string : NULL;
}

static bool check_object(const cJSON *object, const char *what, struct message *why)
{
    if (!cJSON_IsObject(object))
        return message_fail(why, "%.80s is missing, or is no JSON object", what);

    const char *repeated = find_repeated_key(object);
    return !repeated || message_fail(why, "%.80s has \"%.64s\" twice", what, repeated);
}

static bool check_display(const cJSON *display, struct message *why)
{
    const cJSON *settings = cJSON_GetObjectItemCaseSensitive(display, BACKUP_KEY_SETTINGS);
    struct message what = {0};

    message_add(&what, "\"" BACKUP_KEY_SETTINGS "\" of %.64s", display->string);
    if (!check_object(display, display->string, why) || !check_object(settings, what.text, why))
        return false;
    for (const cJSON *value = settings->child; value; value = value->next)
        if (!cJSON_IsString(value) && !(cJSON_IsNumber(value) && isfinite(value->valuedouble)))
            return message_fail(why, "%.64s of %.64s is neither a text nor a number", value->string,
                                display->string);
    return true;
}

static bool check(const cJSON *backup, struct message *why)
{
    const cJSON *format = cJSON_GetObjectItemCaseSensitive(backup, BACKUP_KEY_FORMAT);
    const cJSON *displays = cJSON_GetObjectItemCaseSensitive(backup, BACKUP_KEY_DISPLAYS);

    if (cJSON_IsNumber(format) && format->valuedouble > BACKUP_FORMAT)
        return message_fail(
            why, "it has format %g, and needs a newer sicp2mqtt; this one reads format %d",
            format->valuedouble, BACKUP_FORMAT);
    if (!cJSON_IsNumber(format) || format->valuedouble != BACKUP_FORMAT)
        return message_fail(why, "it is not from \"sicp2mqtt backup\": it lacks \"format\": %d",
                            BACKUP_FORMAT);
    if (!check_object(backup, "the file", why) ||
        !check_object(displays, "\"" BACKUP_KEY_DISPLAYS "\"", why))
        return false;
    for (const cJSON *display = displays->child; display; display = display->next)
        if (!check_display(display, why))
            return false;
    return true;
}

cJSON *backup_parse(const struct file *file, struct message *why)
{
    char *text = file_decode_up_to(file, BACKUP_SIZE_MAX, why);
    const char *end = text;
    struct message cause;

    if (!text)
        return NULL;

    cJSON *backup = cJSON_ParseWithOpts(text, &end, true);
    if (!backup) {
        size_t line = 1;
        for (const char *c = text; c < end; c++)
            line += *c == '\n';
        message_fail(why, "%s:%zu: this is not JSON; the file is damaged, cut short, or no backup",
                     file->path, line);
    } else if (!check(backup, &cause)) {
        message_fail(why, "%s: %s", file->path, cause.text);
        cJSON_Delete(backup);
        backup = NULL;
    }
    free(text);
    return backup;
}
