/* A display as its link sees it: it offers turns, takes those that it gets, and is told the
 * answers. */
#ifndef BRIDGE_CORE_DISPLAY_MEMBER_H
#define BRIDGE_CORE_DISPLAY_MEMBER_H

#include "bridge/core/display.h"
#include "bridge/core/exchange.h"
#include "bridge/core/facts/chain.h"
#include "bridge/core/line/scheduler.h"

/* The chain and the options must outlive it. */
struct display *member_new(struct chain *chain, const struct display_options *options,
                           struct display_hooks hooks);
void member_free(struct display *display);

/* Does what is due and needs no frame. */
void member_tick(struct display *display);

/* Offers a turn for each purpose that it has. No purpose is 0. */
void member_offer(struct display *display, size_t owner, struct turns *turns);

/* A turn may pass without a request. Each request gets one answer, unless the link drops. */
bool member_take_turn(struct display *display, const struct turn *turn, struct request *request);
void member_take_answer(struct display *display, const struct request *request,
                        const struct answer *answer);

/* A frame with its ID came out of turn. Without a payload, it only counts a bad frame. */
void member_take_stray(struct display *display, const struct payload *payload);
void member_count_timeout(struct display *display);

enum member_state {
    MEMBER_LEFT_ALONE, /* nothing is sent to it for now */
    MEMBER_ANSWERS,
    MEMBER_FALTERS, /* its last request met with silence */
    MEMBER_SILENT,
};

enum member_state member_state(const struct display *display);
bool member_has_requests(const struct display *display);

/* These follow a change in the chain's state. `unanswered` is its request in flight, or NULL. */
void member_link_opened(struct display *display, bool was_down);
void member_link_dropped(struct display *display, const struct request *unanswered);
void member_end_requests(struct display *display, const struct request *unanswered,
                         const char *reason);

/* The frame that it holds back for a broadcast, or NULL. `frame` gets its framing and payload. */
struct broadcast *member_parked_for(const struct display *display, struct frame *frame);
void member_unpark(struct display *display, bool sent);

#endif
