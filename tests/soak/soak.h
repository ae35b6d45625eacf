/*
 * The world of test_soak.c, in which the real core meets the simulator on a fake clock. Each file
 * uses only those below it:
 *
 *   soak_habits.c    displays with one real habit each, and what must come of sets to them
 *   soak_walls.c     long chains on a sound line, and the scenes that they go through
 *   soak_faults.c    short chains on a line that fails in every way
 *   soak_expect.c    sends a set whose end is known beforehand, and checks that
 *   soak_traffic.c   what people do: sets, gets and the remote control
 *   soak_requests.c  hands a request to the core, and takes its result
 *   soak_site.c      the core and the simulated line, with the connection between them
 *   soak_refusals.c  makes displays refuse some of their gets
 *   soak_truth.c     checks that nothing false is said or sent
 *   soak_progress.c  checks that everything happens in time
 *   soak_bounds.c    says what "in time" is, and why
 *   soak.c           the dice, and the record of broken promises
 */
#ifndef TESTS_SOAK_SOAK_H
#define TESTS_SOAK_SOAK_H

#include "bridge/core/group.h"
#include "bridge/core/link.h"
#include "bridge/sim/line.h"

#define SOAK_MS(count) ((micros)(count)*MICROS_A_MILLI)
#define SOAK_SECONDS(count) (SOAK_MS(count) * 1000)
#define SOAK_EACH_DISPLAY(display, site)                                                           \
    for (struct soak_display *display = (site)->displays;                                          \
         display < (site)->displays + (site)->display_count; display++)

enum { SOAK_CHAIN_MAX = 9, SOAK_COPIES_MAX = 50, SOAK_CHANGES_MAX = 4, SOAK_STAGGER_MS = 300 };

enum soak_group_kind {
    SOAK_WALL,      /* every display, by broadcast */
    SOAK_PAIR,      /* the first two */
    SOAK_STAGGERED, /* every display, one by one */
    SOAK_GROUPS,
};

struct soak_site;

struct soak_plan {
    const char *name;
    const char *models[SOAK_CHAIN_MAX];
    const char *mistaken_for[SOAK_CHAIN_MAX]; /* the wrong model in the configuration, or NULL */
    const char *runs_as[SOAK_CHAIN_MAX];      /* a related one there, or NULL */
    uint32_t answer_ms[SOAK_CHAIN_MAX];
    uint32_t copies; /* of the first display, in place of the others; or 0 */
    uint32_t dead;   /* from the start: a bit for each display */
    uint32_t baud;   /* even behind TCP an exchange takes time, or nothing could come in between */
    enum sim_standby standby;
    uint32_t start_ms;
    uint32_t stop_ms;
    uint32_t switch_ms; /* until a new input shows */
    bool tcp;
    bool last_framing;  /* the displays use the last that their tables list */
    bool endless_polls; /* the fast ones are due again at once */
    bool auto_model;
    bool readback;
    bool learns_timeout; /* the configuration gives none */
    bool wake_on_lan;
    bool sound_line; /* no frame is lost, late or damaged, so the scheduler's shares must hold */
    bool stays_online;
    bool has_habits;           /* its faults include those that are habits of real displays */
    const char *faults[2];     /* from the start */
    const char *misreports[2]; /* an input, and what it is reported as */
    void (*play)(struct soak_site *site); /* or NULL for soak_walls.c or soak_faults.c */
};

enum soak_promise {
    SOAK_ONE_RESULT,
    SOAK_OK_IS_TRUE,
    SOAK_NO_REPEAT,
    SOAK_NO_OFF_IN_STANDBY,
    SOAK_NOTHING_UNASKED,
    SOAK_STATE_CONVERGES,
    SOAK_REQUEST_ENDS,
    SOAK_REQUEST_IS_PROMPT,
    SOAK_EVERYDAY_POLLS,
    SOAK_SLOWER_POLLS,
    SOAK_DISPLAY_IS_FOUND,
    SOAK_CONNECTION_IS_REPLACED,
    SOAK_DEAD_SHARE,
    SOAK_NO_SPINNING,
    SOAK_SET_WORKS,
    SOAK_AVAILABILITY_IS_TRUE,
    SOAK_IGNORED_GETS_FADE,
    SOAK_RUN_TELLS,
    SOAK_PROMISE_COUNT,
};

/* Something that the core owes. */
struct soak_wait {
    micros since;    /* on one of the clocks of `struct soak_progress` */
    micros began_at; /* on the plain clock, for the message */
    micros allowed;  /* the most that its bound has been since then */
};

struct soak_change {
    const struct setting *setting;
    struct value value; /* unknown for a toggle, and for a value that is not allowed */
    bool toggle;
    bool sent;
    uint8_t proof; /* a bit for each value that was acknowledged or shown: see proof_bit() */
};

