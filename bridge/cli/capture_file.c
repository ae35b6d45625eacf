#include "bridge/cli/capture_file.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "bridge/yaml/document.h"
#include "codec/describe.h"

#define NO_ANSWER "none"
#define NO_MODEL "auto"

enum { CAPTURE_FORMAT = 1, GETS_MAX = 4096, SHORTEST_TEXT = 3 };

/* A comment is kept to ASCII, since YAML refuses some characters beyond it. */
static void print_line(const char *key, const struct frame *frame, struct message comment)
{
    uint8_t bytes[FRAME_SIZE_MAX];
    struct message hex = {0};

    if (frame)
        message_add_hex(&hex, bytes, frame_encode(frame, bytes));
    for (char *c = comment.text; *c; c++)
        *c = isascii((unsigned char)*c) ? *c : '?';
    printf("%s: %s%s%s\n", key, frame ? hex.text : NO_ANSWER, comment.text[0] ? "  # " : "",
           comment.text);
}

/* Without a table, all that can be said of a reply is that it is a status, or looks like text. */
static void describe_unknown(const struct payload *reply, struct message *words)
{
    size_t length = 0;

    while (length < reply->length && isprint(reply->data[length]))
        length++;
    if (reply->code == FRAME_STATUS_CODE)
        message_add(words, "refused");
    else if (length >= SHORTEST_TEXT && length + 1 >= reply->length)
        message_add(words, "\"%.*s\"", (int)length, (const char *)reply->data);
}

static void print_get(const struct recording *recording, const struct recorded_get *get)
{
    const struct model *model = recording->model;
    const struct command *command = model ? model_find_get(model, &get->request) : NULL;
    const struct frame request = {.framing = recording->framing,
                                  .direction = DIRECTION_REQUEST,
                                  .id = recording->id,
                                  .payload = get->request};
    struct message asked = {0};
    struct message answer = {0};

    if (command)
        message_add(&asked, "%s", command->name);
    if (get->replaced)
        message_add(&answer, "replaced");
    else if (get->answered && command)
        describe_reply(model, command, &get->reply.payload, &answer);
    else if (get->answered)
        describe_unknown(&get->reply.payload, &answer);
    print_line("  - ask", &request, asked);
    print_line("    answer", get->answered ? &get->reply : NULL, answer);
}

void capture_file_print(const struct recording *recording, const char *source, bool in_standby)
{
    puts("# What one display answered. \"sicp2mqtt simulate --replay FILE --tcp 5000\" plays it.\n"
         "# Its serial number, addresses and network name have been replaced.");
    if (in_standby)
        puts("# This capture is poor: the display was in standby. Switch it on, and take another.");
    printf("capture: %d\n", CAPTURE_FORMAT);
    printf("source: %s\n", source);
    puts(
        "label:  # please add the model on the display's label\n"
        "menu:  # and some values as its own menu shows them, such as {volume: 22, input: HDMI 1}");
    printf("model: %s\n", recording->model ? recording->model->name : NO_MODEL);
    printf("framing: %s\n", framing_name(recording->framing));
    printf("id: %u\n", recording->id);
    puts("gets:");
    for (size_t i = 0; i < recording->count; i++)
        print_get(recording, &recording->gets[i]);
}

static bool read_frame(const struct recording *recording, const struct node *map, const char *key,
                       struct frame *frame, struct message *why)
{
    const char *text = "";
    uint8_t bytes[FRAME_SIZE_MAX];
    size_t length;
    size_t size;

    frame->framing = recording->framing;
    if (!node_read_text(map, key, &text, why))
        return false;
    if (!text_to_bytes(text, bytes, sizeof bytes, &length) || length == 0)
        return node_fail(node_place(map, key), why, "%s must be a frame in hex", key);

    const enum frame_fit fit = frame_decode(frame, bytes, length, &size);
    if (fit == FRAME_CORRUPT && size == length)
        return node_fail(node_place(map, key), why, "the checksum of this frame is wrong");
    if (fit != FRAME_COMPLETE || size != length || frame->id != recording->id)
        return node_fail(node_place(map, key), why, "%s must be one %s frame with the ID %u", key,
                         framing_name(recording->framing), recording->id);
    return true;
}

static bool read_get(const struct recording *recording, const struct node *map,
                     struct recorded_get *get, struct message *why)
{
    static const char *const keys[] = {"ask", "answer", NULL};
    struct frame request = {.direction = DIRECTION_REQUEST};
    const char *answer = "";

    if (!node_expect_keys(map, "a get", NODE_KEYS(keys), why) ||
        !read_frame(recording, map, "ask", &request, why) ||
        !node_read_text(map, "answer", &answer, why))
        return false;
    get->request = request.payload;
    get->answered = strcmp(answer, NO_ANSWER) != 0;
    get->reply.direction = DIRECTION_REPLY;
    return !get->answered || read_frame(recording, map, "answer", &get->reply, why);
}

static bool read_gets(const struct node *root, struct arena *arena, struct recording *recording,
                      struct message *why)
{
    const struct node *gets = node_get(root, "gets");

    if (!node_expect(gets, NODE_LIST, "gets", why))
        return false;
    recording->count = node_item_count(gets);
    if (recording->count == 0 || recording->count > GETS_MAX)
        return node_fail(node_place(root, "gets"), why, "a capture has 1 to %d gets", GETS_MAX);
    recording->gets = arena_new(arena, recording->count, sizeof *recording->gets);
    for (size_t i = 0; i < recording->count; i++)
        if (!read_get(recording, node_item(gets, i), &recording->gets[i], why))
            return false;
    return true;
}

static bool check_format(const struct node *root, struct message *why)
{
    int32_t format = 0;

    if (!node_read_integer(root, "capture", 1, INT32_MAX, &format, why))
        return false;
    if (format == 0)
        return node_fail(root, why, "this is not a file from \"sicp2mqtt capture\"");
    return format <= CAPTURE_FORMAT ||
           node_fail(node_place(root, "capture"), why,
                     "this capture needs a newer sicp2mqtt; this one reads format %d",
                     CAPTURE_FORMAT);
}

/* A table that is not here, such as its owner's own, counts as none: the gets play all the same. */
static bool read_display(const struct node *root, const struct catalog *catalog,
                         struct recording *recording, struct message *why)
{
    static const char *const keys[] = {"capture", "source", "label", "menu", "model",
                                       "framing", "id",     "gets",  NULL};
    const struct node *framing = node_get(root, "framing");
    const char *model = NO_MODEL;
    int32_t id = 1;

    if (!node_expect_keys(root, "a capture", NODE_KEYS(keys), why) ||
        !node_read_text(root, "model", &model, why) ||
        !node_read_integer(root, "id", 1, UINT8_MAX, &id, why))
        return false;
    if (!framing)
        return node_fail(root, why, "a capture needs a framing");
    *recording = (struct recording){.model = catalog_find(catalog, model), .id = (uint8_t)id};
    return node_to_framing(framing, &recording->framing, why);
}

bool capture_file_read(const char *path, const struct catalog *catalog, struct arena *arena,
                       struct recording *recording, struct message *why)
{
    struct file file;
    struct message cause;

    if (!file_read(path, arena, &file, &cause))
        return message_fail(why, "%s: %s", path, cause.text);

    const struct node *root = document_parse(&file, arena, why);
    return root && check_format(root, why) && read_display(root, catalog, recording, why) &&
           read_gets(root, arena, recording, why);
}
