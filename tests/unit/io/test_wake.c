/* Where a port sends Wake-on-LAN. Two loopback addresses stand for the network and the display. */
#include <poll.h>
#include <unistd.h>

#include "bridge/io/port.h"
#include "tests/support/fake_loop.h"
#include "tests/support/unit.h"

enum { NETWORK = 0x7F000001, DISPLAY = 0x7F000002, PACKET_SIZE = 102, PATIENCE_MS = 60000 };

/* With `*udp_port` 0, it picks one. */
static int listen_at(uint32_t ip, uint16_t *udp_port)
{
    struct sockaddr_in address = {AF_INET, htons(*udp_port), {htonl(ip)}, {0}};
    socklen_t size = sizeof address;
    const int descriptor = socket(AF_INET, SOCK_DGRAM, 0);

    assert_int_equal(bind(descriptor, (struct sockaddr *)&address, size), 0);
    assert_int_equal(getsockname(descriptor, (struct sockaddr *)&address, &size), 0);
    *udp_port = ntohs(address.sin_port);
    return descriptor;
}

/* The last byte of the MAC address in the next packet. */
static uint8_t receive(int descriptor)
{
    uint8_t packet[PACKET_SIZE + 1];

    assert_int_equal(poll(&(struct pollfd){descriptor, POLLIN, 0}, 1, PATIENCE_MS), 1);
    assert_int_equal(read(descriptor, packet, sizeof packet), PACKET_SIZE);
    return packet[PACKET_SIZE - 1];
}

static void wake(enum port_kind kind, bool also_to_display, uint8_t mark, uint16_t udp_port)
{
    const struct port_address address = {kind, "a port", "127.0.0.2", 5000, 0};
    struct port *port = port_new(fake_loop(), &address);
    port_wake(port, &(struct wake_address){
                        {0, 0, 0x5E, 0, 0x53, mark}, "127.0.0.1", udp_port, also_to_display});
    port_close(port);
}

static void only_a_display_on_its_own_port_gets_a_packet_of_its_own(void **state)
{
    uint16_t udp_port = 0;
    const int network = listen_at(NETWORK, &udp_port);
    const int display = listen_at(DISPLAY, &udp_port);

    (void)state;
    wake(PORT_TCP, false, 1, udp_port);
    wake(PORT_TELNET, true, 2, udp_port);
    wake(PORT_TCP, true, 3, udp_port);
    for (uint8_t mark = 1; mark <= 3; mark++)
        assert_int_equal(receive(network), mark);
    assert_int_equal(receive(display), 3);
    close(network);
    close(display);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_a_display_on_its_own_port_gets_a_packet_of_its_own),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
