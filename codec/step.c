#include "codec/step.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "codec/value.h"

bool step_parse(const struct setting *setting, const char *text, int32_t *steps)
{
    struct value_text room;
    const char *word = value_strip(text, &room);
    const bool up = strncasecmp(word, "up", strlen("up")) == 0;

    if (setting->kind != SETTING_NUMBER || (!up && strncasecmp(word, "down", strlen("down")) != 0))
        return false;
    for (size_t i = 0; i < setting->option_count; i++)
        if (text_alike(word, setting->options[i].label))
            return false;

    const char *rest = word + (up ? strlen("up") : strlen("down"));
    int64_t count = 1;
    rest += strspn(rest, " ");
    if (*rest != '\0' && (!isdigit((unsigned char)*rest) || !text_to_integer(rest, &count)))
        return false;
    *steps = (int32_t)MIN(count, INT32_MAX) * (up ? 1 : -1);
    return count > 0;
}

bool step_apply(const struct setting *setting, struct value present, int32_t steps,
                struct value *next, struct message *why)
{
    struct value_text room;
    const char *text = value_format(setting, present, &room);
    const bool off = present.kind == VALUE_OPTION && text_alike(text, "off");

    if (present.kind == VALUE_UNKNOWN)
        return message_fail(why, "the value of %s is not known, so UP and DOWN cannot step from it",
                            setting->name);
    if (present.kind != VALUE_NUMBER && !off)
        return message_fail(why, "%s is %s, and UP and DOWN step only from a number", setting->name,
                            text);

    /* A display may report a number between two steps, or outside the range. */
    const int64_t last = ((int64_t)setting->maximum - setting->minimum) / setting->step;
    const int64_t above = off ? -1 : (int64_t)present.number - setting->minimum;
    const int64_t rounding = steps < 0 ? setting->step - 1 : 0;
    const int64_t from = above < 0 ? -1 : (above + rounding) / setting->step;
    const int64_t number = setting->minimum + MAX(0, MIN(from + steps, last)) * setting->step;

    if (off && steps < 0)
        *next = present;
    else
        *next = (struct value){.kind = VALUE_NUMBER, .number = (int32_t)number};
    return true;
}
