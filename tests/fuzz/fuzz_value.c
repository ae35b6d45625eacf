/*
 * Values, for every setting of every built-in model. The input is
 *
 *   model | setting | bytes, which are read both as a person's text and as a display's report
 *
 * The text is also tried on one setting of each kind, so that a seed needs no particular header.
 */
#include "tests/fuzz/fuzz.h"

#include <string.h>

#include "codec/step.h"
#include "codec/value.h"

enum { HEADER_SIZE = 2 };

/* A step goes its own way, and stops at a value that can be set. */
static void check_step(const struct setting *setting, int32_t steps)
{
    const int32_t middle = (setting->maximum - setting->minimum) / setting->step / 2;
    const struct value present = {.kind = VALUE_NUMBER,
                                  .number = setting->minimum + middle * setting->step};
    struct value next;
    struct message why;

    REQUIRE(steps != 0 && step_apply(setting, present, steps, &next, &why));
    REQUIRE(steps > 0 ? next.number >= present.number : next.number <= present.number);
    fuzz_check_value(setting, next);
}

static void check_text(const struct setting *setting, const char *text)
{
    struct value value;
    struct message why = {0};
    int32_t steps;
    const bool is_step = step_parse(setting, text, &steps);

    if (is_step)
        check_step(setting, steps);
    if (!value_parse(setting, text, &value, &why)) {
        REQUIRE(strstr(why.text, setting->name) && text_is_utf8(why.text, strlen(why.text)));
        return;
    }
    REQUIRE(value.kind != VALUE_UNKNOWN && !value_is_toggle(setting, text));
    REQUIRE(!is_step && !value_is_now(setting, text));
    REQUIRE(value.kind != VALUE_OPTION || setting->options[value.number].settable);
    fuzz_check_value(setting, value);
}

static void check_each_kind(const char *text)
{
    static const char *const names[] = {
        "power", "volume", "power_on_delay",  "input",          "color_temperature",
        "time",  "date",   "schedule_1_days", "admin_menu_pin", "static_ip_address"};
    static const struct setting *settings[COUNT_OF(names)];

    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (!settings[i])
            settings[i] =
                model_find_setting(catalog_find(fuzz_catalog(), "philips-sicp-2"), names[i]);
        REQUIRE(settings[i]);
        check_text(settings[i], text);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < HEADER_SIZE)
        return 0;

    const struct catalog *catalog = fuzz_catalog();
    const struct model *model = catalog->models[data[0] % catalog->count];
    const size_t index = data[0] / catalog->count * (UINT8_MAX + 1) + data[1];
    const struct setting *setting = &model->settings[index % model->setting_count];
    char *text = memory_require(strndup((const char *)data + HEADER_SIZE, size - HEADER_SIZE));

    check_each_kind(text);
    if (setting->writable)
        check_text(setting, text);
    if (setting->readable)
        fuzz_check_report(setting, data + HEADER_SIZE, size - HEADER_SIZE);
    free(text);
    return 0;
}
