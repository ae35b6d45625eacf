/*
 * One simulated display: a request goes in, and what it does and answers comes out.
 * All that it knows of its model comes from the table. It does no I/O and reads no clock.
 */
#ifndef BRIDGE_SIM_DISPLAY_H
#define BRIDGE_SIM_DISPLAY_H

#include "base/clock.h"
#include "bridge/sim/fault.h"
#include "bridge/sim/inputs.h"
#include "bridge/sim/replay.h"

/* Finer than `millis`, since a byte at 9600 baud takes about one of those. NEVER fits it too. */
typedef uint64_t micros;

enum { MICROS_A_MILLI = 1000 };

enum sim_standby {
    SIM_STANDBY_FULL,        /* answers everything */
    SIM_STANDBY_REFUSE,      /* refuses all but power, and what works in standby */
    SIM_STANDBY_HEARS_ON,    /* says nothing from OFF until it has started, yet obeys power */
    SIM_STANDBY_SILENT,      /* hears nothing until it has been woken and has started */
    SIM_STANDBY_UNREACHABLE, /* the same, and its port is closed */
    SIM_STANDBY_COUNT,
};

/* While starting or stopping, power reads as before, a power set is acknowledged but lost, and
 * all else is refused. */
enum sim_phase {
    SIM_ON,
    SIM_STOPPING,
    SIM_OFF,
    SIM_STARTING,
};

struct sim_display_options {
    const struct model *model; /* a display's own copy follows its identity, as its store does */
    struct variant_choices variants;
    const struct recording *recording; /* what it answers in place of its table, or NULL */
    uint8_t id;
    enum framing framing;
    bool off;
    enum sim_standby standby;
    uint32_t start_ms;
    uint32_t stop_ms;
    uint32_t answer_ms;     /* from hearing a request to starting the reply */
    uint32_t switch_ms;     /* from the set of an input until that shows, and reads so */
    const char *per_input;  /* a pattern of the settings that each input has for itself, or NULL */
    const char *in_standby; /* a pattern of those that SIM_STANDBY_REFUSE spares, or NULL */
    const char *lacks;      /* a pattern of those whose commands it does not know, or NULL */
    const char *misreported_input; /* the label of an input, or NULL, */
    const char *reported_as;       /* and that of the one which it reports in its place */
};

/* For reading, but for `dead` and `options.answer_ms`. */
struct sim_display {
    struct sim_display_options options;
    struct sim_faults *faults;
    struct sim_store store;
    struct sim_inputs inputs;
    struct value next_input;
    micros next_input_at; /* NEVER unless it is switching */
    bool dead;            /* it neither acts nor answers */
    uint8_t id;           /* a set can change it */
    enum sim_phase phase;
    micros phase_ends_at; /* NEVER while it is on or off */
    micros warm_at;       /* until then, it carries out no set but power */
    uint32_t *executions; /* by command: how many sets it has carried out */
};

/* What a display made of a request. */
struct sim_exchange {
    const struct frame *request;
    enum sim_phase phase;          /* as the request found it */
    const struct command *command; /* NULL if the request fits none */
    bool is_set;
    enum sim_verdict verdict;
    bool executed; /* a set that was accepted may still come to nothing */
    bool answered;
    struct frame reply;
};

/* The faults, and all that the options point to, must outlive the display. */
void sim_display_init(struct sim_display *display, const struct sim_display_options *options,
                      struct sim_faults *faults);
void sim_display_free(struct sim_display *display);

/* Lets time pass. The functions below do that themselves. */
void sim_display_advance(struct sim_display *display, micros now);

/* Whether the frame is meant for it: by monitor ID, by broadcast or by group ID. */
bool sim_display_is_addressed(const struct sim_display *display, const struct frame *request);

/*
 * Deals with a request that is addressed to it, and is `sound` unless its checksum was wrong.
 * Returns false, and fills in nothing, if the display is in no state to hear it.
 */
bool sim_display_handle(struct sim_display *display, const struct frame *request, bool sound,
                        micros now, struct sim_exchange *exchange);

/* The model's input of that label. It is unknown if there is none, or if it is never reported. */
struct value sim_find_input(const struct model *model, const char *label);

/* Its ACK, or its refusal for that cause. */
struct frame sim_display_status(const struct sim_display *display, enum sim_verdict verdict);

/* Changes a value or presses an action, as the remote control would. The value must be valid. */
void sim_display_change(struct sim_display *display, const struct setting *setting,
                        struct value value, micros now);

/* What a Wake-on-LAN packet does. */
void sim_display_wake(struct sim_display *display, micros now);

bool sim_display_is_reachable(const struct sim_display *display);

#endif
