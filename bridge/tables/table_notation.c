#include "bridge/tables/table_notation.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *const table_remark_keys[] = {"note", "source", NULL};

static bool parse_range(const char *text, int64_t *low, int64_t *high)
{
    char first[24];
    const char *dots = strstr(text, "..");
    const size_t length = strcspn(text, " .");

    if (!dots)
        return text_to_integer(text, low) && text_to_integer(text, high);
    if (length >= sizeof first || text + length + strspn(text + length, " ") != dots)
        return false;
    snprintf(first, sizeof first, "%.*s", (int)length, text);
    return text_to_integer(first, low) && text_to_integer(dots + 2 + strspn(dots + 2, " "), high);
}

bool table_read_range(const struct node *map, const char *key, struct range bounds,
                      struct range *range, struct message *why)
{
    const struct node *node = node_get(map, key);
    int64_t low;
    int64_t high;

    if (!node)
        return true;
    if (node->kind != NODE_TEXT || !parse_range(node->text, &low, &high) || low > high)
        return node_fail(node, why, "%s must be LOW..HIGH in decimal, with the lower one first",
                         key);
    if (low < bounds.low || high > bounds.high)
        return node_fail(node, why, "%s must lie within %" PRId32 "..%" PRId32, key, bounds.low,
                         bounds.high);
    *range = (struct range){(int32_t)low, (int32_t)high};
    return true;
}

/* Shifts one digit into a byte and its mask. */
static bool take_nibble(char digit, const struct draft *draft, uint8_t *byte, uint8_t *mask)
{
    const char alone[] = {digit, '\0'};

    *byte = (uint8_t)(*byte << 4);
    *mask = (uint8_t)(*mask << 4);
    if (digit == 'X' || digit == 'x')
        return true;
    *mask |= 0x0F;
    if (digit == 'N') {
        *byte |= draft->nibble;
        return draft->index != NO_INDEX;
    }
    *byte |= (uint8_t)strtoul(alone, NULL, 16);
    return isxdigit((unsigned char)digit);
}

bool table_read_stencil(const struct draft *draft, const char *key, struct stencil *stencil,
                        struct message *why)
{
    const char *text = NULL;
    const struct node *place = node_place(draft->map, key);
    uint8_t bytes[1 + PAYLOAD_DATA_MAX] = {0};
    uint8_t masks[1 + PAYLOAD_DATA_MAX] = {0};
    size_t count = 0;

    if (!node_read_text(draft->map, key, &text, why))
        return false;
    if (!text)
        return true;

    for (; *(text += strspn(text, " ")); text += 2, count++) {
        /* 0x is a prefix only if a byte follows: alone, it is the nibbles 0 and X. */
        if (text[0] == '0' && tolower((unsigned char)text[1]) == 'x' && isalnum((uint8_t)text[2]))
            text += 2;
        if (count == sizeof bytes)
            return node_fail(place, why, "%s has more than %d data bytes", key, PAYLOAD_DATA_MAX);
        if (!take_nibble(text[0], draft, &bytes[count], &masks[count]) ||
            !take_nibble(text[1], draft, &bytes[count], &masks[count]) ||
            (text[2] != ' ' && text[2] != '\0'))
            return node_fail(place, why,
                             "%s must be hex bytes with spaces between, such as 0xA1 0x00%s", key,
                             strchr(text, 'N') ? "; N needs a repeat" : "");
    }
    if (masks[0] != 0xFF)
        return node_fail(place, why, "%s must start with a whole command code", key);
    if (bytes[0] == FRAME_STATUS_CODE)
        return node_fail(place, why, "%s cannot have the code 0x00, which is that of a status",
                         key);

    stencil->payload.code = bytes[0];
    stencil->payload.length = (uint8_t)(count - 1);
    memcpy(stencil->payload.data, bytes + 1, PAYLOAD_DATA_MAX);
    memcpy(stencil->mask, masks + 1, PAYLOAD_DATA_MAX);
    return true;
}

bool table_read_code(const struct node *node, const char *what, struct code *code,
                     struct message *why)
{
    uint8_t bytes[TABLE_CODE_SIZE_MAX];
    size_t size;

    *code = (struct code){0};
    if (!node)
        return true;
    if (node->kind != NODE_TEXT || !text_to_bytes(node->text, bytes, sizeof bytes, &size) ||
        size == 0)
        return node_fail(node, why, "%s must be one to four hex bytes, such as 0x0A", what);
    for (; code->size < size; code->size++)
        code->bits = code->bits << 8 | bytes[code->size];
    return true;
}

bool table_read_remarks(struct table *table, const struct node *map, const char **note,
                        enum source *source)
{
    static const char *const sources[] = {
        [SOURCE_MANUAL] = "manual",   [SOURCE_INFERRED] = "inferred", [SOURCE_SINGLE] = "single",
        [SOURCE_SUMMARY] = "summary", [SOURCE_DRIVERS] = "drivers",   NULL};
    const struct node *node = node_get(map, "note");
    int32_t position = SOURCE_MANUAL;

    if (!node_read_word(map, "source", sources, &position, table->why))
        return false;
    *source = (enum source)position;
    if (!node || node->kind != NODE_TEXT)
        return node_expect(node, NODE_TEXT, "note", table->why);

    /* A long note is written as a block, whose line breaks mean nothing. */
    char *text = arena_copy_text(table->scratch, node->text);
    size_t length = strlen(text);
    for (char *at = text; (at = strchr(at, '\n'));)
        *at = ' ';
    while (length > 0 && text[length - 1] == ' ')
        text[--length] = '\0';
    text_clean(text);
    *note = length > 0 ? pool_text(table->pool, text) : NULL;
    return true;
}

const char *table_fill_in(const char *text, int32_t index, struct message *room)
{
    const char *done = text;

    *room = (struct message){0};
    for (const char *at = text; index != NO_INDEX && (at = strchr(at, 'N')); at++) {
        if ((at == text || !isalnum((uint8_t)at[-1])) && !isalnum((uint8_t)at[1])) {
            message_add(room, "%.*s%" PRId32, (int)(at - done), done, index);
            done = at + 1;
        }
    }
    message_add(room, "%s", done);
    return room->text;
}

const char *const *table_keep_words(struct table *table, const char *const *words)
{
    size_t count = 0;

    if (!words)
        return NULL;
    while (words[count])
        count++;

    const char **kept = arena_new(table->scratch, count + 1, sizeof *kept);
    for (size_t i = 0; i < count; i++)
        kept[i] = pool_text(table->pool, words[i]);
    return pool_bytes(table->pool, kept, (count + 1) * sizeof *kept);
}
