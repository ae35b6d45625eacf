/* Opens a serial line: raw, 8N1, without flow control, and locked against other users. */
#ifndef BRIDGE_IO_SERIAL_H
#define BRIDGE_IO_SERIAL_H

#include "base/text.h"

struct serial {
    int descriptor;       /* does not block */
    struct sp_port *port; /* NULL for a pseudo-terminal, which libserialport cannot open */
};

/* Follows symbolic links afresh each time. On failure, `why` says what to do about it. */
bool serial_open(const char *path, uint32_t baud, struct serial *serial, struct message *why);
void serial_close(struct serial *serial);

/* The rate that a terminal is set to, or 0 if that is no usual one. */
uint32_t serial_baud(int descriptor);

/* A read gives 0 both when the line is idle and when it is gone. This tells which. */
bool serial_has_hung_up(const struct serial *serial);

#endif
