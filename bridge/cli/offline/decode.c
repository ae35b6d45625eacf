/* `sicp2mqtt decode`: reads frames as people write them, and prints what each means. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bridge/cli/offline/dissect_variants.h"
#include "bridge/cli/variant_flag.h"

enum { FRAME_SIZE_MIN = 4 };

struct hex {
    uint8_t *bytes;
    size_t length;
};

/* Also takes what programs and manuals put around bytes: [0xA6, 0x01], "\xA6\x01", $A6 and A6h. */
static bool read_hex(const char *text, struct arena *arena, struct hex *hex)
{
    char *copy = arena_copy_text(arena, text);
    const size_t capacity = strlen(copy) / 2;

    for (char *c = copy; *c; c++) {
        if (c[0] == '\\' && c[1] == 'x')
            *c = '0';
        else if (strchr("[](){}<>\"';$hH", *c))
            *c = ' ';
    }
    hex->bytes = arena_new(arena, capacity + 1, 1);
    return text_to_bytes(copy, hex->bytes, capacity, &hex->length);
}

/* Returns whether every frame could be explained. */
static bool explain(struct variant_dissector *reader, struct hex hex)
{
    bool explained = true;

    while (hex.length > 0) {
        const size_t size = dissect_measure(&reader->dissector, hex.bytes, hex.length);
        struct message meaning = {0};
        explained = dissect_with_variants(reader, hex.bytes, size, &meaning) && explained;
        for (size_t i = 0; i < size; i++)
            printf("%02X ", hex.bytes[i]);
        printf(" %s\n", meaning.text);
        hex = (struct hex){hex.bytes + size, hex.length - size};
    }
    return explained;
}

static enum exit_status decode_lines(struct variant_dissector *reader)
{
    enum exit_status status = EXIT_DONE;
    char *line = NULL;
    size_t size = 0;

    for (size_t number = 1; getline(&line, &size, stdin) >= 0; number++) {
        struct arena arena = {0};
        struct hex hex;
        line[strcspn(line, "#")] = '\0';
        if (!read_hex(line, &arena, &hex)) {
            fprintf(stderr, "sicp2mqtt decode: line %zu is not hex bytes\n", number);
            status = EXIT_FAILED;
        } else if (!explain(reader, hex)) {
            status = EXIT_FAILED;
        }
        arena_free(&arena);
        if (fflush(stdout) != 0) /* the input may be a live capture */
            break;
    }
    free(line);
    return status;
}

/* Without quotes, the shell makes a word of each byte: what is too short for a frame is joined. */
static struct hex join(const struct hex *pieces, size_t count, size_t *at, struct arena *arena)
{
    const size_t first = (*at)++;

    if (pieces[first].length >= FRAME_SIZE_MIN)
        return pieces[first];
    while (*at < count && pieces[*at].length < FRAME_SIZE_MIN)
        ++*at;

    struct hex joined = {arena_new(arena, *at - first, FRAME_SIZE_MIN), 0};
    for (size_t i = first; i < *at; i++) {
        memcpy(joined.bytes + joined.length, pieces[i].bytes, pieces[i].length);
        joined.length += pieces[i].length;
    }
    return joined;
}

static enum exit_status decode_words(const struct cli_arguments *arguments, size_t first,
                                     struct variant_dissector *reader, struct arena *arena)
{
    const char *const *words = arguments->operands + first;
    const size_t count = arguments->operand_count - first;
    struct hex *pieces = arena_new(arena, count, sizeof *pieces);
    bool explained = true;

    for (size_t i = 0; i < count; i++)
        if (!read_hex(words[i], arena, &pieces[i]) || *words[i] == '\0')
            return cli_misuse(arguments, "\"%s\" is not hex bytes, such as A6 01 or 0xA6,0x01",
                              words[i]);
    for (size_t at = 0; at < count;)
        explained = explain(reader, join(pieces, count, &at, arena)) && explained;
    return explained ? EXIT_DONE : EXIT_FAILED;
}

static enum exit_status decode(const struct cli_arguments *arguments,
                               struct variant_dissector *reader, struct arena *arena)
{
    const char *name = cli_flag(arguments, "model");
    struct dissector *dissector = &reader->dissector;
    struct catalog catalog;
    struct hex hex;
    size_t first = 0;

    if (!name && arguments->operand_count > 0 && !read_hex(arguments->operands[0], arena, &hex))
        name = arguments->operands[first++];
    if (!name)
        return cli_misuse(arguments, "--model is needed, since makers give the same codes "
                                     "different meanings; \"sicp2mqtt models\" lists them");
    if (!cli_framing(arguments, &dissector->has_framing, &dissector->framing) ||
        !cli_load_tables(arguments, arena, &catalog))
        return EXIT_USAGE;
    dissector->model = cli_find_model(arguments, &catalog, name);
    if (!dissector->model ||
        !variant_flag_read(arguments, &catalog, dissector->model, arena, &reader->choices))
        return EXIT_USAGE;

    const size_t count = arguments->operand_count - first;
    if (count == 0 || (count == 1 && strcmp(arguments->operands[first], "-") == 0))
        return decode_lines(reader);
    return decode_words(arguments, first, reader, arena);
}

static enum exit_status run(const struct cli_arguments *arguments)
{
    struct arena arena = {0};
    struct variant_dissector *reader = arena_new(&arena, 1, sizeof *reader);
    const enum exit_status status = decode(arguments, reader, &arena);

    dissect_free_variants(reader);
    arena_free(&arena);
    return status;
}

static const struct cli_flag flags[] = {
    {"model", 0, "MODEL", "the table to read them by; it may also be the first argument"},
    CLI_FLAG_FRAMING,
    CLI_FLAG_VARIANT,
    CLI_FLAG_MAPPINGS_DIR,
    {0},
};

const struct cli_command cli_command_decode = {
    .name = "decode",
    .operands = "--model MODEL [HEX...]",
    .operands_max = SIZE_MAX,
    .summary = "Explain frames that are given in hex",
    .description = "Without HEX, it reads lines from standard input. A reply is read in the light\n"
                   "of the request before it. Once a display has given its version or its name,\n"
                   "its frames are read by the variants that fit. The exit status is 1 if a frame\n"
                   "is damaged, or means nothing under the model.",
    .example = "sicp2mqtt decode --model philips-sicp-1.88 '05 01 00 19 1D' '06 01 01 19 02 1D'",
    .flags = flags,
    .run = run,
};
