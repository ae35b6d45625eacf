/*
 * Identification harms no display, and still finds each (rule 10). Every display with A6 framing
 * is tried in every state, with every single frame lost or refused in turn. The bytes are those of
 * the manuals, and of the sources that tests/data/frames/ names.
 */
#include "base/log.h"
#include "tests/support/core_rig.h"

enum {
    FRAMES_TRIED = 14, /* more than a search and a round of probes take */
    STEP_MS = SCREEN_REPLY_MS / 2,
};

struct subject {
    const char *table;  /* that it must get; NULL if it must get none */
    const char *screen; /* the scripted display that it starts from */
    const char *a1_00;  /* these replace its reports; "" for a refusal */
    const char *a2_00;
    const char *a2_01;
    const char *a4;
    bool sets_hue; /* with C8 */
    bool ignores_unknown_gets;
};

static const struct subject subjects[] = {
    {"agneovo-qx", "agneovo", .a2_01 = "A2 'AGNEOVO QX-43'", .sets_hue = true},
    {"agneovo-qx", "agneovo", .a2_01 = "A2 'TBX-2201'", .sets_hue = true},
    {"agneovo-qx", "agneovo", .a2_01 = "A2 'QX-28'", .sets_hue = true,
     .ignores_unknown_gets = true},
    {"agneovo", "agneovo", .a2_01 = "A2 'AGNEOVO X-24E'", .sets_hue = true},
    {NULL, "agneovo", .a2_01 = "A2 'MONITOR'", .sets_hue = true},
    {NULL, "agneovo", .a2_01 = "A2 'Planar RA4980'", .sets_hue = true},
    {NULL, "agneovo", .a2_00 = "", .a2_01 = "", .sets_hue = true},
    /* No source has the QX answer A4, but its own manual was not to be had. */
    {"agneovo-qx", "agneovo", .a2_01 = "A2 'QX-32'", .a4 = "A4 02", .sets_hue = true},
    {NULL, "agneovo", .a2_00 = "", .a2_01 = "", .a4 = "A4 02", .sets_hue = true},

    {"planar-ra", "planar-ra", .sets_hue = false},
    {"planar-ra", "planar-ra", .ignores_unknown_gets = true},
    {"agneovo", "agneovo", .a4 = "A4 02"},
    {"iiyama-lhxx54", "iiyama-lhxx54", .sets_hue = false},
    {"iiyama-tfxx39", "iiyama-tfxx39", .sets_hue = false},
    {"iiyama-lh", "iiyama-lhxx54", .a1_00 = "A1 'LE9864UHS-B1AG'", .a2_00 = ""},
    {NULL, "iiyama-lhxx54", .a1_00 = "A1 'ACME LED WALL'", .a2_00 = "", .a2_01 = ""},
    {"iiyama-lh", "iiyama-lhxx54", .a1_00 = "A1 'PL4366'", .a2_00 = "A2 'v3.00'"},
    {"planar-vm", "iiyama-lhxx54", .a1_00 = "A1 'VM55MX-M2'", .a2_00 = "", .a2_01 = ""},
    {"philips-bdm", "agneovo", .a2_00 = "", .a2_01 = "A2 42 44 4D 34 30 36 35 55 43"},
    {NULL, "agneovo", .a2_01 = "A2 'BDM4350UC'"},
};

enum state {
    STATE_ON,
    STATE_STARTING,
    STATE_STANDBY_REFUSES,
    STATE_STANDBY_ANSWERS,
    STATE_STANDBY_SILENT,
    STATE_COUNT,
};

enum fault {
    FAULT_LOST,
    FAULT_REFUSED,
    FAULT_BUSY_UNTIL, /* it refuses everything before that frame, power too */
    FAULT_COUNT,
};

struct trial {
    const struct subject *subject;
    const char *configured; /* NULL for auto */
    enum state state;
    enum fault fault;
    size_t frame;
};

