#include "bridge/yaml/file.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"

enum { BYTE_ORDER_MARK = 0xFEFF, MALFORMED = 0x110000, ACCENT_RUN_MAX = 3 };

struct decoder {
    const uint8_t *at;
    const uint8_t *end;
    size_t unit; /* bytes in a code unit */
    bool big_endian;
    bool utf8;
    const uint8_t *first_guess; /* the first line, comments aside, taken for Windows-1252 */
};

bool file_read(const char *path, struct arena *arena, struct file *file, struct message *why)
{
    return file_read_up_to(path, FILE_SIZE_MAX, arena, file, why);
}

bool file_read_up_to(const char *path, size_t size_max, struct arena *arena, struct file *file,
                     struct message *why)
{
    FILE *stream = fopen(path, "rbe");
    if (!stream)
        return message_fail(why, "%s", strerror(errno));

    uint8_t *bytes = NULL;
    size_t size = 0;
    size_t room = 0;
    while (size == room && size <= size_max) {
        room = MIN(MAX(room * 2, BUFSIZ), size_max + 1);
        bytes = memory_resize(bytes, room, 1);
        size += fread(bytes + size, 1, room - size, stream);
    }

    const bool read = !ferror(stream) || message_fail(why, "%s", strerror(errno));
    *file = (struct file){path, size, memcpy(arena_new(arena, size, 1), bytes, size)};
    free(bytes);
    fclose(stream);
    return read;
}

static bool starts_with(const struct file *file, const char *bytes, size_t size)
{
    return file->size >= size && memcmp(file->bytes, bytes, size) == 0;
}

static bool is_zero(const struct file *file, size_t at)
{
    return at < file->size && file->bytes[at] == 0;
}

/* Without a byte-order mark, the zeros around the first character tell, as YAML prescribes. */
static struct decoder detect_encoding(const struct file *file)
{
    struct decoder decoder = {.at = file->bytes, .end = file->bytes + file->size, .unit = 1};

    if (starts_with(file, "\xEF\xBB\xBF", 3)) {
        decoder.at += 3;
        decoder.utf8 = true;
    } else if (is_zero(file, 0) || starts_with(file, "\xFE\xFF", 2)) {
        decoder.unit = is_zero(file, 0) && is_zero(file, 1) ? 4 : 2;
        decoder.big_endian = true;
    } else if (is_zero(file, 1) || starts_with(file, "\xFF\xFE", 2)) {
        decoder.unit = is_zero(file, 2) && is_zero(file, 3) ? 4 : 2;
    }
    return decoder;
}

static uint32_t take_unit(struct decoder *decoder)
{
    if ((size_t)(decoder->end - decoder->at) < decoder->unit)
        return MALFORMED;

    uint32_t unit = 0;
    for (size_t i = 0; i < decoder->unit; i++)
        unit = unit << 8 | decoder->at[decoder->big_endian ? i : decoder->unit - 1 - i];
    decoder->at += decoder->unit;
    return unit;
}

static uint32_t take_wide_character(struct decoder *decoder)
{
    const uint32_t first = take_unit(decoder);
    if (first < 0xD800 || first > 0xDFFF)
        return first;

    const uint32_t second = take_unit(decoder);
    if (decoder->unit != 2 || first > 0xDBFF || second < 0xDC00 || second > 0xDFFF)
        return MALFORMED;
    return 0x10000 + ((first - 0xD800) << 10) + (second - 0xDC00);
}

static uint32_t from_windows_1252(uint8_t byte)
{
    /* It differs from Latin-1 only in 80 to 9F. */
    static const uint16_t differing[] = {
        0x20AC, 0,      0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0,      0x017D, 0,      0,      0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0,      0x017E, 0x0178,
    };
    return byte >= 0x80 && byte < 0xA0 ? differing[byte - 0x80] : byte;
}

/*
 * Any bytes are valid in a code page, so this looks at what they would spell. Western text has no
 * long run of rare accents, as Cyrillic or Chinese would seem to, and no "Ã©", which is damaged
 * UTF-8.
 */
