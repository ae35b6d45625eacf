/* What a serial server says in words. The texts are those of ser2net 4.3.11. */
#include <stdio.h>

#include "bridge/io/peer.h"
#include "tests/support/unit.h"

#define BANNER                                                                                     \
    "\r\nser2net port tcp,2000 device serialdev, /dev/ttyS0, 9600n81,local [,9600N81,CLOCAL] "     \
    "(Debian GNU/Linux)\r\n\r\n"
#define FRAME "\x06\x01\x01\x19\x02\x1D"

static struct peer peer;

/* Returns what is passed on to the link. */
static const char *receive(const char *text)
{
    static char bytes[256];

    snprintf(bytes, sizeof bytes, "%s", text);
    bytes[peer_receive(&peer, (uint8_t *)bytes, strlen(bytes))] = '\0';
    return bytes;
}

static const char *start_and_receive(const char *text)
{
    peer_start(&peer, &(struct port_address){.kind = PORT_TCP});
    return receive(text);
}

static void a_banner_does_not_reach_the_link(void **state)
{
    struct message words;

    (void)state;
    assert_string_equal(start_and_receive(BANNER), "");
    assert_true(peer_sent_only_text(&peer, &words));
    assert_contains(words.text, "ser2net port tcp,2000 device");
    assert_string_equal(start_and_receive(BANNER FRAME), FRAME);
    assert_false(peer_sent_only_text(&peer, &words));
}

static void a_piece_of_a_frame_is_no_banner(void **state)
{
    (void)state;
    assert_string_equal(start_and_receive("\r\n"), "\r\n"); /* 13 bytes from monitor ID 10 */
    start_and_receive(FRAME);
    assert_string_equal(receive("a name of two lines\r\n"), "a name of two lines\r\n");
}

static void a_missing_adapter_is_told_from_a_port_that_is_taken(void **state)
{
    static const char *const rows[][2] = {
        {"Device open failure: Value or file not found\r\n", "check the adapter"},
        {"Device open failure: Object was already in use\r\n", "another controller"},
        {"Port already in use\r\n", "another controller"},
    };
    struct message why;

    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        start_and_receive(rows[i][0]);
        assert_true(peer_turned_us_away(&peer, &why));
        assert_contains(why.text, rows[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_banner_does_not_reach_the_link),
        cmocka_unit_test(a_piece_of_a_frame_is_no_banner),
        cmocka_unit_test(a_missing_adapter_is_told_from_a_port_that_is_taken),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
