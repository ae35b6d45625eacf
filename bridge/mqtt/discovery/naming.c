#include "bridge/mqtt/discovery/naming.h"

#include <ctype.h>

struct message naming_setting(const struct setting *setting)
{
    const struct presentation *presentation = setting->presentation;
    struct message name = {0};

    message_add(&name, "%s", presentation->title);
    /* A select has no other place for a unit. */
    if (presentation->unit && setting->option_count > 0)
        message_add(&name, " (%s)", presentation->unit);
    return name;
}

/* Home Assistant transliterates, reads "&amp;" as "&", and takes "1,000" for one word. */
static bool is_plain(const char *words)
{
    for (const char *c = words; *c; c++)
        if ((unsigned char)*c > '~' || *c == '&' || *c == ',')
            return false;
    return true;
}

/* Leaves small letters and digits, with one '_' between words. */
static void slugify(char *text)
{
    char *end = text;

    for (const char *c = text; *c; c++) {
        if (isalnum((unsigned char)*c))
            *end++ = (char)tolower((unsigned char)*c);
        else if (end > text && end[-1] != '_')
            *end++ = '_';
    }
    end -= end > text && end[-1] == '_';
    *end = '\0';
}

bool naming_add_object_id(struct message *id, const char *device, const char *entity)
{
    struct message words = {0};

    message_add(&words, "%s %s", device, entity);

    const bool plain = is_plain(words.text);
    if (plain)
        slugify(words.text);
    message_add(id, "%s", words.text);
    return plain;
}