static bool looks_western(const uint8_t *bytes, size_t length)
{
    static const char commonest[] = "\xC4\xC9\xD6\xDC\xDF\xE4\xE9\xF6\xFC"; /* ÄÉÖÜßäéöü */
    size_t run = 0;

    for (size_t i = 0; i < length; i++) {
        run = bytes[i] > 0xA0 ? run + !strchr(commonest, bytes[i]) : 0;
        if (run > ACCENT_RUN_MAX || (i > 0 && bytes[i - 1] == 0xC3 && (bytes[i] & 0xC0) == 0x80))
            return false;
    }
    return true;
}

static bool is_comment(const uint8_t *line, size_t length)
{
    size_t at = 0;
    while (at + 1 < length && line[at] == ' ')
        at++;
    return line[at] == '#';
}

static char *put_utf8(char *out, uint32_t character)
{
    static const uint8_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    const int more = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);

    *out++ = (char)(leads[more] | character >> 6 * more);
    for (int i = more - 1; i >= 0; i--)
        *out++ = (char)(0x80 | (character >> 6 * i & 0x3F));
    return out;
}

/*
 * Each of these converts up to the end or the first fault, and says whether that was the end.
 * The choice between UTF-8 and Windows-1252 is made line by line, since a file that has been
 * through two editors holds both.
 */
static bool convert_narrow(struct decoder *decoder, char *out)
{
    while (decoder->at < decoder->end) {
        const size_t left = (size_t)(decoder->end - decoder->at);
        const uint8_t *line_end = memchr(decoder->at, '\n', left);
        const size_t length = line_end ? (size_t)(line_end - decoder->at) + 1 : left;

        if (text_is_utf8((const char *)decoder->at, length)) {
            out = mempcpy(out, decoder->at, length);
        } else if (decoder->utf8 || !looks_western(decoder->at, length)) {
            return false;
        } else {
            if (!decoder->first_guess && !is_comment(decoder->at, length))
                decoder->first_guess = decoder->at;
            for (size_t i = 0; i < length; i++) {
                const uint32_t character = from_windows_1252(decoder->at[i]);
                if (character == 0)
                    return false;
                out = put_utf8(out, character);
            }
        }
        decoder->at += length;
    }
    return true;
}

static bool convert_wide(struct decoder *decoder, char *out)
{
    for (bool first = true; decoder->at < decoder->end; first = false) {
        const uint32_t character = take_wide_character(decoder);
        if (character == 0 || character >= MALFORMED)
            return false;
        if (!first || character != BYTE_ORDER_MARK)
            out = put_utf8(out, character);
    }
    return true;
}

/* Returns the number of the last line. */
static size_t unify_line_ends(char *text)
{
    size_t line = 1;
    char *out = text;

    for (; *text; text++) {
        if (text[0] == '\r' && text[1] == '\n')
            continue;
        *out = (char)(*text == '\r' ? '\n' : *text);
        line += *out++ == '\n';
    }
    *out = '\0';
    return line;
}

/*
 * A short Shift-JIS, GBK or Windows-1250 text is valid Windows-1252 too, so only its writer
 * knows.
 */
static void warn_of_guess(const struct file *file, const uint8_t *guessed)
{
    size_t line = 1;

    for (const uint8_t *at = file->bytes; at < guessed; at++)
        line += *at == '\n';
    log_warning(
        "%s:%zu: this line is not UTF-8, and is read as Windows-1252, which garbles any but "
        "Western European text; save the file as UTF-8",
        file->path, line);
}

char *file_decode(const struct file *file, struct message *why)
{
    return file_decode_up_to(file, FILE_SIZE_MAX, why);
}

char *file_decode_up_to(const struct file *file, size_t size_max, struct message *why)
{
    if (file->size > size_max) {
        message_fail(why, "%s:1: the file is larger than %zu MiB", file->path, size_max >> 20);
        return NULL;
    }

    struct decoder decoder = detect_encoding(file);
    char *text = memory_new(file->size + 1, 3); /* one byte of Windows-1252 may become three */
    const bool whole =
        decoder.unit == 1 ? convert_narrow(&decoder, text) : convert_wide(&decoder, text);
    const size_t line = unify_line_ends(text);
    if (whole && decoder.first_guess)
        warn_of_guess(file, decoder.first_guess);
    if (whole)
        return text;

    free(text);
    message_fail(why,
                 "%s:%zu: this line is not UTF-8, UTF-16 or Windows-1252; save the file as UTF-8",
                 file->path, line);
    return NULL;
}
