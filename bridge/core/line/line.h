/* The exchange in flight on a link: its frame out, and telling its reply from all else. */
#ifndef BRIDGE_CORE_LINE_LINE_H
#define BRIDGE_CORE_LINE_LINE_H

#include "bridge/core/exchange.h"

struct link;

/* The line must be free. It is free again at once if the command has no reply. */
void wire_send(struct link *link, struct display *display, const struct ask *ask);

/* Sends a frame that nobody answers, meant for `display` among others. The line must be free. */
void wire_broadcast(struct link *link, const struct display *display, const struct frame *frame);

/* These end the exchange in flight, if there is one: with silence, as cut off, or unanswered. */
void wire_time_out(struct link *link);
void wire_cut_off(struct link *link);
void wire_abandon(struct link *link);

#endif
