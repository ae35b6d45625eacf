/*
 * The parts of test_soak.c, in which the real core meets the simulator on a fake clock.
 *
 *   soak_traffic.c  people and bad luck: set messages, the remote control, spells of faults
 *   soak_site.c     the core and the simulated line, with the connection between them
 *   soak_ledger.c   watches both ends, and knows whether each promise was kept
 */
#ifndef TESTS_UNIT_SOAK_H
#define TESTS_UNIT_SOAK_H

#include "bridge/core/link.h"
#include "bridge/core/outcome.h"
#include "bridge/sim/line.h"

#define SOAK_MS(count) ((micros)(count)*MICROS_A_MILLI)

enum { SOAK_CHAIN_MAX = 4, SOAK_CHANGES_MAX = 4 };

struct soak_plan {
    const char *name;
    const char *models[SOAK_CHAIN_MAX];
    uint32_t baud; /* 0 for TCP */
    enum sim_standby standby;
    uint32_t start_ms;
    uint32_t stop_ms;
    bool last_framing; /* the displays use the last that their tables list */
    bool auto_model;
    bool readback;
    bool wake_on_lan;
};

enum soak_promise {
    SOAK_ONE_RESULT,
    SOAK_OK_IS_TRUE,
    SOAK_NO_REPEAT,
    SOAK_NO_OFF_IN_STANDBY,
    SOAK_NOTHING_UNASKED,
    SOAK_STATE_CONVERGES,
    SOAK_PROMISE_COUNT,
};

struct soak_change {
    const struct setting *setting;
    struct value value; /* unknown for a toggle, and for a value that is not allowed */
    bool toggle;
    bool sent;
    uint8_t proof; /* a bit for each value that was acknowledged or shown: see proof_bit() */
};

/* One set message. */
struct soak_message {
    struct list node; /* in its display's `open`, until its result */
    struct soak_display *display;
    size_t number;
    struct soak_change changes[SOAK_CHANGES_MAX];
    size_t change_count;
    bool surely_sent; /* a frame went out that nothing else had asked for */
};

struct soak_display {
    struct soak_site *site;
    char name[16];
    struct display_options options;
    struct display *core;
    struct sim_display *sim;

    /* The ledger's. Arrays are by setting, as `sim` has them. */
    struct list open;
    struct value *published;
    struct value_text *published_texts;
    uint32_t *times_asked;
    struct payload *reports; /* by command: the last that the display gave */
    struct payload last_set; /* since the last result */
    micros read_on_at;       /* its last report of being on since it obeyed OFF, or NEVER */
    micros power_acknowledged_at[2];
    bool said_off; /* since it was last published as on */
};

struct soak_site {
    const struct soak_plan *plan;
    struct arena arena;
    uint64_t dice;
    micros now;
    struct link *link;
    struct sim_line *line;
    struct soak_display displays[SOAK_CHAIN_MAX];
    size_t display_count;

    bool connected;
    bool half_open;
    micros connect_at;
    micros core_due;

    size_t message_count;
    size_t results[STATUS_PARTIAL];
    size_t breaches[SOAK_PROMISE_COUNT];
    struct message first_breach[SOAK_PROMISE_COUNT];
};

NEVER_NULL struct soak_site *soak_site_new(const struct soak_plan *plan,
                                           const struct catalog *catalog, uint64_t seed);
void soak_site_free(struct soak_site *site);
void soak_site_run(struct soak_site *site, micros span);

/* Faults and messages for a minute or so. */
void soak_traffic_spell(struct soak_site *site);

/* Stops the faults, and gives the core time to answer everything and to catch up. */
void soak_traffic_calm(struct soak_site *site);

void soak_ledger_init(struct soak_display *display);

/* Records a message whose display and changes are filled in, and hands it to the core. */
void soak_ledger_submit(struct soak_message *message);

/* These see each frame that leaves the core, each that a display hears, and each event. */
void soak_ledger_sent(struct soak_site *site, const uint8_t *bytes, size_t length);
sim_observer soak_ledger_heard;
void soak_ledger_notified(void *context, enum display_event event, const struct setting *setting);

/* Whether all is answered and all state is right. If it `must_be`, anything else is a breach. */
bool soak_ledger_is_settled(struct soak_site *site, bool must_be);

#endif
