/* Finding frames in a stream, however it is cut up and whatever else is in it. */
#include "codec/stream.h"
#include "tests/support/screen.h"
#include "tests/support/unit.h"

#define PHILIPS_ON "06 01 01 19 02 1D"
#define PHILIPS_ACK "06 01 01 00 06 00"
#define A6_ON "21 01 00 00 04 01 19 02 3E"

struct listener {
    struct stream stream;
    struct stream_filter filter;
    struct message found; /* as "other 00 06; wanted 19 02; " */
};

static bool is_power_report(const struct frame *frame, const void *context)
{
    (void)context;
    return frame->id == 1 && frame->payload.code == 0x19 && frame->payload.length > 0;
}

static struct listener listen_to(enum framing framing)
{
    return (struct listener){.filter = {framing, DIRECTION_REPLY, is_power_report, NULL}};
}

/* As on a link, nothing more is awaited once the wanted frame has come. */
static void hear(struct listener *listener, const uint8_t *bytes, size_t length)
{
    while (length > 0) {
        const size_t taken = stream_feed(&listener->stream, bytes, length);
        struct frame frame;
        enum stream_find find;
        assert_true(taken > 0);
        bytes += taken;
        length -= taken;
        while ((find = stream_next(&listener->stream, &listener->filter, &frame)) !=
               STREAM_NOTHING) {
            message_add(&listener->found, "%s %02X ", find == STREAM_WANTED ? "wanted" : "other",
                        frame.payload.code);
            message_add_hex(&listener->found, frame.payload.data, frame.payload.length);
            message_add(&listener->found, "; ");
            if (find == STREAM_WANTED)
                listener->filter.wants = NULL;
        }
    }
}

/* Tries pieces of every size. */
static void assert_finds(enum framing framing, const char *hex, const char *found, size_t discarded)
{
    const struct screen_bytes bytes = screen_parse(hex);

    for (size_t piece = 1; piece <= bytes.length; piece++) {
        struct listener listener = listen_to(framing);
        for (size_t at = 0; at < bytes.length; at += piece)
            hear(&listener, bytes.at + at, MIN(piece, bytes.length - at));
        assert_string_equal(listener.found.text, found);
        stream_clear(&listener.stream);
        assert_int_equal(listener.stream.discarded, discarded);
    }
}

static void a_frame_is_found_in_each_framing(void **state)
{
    (void)state;
    assert_finds(FRAMING_PHILIPS, PHILIPS_ON, "wanted 19 02; ", 0);
    assert_finds(FRAMING_PHILIPS_NO_GROUP, "05 01 19 02 1F", "wanted 19 02; ", 0);
    assert_finds(FRAMING_A6, A6_ON, "wanted 19 02; ", 0);
    assert_finds(FRAMING_A6, PHILIPS_ON, "", 6);
}

static void a_false_start_does_not_hold_up_the_frame_behind_it(void **state)
{
    (void)state;
    assert_finds(FRAMING_PHILIPS, "1D " PHILIPS_ON, "wanted 19 02; ", 1);
    assert_finds(FRAMING_PHILIPS, "06 01 01 19 " PHILIPS_ON, "wanted 19 02; ", 4);
    assert_finds(FRAMING_A6, "21 01 00 00 27 01 " A6_ON, "wanted 19 02; ", 6);
}

static void a_corrupt_frame_is_noise(void **state)
{
    (void)state;
    assert_finds(FRAMING_PHILIPS, "06 01 01 19 01 1D", "", 6);
    assert_finds(FRAMING_PHILIPS, "06 01 01 19 01 1D " PHILIPS_ON, "wanted 19 02; ", 6);
}

static void a_rotation_does_not_take_the_bytes_of_the_wanted_frame(void **state)
{
    (void)state;
    /* After the tail of a twin, the first six bytes XOR to zero. Here they start with a 6, too. */
    assert_finds(FRAMING_PHILIPS, "06 19 06 01 01 19 06 19", "wanted 19 06; ", 2);
    assert_finds(FRAMING_PHILIPS, "01 19 02 1D " PHILIPS_ON, "wanted 19 02; ", 4);
}

static void other_frames_come_in_order(void **state)
{
    (void)state;
    assert_finds(FRAMING_PHILIPS, PHILIPS_ACK " FF " PHILIPS_ON " " PHILIPS_ACK,
                 "other 00 06; wanted 19 02; other 00 06; ", 1);
    assert_finds(FRAMING_PHILIPS, "06 02 01 19 01 1D " PHILIPS_ON, "other 19 01; wanted 19 02; ",
                 0);
}

static void an_echoed_request_does_not_hide_the_reply(void **state)
{
    (void)state;
    assert_finds(FRAMING_PHILIPS, "05 01 00 19 1D " PHILIPS_ON, "other 19 ; wanted 19 02; ", 0);
    assert_finds(FRAMING_A6, "A6 01 00 00 00 03 01 19 BC " A6_ON, "wanted 19 02; ", 9);
}

static void a_frame_is_found_behind_any_amount_of_noise(void **state)
{
    (void)state;
    static const char *const frames[FRAMING_COUNT] = {
        [FRAMING_PHILIPS] = PHILIPS_ON,
        [FRAMING_A6] = A6_ON,
        [FRAMING_PHILIPS_NO_GROUP] = "05 01 19 02 1F",
    };
    uint32_t seed = 1;

    for (size_t length = 0; length < 900; length++) {
        const enum framing framing = (enum framing)(length % FRAMING_COUNT);
        const struct screen_bytes frame = screen_parse(frames[framing]);
        struct listener listener = listen_to(framing);
        uint8_t bytes[1000];
        for (size_t i = 0; i < length; i++) {
            seed = seed * 1664525 + 1013904223;
            bytes[i] = (uint8_t)(seed >> 24) | 0x02; /* never ID 1 */
        }
        memcpy(bytes + length, frame.at, frame.length);
        hear(&listener, bytes, length + frame.length);
        assert_contains(listener.found.text, "wanted 19 02; ");
        assert_int_equal(listener.stream.length, 0);
    }
}

static void half_a_frame_and_the_start_of_its_retry_are_no_frame(void **state)
{
    (void)state;
    assert_finds(FRAMING_A6, "21 01 00 00 09 01 19 21 01 00 00 09 01 19 02 00 00 00 00 00 33",
                 "wanted 19 02 00 00 00 00 00; ", 7);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_frame_is_found_in_each_framing),
        cmocka_unit_test(a_false_start_does_not_hold_up_the_frame_behind_it),
        cmocka_unit_test(a_corrupt_frame_is_noise),
        cmocka_unit_test(a_rotation_does_not_take_the_bytes_of_the_wanted_frame),
        cmocka_unit_test(other_frames_come_in_order),
        cmocka_unit_test(an_echoed_request_does_not_hide_the_reply),
        cmocka_unit_test(a_frame_is_found_behind_any_amount_of_noise),
        cmocka_unit_test(half_a_frame_and_the_start_of_its_retry_are_no_frame),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
