/* Text settings as bytes: plain words, digits, and addresses in the forms that displays use. */
#ifndef CODEC_TEXT_FORM_H
#define CODEC_TEXT_FORM_H

#include "codec/model.h"

enum { TEXT_FORM_SIZE = PAYLOAD_DATA_MAX + 1 }; /* room for any text that is decoded */

/* How many bytes an address takes. 0 for any other form, which runs to the end of its payload. */
size_t text_form_width(enum text_form form);

/* Gives "" for nothing but padding. Fails if the bytes are not of that form. */
bool text_form_decode(enum text_form form, const uint8_t *bytes, size_t length,
                      char text[TEXT_FORM_SIZE]);

/* Returns how many bytes it wrote. What is no address is written as one of zeros. */
size_t text_form_encode(enum text_form form, const char *text, uint8_t bytes[PAYLOAD_DATA_MAX]);

/* Whether the setting can have this text, and would report it alike. `why` never holds a secret. */
bool text_form_check(const struct setting *setting, const char *text, struct message *why);

/* Adds what the setting takes, such as "6 digits". */
void text_form_describe(const struct setting *setting, struct message *message);

#endif
