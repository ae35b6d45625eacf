/*
 * A model's table in memory. docs/mappings.md gives the meaning of each member.
 *
 * A model is immutable, and is shared by all displays that use it. Whoever builds one has checked
 * it: names are unique, every field lies within a payload, and every pointer stays in the model.
 * Only its identity rules, variants and deciders point into its `base`.
 */
#ifndef CODEC_MODEL_H
#define CODEC_MODEL_H

#include "base/text.h"
#include "codec/frame.h"

/* The settings that rules of behaviour speak of. */
#define SETTING_POWER "power"
#define SETTING_INPUT "input"
#define SETTING_AVAILABLE_INPUTS "available_inputs"
#define SETTING_MAC "mac_address"
#define SETTING_SERIAL_NUMBER "serial_number"
#define SETTING_MODEL_NAME "model_name"
#define SETTING_TILING "tiling"
#define SETTING_RAW "raw"

enum {
    COMMAND_SETTINGS_MAX = 64,
    CHOICE_OTHER_CODES_MAX = 3,
    SETTING_SKIPPED_MAX = 4,
    DATE_BYTES_MAX = 4,
    LIGHT_COLORS = 3,
};

/* The tables have thousands of settings, so these take one byte, and members leave few gaps. */
#define SMALL __attribute__((packed))

enum value_kind {
    VALUE_UNKNOWN,
    VALUE_UNSET,  /* a time or date that is not set */
    VALUE_NUMBER, /* also minutes since midnight, a date as YYYYMMDD, weekdays with Monday lowest */
    VALUE_OPTION, /* `number` indexes the setting's options */
    VALUE_TEXT,
};

/* Means something only beside its setting. A zeroed value is unknown. */
struct value {
    enum value_kind kind;
    int32_t number;
    const char *text; /* borrowed */
};

enum SMALL setting_kind {
    SETTING_NUMBER, /* may have options too, for its named values */
    SETTING_SWITCH, /* has exactly the options SWITCH_OFF and SWITCH_ON */
    SETTING_CHOICE,
    SETTING_TEXT,
    SETTING_LIST,
    SETTING_TIME,
    SETTING_DATE,
    SETTING_DAYS,
    SETTING_ACTION,
};

enum { SWITCH_OFF, SWITCH_ON };

struct choice {
    const char *label;
    uint32_t report_code; /* the setting's `width` bytes, the first one highest */
    uint32_t set_code;    /* likewise, `set_width` bytes */
    uint32_t other_report_codes[CHOICE_OTHER_CODES_MAX];
    uint8_t other_report_count;
    bool reported;
    bool settable;
};

enum SMALL text_form {
    FORM_PLAIN,
    FORM_DIGITS,
    FORM_MAC,      /* six bytes */
    FORM_MAC_TEXT, /* twelve hex digits */
    FORM_IP,       /* four bytes */
    FORM_IP_TEXT,  /* twelve decimal digits */
};

/* What one byte of a date holds. */
enum date_part {
    DATE_NOTHING,
    DATE_YEAR,
    DATE_MONTH,
    DATE_DAY,
    DATE_CENTURY,
};

enum SMALL grid_part {
    GRID_NONE,
    GRID_COLUMNS,
    GRID_ROWS,
};

enum SMALL prominence {
    SHOW_COMMON,
    SHOW_EVERYDAY,
    SHOW_RARE,
};

/* How a setting is shown to people. All but the title may be NULL. */
struct presentation {
    const char *title;
    const char *icon;
    const char *unit;
    const char *device_class;
    const char *state_class;
    const char *description;
    const char *const *also_called;  /* other names for the setting; ends with NULL */
    const char *const *synonyms;     /* see setting_synonym(); "" ends a group, and NULL all */
    const char *light[LIGHT_COLORS]; /* of a switch: the names of its red, green and blue */
    enum prominence show;
    bool copy;
    bool is_place;    /* it says where the display hangs, so only its replacement gets a copy */
    bool is_unique;   /* no two displays may be given the same value */
    bool also_sensor; /* it was released as read-only, and keeps that entity */
    bool is_private;  /* it tells which display or network this is */
};

enum SMALL source {
    SOURCE_MANUAL,
    SOURCE_INFERRED,
    SOURCE_SINGLE,
    SOURCE_SUMMARY,
    SOURCE_DRIVERS,
};

/* Holds when the setting's value, as text, fits the pattern. `setting` is NULL for "always". */
struct condition {
    const struct setting *setting;
    const char *pattern;
};

