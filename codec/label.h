/* Finds the option that a person means by a text. */
#ifndef CODEC_LABEL_H
#define CODEC_LABEL_H

#include "codec/model.h"

enum { LABEL_MATCHES_MAX = 8 };

/* From the worst to the best. An option that matches better hides all that match worse. */
enum label_match {
    LABEL_NO_MATCH,
    LABEL_WITHOUT_NUMBER, /* "hdmi" for HDMI 1 */
    LABEL_IN_OTHER_WORDS, /* "DP" for DisplayPort, "6500" for 6500K */
    LABEL_ITSELF,         /* in any letter case, with or without separators */
};

/*
 * Set `text` and zero the rest, then offer each option. The text has one meaning if `count` is
 * 1.
 */
struct label_search {
    const char *text;
    enum label_match match;
    const struct choice *options[LABEL_MATCHES_MAX]; /* the best so far; no label comes twice */
    size_t count;
};

void label_offer(struct label_search *search, const struct choice *option);

/* Adds what was found, as "HDMI 1, HDMI 2 or HDMI 3". */
void label_add_matches(const struct label_search *search, struct message *message);

#endif
