/* A display as its link sees it: it offers turns, takes those it gets, and is told the answers. */
#ifndef BRIDGE_CORE_DISPLAY_LINK_SIDE_H
#define BRIDGE_CORE_DISPLAY_LINK_SIDE_H

#include "bridge/core/display.h"
#include "bridge/core/exchange.h"
#include "bridge/core/facts/chain.h"
#include "bridge/core/line/scheduler.h"

/* The chain and the options must outlive it. */
struct display *display_new(struct chain *chain, const struct display_options *options,
                            struct display_hooks hooks);
void display_free(struct display *display);

/* Does what is due and needs no frame. */
void display_tick(struct display *display);

/* Offers a turn for each purpose that it has. No purpose is 0. */
void display_offer_turns(struct display *display, size_t owner, struct turns *turns);

/* A turn may pass without a request. Each request gets one answer, unless the link drops. */
bool display_take_turn(struct display *display, const struct turn *turn, struct request *request);
void display_take_answer(struct display *display, const struct request *request,
                         const struct answer *answer);

/* A frame with its ID came out of turn. Without a frame, it only counts a bad frame. */
void display_take_stray(struct display *display, const struct frame *frame);

/* It was only slow, or the connection may have been at fault. */
void display_excuse_silences(struct display *display);

enum contact {
    CONTACT_NOT_WANTED, /* nothing is sent to it for now */
    CONTACT_ANSWERS,
    CONTACT_JUST_SILENT, /* its last request met with silence */
    CONTACT_SILENT,
};

enum contact display_contact(const struct display *display);
bool display_has_requests(const struct display *display);

/* These follow a change in the chain's state. `unanswered` is its request in flight, or NULL. */
void display_link_opened(struct display *display, bool was_down);
void display_link_reopening(struct display *display);
void display_link_moved(struct display *display);
void display_link_dropped(struct display *display, const struct request *unanswered);
void display_end_requests(struct display *display, const struct request *unanswered,
                          const char *reason);

/* The frame that it holds back for a broadcast, or NULL. `frame` gets its framing and payload. */
struct broadcast *display_held_frame(const struct display *display, struct frame *frame);
void display_release_frame(struct display *display, bool sent);

#endif
