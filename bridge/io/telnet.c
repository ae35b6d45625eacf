#include "bridge/io/telnet.h"

#include <string.h>

#include "base/memory.h"

/* The names are the RFCs'. */
enum {
    SE = 0xF0,
    SB = 0xFA,
    WILL = 0xFB,
    WONT = 0xFC,
    DO = 0xFD,
    DONT = 0xFE,
    IAC = 0xFF,

    COM_PORT_OPTION = 44,
    LAST_ASSIGNED_OPTION = 49,

    SET_BAUDRATE = 1,
    SET_DATASIZE = 2,
    SET_PARITY = 3,
    SET_STOPSIZE = 4,
    SET_CONTROL = 5,
    CONFIRMED = 100,
};

static const uint8_t option_codes[TELNET_OPTION_COUNT] = {
    [TELNET_BINARY] = 0,
    [TELNET_NO_GO_AHEAD] = 3,
    [TELNET_SERIAL_PORT] = COM_PORT_OPTION,
};

static void put(struct telnet *telnet, const uint8_t *bytes, size_t length)
{
    if (length > sizeof telnet->outgoing - telnet->outgoing_length)
        return;
    memcpy(telnet->outgoing + telnet->outgoing_length, bytes, length);
    telnet->outgoing_length += length;
}

static void put_escaped(struct telnet *telnet, uint8_t byte)
{
    put(telnet, (const uint8_t[]){byte, byte}, byte == IAC ? 2 : 1);
}

static void put_negotiation(struct telnet *telnet, uint8_t verb, uint8_t code)
{
    put(telnet, (const uint8_t[]){IAC, verb, code}, 3);
}

/* The value has `width` bytes, the highest first. */
static void put_setting(struct telnet *telnet, uint8_t command, uint32_t value, size_t width)
{
    put(telnet, (const uint8_t[]){IAC, SB, COM_PORT_OPTION, command}, 4);
    while (width-- > 0)
        put_escaped(telnet, (uint8_t)(value >> 8 * width));
    put(telnet, (const uint8_t[]){IAC, SE}, 2);
}

static void put_wanted_settings(struct telnet *telnet)
{
    enum { DATA_BITS = 8, NO_PARITY = 1, ONE_STOP_BIT = 1, NO_FLOW_CONTROL = 1 };

    if (telnet->wanted_baud == 0 || telnet_serial_option(telnet) != TELNET_AGREED)
        return;
    put_setting(telnet, SET_DATASIZE, DATA_BITS, 1);
    put_setting(telnet, SET_PARITY, NO_PARITY, 1);
    put_setting(telnet, SET_STOPSIZE, ONE_STOP_BIT, 1);
    put_setting(telnet, SET_CONTROL, NO_FLOW_CONTROL, 1);
    /* Last, so that its confirmation stands for all. */
    put_setting(telnet, SET_BAUDRATE, telnet->wanted_baud, 4);
}

bool telnet_is_greeting(const uint8_t *bytes, size_t length)
{
    return length >= 3 && bytes[0] == IAC && bytes[1] >= WILL && bytes[1] <= DONT &&
           bytes[2] <= LAST_ASSIGNED_OPTION;
}

void telnet_start(struct telnet *telnet, enum telnet_role role)
{
    *telnet = (struct telnet){.role = role};
    for (size_t option = 0; option < TELNET_OPTION_COUNT; option++) {
        /* The serial port option is the client's to offer, and the server's to ask for. */
        if (option != TELNET_SERIAL_PORT || role == TELNET_CLIENT)
            put_negotiation(telnet, WILL, option_codes[option]);
        else
            telnet->ours[option] = TELNET_REFUSED;
        if (option != TELNET_SERIAL_PORT || role == TELNET_SERVER)
            put_negotiation(telnet, DO, option_codes[option]);
        else
            telnet->theirs[option] = TELNET_REFUSED;
    }
}

void telnet_ask_baud(struct telnet *telnet, uint32_t baud)
{
    telnet->wanted_baud = baud;
    telnet->baud = 0;
    put_wanted_settings(telnet);
}

enum telnet_stance telnet_serial_option(const struct telnet *telnet)
{
    return telnet->ours[TELNET_SERIAL_PORT];
}

