/* What the core is told about a display or a group. The configuration reader fills these in. */
#ifndef BRIDGE_CORE_OPTIONS_H
#define BRIDGE_CORE_OPTIONS_H

#include "codec/variant.h"

/* Patterns for text_matches(). */
struct name_patterns {
    const char *const *patterns;
    size_t count;
};

/* An input that the owner has listed. */
struct input_name {
    const char *label; /* as the tables have it */
    const char *name;  /* the owner's, or the label again */
};

struct input_names {
    const struct input_name *items;
    size_t count;
};

struct display_options {
    const char *name;
    uint8_t id;
    uint8_t group_id;          /* the Philips group that it is in, or 0 */
    const struct model *model; /* NULL for `auto` */
    bool has_framing;          /* otherwise the framing is found by asking */
    enum framing framing;
    const char *serial_number; /* a display with another one gets no sets; or NULL */

    uint32_t timeout_ms;
    bool timeout_is_pinned; /* the owner gave `timeout_ms`; otherwise that is the port's default */
    uint32_t gap_ms;
    uint32_t poll_ms[POLL_ONCE]; /* by class; none is 0 */

    bool confirm_by_readback;
    bool allow_dangerous;
    bool verify_model;
    bool wake_on_lan;
    bool silent_in_standby; /* it answers nothing when off, but hears ON */
    bool sync_clock;
    bool from_command_line;       /* advice names flags, not keys of the configuration */
    bool on_demand;               /* no polling: it is sent only what a waiting set or get needs */
    bool searches_twice;          /* in each framing, before a first request times out */
    struct name_patterns include; /* none means every setting */
    struct name_patterns exclude;
    struct variant_choices variants; /* the owner's word on the table's variants */
    struct input_names inputs;       /* none means those that the display says it has */
};

#define SETTING_WALL "video_wall" /* of a group with a layout */

struct group_options {
    const char *name;
    uint32_t stagger_ms;
    bool broadcast;
    bool is_lenient;  /* `strict: false` */
    uint32_t columns; /* of its layout, whose members come row by row; 0 without a layout */
};

#endif
