#include "bridge/io/peer.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

enum { BANNER_LENGTH_MIN = 12 }; /* no frame begins with so much text */

void peer_start(struct peer *peer, const struct port_address *address)
{
    *peer = (struct peer){
        .speaks_telnet = address->kind == PORT_TELNET || address->kind == PORT_RFC2217,
    };
    if (peer->speaks_telnet)
        telnet_start(&peer->telnet, TELNET_CLIENT);
    if (address->kind == PORT_RFC2217)
        telnet_ask_baud(&peer->telnet, address->baud);
}

bool peer_is_greeting(const struct peer *peer, const uint8_t *bytes, size_t length)
{
    return !peer->has_spoken && telnet_is_greeting(bytes, length);
}

static bool is_blank(uint8_t byte)
{
    return byte != '\0' && strchr(" \t\r\n", byte);
}

/* Every frame has a control character that no text has. White space is kept as single blanks. */
static void note_words(struct peer *peer, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length && !peer->sent_binary; i++) {
        const bool blank = is_blank(bytes[i]);
        const bool follows_word =
            peer->word_length > 0 && peer->words[peer->word_length - 1] != ' ';

        if (bytes[i] < ' ' && !blank)
            peer->sent_binary = true;
        else if ((!blank || follows_word) && peer->word_length < sizeof peer->words)
            peer->words[peer->word_length++] = (char)(blank ? ' ' : bytes[i]);
    }
}

static void note_words_behind_greeting(struct peer *peer, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length && !peer->sent_binary; i++) {
        uint8_t byte = bytes[i];
        note_words(peer, &byte, telnet_receive(&peer->telnet, &byte, 1));
    }
    peer->telnet.outgoing_length = 0;
}

/* How many of the bytes at the front are whole lines of ASCII, if that is enough for a banner. */
static size_t measure_banner(const uint8_t *bytes, size_t length)
{
    size_t lines = 0;

    for (size_t i = 0; i < length && (is_blank(bytes[i]) || isgraph(bytes[i])); i++)
        if (i > 0 && bytes[i - 1] == '\r' && bytes[i] == '\n')
            lines = i + 1;
    return lines >= BANNER_LENGTH_MIN ? lines : 0;
}

size_t peer_receive(struct peer *peer, uint8_t *bytes, size_t length)
{
    peer->greeted = peer->greeted || peer_is_greeting(peer, bytes, length);
    peer->has_spoken = true;
    if (peer->speaks_telnet)
        length = telnet_receive(&peer->telnet, bytes, length);

    const size_t banner = peer->sent_binary ? 0 : measure_banner(bytes, length);
    if (peer->greeted && !peer->speaks_telnet)
        note_words_behind_greeting(peer, bytes, length);
    else
        note_words(peer, bytes, length);
    memmove(bytes, bytes + banner, length - banner);
    return length - banner;
}

enum peer_setup peer_check_setup(const struct peer *peer, bool overdue, struct message *why)
{
    const struct telnet *telnet = &peer->telnet;
    const enum telnet_stance stance = telnet_serial_option(telnet);

    if (telnet->wanted_baud == 0 || telnet->baud == telnet->wanted_baud)
        return PEER_READY;
    if (stance == TELNET_REFUSED || (overdue && stance == TELNET_ASKED)) {
        message_fail(why,
                     "the server does not let us set the baud rate: turn RFC 2217 on in the "
                     "server, or set the rate there and use %s",
                     port_kind_scheme(peer->greeted ? PORT_TELNET : PORT_TCP));
        return PEER_FAILED;
    }
    /* A server may announce its old rate first, and some confirm nothing. */
    if (!overdue)
        return PEER_PENDING;
    if (telnet->baud == 0)
        return PEER_READY;
    message_fail(why, "the server stays at %" PRIu32 " baud, and does not take %" PRIu32,
                 telnet->baud, telnet->wanted_baud);
    return PEER_FAILED;
}

bool peer_sent_only_text(const struct peer *peer, struct message *words)
{
    if (peer->sent_binary || peer->word_length == 0)
        return false;

    const size_t length = peer->word_length - (peer->words[peer->word_length - 1] == ' ');
    message_fail(words, "%.*s", (int)length, peer->words);
    return true;
}

bool peer_turned_us_away(const struct peer *peer, struct message *why)
{
    struct message words;

    if (!peer_sent_only_text(peer, &words))
        return false;

    /* ser2net says "Device open failure: Object was already in use" of a port that is taken. */
    const bool lacks_device =
        text_matches("*open fail*", words.text) && !text_matches("*in use*|*busy*", words.text);
    message_fail(why, "the server said \"%s\" and closed the connection: %s", words.text,
                 lacks_device ? "it cannot open its serial port, so check the adapter there, and "
                                "the device's path in the server's settings"
                              : "another controller probably has the port");
    return true;
}
