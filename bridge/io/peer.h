/*
 * The far end of one connection: whether it speaks telnet, whether its serial port is set up, and
 * what it has said in words. It does no I/O.
 */
#ifndef BRIDGE_IO_PEER_H
#define BRIDGE_IO_PEER_H

#include "base/text.h"
#include "bridge/io/address.h"
#include "bridge/io/telnet.h"

enum peer_setup {
    PEER_READY,
    PEER_PENDING, /* the server has yet to confirm the baud rate */
    PEER_FAILED,
};

/* For reading, but the owner writes and empties `telnet.outgoing`. It owns no memory. */
struct peer {
    bool speaks_telnet;
    bool greeted;         /* it began as a telnet server does */
    struct telnet telnet; /* also takes the greeting out of the words, where we do not speak it */
    bool has_spoken;
    bool sent_binary;
    char words[120];
    size_t word_length;
};

/* Begins a connection. */
void peer_start(struct peer *peer, const struct port_address *address);

/* Whether these bytes, which are about to be passed to peer_receive(), are a telnet greeting. */
bool peer_is_greeting(const struct peer *peer, const uint8_t *bytes, size_t length);

/*
 * Leaves what is meant for the link at the front, and returns its length. Lines of text before the
 * first frame, such as ser2net's banner, are the server's own, and are taken out.
 */
size_t peer_receive(struct peer *peer, uint8_t *bytes, size_t length);

/* With `overdue`, the wait is over, and the answer is never PEER_PENDING. */
enum peer_setup peer_check_setup(const struct peer *peer, bool overdue, struct message *why);

/* Whether something came, and all of it was text. `words` is then its beginning, on one line. */
bool peer_sent_only_text(const struct peer *peer, struct message *words);

/*
 * The same, for a connection that was closed soon. `why` quotes the text, and says what it
 * means.
 */
bool peer_turned_us_away(const struct peer *peer, struct message *why);

#endif
