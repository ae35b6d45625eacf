#include "tests/fuzz/fuzz.h"

#include <string.h>

#include "bridge/tables/tables.h"
#include "codec/field.h"

static bool is_clean(const char *text)
{
    char *copy = memory_copy_text(text);
    text_clean(copy);
    const bool clean = strcmp(copy, text) == 0;
    free(copy);
    return clean;
}

const struct catalog *fuzz_catalog(void)
{
    static struct arena arena;
    static struct catalog catalog;

    if (catalog.count == 0) {
        struct message why = {0};
        REQUIRE(tables_load(NULL, &arena, &catalog, &why));
    }
    return &catalog;
}

void fuzz_check_mistake(const struct message *why, const char *path)
{
    const size_t length = strlen(path);
    char *end;

    REQUIRE(is_clean(why->text));
    REQUIRE(strncmp(why->text, path, length) == 0 && why->text[length] == ':');
    REQUIRE(strtoul(why->text + length + 1, &end, 10) >= 1);
    REQUIRE(end[0] == ':' && end[1] == ' ' && end[2] != '\0');
}

static void check_bytes(const struct setting *setting, struct value value)
{
    const size_t at = setting_place(setting, DIRECTION_REQUEST);
    const size_t also_at = setting->also_byte ? setting->also_byte - 1U : at;
    struct payload set = {.length = PAYLOAD_DATA_MAX};
    struct value read;
    struct value_text room;

    memset(set.data, 1, sizeof set.data);
    field_encode(setting, value, DIRECTION_REQUEST, &set);
    for (size_t i = 0; i < PAYLOAD_DATA_MAX; i++)
        REQUIRE(i - at < setting->set_width || i - also_at < setting->set_width ||
                set.data[i] == 1);

    /* A table may give one code two meanings, such as `unknown` and the top of a range. */
    field_decode(setting, &set, DIRECTION_REQUEST, &read, &room);
    if (value.kind == VALUE_OPTION)
        REQUIRE(read.kind == VALUE_OPTION &&
                setting->options[read.number].set_code == setting->options[value.number].set_code);
    else if (!setting->has_unknown && !setting->has_unset)
        REQUIRE(value_equal(read, value));
}

void fuzz_check_value(const struct setting *setting, struct value value)
{
    struct value_text room;
    struct value read;
    struct message why = {0};
    const char *text = value_format(setting, value, &room);

    REQUIRE(is_clean(text));
    if (value.kind == VALUE_NUMBER && setting->kind != SETTING_ACTION)
        REQUIRE(value_in_range(setting, value.number));
    if (value.kind == VALUE_UNKNOWN || (value.kind == VALUE_OPTION && setting->writable &&
                                        !setting->options[value.number].settable))
        return;

    /* A display may report a text that it could not be sent, such as one that is too long. */
    if (setting->kind == SETTING_TEXT && setting->writable) {
        REQUIRE(value_parse(setting, text, &read, &why) ? value_equal(read, value)
                                                        : is_clean(why.text));
        return;
    }

    REQUIRE(value_parse(setting, text, &read, &why));
    REQUIRE(value_equal(read, value));
    if (setting->writable)
        check_bytes(setting, value);
}

void fuzz_check_report(const struct setting *setting, const uint8_t *data, size_t size)
{
    struct payload report = {.length = (uint8_t)MIN(size, PAYLOAD_DATA_MAX)};
    struct value value;
    struct value_text room;

    memcpy(report.data, data, report.length);
    const enum field_state state = field_decode(setting, &report, DIRECTION_REPLY, &value, &room);
    REQUIRE(state == FIELD_READ || value.kind == VALUE_UNKNOWN);
    REQUIRE((state == FIELD_ABSENT) == !field_is_present(setting, &report));
    fuzz_check_value(setting, value);
}
