/* Payloads and values for people to read, in `decode`, results and the log. Secrets are masked. */
#ifndef CODEC_DESCRIBE_H
#define CODEC_DESCRIBE_H

#include "codec/value.h"

#define DESCRIBE_SECRET "(hidden)"

/* Like value_format(), but DESCRIBE_SECRET for a secret. */
const char *describe_value(const struct setting *setting, struct value value,
                           struct value_text *room);

/* Whether the payload's data may be a secret, under this model or its base. */
bool describe_is_secret(const struct model *model, const struct payload *payload);

/* Adds the frame in hex. A secret is XX, and so is the checksum over it. `model` may be NULL. */
void describe_bytes(const struct model *model, const struct frame *frame, struct message *message);

/*
 * Each of these adds to `message`, and returns false if the model has no meaning for the
 * payload.
 */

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
