#include "bridge/io/peer.h"

#include <inttypes.h>
#include <string.h>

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

/* Every frame has a control character that no text has. White space is kept as single blanks. */
static void note_words(struct peer *peer, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length && !peer->sent_binary; i++) {
        const bool is_blank = bytes[i] != '\0' && strchr(" \t\r\n", bytes[i]);
        const bool follows_word =
            peer->word_length > 0 && peer->words[peer->word_length - 1] != ' ';

        if (bytes[i] < ' ' && !is_blank)
            peer->sent_binary = true;
        else if ((!is_blank || follows_word) && peer->word_length < sizeof peer->words)
            peer->words[peer->word_length++] = (char)(is_blank ? ' ' : bytes[i]);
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

size_t peer_receive(struct peer *peer, uint8_t *bytes, size_t length)
{
    peer->greeted = peer->greeted || peer_is_greeting(peer, bytes, length);
    peer->has_spoken = true;
    if (peer->speaks_telnet)
        length = telnet_receive(&peer->telnet, bytes, length);
    if (peer->greeted && !peer->speaks_telnet)
        note_words_behind_greeting(peer, bytes, length);
    else
        note_words(peer, bytes, length);
    return length;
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

bool peer_turned_us_away(const struct peer *peer, struct message *why)
{
    if (peer->sent_binary || peer->word_length == 0)
        return false;

    const size_t length = peer->word_length - (peer->words[peer->word_length - 1] == ' ');
    message_fail(why,
                 "the server said \"%.*s\" and closed the connection: another controller "
                 "probably has the port",
                 (int)length, peer->words);
    return true;
}
