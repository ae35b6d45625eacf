/* Each mistake in a configuration is refused, with its line and its cause, and without a secret. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/config_text.h"
#include "tests/support/reading.h"

/* The text that follows is on line 3, 4 and 5. */
#define MQTT "displays: {a: {port: /dev/ttyS9}}\nmqtt:\n  "
#define DISPLAY "displays:\n  a:\n    port: /dev/ttyS9\n    "
#define GROUPS "displays:\n  a: {port: /dev/ttyS9}\n  lobby: {port: tcp://h}\ngroups:\n  "

#define SECRET "sesame"

static int set_up(void **state)
{
    return clearenv() || reading_make_folder(state);
}

/* `place` is NULL for the file itself. */
static void expect_one(const char *folder, const char *place, const struct mistake *mistake)
{
    struct message why = {0};
    struct message room;
    const char *path = reading_path(folder, "bridge.yaml", &room);

    struct config *config = config_text_load(folder, mistake->text, &why);
    const bool refused = !config;
    config_free(config);
    reading_expect(mistake, place ? place : path, refused, &why);
    EXPECT(!strstr(why.text, SECRET), "the secret shows: %s", why.text);
}

static void expect_all(const char *folder, const struct mistake *mistakes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        expect_one(folder, NULL, &mistakes[i]);
}

static void at_the_top(void **state)
{
    static const struct mistake mistakes[] = {
        {"", 1, "there are no displays"},
        {"mqtt: {}\ndisplays: {}", 2, "there are no displays"},
        {"- a", 1, "must be a map"},
        {"mqtt: {}\nformat: 2\nnovel: 1", 2, "needs a newer sicp2mqtt"},
        {"mqtt: {}\ndisplay: {}", 2, "did you mean \"displays\"?"},
        {"displays:\n  - port: /dev/ttyS9", 2, "displays must be a map"},
        {"screens: {}", 1, "did you mean \"displays\"?"},
        {"mqtt:\nhost: h", 2, "belongs under \"mqtt\""},
        {"poll:\n  fast: 0", 2, "from 0.001"},
        {"poll:\n  slow: 5m", 2, "number of seconds"},
        {"poll:\n  normal: 1e99", 2, "number of seconds"},
        {"homeassistant:\n  discovery: maybe", 2, "true or false"},
        {"homeassistant:\n  prefix: a/#", 2, "wildcards"},
        {"mqtt: {}\nmappings_dir: nowhere", 2, "nowhere: No such file"},
    };
    expect_all(*state, mistakes, COUNT_OF(mistakes));
}

static void under_mqtt(void **state)
{
    static const struct mistake mistakes[] = {
        {MQTT "hots: h", 3, "unknown key \"hots\" in mqtt; did you mean \"host\"?"},
        {MQTT "qos: 1", 3, "\"qos\" in mqtt; the bridge chooses that itself"},
        {MQTT "server: h", 3, "did you mean \"host\"?"},
        {MQTT "ca_file: f", 3, "go under \"tls\""},
        {MQTT "colour: red", 3, "the keys are host, port"},
        {MQTT "host: my broker", 3, "without spaces"},
        {MQTT "host: ws://h", 3, "starts with mqtt:// or mqtts://"},
        {MQTT "host: mqtt://", 3, "the host must be"},
        {MQTT "host: mqtt://h/topic", 3, "base_topic"},
        {MQTT "host: h:1884\n  port: 1883", 4, "port is given here, and another in host"},
        {MQTT "host: mqtts://h\n  tls: false", 4, "tls is false"},
        {MQTT "host: mqtt://h\n  tls: true", 3, "must start with mqtts://"},
        {MQTT "port: 65536", 3, "from 1 to 65535"},
        {MQTT "port: 1.000", 3, "whole number"},
        {MQTT "keepalive: 4", 3, "from 5"},
        {MQTT "base_topic: a/+", 3, "wildcards"},
        {MQTT "base_topic: a/", 3, "end with /"},
        {MQTT "base_topic: a//b", 3, "hold //"},
        {MQTT "base_topic: $SYS", 3, "start with $"},
        {MQTT "base_topic: ''", 3, "is empty"},
        {MQTT "base_topic: \"a\\uFFFF\"", 3, "MQTT does not allow"},
        {MQTT "base_topic: homeassistant", 3, "must differ"},
        {MQTT "tls:", 3, "tls is empty"},
        {MQTT "tls: {ca: x}", 3, "unknown key \"ca\" in tls"},
        {MQTT "tls: {ca_file: nowhere}", 3, "cannot read ca_file: No such file"},
        {MQTT "tls: {cert_file: bridge.yaml}", 3, "go together"},
        {MQTT "password_file: bridge.yaml", 3, "the password alone"},
        {MQTT "password_file: /dev/null", 3, "the password alone"},
    };
    expect_all(*state, mistakes, COUNT_OF(mistakes));
}

