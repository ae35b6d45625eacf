#include "codec/label.h"

#include <ctype.h>
#include <string.h>

#define DIGITS "0123456789"

/* A label such as "USB-C 2" is the stem "usbc" and the number 2. */
struct numbered {
    char stem[32];
    int64_t number; /* 0 for none */
};

/* What is printed beside a socket, or is spelled another way in Britain. */
static const char *usual_stem(const char *stem)
{
    static const char *const stems[][2] = {
        {"dp", "displayport"},  {"dvi", "dvid"},
        {"dsub", "vga"},        {"typec", "usbc"},
        {"usbtypec", "usbc"},   {"ypbpr", "component"},
        {"composite", "video"}, {"cvbs", "video"},
        {"centre", "center"},   {"anticlockwise", "counterclockwise"},
    };

    for (size_t i = 0; i < COUNT_OF(stems); i++)
        if (strcmp(stem, stems[i][0]) == 0)
            return stems[i][1];
    return stem;
}

static bool split_numbered(const char *text, struct numbered *parts)
{
    size_t length = 0;

    *parts = (struct numbered){0};
    for (; *text && !isdigit((unsigned char)*text); text++) {
        if (length + 1 == sizeof parts->stem)
            return false;
        if (!strchr(" -_", *text))
            parts->stem[length++] = (char)tolower((unsigned char)*text);
    }
    return length > 0 &&
           (*text == '\0' || (text_to_integer(text, &parts->number) && parts->number > 0));
}

static enum label_match match_numbered(const char *text, const char *label)
{
    struct numbered typed;
    struct numbered labelled;

    if (!split_numbered(text, &typed) || !split_numbered(label, &labelled) ||
        strcmp(usual_stem(typed.stem), usual_stem(labelled.stem)) != 0)
        return LABEL_NO_MATCH;
    if (typed.number == labelled.number || (typed.number == 1 && labelled.number == 0))
        return LABEL_IN_OTHER_WORDS;
    return typed.number == 0 ? LABEL_WITHOUT_NUMBER : LABEL_NO_MATCH;
}

/* Numbers are compared as numbers, so that 2 is the label "2.0" and -1 is not the label "1". */
static enum label_match match_number(int64_t typed, const char *label)
{
    int64_t labelled;
    const char *unit = text_read_decimal(label, &labelled);

    if (!unit || typed != labelled || strpbrk(unit, DIGITS))
        return LABEL_NO_MATCH;
    return *unit == '\0' ? LABEL_ITSELF : LABEL_IN_OTHER_WORDS;
}

static enum label_match match_label(const char *text, const char *label)
{
    int64_t number;
    const char *rest = text_read_decimal(text, &number);

    if (!rest || *rest != '\0')
        return text_alike(text, label) ? LABEL_ITSELF : match_numbered(text, label);
    if (!strchr(text, ',') && !strchr(label, ','))
        return match_number(number, label);

    /* A label's comma need not be a decimal one: "1,2" may stand beside "1.2". */
    return text_alike(text, label) ? LABEL_ITSELF
                                   : MIN(match_number(number, label), LABEL_IN_OTHER_WORDS);
}

void label_offer(struct label_search *search, const struct choice *option)
{
    enum label_match match = match_label(search->text, option->label);

    if (match == LABEL_NO_MATCH || match < search->match)
        return;
    if (match > search->match)
        search->count = 0;
    search->match = match;
    for (size_t i = 0; i < search->count; i++)
        if (match == LABEL_ITSELF || strcmp(search->options[i]->label, option->label) == 0)
            return;
    if (search->count < LABEL_MATCHES_MAX)
        search->options[search->count++] = option;
}

void label_add_matches(const struct label_search *search, struct message *message)
{
    for (size_t i = 0; i < search->count; i++) {
        const char *separator = i + 1 < search->count ? ", " : " or ";
        message_add(message, "%s%s", i == 0 ? "" : separator, search->options[i]->label);
    }
}
