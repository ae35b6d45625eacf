/* Telnet, and what a server's first bytes tell. The bytes are those of RFC 854, 856 and 2217. */
#include "bridge/io/peer.h"
#include "tests/support/unit.h"

#define AGREES "FF FD 00 FF FB 00 FF FD 03 FF FB 03"
#define TAKES_SETTINGS "FF FD 2C"
#define BUSY "42 75 73 79 0D 0A" /* "Busy" */

static struct peer peer;

static const char *as_hex(const uint8_t *bytes, size_t length)
{
    static struct message hex;

    hex.text[0] = '\0';
    message_add_hex(&hex, bytes, length);
    return hex.text;
}

static const char *sent(void)
{
    const size_t length = peer.telnet.outgoing_length;

    peer.telnet.outgoing_length = 0;
    return as_hex(peer.telnet.outgoing, length);
}

/* Returns what is passed on, when the bytes come in pieces of that size. */
static const char *receive_in(size_t piece, const char *hex)
{
    uint8_t bytes[128];
    size_t length;
    size_t kept = 0;

    assert_true(text_to_bytes(hex, bytes, sizeof bytes, &length));
    for (size_t at = 0; at < length; at += piece) {
        const size_t size = MIN(piece, length - at);
        memmove(bytes + kept, bytes + at, size);
        kept += peer_receive(&peer, bytes + kept, size);
    }
    return as_hex(bytes, kept);
}

static const char *receive(const char *hex)
{
    return receive_in(128, hex);
}

static const char *start(enum port_kind kind, uint32_t baud)
{
    peer_start(&peer, &(struct port_address){.kind = kind, .baud = baud});
    return sent();
}

static void commands_are_taken_out_of_the_data_wherever_it_is_cut(void **state)
{
    (void)state;
    for (size_t piece = 1; piece <= 24; piece++) {
        start(PORT_TELNET, 0);
        assert_string_equal(
            receive_in(piece, "FF FB 03 2F FF F1 1C FF FA 2C 6B FF FF FF F0 FF FF 0D 00 F0"),
            "2F 1C FF 0D 00 F0");
    }
}

static void ff_is_doubled_and_nothing_else_changes(void **state)
{
    (void)state;
    start(PORT_TELNET, 0);
    telnet_send(&peer.telnet, (const uint8_t[]){0x36, 0xFF, 0xFF, 0x0D, 0x0A}, 5);
    assert_string_equal(sent(), "36 FF FF FF FF 0D 0A");
}

static void cr_is_padded_only_for_a_server_that_refuses_binary(void **state)
{
    (void)state;
    start(PORT_TELNET, 0);
    assert_string_equal(receive("FF FE 00 FF FC 00 AD 0D 00 00 01"), "AD 0D 00 01");
    telnet_send(&peer.telnet, (const uint8_t[]){0xAC, 0x0D, 0x00}, 3);
    assert_string_equal(sent(), "AC 0D 00 00");
}

static void an_answer_is_never_answered_and_echo_is_refused(void **state)
{
    (void)state;
    assert_string_equal(start(PORT_TELNET, 0), "FF FB 00 FF FD 00 FF FB 03 FF FD 03 FF FB 2C");
    receive(AGREES " " AGREES " " TAKES_SETTINGS " FF FC 01");
    assert_string_equal(sent(), "");
    receive("FF FB 01 FF FD 18");
    assert_string_equal(sent(), "FF FE 01 FF FC 18");
}

static void the_wire_is_ready_once_the_server_confirms_the_rate(void **state)
{
    struct message why;

    (void)state;
    start(PORT_RFC2217, 115200);
    assert_int_equal(peer_check_setup(&peer, false, &why), PEER_PENDING);
    receive(TAKES_SETTINGS);
    assert_string_equal(sent(), "FF FA 2C 02 08 FF F0 FF FA 2C 03 01 FF F0 FF FA 2C 04 01 FF F0 "
                                "FF FA 2C 05 01 FF F0 FF FA 2C 01 00 01 C2 00 FF F0");
    assert_int_equal(peer_check_setup(&peer, false, &why), PEER_PENDING);
    assert_int_equal(peer_check_setup(&peer, true, &why), PEER_READY);

    receive("FF FA 2C 65 00 00 25 80 FF F0");
    assert_int_equal(peer_check_setup(&peer, false, &why), PEER_PENDING);
    assert_int_equal(peer_check_setup(&peer, true, &why), PEER_FAILED);
    assert_contains(why.text, "stays at 9600 baud");

    receive("FF FA 2C 65 00 01 C2 00 FF F0");
    assert_int_equal(peer_check_setup(&peer, false, &why), PEER_READY);
}

static void a_server_without_rfc_2217_is_told_apart_from_a_raw_one(void **state)
{
    struct message why;

    (void)state;
    start(PORT_RFC2217, 9600);
    assert_int_equal(peer_check_setup(&peer, true, &why), PEER_FAILED);
    assert_contains(why.text, "use tcp://");
    receive(AGREES " FF FE 2C");
    assert_int_equal(peer_check_setup(&peer, false, &why), PEER_FAILED);
    assert_contains(why.text, "use telnet://");
}

static void only_first_bytes_are_a_greeting_and_tcp_passes_them_on(void **state)
{
    (void)state;
    start(PORT_TCP, 0);
    assert_string_equal(receive("FF FB 03 FF FF"), "FF FB 03 FF FF");
    assert_true(peer.greeted);
    assert_string_equal(sent(), "");

    start(PORT_TCP, 0);
    receive("FF FF 10");
    receive("FF FB 03");
    assert_false(peer.greeted);
}

static void text_alone_counts_as_being_turned_away(void **state)
{
    struct message why;

    (void)state;
    for (enum port_kind kind = PORT_TCP; kind < PORT_KIND_COUNT; kind++) {
        start(kind, 9600);
        receive(AGREES);
        assert_false(peer_turned_us_away(&peer, &why));
        receive("0D 0A " BUSY " " BUSY);
        assert_true(peer_turned_us_away(&peer, &why));
        assert_contains(why.text, "said \"Busy Busy\" and");
        receive("06 01 01 19 02 1D");
        assert_false(peer_turned_us_away(&peer, &why));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(commands_are_taken_out_of_the_data_wherever_it_is_cut),
        cmocka_unit_test(ff_is_doubled_and_nothing_else_changes),
        cmocka_unit_test(cr_is_padded_only_for_a_server_that_refuses_binary),
        cmocka_unit_test(an_answer_is_never_answered_and_echo_is_refused),
        cmocka_unit_test(the_wire_is_ready_once_the_server_confirms_the_rate),
        cmocka_unit_test(a_server_without_rfc_2217_is_told_apart_from_a_raw_one),
        cmocka_unit_test(only_first_bytes_are_a_greeting_and_tcp_passes_them_on),
        cmocka_unit_test(text_alone_counts_as_being_turned_away),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
