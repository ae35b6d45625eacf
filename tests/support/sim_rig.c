#include "tests/support/sim_rig.h"

#include <stdlib.h>
#include <string.h>

#include "bridge/sim/remote.h"
#include "bridge/tables/tables.h"

enum { CHAIN_MAX = 9, BYTES_MAX = 256 };

int sim_rig_set_up(void **state)
{
    struct sim_rig *rig = memory_new(1, sizeof *rig);
    struct message why = {0};

    *state = rig;
    if (!tables_load(NULL, &rig->arena, &rig->catalog, &why))
        fail_msg("%s", why.text);
    return 0;
}

int sim_rig_tear_down(void **state)
{
    struct sim_rig *rig = *state;

    if (rig->line)
        sim_line_free(rig->line);
    arena_free(&rig->arena);
    free(rig);
    return 0;
}

void sim_rig_start(struct sim_rig *rig, const char *model, size_t count)
{
    struct sim_display_options chain[CHAIN_MAX];

    assert_in_range(count, 1, CHAIN_MAX);
    for (size_t i = 0; i < count; i++) {
        chain[i] = rig->display;
        chain[i].model = memory_require((void *)catalog_find(&rig->catalog, model));
        chain[i].id = (uint8_t)(i + 1);
        chain[i].framing = chain[i].model->framings[0];
    }
    if (rig->line)
        sim_line_free(rig->line);
    rig->line = sim_line_new(
        &(struct sim_line_options){.displays = chain, .display_count = count, .baud = rig->baud});
}

const char *sim_rig_remote(struct sim_rig *rig, const char *text)
{
    if (!sim_remote_obey(rig->line, text, rig->now, &rig->heard))
        fail_msg("%s", rig->heard.text);
    return rig->heard.text;
}

static size_t read_hex(const char *hex, uint8_t bytes[BYTES_MAX])
{
    const char *checksum = strstr(hex, " xor");
    struct message digits = {0};
    size_t length = 0;

    message_add(&digits, "%.*s", (int)(checksum ? (size_t)(checksum - hex) : strlen(hex)), hex);
    assert_true(text_to_bytes(digits.text, bytes, BYTES_MAX - 1, &length));
    bytes[length] = 0;
    for (size_t i = 0; i < length; i++)
        bytes[length] ^= bytes[i];
    return length + (checksum != NULL);
}

const char *sim_rig_hex(const char *hex)
{
    static struct message spelled;
    uint8_t bytes[BYTES_MAX];

    if (!strstr(hex, " xor"))
        return hex;
    spelled.text[0] = '\0';
    message_add_hex(&spelled, bytes, read_hex(hex, bytes));
    return spelled.text;
}

void sim_rig_send(struct sim_rig *rig, const char *hex)
{
    uint8_t bytes[BYTES_MAX];

    sim_line_receive(rig->line, bytes, read_hex(hex, bytes), rig->now);
}

static void note(struct sim_rig *rig, const struct sim_output *output)
{
    if (rig->heard.text[0] != '\0')
        message_add(&rig->heard, " ");
    if (output->kind == SIM_OUTPUT_BYTES)
        message_add_hex(&rig->heard, output->bytes, output->length);
    else
        message_add(&rig->heard, output->kind == SIM_OUTPUT_CLOSE ? "close" : "reset");
    rig->last_output_at = rig->now;
}

/* The line is run only when it says that it is due, as the server does. */
const char *sim_rig_wait(struct sim_rig *rig, micros span)
{
    const micros end = rig->now + span;
    struct sim_output output;

    rig->heard.text[0] = '\0';
    while (sim_line_due(rig->line) <= end) {
        rig->now = MAX(rig->now, sim_line_due(rig->line));
        while (sim_line_next(rig->line, rig->now, &output))
            note(rig, &output);
    }
    rig->now = end;
    return rig->heard.text;
}
