/*
 * The wire: one frame out at a time, and telling the replies from all else that comes back (rule
 * 2).
 *
 * A request has the line until its reply comes, or is no longer likely (patience.h). Each monitor
 * ID awaits one reply at a time, but several IDs may do so at once, since a reply names its ID.
 */
#ifndef BRIDGE_CORE_LINE_LINE_H
#define BRIDGE_CORE_LINE_LINE_H

#include "bridge/core/line/pace.h"
#include "bridge/core/line/patience.h"
#include "bridge/core/line/reply.h"
#include "codec/stream.h"

struct sent_request {
    struct request request;
    struct payload payload;
    millis at;
};

/* One monitor ID on the line. Set the first three members, and zero the rest. */
struct monitor {
    const char *name;
    uint8_t id;
    struct patience patience;

    bool awaited; /* the answer to its last request has yet to be given */
    bool retried; /* that request is the same as the one before */
    struct sent_request last;
    struct sent_request missed; /* one that was given up, whose reply may yet come */
    millis missed_until;        /* for so long, that reply is recognised; */
    millis overdue_until;       /* and for so long, it is expected before any other */
    millis first_missed_at;     /* of the oldest that was given up since a frame came, or 0 */
    struct drops drops;
};

/* Whether what is sent comes back. */
enum echo {
    ECHO_UNKNOWN,
    ECHO_NONE,
    ECHO_SEEN,
};

/* Set the first three members, and zero the rest. */
struct line {
    const char *name;
    void (*send)(void *context, const uint8_t *bytes, size_t length);
    void *context;

    struct monitor **monitors; /* the owner's to add and remove, while the line is free */
    size_t count;
    size_t last;       /* whose request was sent last */
    bool busy;         /* that request still has the line, */
    millis free_at;    /* until this time at most */
    struct frame sent; /* last of all, broadcasts included */
    uint32_t reply_ms; /* the usual time of a reply, or 0 */
    enum echo echo;
    struct pace pace;
    struct stream stream;
    millis fed_at; /* when its last byte came */
};

enum reception_kind {
    RECEPTION_ANSWER, /* to the last request of that monitor */
    RECEPTION_LATE,   /* to the one that was given up */
    RECEPTION_STRAY,
};

/* A frame that has come in. The answer points into this structure. */
struct reception {
    enum reception_kind kind;
    size_t monitor; /* the line's `count` for an ID that it lacks */
    struct frame frame;
    struct answer answer;
    struct status_words words;
};

/* A new connection explains the frames that were dropped, and brings no late replies. */
void line_opened(struct line *line, millis now);

/* The line must be free. It stays so if the command has no reply, and then this returns false. */
bool line_send(struct line *line, size_t at, const struct request *request, millis now);

/* Sends a frame that nobody answers. The line must be free. `model` explains it in the log. */
void line_broadcast(struct line *line, const struct model *model, const struct frame *frame,
                    millis now);

/* Until it has, nothing that comes in means anything, and none may be fed to it. */
static inline bool line_has_asked(const struct line *line)
{
    return line->count > 0 && line->monitors[line->last]->last.request.model;
}

/* Takes as many bytes as fit, and returns their number. Call line_receive() next. */
size_t line_feed(struct line *line, const uint8_t *bytes, size_t length, millis now);

/* Takes the next frame, if there is one. The answer to the last request frees the line. */
bool line_receive(struct line *line, millis now, struct reception *reception);

/*
 * When an awaited request is given up. That is at its time-out; but a get that the display may be
 * ignoring is given up as soon as the line is free, so that a power get can show that it does.
 */
millis line_gives_up_at(const struct line *line, size_t at);
struct answer line_give_up(struct line *line, size_t at, millis now);

/* Drops what has come in, unless it may begin a reply. Returns whether there was noise. */
bool line_clear(struct line *line, millis now);

#endif
