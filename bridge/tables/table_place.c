#include "bridge/tables/table_place.h"

#include "bridge/tables/table_notation.h"
#include "codec/text_form.h"

enum { DAYS_A_WEEK = 7 };

bool table_read_text_form(const struct draft *draft, struct setting *setting, struct message *why)
{
    static const char *const forms[] = {
        [FORM_PLAIN] = "plain",
        [FORM_DIGITS] = "digits",
        [FORM_MAC] = "mac",
        [FORM_MAC_TEXT] = "mac-text",
        [FORM_IP] = "ip",
        [FORM_IP_TEXT] = "ip-text",
        NULL,
    };
    struct range length = {0};
    int32_t form = FORM_PLAIN;

    if (!node_read_word(draft->map, "form", forms, &form, why) ||
        !table_read_range(draft->map, "length", (struct range){1, PAYLOAD_DATA_MAX}, &length, why))
        return false;
    setting->form = (enum text_form)form;
    setting->minimum = length.low;
    setting->maximum = length.high;

    const size_t width = text_form_width(setting->form);
    setting->width = setting->set_width = (uint8_t)MAX(width, 1);
    if (width > 0 && length.high > 0)
        return node_fail(node_place(draft->map, "length"), why, "an address has no length to give");
    if (form == FORM_DIGITS && length.high == 0)
        return node_fail(node_place(draft->map, "form"), why, "digits need a length");
    return true;
}

bool table_read_date_layout(const struct draft *draft, struct setting *setting, struct message *why)
{
    static const char *const names[] = {[DATE_YEAR] = "year",
                                        [DATE_MONTH] = "month",
                                        [DATE_DAY] = "day",
                                        [DATE_CENTURY] = "century"};
    const struct node *list = node_get(draft->map, "layout");
    const size_t count = list ? node_item_count(list) : DATE_BYTES_MAX - 1;
    bool complete = count == DATE_BYTES_MAX - 1 || count == DATE_BYTES_MAX;

    if (!node_expect_texts(list, "layout", why))
        return false;

    /* The parts are numbered from 1, with the one that may be left out last. */
    for (size_t part = DATE_YEAR; list && complete && part <= count; part++) {
        size_t at = 0;
        while (at < count && !text_alike(node_item(list, at)->text, names[part]))
            at++;
        complete = at < count;
        if (complete)
            setting->date_layout[at] = (uint8_t)part;
    }
    setting->width = setting->set_width = (uint8_t)count;
    return complete ||
           node_fail(list, why,
                     "layout must list day, month and year once each, and may add century");
}

static bool check_end(const struct draft *draft, const struct setting *setting, int32_t at,
                      struct message *why)
{
    const int32_t longest = setting->kind == SETTING_TEXT ? setting->maximum : 0;
    const int32_t widest = MAX(setting->width, setting->set_width);

    return at + MAX(widest, longest) <= PAYLOAD_DATA_MAX ||
           node_fail(draft->key, why, "%s ends beyond byte %d, the last of a payload",
                     setting->name, PAYLOAD_DATA_MAX);
}

static bool read_position(const struct draft *draft, struct setting *setting, struct message *why)
{
    const uint8_t widest = MAX(setting->width, setting->set_width);
    const struct range all_bits = {0, 8 * MIN(setting->width, setting->set_width) - 1};
    struct range bits = {0, setting->kind == SETTING_DAYS ? DAYS_A_WEEK - 1 : -1};
    int32_t byte = 1;

    if (!node_read_integer(draft->map, "byte", 1, PAYLOAD_DATA_MAX, &byte, why) ||
        !table_read_range(draft->map, "bits", all_bits, &bits, why))
        return false;

    const int32_t at = byte - 1 + draft->place * widest;
    if (!check_end(draft, setting, at, why))
        return false;
    setting->at = (uint8_t)at;
    setting->low_bit = (uint8_t)bits.low;
    setting->bit_count = (uint8_t)(bits.high - bits.low + 1);
    if (setting->kind == SETTING_DAYS && setting->bit_count != DAYS_A_WEEK)
        return node_fail(node_place(draft->map, "bits"), why, "weekdays take seven bits");
    return true;
}

static bool read_places_in_set(const struct draft *draft, struct setting *setting,
                               struct message *why)
{
    int32_t byte = setting->at + 1;
    int32_t also = 0;

    if (!node_read_integer(draft->map, "set_byte", 1, PAYLOAD_DATA_MAX, &byte, why) ||
        !node_read_integer(draft->map, "also_byte", 1, PAYLOAD_DATA_MAX, &also, why) ||
        !check_end(draft, setting, MAX(byte, also) - 1, why))
        return false;
    if (also > 0 && MAX(byte, also) - MIN(byte, also) < setting->set_width)
        return node_fail(node_place(draft->map, "also_byte"), why, "also_byte lies on %s itself",
                         setting->name);
    setting->set_shift = (int8_t)(byte - 1 - setting->at);
    setting->also_byte = (uint8_t)also;
    return true;
}

static bool read_skipped(const struct node *list, struct setting *setting, struct message *why)
{
    if (!node_expect_texts(list, "skip", why))
        return false;
    for (size_t i = 0; i < node_item_count(list); i++) {
        struct code code;
        if (!table_read_code(node_item(list, i), "skip", &code, why))
            return false;
        if (code.size != 1 || i == SETTING_SKIPPED_MAX)
            return node_fail(list, why, "skip takes up to %d single bytes", SETTING_SKIPPED_MAX);
        setting->skipped[setting->skipped_count++] = (uint8_t)code.bits;
    }
    return true;
}

bool table_read_place(const struct draft *draft, struct setting *setting, struct message *why)
{
    /* The set of a shared command starts as its report, so each field has one fixed place. */
    static const char *const lone_keys[] = {"set_byte", "skip", "length", "secret"};

    for (size_t i = 0; command_is_shared(setting->command) && i < COUNT_OF(lone_keys); i++)
        if (node_get(draft->map, lone_keys[i]))
            return node_fail(node_place(draft->map, lone_keys[i]), why,
                             "%s is for a setting that is alone in its command", lone_keys[i]);
    return read_position(draft, setting, why) && read_places_in_set(draft, setting, why) &&
           read_skipped(node_get(draft->map, "skip"), setting, why);
}