enum rule_kind {
    RULE_WARNING,     /* `text` is for the sender */
    RULE_REQUIREMENT, /* `requirement` must hold first */
    RULE_MAY_REPORT,  /* the display may then report a value that fits `text` */
};

/* What goes with setting a value whose text fits the pattern. */
struct value_rule {
    enum rule_kind kind;
    const char *pattern;
    const char *text;
    struct condition requirement;
};

struct setting {
    const char *name;
    const struct command *command;
    uint16_t index; /* in the model */
    enum setting_kind kind;
    enum source source;
    bool readable;
    bool writable;
    bool secret; /* its value is never shown: see describe.h */

    /* Where it is. */
    uint8_t at;        /* index into a payload's data: the table's `byte` less one */
    uint8_t width;     /* bytes in a report; 0 for an action, 1 for a text or a list */
    uint8_t set_width; /* bytes in a set */
    int8_t set_shift;  /* how much later it stands in a set: see setting_place() */
    uint8_t also_byte; /* the table's: where a set has it once more, or 0 */
    uint8_t skipped[SETTING_SKIPPED_MAX]; /* in a report, it stands after any of these bytes */
    uint8_t skipped_count;
    uint8_t date_layout[DATE_BYTES_MAX]; /* each an enum date_part; zeros for year, month, day */
    bool low_first;                      /* its lowest byte comes first */
    uint8_t low_bit;
    uint8_t bit_count; /* 0 for all of them */
    uint8_t grid_base;
    enum grid_part grid_part;
    enum text_form form;

    /* What it may be. For a date, `minimum` and `maximum` bound the year; for a text, its length.
     */
    bool is_signed;
    bool has_unknown;
    bool has_unset;
    bool reports_unset; /* it has that value only in a report */
    bool has_blank;
    uint16_t option_count;
    uint16_t rule_count;
    int32_t minimum;
    int32_t maximum;
    int32_t step;
    int32_t scale;
    int32_t offset;
    uint32_t unknown_code;
    uint32_t unset_code;
    uint32_t blank_code;
    const struct choice *options;
    const struct value_rule *rules;

    struct value fallback;  /* the table's `default` */
    struct value simulated; /* from the table's `simulate`; unknown if it has none */
    struct condition when;
    const struct presentation *presentation; /* shared; NULL only in one that nobody is shown */
    const char *note;
};

/* A payload of which only some bits are given. Bits outside `mask` are 0 in `payload`. */
struct stencil {
    struct payload payload;
    uint8_t mask[PAYLOAD_DATA_MAX];
};

enum SMALL poll_class {
    POLL_FAST,
    POLL_NORMAL,
    POLL_SLOW,
    POLL_ONCE,
};

struct command {
    const char *name;
    const struct setting *settings; /* a slice of the model's */
    uint16_t setting_count;
    uint16_t index;  /* in the model */
    bool has_extras; /* all settings but the first are the table's `also_reports` */
    bool refreshes_all;
    enum source source;

    bool has_get;
    bool has_set;
    bool has_ack;
    struct payload get;
    const struct stencil *report; /* these three are shared, and empty where there is none */
    const struct stencil *set;
    const struct stencil *ack; /* an answer to the set that counts as an ACK */

    const char *withheld; /* why it must never be sent, or NULL */
    uint32_t variants;    /* a bit for each of the model's that changes its bytes */
    bool undecided;       /* withheld only until the display has said which variant it has */
    bool is_unrequested; /* an owner's table has it only because a release `added` it to a parent */

    enum poll_class poll;
    bool needs_readback;
    bool repeatable;
    bool replies;
    bool dangerous;
    bool in_standby;
    uint32_t settle_ms;
    struct condition requirement;

    const struct setting *const *order;
    const struct setting *const *refreshes;
    uint16_t order_count;
    uint16_t refresh_count;
    int32_t adjusts_by;
    const struct setting *adjusts;       /* or NULL */
    const struct setting *first_setting; /* the table's `send_first`, or NULL */
    struct value first_value;
    const struct setting *const *blinks; /* NULL, or the ways of a blink, ending with NULL */
    const char *note;
};

struct status_meaning {
    uint8_t code;
    const char *refusal; /* NULL for success */
};

/* Fits a display if all its conditions hold. Each is on a text setting. */
struct identity_rule {
    const struct condition *conditions;
    size_t condition_count;
};