#define EXPECT_IN(trial, condition)                                                                \
    EXPECT(condition, "subject %td, state %d, fault %d at frame %zu: %s; sent %s",                 \
           (trial)->subject - subjects, (trial)->state, (trial)->fault, (trial)->frame,            \
           #condition, record_take_sent())

/* In place of the rig's log, which words every frame and would take most of the time. */
static struct logged {
    size_t identified;
    size_t turned_away;
    size_t verify;
} logged;

static void on_log(enum log_level level, const char *line)
{
    (void)level;
    logged.identified += strstr(line, "identified as") != NULL;
    logged.turned_away += strstr(line, "not the configured model") != NULL;
    logged.verify += strstr(line, "verify") != NULL;
}

static bool is_planar(const struct subject *subject)
{
    return strcmp(subject->screen, "planar-ra") == 0;
}

static void set_power(struct rig_display *display, const struct subject *subject, bool on)
{
    if (is_planar(subject))
        screen_reports(&display->screen, "A4", on ? "A4 02" : "A4 01");
    else
        screen_reports(&display->screen, "19", on ? "19 02" : "19 01");
}

static struct rig_display *set_up(const struct trial *trial)
{
    static const char *const few[] = {"power", "input"};
    const struct subject *subject = trial->subject;
    const char *const gets[] = {"A1 00", "A2 00", "A2 01", "A4"};
    const char *const reports[] = {subject->a1_00, subject->a2_00, subject->a2_01, subject->a4};
    struct rig_display *display = rig_add(subject->screen);
    struct screen *screen = &display->screen;

    logged = (struct logged){0};
    log_configure(on_log, LOG_LEVEL_INFO);
    display->options.model = trial->configured ? rig_model(trial->configured) : NULL;
    rig_poll_every(display, 2000, RIG_RARELY_MS, RIG_RARELY_MS);
    if (!subject->sets_hue) /* its first reads would only take time */
        display->options.include = (struct name_patterns){few, COUNT_OF(few)};
    for (size_t i = 0; i < COUNT_OF(gets); i++)
        if (reports[i])
            screen_reports(screen, gets[i], reports[i]);
    if (trial->fault == FAULT_BUSY_UNTIL)
        screen_plays(screen, "", (uint32_t)trial->frame, "NAV");
    if (subject->ignores_unknown_gets) {
        screen_plays(screen, "A1", SCREEN_ALWAYS, "");
        screen_plays(screen, is_planar(subject) ? "A2" : "A4", SCREEN_ALWAYS, "");
        if (is_planar(subject))
            screen_plays(screen, "19", SCREEN_ALWAYS, "");
    }
    set_power(display, subject, trial->state <= STATE_STARTING);
    screen->starting = trial->state == STATE_STARTING;
    screen->standby = trial->state == STATE_STANDBY_ANSWERS  ? SCREEN_ANSWERS
                      : trial->state == STATE_STANDBY_SILENT ? SCREEN_IS_SILENT
                                                             : SCREEN_REFUSES;
    return display;
}

/*
 * Plays the state and the fault, then lets the display be on and well. Returns whether the fault
 * struck in time to matter; if not, nor would a later one.
 */
static bool play(const struct trial *trial, struct rig_display *display)
{
    const millis limit = rig_now() + SECONDS(5);

    rig_open();
    while (record_count_sent("") < trial->frame && rig_now() < limit)
        rig_pass(STEP_MS);

    const bool is_decided = display_is_identified(display->display) || logged.turned_away > 0;
    const bool struck = !is_decided && (rig_now() < limit || trial->fault == FAULT_BUSY_UNTIL);
    if (trial->fault != FAULT_BUSY_UNTIL)
        screen_plays(&display->screen, "", 1, trial->fault == FAULT_LOST ? "" : "NAV");
    rig_pass(SECONDS(5));
    display->screen.starting = false;
    set_power(display, trial->subject, true);

    /* What follows identification is the same after every fault, so one trial plays it out. */
    for (int second = 0; second < 30; second++)
        if (trial->frame == 0 || !display_is_identified(display->display))
            rig_pass(SECONDS(1));
    return struck;
}

static void try_every_frame(struct trial trial,
                            void (*check)(const struct trial *trial, struct rig_display *display))
{
    for (bool struck = true; struck && trial.frame < FRAMES_TRIED; trial.frame++, rig_reset()) {
        struct rig_display *display = set_up(&trial);
        struck = play(&trial, display);
        check(&trial, display);
    }
}

static void try_everything(const char *configured, bool (*wanted)(const struct subject *subject),
                           void (*check)(const struct trial *trial, struct rig_display *display))
{
    struct trial trial = {.configured = configured};

    for (trial.subject = subjects; trial.subject < subjects + COUNT_OF(subjects); trial.subject++)
        for (trial.state = 0; wanted(trial.subject) && trial.state < STATE_COUNT; trial.state++)
            for (trial.fault = 0; trial.fault < FAULT_COUNT; trial.fault++)
                try_every_frame(trial, check);
}

static bool any(const struct subject *subject)
{
    (void)subject;
    return true;
}

static bool sets_hue(const struct subject *subject)
{
    return subject->sets_hue;
}

static void check_found(const struct trial *trial, struct rig_display *display)
{
    const struct subject *subject = trial->subject;
    const struct model *model = display_model(display->display);

    EXPECT_IN(trial, is_planar(subject) || record_count_sent("C8") == 0);
    if (subject->table) {
        EXPECT_IN(trial, display_is_identified(display->display));
        EXPECT_IN(trial, strcmp(model->name, subject->table) == 0);
        EXPECT_IN(trial, logged.identified <= 1);
    } else {
        EXPECT_IN(trial, display_is_provisional(display->display));
        EXPECT_IN(trial, strcmp(rig_await(rig_set(display, "power=OFF"))->status, "ok") == 0);
        EXPECT_IN(trial, record_count_sent("18 01") == 1);
    }
}

static void auto_finds_each_display_and_changes_no_hue(void **state)
{
    (void)state;
    try_everything(NULL, any, check_found);
}

static void planar_ra_is_confirmed_when_it_is_configured(void **state)
{
    (void)state;
    try_everything("planar-ra", is_planar, check_found);
}

/* Frames with a code that the TBX-2201's command list has for a set. */
static size_t count_tbx_sets(void)
{
    static const char *const codes[] = {"05", "09", "18", "1C", "30", "34", "44", "50", "52",
                                        "54", "56", "58", "66", "C0", "C2", "C4", "C6", "C8",
                                        "CA", "D2", "DC", "DE", "E0", "E2", "E4"};
    size_t count = 0;

    for (size_t i = 0; i < COUNT_OF(codes); i++)
        count += record_count_sent(codes[i]);
    return count;
}

static void check_turned_away(const struct trial *trial, struct rig_display *display)
{
    EXPECT_IN(trial, strcmp(rig_await(rig_get(display, "firmware"))->status, "invalid") == 0);
    EXPECT_IN(trial, logged.turned_away == 1);
    EXPECT_IN(trial, logged.verify == 0);
    EXPECT_IN(trial, count_tbx_sets() == 0);
}

static void planar_ra_configured_by_mistake_changes_no_hue(void **state)
{
    (void)state;
    try_everything("planar-ra", sets_hue, check_turned_away);
}

/* As `scan`, `get` and `set` do it: a request waits from the start, and nothing is polled. */
static void ask_on_demand(const struct trial *trial)
{
    struct rig_display *display = set_up(trial);

    display->options.on_demand = true;
    rig_open();
    rig_await(rig_get(display, "sicp_version"));
    rig_await(rig_get(display, NULL));
    rig_await(rig_set(display, "volume=5"));
    EXPECT_IN(trial, record_count_sent("C8") == 0);
}

static void a_waiting_request_changes_no_hue(void **state)
{
    (void)state;
    struct trial trial = {.fault = FAULT_BUSY_UNTIL};

    for (trial.subject = subjects; trial.subject->sets_hue; trial.subject++) {
        for (trial.state = 0; trial.state < STATE_COUNT; trial.state++) {
            for (trial.frame = 0; trial.frame < FRAMES_TRIED; trial.frame++, rig_reset()) {
                trial.configured = NULL;
                ask_on_demand(&trial);
                rig_reset();
                trial.configured = "planar-ra";
                ask_on_demand(&trial);
            }
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(auto_finds_each_display_and_changes_no_hue),
        RIG_TEST(planar_ra_is_confirmed_when_it_is_configured),
        RIG_TEST(planar_ra_configured_by_mistake_changes_no_hue),
        RIG_TEST(a_waiting_request_changes_no_hue),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