static void around_a_password(void **state)
{
    static const struct mistake mistakes[] = {
        {MQTT "password: " SECRET, 3, "needs a username"},
        {MQTT "password: " SECRET "\n  password_file: f", 4, "not both"},
        {MQTT "password: " SECRET "\n  password: " SECRET, 4, "repeated"},
        {MQTT "pasword: " SECRET, 3, "did you mean \"password\"?"},
        {MQTT "password " SECRET, 3, "mqtt must be a map"},
        {MQTT "password " SECRET ": x", 3, "unknown key"},
        {MQTT "password: #" SECRET, 3, "needs quotes"},
        {MQTT "password: &" SECRET, 3, "needs quotes"},
        {MQTT "password: *" SECRET, 3, "needs quotes"},
        {MQTT "password: !" SECRET, 3, "needs quotes"},
        {MQTT "password: @" SECRET, 3, "in quotes"},
        {MQTT "password: " SECRET ": x", 3, "in quotes"},
        {MQTT "password: \"" SECRET, 3, "not closed"},
        {MQTT "password: \"" SECRET "\\q\"", 3, "single quotes"},
        {MQTT "password: [" SECRET "]", 3, "single value"},
        {MQTT "password: {" SECRET ", " SECRET "}", 3, "repeated"},
        {MQTT "{password:" SECRET "}", 3, "a colon needs a space"},
        {MQTT "{password: open," SECRET "}", 3, "needs quotes"},
        {MQTT "{password: open," SECRET ": x}", 3, "needs quotes"},
        {MQTT "password_file: " SECRET, 3, "No such file"},
        {MQTT "host: mqtt://me:" SECRET "@h:0", 3, "the port number"},
        {MQTT "host: mqtt://me:" SECRET, 3, "the port number"},
        {MQTT "host: mqtt://me:" SECRET "@h\n  password: other", 4, "another in host"},
        {"displays:\n  a: {port: 'tcp://me:" SECRET "@h'}", 2, "cannot hold a login"},
        {"displays:\n  password: " SECRET, 2, "must be a map"},
    };
    expect_all(*state, mistakes, COUNT_OF(mistakes));
}

