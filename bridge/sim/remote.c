#include "bridge/sim/remote.h"

#include <stdio.h>
#include <string.h>

#include "codec/value.h"

#define BLANKS " \t\r"

static const struct setting *find_setting(const struct sim_display *display, const char *name,
                                          struct message *why)
{
    const struct setting *setting = model_find_setting(display->options.model, name);

    if (!setting)
        model_explain_unknown(display->options.model, name, why);
    return setting;
}

/* A display can be in states that no set leads to. */
static bool parse_state(const struct setting *setting, const char *text, struct value *value,
                        struct message *why)
{
    *value = (struct value){0};
    if (setting->has_unknown && text_alike(text, VALUE_WORD_UNKNOWN))
        return true;
    for (int32_t i = 0; setting->kind != SETTING_LIST && i < setting->option_count; i++) {
        const struct choice *option = &setting->options[i];
        if (!option->settable && text_alike(text, option->label)) {
            *value = (struct value){.kind = VALUE_OPTION, .number = i};
            return true;
        }
    }
    if (!value_parse(setting, text, value, why))
        return false;
    if (setting->readable && value->kind == VALUE_OPTION &&
        !setting->options[value->number].reported)
        return message_fail(why, "the display never reports %s as \"%s\"", setting->name, text);
    return true;
}

bool sim_remote_set(struct sim_display *display, const char *name, const char *text, micros now,
                    struct message *why)
{
    const struct setting *setting = find_setting(display, name, why);
    struct value value;

    if (!setting || !parse_state(setting, text, &value, why))
        return false;
    sim_display_change(display, setting, value, now);
    return true;
}

static bool tell(struct sim_display *display, const char *name, micros now, struct message *answer)
{
    const struct setting *setting = find_setting(display, name, answer);
    struct value_text room;

    if (!setting)
        return false;
    sim_display_advance(display, now);
    if (setting_has_state(setting))
        message_add(answer, "%s=%s", setting->name,
                    value_format(setting, display->store.values[setting->index], &room));
    else
        message_add(answer, "%s=%u", setting->name, display->executions[setting->command->index]);
    return true;
}

/* Cuts the first word off `*rest`, which then starts at the next. */
static const char *take_word(char **rest)
{
    char *word = *rest + strspn(*rest, BLANKS);
    char *end = word + strcspn(word, BLANKS);

    *rest = end + strspn(end, BLANKS);
    *end = '\0';
    return word;
}

static struct sim_display *find_display(struct sim_line *line, const char *id, struct message *why)
{
    int64_t number;
    const bool is_id = text_to_integer(id, &number) && number >= 0 && number <= UINT8_MAX;
    struct sim_display *display = is_id ? sim_line_find(line, (uint32_t)number) : NULL;

    if (!display)
        message_fail(why, "no display has the monitor ID %s", id);
    return display;
}

bool sim_remote_set_dead(struct sim_line *line, const char *id, bool dead, struct message *why)
{
    struct sim_display *display = find_display(line, id, why);

    if (display)
        display->dead = dead;
    return display != NULL;
}

bool sim_remote_obey(struct sim_line *line, const char *text, micros now, struct message *answer)
{
    char copy[MESSAGE_SIZE];
    char *rest = copy;
    struct sim_display *display = &line->displays[0];
    int64_t id;

    answer->text[0] = '\0';
    snprintf(copy, sizeof copy, "%s", text);
    for (size_t end = strlen(copy); end > 0 && strchr(BLANKS, copy[end - 1]); end--)
        copy[end - 1] = '\0';

    const char *word = take_word(&rest);
    if (*word == '\0')
        return true;
    if (text_alike(word, "fault"))
        return sim_faults_parse(&line->faults, rest, answer);
    if (text_alike(word, "dead") || text_alike(word, "alive"))
        return sim_remote_set_dead(line, rest, text_alike(word, "dead"), answer);
    if (text_to_integer(word, &id)) {
        display = find_display(line, word, answer);
        if (!display)
            return false;
        word = take_word(&rest);
    }
    return *rest ? sim_remote_set(display, word, rest, now, answer)
                 : tell(display, word, now, answer);
}
