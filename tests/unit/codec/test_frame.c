/* The three framings, against frames from the manuals. */
#include "codec/frame.h"
#include "tests/support/screen.h"
#include "tests/support/unit.h"

static const struct example {
    enum framing framing;
    enum direction direction;
    uint8_t id;
    uint8_t group;
    const char *payload;
    const char *bytes;
} examples[] = {
    {FRAMING_PHILIPS, DIRECTION_REQUEST, 1, 0, "19", "05 01 00 19 1D"},
    {FRAMING_PHILIPS, DIRECTION_REQUEST, 1, 0, "18 01", "06 01 00 18 01 1E"},
    {FRAMING_PHILIPS, DIRECTION_REPLY, 1, 0, "19 02", "06 01 00 19 02 1C"},
    {FRAMING_A6, DIRECTION_REQUEST, 1, 0, "19", "A6 01 00 00 00 03 01 19 BC"},
    {FRAMING_A6, DIRECTION_REQUEST, 1, 0, "AC 0D 00 00 00",
     "A6 01 00 00 00 07 01 AC 0D 00 00 00 00"},
    {FRAMING_A6, DIRECTION_REPLY, 1, 0, "19 02", "21 01 00 00 04 01 19 02 3E"},
    {FRAMING_A6, DIRECTION_REPLY, 1, 0, "00 03", "21 01 00 00 04 01 00 03 26"},
    /* These are worked out from the manuals' rules. */
    {FRAMING_PHILIPS, DIRECTION_REPLY, 1, 1, "19 02", "06 01 01 19 02 1D"},
    {FRAMING_PHILIPS, DIRECTION_REQUEST, 0, 7, "18 02", "06 00 07 18 02 1B"},
    {FRAMING_PHILIPS_NO_GROUP, DIRECTION_REQUEST, 1, 0, "19", "04 01 19 1C"},
    {FRAMING_PHILIPS_NO_GROUP, DIRECTION_REPLY, 255, 0, "00 06", "05 FF 00 06 FC"},
};

#define EACH_EXAMPLE(example)                                                                      \
    for (const struct example *example = examples; example < examples + COUNT_OF(examples);        \
         example++)

static struct frame frame_of(const struct example *example)
{
    const struct screen_bytes payload = screen_parse(example->payload);
    struct frame frame = {
        .framing = example->framing,
        .direction = example->direction,
        .id = example->id,
        .group = example->group,
        .payload = {.code = payload.at[0], .length = (uint8_t)(payload.length - 1)}};

    memcpy(frame.payload.data, payload.at + 1, frame.payload.length);
    return frame;
}

static enum frame_fit fit_of(enum framing framing, enum direction direction,
                             const struct screen_bytes *bytes)
{
    struct frame frame = {.framing = framing, .direction = direction};
    size_t size;

    return frame_decode(&frame, bytes->at, bytes->length, &size);
}

static void frames_are_written_as_printed(void **state)
{
    (void)state;
    EACH_EXAMPLE(example)
    {
        const struct screen_bytes expected = screen_parse(example->bytes);
        const struct frame frame = frame_of(example);
        uint8_t bytes[FRAME_SIZE_MAX];
        assert_int_equal(frame_encode(&frame, bytes), expected.length);
        assert_memory_equal(bytes, expected.at, expected.length);
    }
}

static void frames_are_read_whatever_follows_them(void **state)
{
    (void)state;
    EACH_EXAMPLE(example)
    {
        const struct screen_bytes bytes = screen_parse(example->bytes);
        const struct frame expected = frame_of(example);
        struct frame frame = {.framing = example->framing, .direction = example->direction};
        size_t size;
        assert_int_equal(frame_decode(&frame, bytes.at, bytes.length + 3, &size), FRAME_COMPLETE);
        assert_int_equal(size, bytes.length);
        assert_int_equal(frame.id, example->id);
        assert_int_equal(frame.group, example->group);
        assert_true(payload_equal(&frame.payload, &expected.payload));
    }
}

static void every_beginning_of_a_frame_is_partial(void **state)
{
    (void)state;
    EACH_EXAMPLE(example)
    {
        struct screen_bytes bytes = screen_parse(example->bytes);
        while (bytes.length-- > 0)
            assert_int_equal(fit_of(example->framing, example->direction, &bytes), FRAME_PARTIAL);
    }
}

static void no_frame_survives_a_flipped_bit(void **state)
{
    (void)state;
    EACH_EXAMPLE(example)
    {
        for (size_t bit = 0; bit < 8 * screen_parse(example->bytes).length; bit++) {
            struct screen_bytes bytes = screen_parse(example->bytes);
            bytes.at[bit / 8] ^= (uint8_t)(1 << bit % 8);
            const enum frame_fit fit = fit_of(example->framing, example->direction, &bytes);
            assert_int_not_equal(fit, FRAME_COMPLETE);
            assert_true(fit == FRAME_CORRUPT || bit / 8 < bytes.length - 2);
        }
    }
}

static void impossible_beginnings_are_known_at_once(void **state)
{
    (void)state;
    static const struct {
        enum framing framing;
        const char *bytes;
    } replies[] = {
        {FRAMING_PHILIPS, "04"},          {FRAMING_PHILIPS, "3C"},
        {FRAMING_PHILIPS_NO_GROUP, "03"}, {FRAMING_A6, "A6"},
        {FRAMING_A6, "21 01 01"},         {FRAMING_A6, "21 01 00 00 02"},
        {FRAMING_A6, "21 01 00 00 3A"},   {FRAMING_A6, "21 01 00 00 04 02"},
    };

    for (size_t i = 0; i < COUNT_OF(replies); i++) {
        const struct screen_bytes bytes = screen_parse(replies[i].bytes);
        assert_int_equal(fit_of(replies[i].framing, DIRECTION_REPLY, &bytes), FRAME_IMPOSSIBLE);
    }
}

static void the_longest_payload_fits_every_framing(void **state)
{
    (void)state;
    EACH_EXAMPLE(example)
    {
        struct frame sent = frame_of(example);
        struct frame read = sent;
        uint8_t bytes[FRAME_SIZE_MAX];
        size_t size;
        sent.payload.length = PAYLOAD_DATA_MAX;
        memset(sent.payload.data, 'x', PAYLOAD_DATA_MAX);
        assert_int_equal(frame_decode(&read, bytes, frame_encode(&sent, bytes), &size),
                         FRAME_COMPLETE);
        assert_true(payload_equal(&read.payload, &sent.payload));
    }
}

static void framings_have_names(void **state)
{
    (void)state;
    enum framing framing;

    assert_string_equal(framing_name(FRAMING_A6), "a6");
    assert_true(framing_from_name("Philips", &framing));
    assert_int_equal(framing, FRAMING_PHILIPS);
    assert_true(framing_from_name("philips-no-group", &framing));
    assert_int_equal(framing, FRAMING_PHILIPS_NO_GROUP);
    assert_false(framing_from_name("a7", &framing));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frames_are_written_as_printed),
        cmocka_unit_test(frames_are_read_whatever_follows_them),
        cmocka_unit_test(every_beginning_of_a_frame_is_partial),
        cmocka_unit_test(no_frame_survives_a_flipped_bit),
        cmocka_unit_test(impossible_beginnings_are_known_at_once),
        cmocka_unit_test(the_longest_payload_fits_every_framing),
        cmocka_unit_test(framings_have_names),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