static void under_displays(void **state)
{
    static const struct mistake mistakes[] = {
        {"displays:\n  a:", 2, "a needs a port"},
        {"displays:\n  a/b: {port: /dev/ttyS9}", 2, "the name \"a/b\" is part of topics"},
        {"displays:\n  bridge: {port: /dev/ttyS9}", 2, "reserved"},
        {"displays:\n  a: {port: ttyUSB0}", 2, "a path such as /dev/ttyUSB0"},
        {"displays:\n  a: {port: 5000}", 2, "tcp://HOST:PORT"},
        {"displays:\n  a: {port: 'COM3:'}", 2, "a path such as"},
        {"displays:\n  a: {port: 'rfc2217://h:1?timeout=3'}", 2, "without a path or options"},
        {"displays:\n  a: {port: 'telnet://h', baud: 9600}", 2, "for a serial port"},
        {"displays:\n  a: {port: 'h:1'}\n  b: {port: 'telnet://h:1', id: 2}", 3, "as tcp://h:1"},
        {DISPLAY "ip: 192.0.2.1", 4, "did you mean \"port\"?"},
        {DISPLAY "baudrate: 9600", 4, "did you mean \"baud\"?"},
        {DISPLAY "parity: even", 4, "no parity"},
        {DISPLAY "variants: {nonesuch: true}", 4, "\"nonesuch\""},
        {DISPLAY "variants: [nonesuch]", 4, "as in {NAME: true}"},
        {DISPLAY "model: 55BDL4050D", 4, "write \"auto\", which asks the display"},
        {DISPLAY "model: Philips", 4, "asks the display, or one of philips-"},
        {DISPLAY "model: planar", 4, "planar-ra, planar-vm"},
        {DISPLAY "model: atuo", 4, "did you mean \"auto\"?"},
        {"displays:\n  lobby: 192.0.2.1:5000", 2, "as in displays: {lobby: {port: "},
        {DISPLAY "poll: 5", 4, "as in {fast: 2"},
        {DISPLAY "standby: true", 4, "answers or silent"},
        {DISPLAY "sync_clock: daily", 4, "true or false"},
        {DISPLAY "inputs: [VGA,\n      Scart]", 5, "unknown input \"Scart\" for any model"},
        {DISPLAY "model: planar-ra\n    inputs: [Kiosk]", 5, "for planar-ra; it takes one of"},
        {DISPLAY "inputs: [hdmi]", 4, "may mean HDMI "},
        {DISPLAY "inputs: [DP, DisplayPort]", 4, "DisplayPort is in inputs twice"},
        {DISPLAY "inputs: {VGA: My PC, DVI: my-pc}", 4, "VGA and DVI-D are both called"},
        {DISPLAY "inputs: {HDMI 1: hdmi2}", 4, "mistaken for the input HDMI 2"},
        {DISPLAY "inputs: {HDMI 1: DP}", 4, "mistaken for the input DisplayPort"},
        {DISPLAY "inputs: {HDMI 1: none}", 4, "an unknown value"},
        {DISPLAY "inputs: {HDMI 1: ''}", 4, "is empty"},
        {DISPLAY "inputs: {HDMI 1: 'PC '}", 4, "spaces or quotes"},
        {DISPLAY "inputs: {HDMI 1: [a]}", 4, "a single value"},
        {DISPLAY "inputs: [[VGA]]", 4, "a single value"},
        {"displays:\n  a: {port: 'udp://h'}", 2, "tcp://HOST:PORT"},
        {"displays:\n  a: {port: ' /dev/ttyS9'}", 2, "with a space"},
        {"displays:\n  a: {port: 'tcp://'}", 2, "the host must be"},
        {"displays:\n  a: {port: 'tcp://192.0.2.256'}", 2, "the host must be"},
        {"displays:\n  a: {port: 'tcp://h:0'}", 2, "from 1 to 65535"},
        {"displays:\n  a: {port: 'tcp://2001:db8::1'}", 2, "needs brackets"},
        {"displays:\n  a: {port: 'tcp://h', baud: 9600}", 2, "for a serial port"},
        {DISPLAY "modle: auto", 4, "did you mean \"model\"?"},
        {DISPLAY "model: planar-r", 4, "did you mean \"planar-ra\"?"},
        {DISPLAY "id: 0", 4, "from 1 to 255"},
        {DISPLAY "id: 256", 4, "from 1 to 255"},
        {DISPLAY "group_id: 255", 4, "from 0 to 254"},
        {DISPLAY "baud: 96000", 4, "9600, 19200"},
        {DISPLAY "timeout_ms: 0", 4, "from 1 to"},
        {DISPLAY "gap_ms: -1", 4, "from 0 to"},
        {DISPLAY "framing: sicp", 4, "framing must be one of"},
        {DISPLAY "confirm: always", 4, "ack or readback"},
        {DISPLAY "mac: 00:00:5e:00:53", 4, "six hex bytes"},
        {DISPLAY "wol_address: h", 4, "needs a mac"},
        {DISPLAY "mac: 00005e005301\n    wol_address: h:x", 5, "the port number"},
        {DISPLAY "exclude: [power,\n      volme]", 5, "for any model; did you mean \"volume\"?"},
        {DISPLAY "model: iiyama-lhxx54\n    include: [tiling]", 5, "for iiyama-lhxx54"},
        {DISPLAY "serial_number: A-1\n  b: {port: 'h:1', serial_number: a1}", 5,
         "a and b have the same"},
        {DISPLAY "model: agneovo-qx\n    serial_number: 1", 5, "reports no serial number"},
        {DISPLAY "find_in: 192.0.2.0/8", 4, "/20"},
        {DISPLAY "max_temperature: hot", 4, "from 0 to 150"},
        {DISPLAY "ignore_problems: [no_signl]", 4, "did you mean \"no_signal\"?"},
        {DISPLAY "ignore_problems: everything", 4, "the problems are offline, "},
        {"displays: {a: }\ndefaults:\n  port: /dev/ttyS9\n  gap_ms: -1", 4, "from 0 to"},
        {"defaults:\n  modle: auto", 2, "in defaults; did you mean \"model\"?"},
        {"defaults:\n  mac: 00005e005301", 2, "cannot be in defaults"},
        {DISPLAY "include: {}", 4, "must be a list"},
        {DISPLAY "\n  a: {port: /dev/ttyS8}", 5, "the key \"a\" is repeated"},
        {DISPLAY "\n  b: {port: /dev/ttyS9}", 5, "a and b are on the same port"},
        {DISPLAY "id: 3\n  b:\n    port: /dev/ttyS9\n    id: 3", 7, "both have the id 3"},
        {DISPLAY "baud: 9600\n  b: {port: /dev/ttyS9, id: 2}\n"
                 "  c: {port: /dev/ttyS9, id: 3, baud: 19200}",
         6, "19200 here, but 9600 for a"},
    };
    expect_all(*state, mistakes, COUNT_OF(mistakes));
}

