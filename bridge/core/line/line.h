/*
 * The wire: one frame out at a time, and telling its reply from all else that comes back (rule 2).
 *
 * A request keeps the line until its reply or its time-out. One that is sent in a hurry keeps it
 * only for twice as long as replies take here. Its monitor still waits out the time-out, since a
 * late reply names its monitor ID, and shows life all the same.
 */
#ifndef BRIDGE_CORE_LINE_LINE_H
#define BRIDGE_CORE_LINE_LINE_H

#include "bridge/core/exchange.h"
#include "bridge/core/line/pace.h"
#include "codec/stream.h"

/* One monitor ID on the line. Set the first three members, and zero the rest. */
struct monitor {
    const char *name;
    uint8_t id;
    uint32_t timeout_ms;

    struct request request; /* the last one, and its bytes */
    struct payload sent;
    bool retried; /* they are the same as the ones before */
    millis sent_at;
    bool awaited; /* its answer has yet to be given */

    uint32_t reply_ms; /* how long its last short reply took */
    bool is_slow;      /* it may have answered a hurried request late */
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

    struct monitor *last; /* whose request was sent last, or NULL */
    bool busy;            /* that request still has the line, */
    millis free_at;       /* until this time at most */
    struct frame sent;    /* last of all, broadcasts included */
    uint32_t reply_ms;    /* the slowest of the recent short replies */
    enum echo echo;
    struct pace pace;
    struct stream stream;
};

/* A frame that has come in. The answer points into this structure. */
struct reception {
    bool is_answer; /* to the request of `line->last`; otherwise nobody asked for it */
    struct frame frame;
    struct answer answer;
    char unknown_status[16];
};

/* The line must be free. It stays so if the command has no reply, and then this returns false. */
bool line_send(struct line *line, struct monitor *monitor, const struct request *request,
               bool hurry, millis now);

/* Sends a frame that nobody answers. The line must be free. `model` explains it in the log. */
void line_broadcast(struct line *line, const struct model *model, const struct frame *frame,
                    millis now);

/* Takes the next frame from `line->stream`, if there is one. An answer frees the line. */
bool line_receive(struct line *line, millis now, struct reception *reception);

/* Something has come that may answer the monitor's hurried request. */
void line_note_late_reply(struct line *line, struct monitor *monitor, millis now);

/* Frees the line once `free_at` has come. Frames that were held back can then be received. */
void line_give_up(struct line *line);

/* Drops what has come in, which cannot be the next reply. Returns whether any of it was noise. */
bool line_clear(struct line *line);

#endif
