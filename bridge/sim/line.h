/*
 * A simulated line: a chain of displays, the time that bytes take, and what goes wrong with them.
 * Bytes and the time go in, and timed bytes come out. It does no I/O and reads no clock.
 *
 * After any call, take what sim_line_next() gives, and come back at sim_line_due().
 */
#ifndef BRIDGE_SIM_LINE_H
#define BRIDGE_SIM_LINE_H

#include "base/list.h"
#include "bridge/sim/display.h"
#include "codec/stream.h"

/* Hears of each request that a display has dealt with, before any fault befalls the reply. */
typedef void sim_observer(void *context, const struct sim_display *display,
                          const struct sim_exchange *exchange);

struct sim_line_options {
    const struct sim_display_options *displays;
    size_t display_count; /* at least 1 */
    uint32_t baud;        /* 0 for a line on which bytes take no time */
    bool strict_baud;     /* a client that is set to another rate is not understood */
    struct sim_faults faults;
    sim_observer *observer; /* or NULL */
    void *context;
};

enum sim_output_kind {
    SIM_OUTPUT_BYTES,
    SIM_OUTPUT_CLOSE, /* of the connection, if the line has such a thing */
    SIM_OUTPUT_RESET,
};

struct sim_output {
    enum sim_output_kind kind;
    size_t length;
    uint8_t bytes[FRAME_SIZE_MAX];
};

struct sim_line {
    /* The caller may change the faults, and work the displays' remote controls. */
    struct sim_faults faults;
    struct sim_display *displays;
    size_t display_count;
    uint32_t client_baud; /* the caller keeps it up to date, for `strict_baud` */

    uint32_t baud;
    bool strict_baud;
    sim_observer *observer;
    void *context;
    struct stream *streams[FRAMING_COUNT]; /* NULL where no display has that framing */
    micros *busy_until;                    /* by display: when its last reply may start */
    micros received_until;                 /* when the last byte each way has arrived */
    micros sent_until;
    bool hung; /* no reply goes out until the next connection */
    struct frame last_reply;
    struct list events; /* by time */
    size_t event_count;
};

/* The models must outlive the line; the rest of the options is copied. */
NEVER_NULL struct sim_line *sim_line_new(const struct sim_line_options *options);
void sim_line_free(struct sim_line *line);

/* NULL if no display has that monitor ID. */
struct sim_display *sim_line_find(struct sim_line *line, uint32_t id);

/* Bytes that the client has begun to send. As in a UART, a flood overruns and is lost. */
void sim_line_receive(struct sim_line *line, const uint8_t *bytes, size_t length, micros now);

/* A client has connected. Replies that are still on their way go to it. */
void sim_line_connect(struct sim_line *line, micros now);

/* Lets time pass, and gives the next thing that has reached the client by `now`, if any has. */
bool sim_line_next(struct sim_line *line, micros now, struct sim_output *output);

/* When something next happens by itself, or NEVER. */
micros sim_line_due(const struct sim_line *line);

/* Whether the port is there. It is the first display's, which finishes its replies first. */
bool sim_line_is_reachable(const struct sim_line *line);

#endif
