#include "bridge/yaml/syntax.h"

#include <stdio.h>
#include <string.h>

#include "bridge/yaml/node.h"

static size_t line_at(const char *text, size_t offset)
{
    size_t line = 1;
    for (size_t i = 0; i < offset && text[i]; i++)
        line += text[i] == '\n';
    return line;
}

/* Reads \uXXXX if it is one of the 1,024 surrogates that start at `first`. */
static bool read_surrogate(const char *text, uint32_t first, uint32_t *bits)
{
    char digits[5] = {0};
    uint8_t bytes[2];
    size_t length;

    if (strncmp(text, "\\u", 2) != 0)
        return false;
    memcpy(digits, text + 2, strnlen(text + 2, 4));
    if (!text_to_bytes(digits, bytes, sizeof bytes, &length) || length != sizeof bytes)
        return false;
    *bits = (uint32_t)(bytes[0] << 8 | bytes[1]) - first;
    return *bits < 1024;
}

/* JSON has tabs as white space anywhere, and writes a character above FFFF as two escapes. */
static void rewrite_json(char *text)
{
    enum { ESCAPE = 6 };
    bool in_string = false;
    char *out = text;

    while (*text) {
        uint32_t high;
        uint32_t low;
        if (in_string && read_surrogate(text, 0xD800, &high) &&
            read_surrogate(text + ESCAPE, 0xDC00, &low)) {
            out += snprintf(out, (size_t)2 * ESCAPE, "\\U%08X", 0x10000 + (high << 10) + low);
            text += (size_t)2 * ESCAPE;
        } else if (in_string && text[0] == '\\' && text[1]) {
            *out++ = *text++;
            *out++ = *text++;
        } else {
            in_string ^= *text == '"';
            *out++ = (char)(*text == '\t' && !in_string ? ' ' : *text);
            text++;
        }
    }
    *out = '\0';
}

static bool starts_line(const char *text, const char *at)
{
    static const char *const breaks[] = {"\n", "\xC2\x85", "\xE2\x80\xA8", "\xE2\x80\xA9"};

    for (size_t i = 0; i < COUNT_OF(breaks); i++) {
        const size_t length = strlen(breaks[i]);
        if ((size_t)(at - text) >= length && memcmp(at - length, breaks[i], length) == 0)
            return true;
    }
    return at == text;
}

bool syntax_prepare(char *text, const char *path, struct message *why)
{
    /* libyaml compares each %TAG with all before it. */
    for (const char *at = text; (at = strstr(at, "%TAG")); at++)
        if (starts_line(text, at))
            return message_fail(why, "%s:%zu: YAML tags are not supported", path,
                                line_at(text, (size_t)(at - text)));

    if (text[strspn(text, " \t\n")] == '{')
        rewrite_json(text);
    return true;
}

/* What is often pasted into a file by accident, if the line holds any of it. */
static const char *find_stray(const char *text, size_t line)
{
    for (; line > 1 && *text; text++)
        line -= *text == '\n';
    const size_t length = strcspn(text, "\n");
    const char *first = text + strspn(text, " ");

    if (text[strspn(text, " -")] == '\t')
        return "this line is indented with a tab; use spaces";
    if (strncmp(first, "```", 3) == 0)
        return "remove this Markdown fence";
    if (strncmp(first, "//", 2) == 0 || strncmp(first, "/*", 2) == 0)
        return "a comment starts with #";
    if (memmem(text, length, ":" NO_BREAK_SPACE, sizeof NO_BREAK_SPACE) ||
        strncmp(first, NO_BREAK_SPACE, strlen(NO_BREAK_SPACE)) == 0)
        return "this line has a no-break space, as from a web page; use a plain one";
    return NULL;
}

static const char *advice_on(const char *problem)
{
    static const struct {
        const char *problem;
        const char *advice;
    } known[] = {
        {"mapping values", "check the indentation, and put a text with \": \" in quotes"},
        {"expected key", "check the indentation and the quotes"},
        {"expected ':'", "a key needs a colon and a space after it"},
        {"cannot start any token", "put a text that starts with a symbol in quotes"},
        {"alphabetic or numeric", "put a text that starts with a symbol in quotes"},
        {"or line break", "put a text that starts with a symbol in quotes"},
        {"escape", "put a text with a backslash in single quotes"},
        {"end of stream", "a quote is not closed"},
    };

    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (strstr(problem, known[i].problem))
            return known[i].advice;
    return NULL;
}

void syntax_explain(const yaml_parser_t *parser, const char *path, const char *text,
                    struct message *why)
{
    const char *problem = parser->problem ? parser->problem : "out of memory";
    const size_t started = parser->context_mark.line + 1;
    size_t line = parser->error == YAML_READER_ERROR ? line_at(text, parser->problem_offset)
                                                     : parser->problem_mark.line + 1;

    /* Such a line often passes for a text, so that the parser stumbles only later. */
    const size_t suspects[] = {line, MAX(line - 1, 1), 1};
    for (size_t i = 0; i < COUNT_OF(suspects); i++) {
        const char *stray = find_stray(text, suspects[i]);
        if (stray) {
            message_fail(why, "%s:%zu: %s", path, suspects[i], stray);
            return;
        }
    }

    /* The scanner notices an open quote or a missing colon only on a later line. */
    if (parser->error == YAML_SCANNER_ERROR && parser->context)
        line = started;
    message_fail(why, "%s:%zu: %s", path, line, problem);
    if (parser->context && started != line)
        message_add(why, " %s that starts on line %zu", parser->context, started);

    const char *advice = advice_on(problem);
    if (advice)
        message_add(why, "; %s", advice);
}
