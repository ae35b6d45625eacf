/* Whether a frame can be the reply to a request, and what it then says. */
#ifndef BRIDGE_CORE_LINE_REPLY_H
#define BRIDGE_CORE_LINE_REPLY_H

#include "bridge/core/exchange.h"

/* Room for the words of a status that the table lacks. */
struct status_words {
    char text[sizeof "status FF"];
};

/* `sent` is the request's payload, which need not have outlived its answer. */
bool reply_fits(const struct request *request, const struct payload *sent,
                const struct frame *frame);

/* For a frame that fits. The answer points into it, and into `words`. */
struct answer reply_read(const struct request *request, const struct frame *frame,
                         struct status_words *words);

#endif
