/* Payloads in words, for `decode` and the verbose log. */
#ifndef CODEC_DESCRIBE_H
#define CODEC_DESCRIBE_H

#include "codec/model.h"

/* Each adds to `message`, and returns false if the model has no meaning for the payload. */

/* Such as "get volume" or "set volume=30, audio_out_volume=0". */
bool describe_request(const struct model *model, const struct payload *request,
                      struct message *message);

/*
 * Such as "ACK" or "volume=30". Reports do not repeat their selector, so without the command that
 * was `asked` (it may be NULL), every reading of the code is given.
 */
bool describe_reply(const struct model *model, const struct command *asked,
                    const struct payload *reply, struct message *message);

#endif
