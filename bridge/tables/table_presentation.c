#include "bridge/tables/table_presentation.h"

#include <ctype.h>
#include <string.h>

#include "bridge/tables/table_notation.h"
#include "codec/text_form.h"

/* "black_level" becomes "Black level". */
static const char *title_from_name(const char *name, struct message *room)
{
    *room = (struct message){0};
    message_add(room, "%s", name);
    for (char *at = room->text; (at = strchr(at, '_'));)
        *at = ' ';
    room->text[0] = (char)toupper((unsigned char)room->text[0]);
    return room->text;
}

bool table_read_presentation(struct table *table, struct setting *setting)
{
    const struct draft *draft = &table->setting_drafts[setting->index];
    int32_t index;
    const struct vocabulary_entry *entry =
        vocabulary_find(table->vocabulary, setting->name, &index);
    struct presentation *shown = arena_new(table->scratch, 1, sizeof *shown);
    struct message room;

    /* As bytes, since the pool compares the padding too. */
    if (entry)
        memcpy(shown, &entry->presentation, sizeof *shown);
    else
        shown->copy = true;
    shown->is_private |= text_form_width(setting->form) > 0 || setting->secret;
    if (!presentation_read(draft->map, table->scratch, shown, table->why))
        return false;
    if (setting->kind != SETTING_SWITCH && node_get(draft->map, "light"))
        return node_fail(node_place(draft->map, "light"), table->why, "light is for a switch");
    if (node_get(draft->map, "title"))
        index = draft->index;

    shown->title = pool_text(table->pool, shown->title ? table_fill_in(shown->title, index, &room)
                                                       : title_from_name(setting->name, &room));
    shown->icon = pool_text(table->pool, shown->icon);
    shown->unit = pool_text(table->pool, shown->unit);
    shown->device_class = pool_text(table->pool, shown->device_class);
    shown->state_class = pool_text(table->pool, shown->state_class);
    shown->description = pool_text(table->pool, shown->description);
    shown->also_called = table_keep_words(table, shown->also_called);
    shown->synonyms =
        table_keep_words(table, entry ? vocabulary_synonyms(table->vocabulary, entry) : NULL);
    for (size_t i = 0; i < LIGHT_COLORS; i++)
        shown->light[i] =
            setting->kind == SETTING_SWITCH ? pool_text(table->pool, shown->light[i]) : NULL;
    setting->presentation = pool_bytes(table->pool, shown, sizeof *shown);
    return true;
}