/* An end that has refused 8-bit data holds to the rule that a bare CR is followed by NUL. */
void telnet_send(struct telnet *telnet, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        put_escaped(telnet, bytes[i]);
        if (bytes[i] == '\r' && telnet->ours[TELNET_BINARY] == TELNET_REFUSED)
            put_escaped(telnet, 0);
    }
}

/*
 * Only a change that we did not ask for is answered, or two ends would answer each other for
 * ever.
 */
static void negotiate(struct telnet *telnet, uint8_t code)
{
    const bool is_ours = telnet->verb == DO || telnet->verb == DONT;
    const bool is_wanted = telnet->verb == DO || telnet->verb == WILL;
    const uint8_t yes = is_ours ? WILL : DO;
    const uint8_t no = is_ours ? WONT : DONT;
    const uint8_t *known = memchr(option_codes, code, COUNT_OF(option_codes));

    if (!known) {
        if (is_wanted)
            put_negotiation(telnet, no, code);
        return;
    }

    enum telnet_stance *stance = &(is_ours ? telnet->ours : telnet->theirs)[known - option_codes];
    const enum telnet_stance before = *stance;
    *stance = is_wanted ? TELNET_AGREED : TELNET_REFUSED;
    if (*stance == before)
        return;
    if (before != TELNET_ASKED)
        put_negotiation(telnet, is_wanted ? yes : no, code);
    if (is_ours && code == COM_PORT_OPTION)
        put_wanted_settings(telnet);
}

/* A server confirms whatever it is told. A rate of 0 only asks for the present one. */
static void take_setting(struct telnet *telnet)
{
    const bool is_server = telnet->role == TELNET_SERVER;
    const uint8_t command = telnet->setting[1];
    uint32_t value = 0;

    if (telnet->setting_length < 3 || telnet->setting[0] != COM_PORT_OPTION)
        return;
    for (size_t i = 2; i < telnet->setting_length; i++)
        value = value << 8 | telnet->setting[i];
    if (command == (is_server ? SET_BAUDRATE : SET_BAUDRATE + CONFIRMED) && value != 0)
        telnet->baud = value;
    if (is_server && command == SET_BAUDRATE)
        put_setting(telnet, SET_BAUDRATE + CONFIRMED, telnet->baud, 4);
    else if (is_server && command <= SET_CONTROL)
        put_setting(telnet, command + CONFIRMED, value, 1);
}

static void add_to_setting(struct telnet *telnet, uint8_t byte)
{
    if (telnet->setting_length < sizeof telnet->setting)
        telnet->setting[telnet->setting_length++] = byte;
    telnet->place = TELNET_IN_SETTING;
}

static bool take_data(struct telnet *telnet, uint8_t byte)
{
    const bool is_padding =
        telnet->after_return && byte == 0 && telnet->theirs[TELNET_BINARY] == TELNET_REFUSED;

    telnet->after_return = byte == '\r';
    return !is_padding;
}

/* Returns whether the byte is data. */
static bool take_byte(struct telnet *telnet, uint8_t byte)
{
    const enum telnet_place place = telnet->place;

    telnet->place = TELNET_IN_DATA;
    switch (place) {
    case TELNET_IN_DATA:
        if (byte != IAC)
            return take_data(telnet, byte);
        telnet->place = TELNET_IN_COMMAND;
        break;
    case TELNET_IN_COMMAND:
        if (byte == IAC)
            return take_data(telnet, byte);
        telnet->verb = byte;
        telnet->setting_length = 0;
        if (byte >= SB)
            telnet->place = byte == SB ? TELNET_IN_SETTING : TELNET_IN_NEGOTIATION;
        break;
    case TELNET_IN_NEGOTIATION:
        negotiate(telnet, byte);
        break;
    case TELNET_IN_SETTING:
        if (byte == IAC)
            telnet->place = TELNET_IN_SETTING_COMMAND;
        else
            add_to_setting(telnet, byte);
        break;
    case TELNET_IN_SETTING_COMMAND:
        if (byte == IAC)
            add_to_setting(telnet, byte);
        else if (byte == SE)
            take_setting(telnet);
        break;
    }
    return false;
}

size_t telnet_receive(struct telnet *telnet, uint8_t *bytes, size_t length)
{
    size_t kept = 0;

    for (size_t i = 0; i < length; i++)
        if (take_byte(telnet, bytes[i]))
            bytes[kept++] = bytes[i];
    return kept;
}
