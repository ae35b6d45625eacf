#include "bridge/io/wake.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/log.h"
#include "bridge/io/resolve.h"

enum { MAC_REPEATS = 16 };

/* Six bytes of FF, then the MAC address sixteen times. Returns NULL, or the error. */
static const char *send_packet(const uint8_t *mac, const struct addrinfo *to)
{
    uint8_t packet[MAC_SIZE * (1 + MAC_REPEATS)];
    const int descriptor = socket(to->ai_family, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    const int on = 1;

    if (descriptor < 0)
        return strerror(errno);
    memset(packet, 0xFF, MAC_SIZE);
    for (size_t i = 1; i <= MAC_REPEATS; i++)
        memcpy(packet + i * MAC_SIZE, mac, MAC_SIZE);
    setsockopt(descriptor, SOL_SOCKET, SO_BROADCAST, &on, sizeof on);

    const bool sent =
        sendto(descriptor, packet, sizeof packet, 0, to->ai_addr, to->ai_addrlen) >= 0;
    const char *error = sent ? NULL : strerror(errno);
    close(descriptor);
    return error;
}

/* The packet is harmless, and nothing tells which address is the right one: all get it. */
static void on_resolved(void *mac, struct addrinfo *addresses, const char *error)
{
    bool sent = false;

    for (const struct addrinfo *to = addresses; to; to = to->ai_next) {
        error = send_packet(mac, to);
        sent = sent || !error;
    }
    if (!sent)
        log_warning("cannot send Wake-on-LAN: %s", error);
    if (addresses)
        freeaddrinfo(addresses);
    free(mac);
}

void wake_send(uv_loop_t *loop, const struct wake_address *address)
{
    uint8_t *mac = memcpy(memory_new(MAC_SIZE, 1), address->mac, MAC_SIZE);

    resolve_start(loop, address->host, address->udp_port, SOCK_DGRAM, on_resolved, mac);
}
