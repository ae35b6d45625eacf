/*
 * Values, for every setting of every built-in model. The input is
 *
 *   model | setting | bytes, which are read both as a person's text and as a display's report
 */
#include "tests/fuzz/fuzz.h"

#include <string.h>

#include "codec/value.h"

enum { HEADER_SIZE = 2 };

static void check_text(const struct setting *setting, const char *text)
{
    struct value value;
    struct message why = {0};

    if (!value_parse(setting, text, &value, &why)) {
        REQUIRE(strstr(why.text, setting->name) && text_is_utf8(why.text, strlen(why.text)));
        return;
    }
    REQUIRE(value.kind != VALUE_UNKNOWN && !value_is_toggle(setting, text));
    REQUIRE(value.kind != VALUE_OPTION || setting->options[value.number].settable);
    fuzz_check_value(setting, value);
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

    if (setting->writable)
        check_text(setting, text);
    if (setting->readable)
        fuzz_check_report(setting, data + HEADER_SIZE, size - HEADER_SIZE);
    free(text);
    return 0;
}