static void under_groups(void **state)
{
    static const struct mistake mistakes[] = {
        {GROUPS "a: [lobby]", 5, "a display called \"a\" already"},
        {GROUPS "bridge: [a]", 5, "reserved"},
        {GROUPS "g: []", 5, "needs a list of displays"},
        {GROUPS "g: {stagger_ms: 1}", 5, "needs a list of displays"},
        {GROUPS "g: {members: [a]}", 5, "did you mean \"displays\"?"},
        {GROUPS "g: [[a], [lobby]]", 5, "under the key \"layout\""},
        {GROUPS "g: {layout: [a, lobby]}", 5, "a list of rows"},
        {GROUPS "g: {layout: 2x2}", 5, "a list of rows"},
        {GROUPS "g: {layout: [[]]}", 5, "a list of rows"},
        {GROUPS "g: {layout: [[a],\n    [lobby, b]]}", 6, "row 1 is 1 wide and row 2 is 2"},
        {GROUPS "g: {layout: [[a], [a]]}", 5, "a is in g twice"},
        {GROUPS "g: {layout: [[a, b]]}", 5, "unknown display \"b\"; add it under \"displays\""},
        {GROUPS "g: {layout: [[a, ~]]}", 5, "but is empty"},
        {GROUPS "g: {layout: [[a]], displays: [a]}", 5, "not both"},
        {GROUPS "g: [a, loby]", 5, "did you mean \"lobby\"?"},
        {GROUPS "g: [a,\n   a]", 6, "a is in g twice"},
        {GROUPS "g: [h]\n  h: [a, i]\n  i: [g]", 7, "circle of groups: g would hold itself"},
        {GROUPS "g: [g]", 5, "circle of groups"},
        {GROUPS "g: [a]\n  h: {layout: [[g]]}", 6, "not by a group or a pattern"},
        {GROUPS "g: {layout: [['l*']]}", 5, "not by a group or a pattern"},
        {GROUPS "g: {displays: [a], strict: maybe}", 5, "true or false"},
        {GROUPS "g: {displays: [a], stagger: 1}", 5, "did you mean \"stagger_ms\"?"},
        {GROUPS "g:\n    displays: [a, lobby]\n    broadcast: true", 7, "needs one port"},
    };
    expect_all(*state, mistakes, COUNT_OF(mistakes));
}

#define PROFILES "displays: {a: {port: 'h:1'}}\nprofiles:\n  "
#define TIMETABLE "profiles: {p: {}, q: {}}\ndisplays:\n  a:\n    port: h:1\n    timetable:\n      "

