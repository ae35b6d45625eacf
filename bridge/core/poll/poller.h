/* Keeps the state current: when each command is read, and what its answer leads to (rules 1, 6, 7).
 */
#ifndef BRIDGE_CORE_POLL_POLLER_H
#define BRIDGE_CORE_POLL_POLLER_H

#include "base/clock.h"
#include "bridge/core/exchange.h"

struct link;

/* What came of a command's last read. */
enum reading {
    READING_NONE,
    READING_REPORTED,
    READING_REFUSED,
    READING_SILENT,
};

struct poller {
    struct poll_entry *entries; /* by command */
    millis due;                 /* no entry is due before this */
};

/* What the displays of one link have in common. */
struct poll_share {
    bool power_went_last;
    millis backlog_at; /* the last time that a read was not a regular one */
    bool overload_logged;
};

/* Starts again with display->model. */
void poll_reset(struct display *display);

/* Works out again what is worth reading, and what may be read. */
void poll_review_wanted(struct display *display);

/* Picks the link's next search, probe or poll, and returns whose it is; NULL if none is due. */
struct display *poll_choose(struct link *link, struct ask *ask);

/*
 * Fills in the command's get, or the barrier that must go before it. Fails while the get must wait.
 * Whoever asks passes the answer to poll_take_answer(), the default.
 */
bool poll_make_ask(struct display *display, const struct command *command, struct ask *ask);
void poll_take_answer(struct display *display, const struct ask *ask, const struct answer *answer);
void poll_take_report(struct display *display, const struct command *command,
                      const struct payload *report);

/* A report that came out of turn shows that the refusal taken for its get was another's. */
void poll_take_stray(struct display *display, const struct payload *report);

void poll_read_everything(struct display *display, millis delay);
void poll_read_soon(struct display *display, const struct command *command, millis delay);

/* The display has finished starting, so what it refused meanwhile is worth asking again. */
void poll_retry_refused(struct display *display);

/* Plans the read-back of a set that went out, and the reads of whatever else it may change. */
void poll_after_set(struct display *display, const struct command *command);
void poll_after_input_change(struct display *display, bool from_known);

/* In standby and during a start or a stop, only power; until the model is sure, what is harmless.
 */
bool poll_may_read(const struct display *display, const struct command *command);

bool poll_is_settling(const struct display *display, const struct command *command);
bool poll_is_wanted(const struct display *display, const struct command *command);

/* READING_NONE unless the command has been read since display->asks was `asks`. */
enum reading poll_reading_since(const struct display *display, const struct command *command,
                                uint64_t asks);

#endif
