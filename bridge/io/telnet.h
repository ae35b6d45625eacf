/*
 * Telnet (RFC 854) and its serial port option (RFC 2217), as far as a serial server needs them.
 * It does no I/O: what must be sent collects in `outgoing`, which the owner writes and empties.
 *
 *   FF FF                       the data byte FF
 *   FF FB|FC|FD|FE option       I will, I won't, please do, please don't
 *   FF FA 2C command … FF F0    a setting of the serial port; the server confirms with command +
 * 100
 */
#ifndef BRIDGE_IO_TELNET_H
#define BRIDGE_IO_TELNET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum telnet_role {
    TELNET_CLIENT,
    TELNET_SERVER,
};

enum telnet_option {
    TELNET_BINARY,
    TELNET_NO_GO_AHEAD,
    TELNET_SERIAL_PORT,
    TELNET_OPTION_COUNT,
};

enum telnet_stance {
    TELNET_ASKED,
    TELNET_AGREED,
    TELNET_REFUSED,
};

enum telnet_place {
    TELNET_IN_DATA,
    TELNET_IN_COMMAND,
    TELNET_IN_NEGOTIATION,
    TELNET_IN_SETTING,
    TELNET_IN_SETTING_COMMAND,
};

/* One end of a connection. It owns no memory. */
struct telnet {
    uint8_t outgoing[256]; /* what does not fit is lost */
    size_t outgoing_length;
    uint32_t wanted_baud; /* or 0 */
    uint32_t baud;        /* the rate that the server has confirmed, or 0 */

    enum telnet_role role;
    enum telnet_stance ours[TELNET_OPTION_COUNT];
    enum telnet_stance theirs[TELNET_OPTION_COUNT];
    enum telnet_place place;
    uint8_t verb;
    uint8_t setting[8];
    size_t setting_length;
    bool after_return;
};

/* Whether the first bytes of a connection are a telnet negotiation. */
bool telnet_is_greeting(const uint8_t *bytes, size_t length);

/* Begins a connection by asking for 8-bit data, and for the serial port option. */
void telnet_start(struct telnet *telnet, enum telnet_role role);

/* As a client: sets that rate, 8N1 and no flow control, as soon as the server allows it. */
void telnet_ask_baud(struct telnet *telnet, uint32_t baud);

/* As a client: whether the server takes settings for its serial port. */
enum telnet_stance telnet_serial_option(const struct telnet *telnet);

void telnet_send(struct telnet *telnet, const uint8_t *bytes, size_t length);

/* Takes bytes in any pieces. Leaves the data among them at the front, and returns its length. */
size_t telnet_receive(struct telnet *telnet, uint8_t *bytes, size_t length);

#endif