/* How some displays differ from their table. variant.h applies them. */
struct variant {
    const char *name;
    const char *title;
    const char *note; /* or NULL */
    enum source source;
    bool always;
    const struct identity_rule *rules; /* it applies if any of them fits */
    size_t rule_count;
    const char *const *names; /* of the commands and fields that it lists; ends with NULL */
};

struct model {
    const char *name;
    const char *title;
    const char *manufacturer;
    const char *note;           /* or NULL */
    const struct model *parent; /* the table it extends, or NULL */
    const char *const *series;  /* as on the displays' labels; ends with NULL, or is NULL */
    enum source source;
    bool is_builtin;
    bool has_builtin_name; /* it is built in, or replaces such a table */

    const struct model *base; /* the catalog's model of this name, which may be this one */
    const struct variant *variants;
    size_t variant_count;
    const struct setting *const *deciders; /* the texts that the variants depend on */
    size_t decider_count;
    uint32_t applied; /* a bit for each variant that this model has */
    uint32_t misfits; /* and for each that it should have, but that the table cannot take */
    struct variant_builder *builder;

    enum framing framings[FRAMING_COUNT];
    size_t framing_count;
    bool obeys_broadcast;
    const struct status_meaning *statuses;
    size_t status_count;
    const struct identity_rule *identity_rules;
    size_t identity_rule_count;

    const struct command *commands; /* in the table's order */
    uint16_t command_count;
    const struct setting *settings; /* in the table's order */
    uint16_t setting_count;
    uint8_t set_codes[(UINT8_MAX + 1) / 8]; /* a bit for each code that one of its sets has */
    const struct setting *power;            /* a readable, writable switch, alone in its command */
    const struct setting *input;            /* or NULL */
};

/* Every model that is known. */
struct catalog {
    const struct model *const *models; /* sorted by name */
    size_t count;
};

/* Look-ups ignore letter case, and give NULL for an unknown name. */
const struct model *catalog_find(const struct catalog *catalog, const char *name);
const struct setting *model_find_setting(const struct model *model, const char *name);

/* Offers each setting, by its own name and by its others. */
void setting_suggest(const struct setting *setting, struct suggestion *suggestion);
void model_suggest_setting(const struct model *model, struct suggestion *suggestion);
void catalog_suggest_setting(const struct catalog *catalog, struct suggestion *suggestion);

/* Words for a name that the look-ups above did not find, with the nearest one that exists. */
void catalog_explain_unknown(const struct catalog *catalog, const char *name, bool takes_auto,
                             struct message *why);
void model_explain_unknown(const struct model *model, const char *name, struct message *why);

/* NULL if the model does not define that status byte. */
const struct status_meaning *model_find_status(const struct model *model, uint8_t code);

/* These two pass over withheld commands. The command that this request reads, or NULL. */
const struct command *model_find_get(const struct model *model, const struct payload *request);

/* The command that this request writes, or NULL. The closest fit of constants and length wins. */
const struct command *model_find_set(const struct model *model, const struct payload *request);

/* Whether any of its commands, withheld or not, has this code for a set. */
static inline bool model_writes(const struct model *model, uint8_t code)
{
    return (model->set_codes[code / 8] >> code % 8 & 1) != 0;
}

bool model_has_framing(const struct model *model, enum framing framing);

/* Whether `model` is `ancestor`, or extends it at any remove. */
bool model_descends_from(const struct model *model, const struct model *ancestor);

/* Whether the payload has the stencil's code, and its given bits as far as both reach. */
bool stencil_fits(const struct stencil *stencil, const struct payload *payload);

/* Whether the reply is the table's `ack` for the set. A status is not judged here. */
bool command_is_acknowledged_by(const struct command *command, const struct payload *reply);

/* Whether a set must carry the values of other settings too. */
bool command_is_shared(const struct command *command);

bool choice_is_reported_as(const struct choice *option, uint32_t code);

/* The index of the setting's first byte in the data of a set or a report. */
size_t setting_place(const struct setting *setting, enum direction direction);

/*
 * The other words that mean what `word` means for this setting, such as "DisplayPort" for "dp".
 * Count `at` up from 0 until it gives NULL. Not every one need be a value of this model's.
 */
const char *setting_synonym(const struct setting *setting, const char *word, size_t at);

/* False for actions, key presses and secrets, which leave nothing to publish. */
bool setting_has_state(const struct setting *setting);

/*
 * Whether its value may be given back to a display, or to the one that replaces it. That leaves out
 * power, the clock, and whatever could cut the display off.
 */
bool setting_is_restored(const struct setting *setting);

#endif
