/*
 * Telnet, as a client and as a server. The input is
 *
 *   role | size of the pieces | the bytes from the other end
 */
#include "tests/fuzz/fuzz.h"

#include <string.h>

#include "bridge/io/telnet.h"

enum { HEADER_SIZE = 2, BAUD = 9600, FRAME_LENGTH = 100 };

struct end {
    struct telnet telnet;
    uint8_t *data; /* what it has received; to be freed */
    size_t length;
};

static struct end receive(enum telnet_role role, const uint8_t *bytes, size_t length, size_t piece)
{
    struct end end = {.data = memory_new(length + 1, 1)};

    telnet_start(&end.telnet, role);
    if (role == TELNET_CLIENT)
        telnet_ask_baud(&end.telnet, BAUD);
    for (size_t at = 0; at < length; at += piece) {
        const size_t size = MIN(piece, length - at);
        end.telnet.outgoing_length = 0;
        const size_t kept =
            telnet_receive(&end.telnet, memcpy(end.data + end.length, bytes + at, size), size);
        REQUIRE(kept <= size && end.telnet.outgoing_length <= sizeof end.telnet.outgoing);
        end.length += kept;
    }
    return end;
}

/* Any bytes arrive as they were sent. */
static void check_round_trip(const uint8_t *bytes, size_t length)
{
    struct telnet sender;

    telnet_start(&sender, TELNET_CLIENT);
    telnet_send(&sender, bytes, length);

    const struct end end = receive(TELNET_SERVER, sender.outgoing, sender.outgoing_length, 1);
    REQUIRE(end.length == length && memcmp(end.data, bytes, length) == 0);
    free(end.data);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size <= HEADER_SIZE)
        return 0;

    const enum telnet_role role = data[0] % 2 ? TELNET_SERVER : TELNET_CLIENT;
    const uint8_t *bytes = data + HEADER_SIZE;
    const size_t length = size - HEADER_SIZE;
    const struct end whole = receive(role, bytes, length, length);
    const struct end cut = receive(role, bytes, length, data[1] + 1U);

    /* It makes no difference where TCP has cut the bytes. */
    REQUIRE(cut.length == whole.length && memcmp(cut.data, whole.data, cut.length) == 0);
    REQUIRE(cut.telnet.baud == whole.telnet.baud);
    REQUIRE(telnet_serial_option(&cut.telnet) == telnet_serial_option(&whole.telnet));
    check_round_trip(bytes, MIN(length, FRAME_LENGTH));
    free(whole.data);
    free(cut.data);
    return 0;
}