static void in_profiles_and_timetables(void **state)
{
    static const struct mistake mistakes[] = {
        {PROFILES "p: ON", 3, "p needs settings with values"},
        {PROFILES "Manual: {}", 3, "has its own meaning"},
        {PROFILES "a b: {}\n  A_B: {}", 4, "called \"a b\" already"},
        {PROFILES "p: {volume: 1, Volume: 2}", 3, "twice"},
        {PROFILES "p: {volume: [1]}", 3, "a single value"},
        {PROFILES "p: {volume: }", 3, "but is empty"},
        {PROFILES "p: {volume: UP}", 3, "not a step"},
        {PROFILES "p: {power: toggle}", 3, "not a step"},
        {PROFILES "p: {time: now}", 3, "not a step"},
        {PROFILES "p: {vga_auto_adjust: PRESS}", 3, "it is an action"},
        {PROFILES "p: {factory_reset: PRESS}", 3, "it is dangerous"},
        {PROFILES "p: {monitor_id: 2}", 3, "cannot hold monitor_id"},
        {PROFILES "p: {admin_menu_pin: " SECRET "}", 3, "cannot hold admin_menu_pin"},
        {PROFILES "p: {raw: '19'}", 3, "cannot hold raw"},
        {PROFILES "p: {profile: p}", 3, "cannot hold profile"},
        {PROFILES "open: {}\ndefaults: {profile: opne}", 4, "did you mean \"open\"?"},
        {PROFILES "p: {}\ndefaults: {restore_after: 10m}", 4, "in seconds"},
        {PROFILES "p: {}\n  q: {}\ngroups:\n  g: {displays: [a], profile: p}\n"
                  "  h: {displays: [a], profile: q}",
         7, "a gets one profile from g, and another from h"},
        {"timetable: []", 1, "belongs under a group"},
        {TIMETABLE "profile: p", 6, "a list of lines"},
        {TIMETABLE "- p", 6, "must be a map"},
        {TIMETABLE "- {days: Mon}", 6, "needs a profile"},
        {TIMETABLE "- {profile: p}\n      - {profile: r}", 7, "unknown profile \"r\""},
        {TIMETABLE "- {profile: p, start: '08:00'}", 6, "did you mean \"from\"?"},
        {TIMETABLE "- {profile: p, from: 8}", 6, "from must be a time"},
        {TIMETABLE "- {profile: p, to: '25:00'}", 6, "to must be a time"},
        {TIMETABLE "- {profile: p, from: 8am, to: '08:00'}", 6, "are the same"},
        {TIMETABLE "- {profile: p, days: Mo-Fr}", 6, "such as Mon-Fri"},
        {TIMETABLE "- {profile: p, days: []}", 6, "names no day"},
        {TIMETABLE "- {profile: p, dates: [2026-12-25,\n         2027-02-29]}", 7,
         "dates that exist"},
        {TIMETABLE "- {profile: p, days: Mon, dates: 2026-12-25}", 6, "not both"},
    };
    expect_all(*state, mistakes, COUNT_OF(mistakes));
}

static void outside_the_file(void **state)
{
    struct message room;
    struct message why = {0};

    assert_null(config_load(reading_path(*state, "none.yaml", &room), &why));
    assert_non_null(strstr(why.text, "none.yaml: No such file"));
    assert_null(config_load(*state, &why));
    assert_non_null(strstr(why.text, "Is a directory"));

    reading_write(*state, "acme.yml", "extends: agneovo\ntitel: Acme\n");
    expect_one(*state, reading_path(*state, "./acme.yml", &room),
               &(struct mistake){"mappings_dir: .", 2, "unknown key \"titel\""});

    setenv("SICP2MQTT_MQTT_PORT", SECRET, 1);
    expect_one(*state, "SICP2MQTT_MQTT_PORT", &(struct mistake){MQTT, 0, "from 1 to 65535"});
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, reading_remove_folder)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(at_the_top),       TEST(under_mqtt),   TEST(around_a_password),
        TEST(under_displays),   TEST(under_groups), TEST(in_profiles_and_timetables),
        TEST(outside_the_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