/* What a request asks of one display. A get has no changes. */
struct soak_part {
    struct list node; /* in its display's `open`, until the request's result */
    struct soak_request *request;
    struct soak_display *display;
    struct soak_change changes[SOAK_CHANGES_MAX];
    size_t change_count;
    bool surely_sent;     /* a frame went out that nothing else had asked for */
    bool power_was_asked; /* since it arrived */
    bool had_said_off;    /* at such a time */
};

/* One set or get, for a display or a group. */
struct soak_request {
    struct list node; /* in the site's `open`, until its result */
    struct soak_site *site;
    struct soak_group *group; /* or NULL */
    size_t number;
    bool reads_everything;
    enum status status; /* once it has its result */
    micros frames;      /* the most that it needs for one display */
    struct soak_wait on_any_line;
    struct soak_wait on_sound_line;
    size_t part_count;
    struct soak_part parts[];
};

/* Its members are the first displays of the chain. */
struct soak_group {
    struct group_options options;
    size_t member_count;
    struct group *core;
};

struct soak_poll {
    struct soak_wait wait;
    micros asked_at; /* NEVER if it has not been since the display was reached */
    uint32_t times_sent;
    bool refused;
};

struct soak_display {
    struct soak_site *site;
    char name[16];
    struct display_options options;
    struct display *core;
    struct sim_display *sim;
    bool is_wrong_model;
    bool is_related_model;
    struct list open;

    /* soak_refusals.c */
    bool *refuses;       /* by command */
    bool hides_identity; /* it has refused a get that identification may need */

    /* soak_truth.c. Arrays are by setting, as `sim` has them. */
    struct value *published;
    struct value_text *published_texts;
    uint32_t *times_asked;
    struct payload *reports; /* by command: the last that the display gave */
    struct payload last_set; /* since the last result */
    struct value *set_aside; /* by setting: by the first of two frames, while requests are open */
    micros read_on_at;       /* its last report of being on since it obeyed OFF, or NEVER */
    micros power_acknowledged_at[2];
    bool said_off; /* since it was last published as on */

    /* soak_progress.c */
    bool reached;     /* it has answered since the last reload, hung connection or death */
    bool was_missed;  /* since then it was reloaded, or published as offline */
    uint32_t answers; /* since it was reached, has started, or got another table's get */
    struct soak_wait search;
    struct soak_poll *polls; /* by command */
    struct soak_poll *last_poll;
    uint32_t silences;
    int32_t power_target;
    micros polls_held_until;
    micros sets_held_until;
};

struct soak_progress {
    /* Three clocks. They stand while the core cannot be blamed: see advance_clocks(). */
    micros line;           /* the time that the line could be used */
    micros everyday;       /* the part of that which everyday polls had a right to */
    micros slower;         /* likewise for first reads and slower polls */
    micros everyday_spent; /* by these two on silent displays, and not yet taken off their clocks */
    micros slower_spent;
    micros advanced_at;
    micros check_at;

    micros silent_until; /* the frame on the line gets no answer, and times out by then */
    micros wanted_from;  /* from when a neighbour has a use for the line */
    bool is_search;      /* and it counts towards the share of dead displays */
    micros overdraft;    /* the line time that they have taken beyond their share */
    struct soak_wait hang;
    bool was_replaced_in_vain; /* nothing has been heard since the connection was */
    size_t runs;               /* of the core, since the last check */
};

struct soak_site {
    const struct soak_plan *plan;
    const struct catalog *catalog;
    struct arena arena;
    uint64_t dice;
    micros now;
    struct link *link;
    struct sim_line *line;
    struct soak_display *displays;
    size_t display_count;
    struct soak_group groups[SOAK_GROUPS];
    size_t group_count;

    bool connected;
    bool half_open;
    bool suspected;
    micros connect_at;
    micros core_due;

    struct list open;
    struct soak_progress progress;
    size_t request_count;
    size_t results[STATUS_PARTIAL + 1];
    size_t breaches[SOAK_PROMISE_COUNT];
    struct message first_breach[SOAK_PROMISE_COUNT];
};

extern const char *const soak_promises[SOAK_PROMISE_COUNT];

PRINTF_LIKE(3, 4)
void soak_breach(const struct soak_display *display, enum soak_promise promise, const char *format,
                 ...);

/* A number below `limit`. Call it once a statement: compilers differ in the order of arguments. */
uint32_t soak_roll(struct soak_site *site, uint32_t limit);
bool soak_chance(struct soak_site *site, uint32_t percent);
struct soak_display *soak_any_display(struct soak_site *site);

/* The model that the display really is. */
const struct model *soak_model(const struct soak_display *display);

/* Whether it is power or volume, which related tables have alike. */
bool soak_is_common(const struct setting *setting);

/* Whether the request has yet to get its result. */
bool soak_is_open(const struct soak_request *request);

struct value soak_position(int32_t position);

/* Whether the payload has that value's bytes in that setting's place. */
bool soak_carries(const struct payload *payload, enum direction direction,
                  const struct setting *setting, struct value value);

/* Whether the bytes are a request in the display's framing, and meant for it. */
bool soak_is_for(const struct soak_display *display, const uint8_t *bytes, size_t length,
                 struct frame *frame);

#endif
