/* What the configuration reader makes of real files. test_config_mistakes.c has what it refuses. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/log.h"
#include "bridge/config/config_print.h"
#include "tests/support/config_text.h"
#include "tests/support/reading.h"
#include "tests/support/unit.h"

#define DISPLAY "displays: {a: {port: /dev/ttyS9}}\n"

static struct config *config;   /* the last one loaded */
static struct message warnings; /* its own, run together */

static void keep_warning(enum log_level level, const char *line)
{
    message_add(&warnings, "[%s: %s]", log_level_name(level), line);
}

static int set_up(void **state)
{
    log_configure(keep_warning, LOG_LEVEL_INFO);
    return clearenv() || reading_make_folder(state);
}

static int tear_down(void **state)
{
    config_free(config);
    config = NULL;
    return reading_remove_folder(state);
}

static void load(const char *folder, const char *text)
{
    struct message why = {0};

    config_free(config);
    warnings = (struct message){0};
    config = config_text_load(folder, text, &why);
    EXPECT(config, "%s", why.text);
}

static void load_every_key(const char *folder)
{
    struct arena arena = {0};
    struct message room = {0};
    struct file sample;

    assert_true(file_read("tests/fuzz/seeds/config/every-key.yaml", &arena, &sample, &room));
    char *text = memory_require(file_decode(&sample, &room));
    reading_write(folder, "password",
                  "\xEF\xBB\xBF"
                  "open sesame \r\n");
    reading_write(folder, "ca.pem", "");
    reading_write(folder, "cert.pem", "");
    reading_write(folder, "key.pem", "");
    assert_int_equal(mkdir(reading_path(folder, "mappings", &room), 0700), 0);
    reading_write(folder, "mappings/mine.yml", "extends: planar-ra\n");
    reading_write(folder, "tty", "");
    assert_int_equal(symlink("tty", reading_path(folder, "by-id", &room)), 0);
    load(folder, text);
    free(text);
    arena_free(&arena);
}

static char *print(void)
{
    char *text;
    size_t size;
    FILE *file = memory_require(open_memstream(&text, &size));

    config_print(config, file);
    fclose(file);
    return text;
}

static void a_port_is_enough(void **state)
{
    load(*state, "displays:\n  a: {port: /dev/ttyS9}\n  b: {port: tcp://screen}\n");
    const struct mqtt_config *mqtt = &config->mqtt;
    const struct display_options *a = &config->displays[0].options;

    assert_string_equal(mqtt->host, "localhost");
    assert_string_equal(mqtt->base_topic, "sicp2mqtt");
    assert_string_equal(mqtt->client_id, "sicp2mqtt");
    assert_true(mqtt->port == 1883 && mqtt->keepalive_s == 30 && !mqtt->tls && !mqtt->username);
    assert_true(config->homeassistant.discovery);
    assert_string_equal(config->homeassistant.prefix, "homeassistant");
    assert_string_equal(config->displays[0].title, "A");
    assert_true(a->id == 1 && !a->model && !a->has_framing && a->verify_model);
    assert_true(!a->confirm_by_readback && !a->allow_dangerous && !a->wake_on_lan);
    assert_true(a->timeout_ms == 500 && !a->timeout_is_pinned && a->gap_ms == 0);
    assert_memory_equal(a->poll_ms, ((uint32_t[]){2000, 30000, 300000}), sizeof a->poll_ms);
    assert_int_equal(config->ports[0].baud, 9600);
    assert_string_equal(config->ports[1].name, "tcp://screen:5000");
    assert_int_equal(config->displays[1].options.timeout_ms, 2000);
}

static void the_brokers_keys_are_read(void **state)
{
    struct message room;

    load_every_key(*state);
    const struct mqtt_config *mqtt = &config->mqtt;
    assert_string_equal(mqtt->host, "broker.example");
    assert_true(mqtt->port == 8884 && mqtt->keepalive_s == 60 && mqtt->tls);
    assert_string_equal(mqtt->base_topic, "site/screens");
    assert_string_equal(mqtt->client_id, "screens");
    assert_string_equal(mqtt->username, "bridge");
    assert_string_equal(mqtt->password, "open sesame ");
    assert_string_equal(mqtt->ca_file, reading_path(*state, "ca.pem", &room));
    assert_string_equal(mqtt->cert_file, reading_path(*state, "cert.pem", &room));
    assert_string_equal(mqtt->key_file, reading_path(*state, "key.pem", &room));
    assert_false(config->homeassistant.discovery);
    assert_string_equal(config->homeassistant.prefix, "ha");
    assert_non_null(catalog_find(&config->catalog, "mine"));
}

static void displays_and_groups_are_read(void **state)
{
    load_every_key(*state);
    const struct display_config *left = &config->displays[0];
    const struct display_config *right = &config->displays[1];
    const struct display_config *lobby = &config->displays[2];
    const struct group_config *wall = &config->groups[1];

    assert_int_equal(config->port_count, 2); /* by-id is a link to tty */
    assert_true(left->port == 0 && right->port == 0 && config->ports[0].baud == 19200);
    assert_string_equal(right->options.model->name, "planar-ra");
    assert_true(right->options.has_framing && right->options.framing == FRAMING_PHILIPS_NO_GROUP);
    assert_true(left->options.group_id == 3 && right->options.id == 2);
    assert_int_equal(left->options.exclude.count, 2);
    assert_string_equal(left->options.exclude.patterns[1], "tiling*");
    assert_int_equal(left->options.poll_ms[POLL_FAST], 500);

    assert_string_equal(config->ports[lobby->port].host, "2001:db8::1");
    assert_int_equal(config->ports[lobby->port].tcp_port, 5001);
    assert_string_equal(lobby->title, "Café \"Süd\" \xE2\x80\xA8");
    assert_string_equal(lobby->area, "Hall");
    assert_true(lobby->options.timeout_is_pinned);
    assert_true(lobby->options.timeout_ms == 900 && lobby->options.gap_ms == 20);
    assert_true(lobby->options.poll_ms[POLL_FAST] == 1000 &&
                lobby->options.poll_ms[POLL_SLOW] == 600000);
    assert_true(lobby->options.confirm_by_readback && lobby->options.allow_dangerous);
    assert_true(!lobby->options.verify_model && lobby->options.wake_on_lan);
    assert_string_equal(lobby->options.include.patterns[0], "power");
    assert_memory_equal(lobby->wake.mac, "\x00\x00\x5E\x00\x53\x01", MAC_SIZE);
    assert_string_equal(lobby->wake.host, "192.0.2.255");
    assert_int_equal(lobby->wake.udp_port, 7);
    assert_false(lobby->wake.also_to_display);
    assert_string_equal(lobby->options.serial_number, "0012345");
    assert_true(lobby->find_in.first == 0xC0000200 && lobby->find_in.size == 256);
    assert_int_equal(left->find_in.size, 0);
    assert_int_equal(lobby->device.problems.max_temperature, 80);
    assert_int_equal(left->device.problems.max_temperature, 65);
    assert_int_equal(lobby->device.problems.ignored,
                     PROBLEM_BIT(PROBLEM_NO_SIGNAL) | PROBLEM_BIT(PROBLEM_TOO_HOT));

    assert_true(config->groups[0].member_count == 3 && !config->groups[0].options.broadcast);
    assert_true(wall->member_count == 2 && wall->members[1] == 1);
    assert_true(wall->options.stagger_ms == 500 && wall->options.broadcast);
    assert_string_equal(wall->title, "Wall");
}

static void what_is_printed_loads_again(void **state)
{
    load_every_key(*state);
    char *first = print();
    load(*state, first);
    char *second = print();

    assert_string_equal(first, second);
    assert_string_equal(config->mqtt.password, "open sesame ");
    assert_string_equal(config->displays[2].title, "Café \"Süd\" \xE2\x80\xA8");
    assert_null(strstr(first, "sesame"));
    free(first);
    free(second);

    load(*state, "mqtt: {username: me, password: sesame}\n" DISPLAY);
    first = print();
    assert_null(strstr(first, "sesame"));
    load(*state, first);
    free(first);
}

static void json_and_loose_spelling_are_read(void **state)
{
    load(*state, "{\n\t\"mqtt\": {\"port\": 1884.0, \"username\": \"\", \"password\": null},\n"
                 "\t\"poll\": {\"fast\": 1e-3},\n"
                 "\t\"displays\": {\"a\": {\"port\": \"TCP://Screen/\", \"id\": \"07\",\n"
                 "\t\t\"model\": \"Planar-RA\", \"mac\": \"0000.5E00.5301\"}}\n}\n");

    assert_true(config->mqtt.port == 1884 && !config->mqtt.username && !config->mqtt.password);
    assert_string_equal(config->ports[0].name, "tcp://screen:5000");
    assert_int_equal(config->displays[0].options.id, 7);
    assert_int_equal(config->displays[0].options.poll_ms[POLL_FAST], 1);
    assert_string_equal(config->displays[0].options.model->name, "planar-ra");
    assert_string_equal(config->displays[0].wake.host, "255.255.255.255");
    assert_true(config->displays[0].wake.also_to_display);
    assert_true(config->displays[0].wake.udp_port == 9 && config->displays[0].wake.mac[4] == 0x53);
}

static void one_address_is_one_port_however_written(void **state)
{
    load(*state, "displays:\n"
                 "  a: {port: 'tcp://192.000.002.010'}\n"
                 "  b: {port: 'tcp://192.0.2.10:5000', id: 2}\n"
                 "  c: {port: 'tcp://192.0.2.10:5001'}\n"
                 "  d: {port: /dev/ttyS9}\n"
                 "  e: {port: /dev/ttyS9, id: 2, baud: 38400}\n");

    assert_int_equal(config->port_count, 3);
    assert_string_equal(config->ports[config->displays[1].port].host, "192.0.2.10");
    assert_int_equal(config->ports[config->displays[3].port].baud, 38400);
}

static void a_port_may_be_a_url_or_a_bare_address(void **state)
{
    static const struct {
        const char *typed;
        const char *name;
        enum port_kind kind;
    } rows[] = {
        {"192.0.2.10:4001", "tcp://192.0.2.10:4001", PORT_TCP},
        {"192.0.2.10", "tcp://192.0.2.10:5000", PORT_TCP},
        {"Screen:5000", "tcp://screen:5000", PORT_TCP},
        {"[2001:db8::1]:1", "tcp://[2001:db8::1]:1", PORT_TCP},
        {"socket://h:1", "tcp://h:1", PORT_TCP},
        {"telnet://h", "telnet://h:23", PORT_TELNET},
        {"RFC2217://h/", "rfc2217://h:2217", PORT_RFC2217},
        {"/dev/serial/by-path/pci-0:1", "/dev/serial/by-path/pci-0:1", PORT_SERIAL},
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct message text;
        message_fail(&text, "displays: {a: {port: '%s'}}", rows[i].typed);
        load(*state, text.text);
        assert_string_equal(config->ports[0].name, rows[i].name);
        assert_int_equal(config->ports[0].kind, rows[i].kind);
        assert_int_equal(config->displays[0].options.timeout_ms,
                         rows[i].kind == PORT_SERIAL ? 500 : 2000);
    }
}

static void expect_input(size_t display, size_t at, const char *label, const char *name)
{
    const struct input_names *inputs = &config->displays[display].options.inputs;

    assert_true(at < inputs->count);
    assert_string_equal(inputs->items[at].label, label);
    assert_string_equal(inputs->items[at].name, name);
}

static void a_wall_is_read_and_printed(void **state)
{
    load(*state,
         "displays:\n"
         "  top_left: {port: 'rfc2217://h', baud: 19200, standby: silent, sync_clock: yes,\n"
         "      inputs: {hdmi1: 'Laptop: 1', USB-C: Dock, hdmi2: HDMI, vga: }}\n"
         "  b: {port: 'h:2', inputs: [DP, dvi: PC], model: philips-sicp-1.88}\n"
         "  c: {port: 'h:3'}\n  d: {port: 'h:4'}\n  e: {port: 'h:5'}\n  f: {port: 'h:6'}\n"
         "groups: {shop_wall: {layout: [[top_left, c, e], [b, d, f]]}, rest: [b]}\n");

    for (int round = 0; round < 2; round++) {
        const struct display_config *first = &config->displays[0];
        const struct group_config *wall = &config->groups[0];
        assert_true(first->options.silent_in_standby && first->options.sync_clock);
        assert_true(!first[1].options.silent_in_standby && !first[1].options.sync_clock);
        assert_int_equal(config->ports[0].baud, 19200);
        expect_input(0, 0, "HDMI 1", "Laptop: 1");
        expect_input(0, 1, "USB-C", "Dock");
        expect_input(0, 2, "HDMI 2", "HDMI");
        expect_input(0, 3, "VGA", "VGA");
        expect_input(1, 0, "DisplayPort", "DisplayPort");
        expect_input(1, 1, "DVI-D", "PC");
        assert_true(wall->options.columns == 3 && wall->member_count == 6);
        assert_memory_equal(wall->members, ((size_t[]){0, 2, 4, 1, 3, 5}), 6 * sizeof(size_t));
        assert_int_equal(config->groups[1].options.columns, 0);

        char *printed = print();
        assert_non_null(strstr(printed, "name: Top left\n"));
        assert_non_null(strstr(printed, "name: Shop wall\n"));
        load(*state, printed);
        free(printed);
    }
}

static void variants_are_chosen_and_their_settings_known(void **state)
{
    struct message room;

    assert_int_equal(mkdir(reading_path(*state, "mappings", &room), 0700), 0);
    reading_write(*state, "mappings/mine.yaml",
                  "extends: planar-ra\nvariants:\n"
                  "  wide: {commands: {shutter: {set: 0xEE, type: switch}}}\n"
                  "  tall: {commands: {blind: {set: 0xED, type: switch}}}\n");
    load(*state,
         "mappings_dir: mappings\ndisplays:\n"
         "  a: {port: 'h:1', variants: {wide: yes, tall: false}, exclude: [shutter, 'bli*']}");

    for (int round = 0; round < 2; round++) {
        const struct variant_choices *chosen = &config->displays[0].options.variants;
        assert_string_equal(warnings.text, "");
        assert_true(chosen->count == 2 && chosen->items[0].wanted && !chosen->items[1].wanted);
        assert_string_equal(chosen->items[1].name, "tall");

        char *printed = print();
        load(*state, printed);
        free(printed);
    }
}

static void defaults_give_way_to_a_displays_own_keys(void **state)
{
    load(*state, "poll: {fast: 1, normal: 2, slow: 3}\n"
                 "defaults: {sync_clock: true, baud: 19200, wol_address: h, poll: {normal: 20},\n"
                 "           find_in: 192.0.2.0/24, port: /dev/ttyS9}\n"
                 "displays:\n"
                 "  a:\n"
                 "  b: {port: 'h:1', sync_clock: false, poll: {slow: 30}, serial_number: X1}\n");
    const struct display_config *a = &config->displays[0];
    const struct display_config *b = &config->displays[1];

    assert_string_equal(warnings.text, "");
    assert_true(a->options.sync_clock && !b->options.sync_clock);
    assert_int_equal(config->ports[a->port].baud, 19200);
    assert_memory_equal(b->options.poll_ms, ((uint32_t[]){1000, 20000, 30000}),
                        3 * sizeof(uint32_t));
    assert_true(a->find_in.size == 0 && b->find_in.size == 256);
}

#define SHOP                                                                                       \
    "displays: {shop_1: {port: 'h:1'}, till: {port: 'h:2'}, shop_2: {port: 'h:3'},\n"              \
    "           w: {port: 'h:4', profile: manual, restore_after: 0}}\n"

static void a_group_takes_patterns_and_groups(void **state)
{
    load(*state, SHOP "groups:\n"
                      "  all: {displays: [w, inner, 'shop_*', shop_2, 'x*'], strict: false}\n"
                      "  none: ['y*']\n"
                      "  inner: [shop_2, till, none]\n");

    assert_int_equal(config->group_count, 2);
    assert_int_equal(config->groups[0].member_count, 4);
    assert_memory_equal(config->groups[0].members, ((size_t[]){3, 2, 1, 0}), 4 * sizeof(size_t));
    assert_true(config->groups[0].options.is_lenient && !config->groups[1].options.is_lenient);
    assert_contains(warnings.text, ":4: \"x*\" in all matches no display");
    assert_contains(warnings.text, ":5: none has no members, and is left out");
}

static void a_plan_comes_from_the_display_its_groups_or_the_defaults(void **state)
{
    load(*state,
         SHOP "profiles: {day: {power: ON}, night: {power: OFF}}\n"
              "defaults: {profile: day, restore_after: 60}\n"
              "groups:\n"
              "  a: {displays: ['shop_*', w], profile: Night,\n"
              "      timetable: [{profile: day, days: [mon to fri, Sun], from: 8am}]}\n"
              "  b: {displays: [shop_1], profile: night,\n"
              "      timetable: [{profile: day, days: Sun-Fri, from: '8:00', to: 24:00}]}\n");
    const struct plan *shop = &config->displays[0].device.plan;
    const struct plan *till = &config->displays[1].device.plan;
    const struct plan *w = &config->displays[3].device.plan;

    assert_string_equal(shop->profile->name, "night");
    assert_true(shop->restore_after_s == 60 && shop->timetable.count == 1);
    assert_true(shop->timetable.lines->days == 0x5F && shop->timetable.lines->from == 480);
    assert_string_equal(till->profile->name, "day");
    assert_int_equal(till->timetable.count, 0);
    assert_true(!w->profile && w->restore_after_s == 0 && w->timetable.count == 1);
}

static void what_no_display_can_take_gets_a_warning(void **state)
{
    load(*state, "displays:\n"
                 "  a: {port: 'h:1', model: iiyama-lhxx54, inputs: {HDMI 1: Laptop}}\n"
                 "  b: {port: 'h:2', model: planar-ra}\n"
                 "profiles:\n"
                 "  fine: {tiling: ON, input: laptop, volume: 100}\n"
                 "  odd:\n"
                 "    volme: 1\n"
                 "    volume: 101\n"
                 "    operating_hours: 0\n");

    assert_null(strstr(warnings.text, ":5:"));
    assert_contains(warnings.text,
                    ":7: no display has the setting \"volme\"; did you mean \"volume\"?");
    assert_contains(warnings.text, ":8: no display can take this: volume");
    assert_contains(warnings.text, ":9: no display can take this: operating_hours is read-only");
}

static void the_coming_week_is_printed(void **state)
{
    char *text;
    size_t size;
    FILE *file = memory_require(open_memstream(&text, &size));

    load(*state, SHOP "profiles: {open: {power: ON}, closed: {power: OFF}}\n"
                      "groups:\n"
                      "  shop:\n"
                      "    displays: ['shop_*']\n"
                      "    profile: closed\n"
                      "    timetable:\n"
                      "      - {profile: open, days: Thu-Fri, from: '08:00', to: '20:00'}\n"
                      "      - {profile: open, days: Sat, from: '18:00', to: '02:00'}\n"
                      "      - {profile: closed, dates: [2026-12-25, 1 Jan 2027]}\n");
    config_print_week(config, (struct host_time){20261224, 12 * 3600, 3600}, file);
    fclose(file);
    assert_string_equal(text,
                        "# The coming week for shop_1 and 1 more, in local time (now UTC+01:00):\n"
                        "#   now                   open\n"
                        "#   Thu 2026-12-24 20:00  closed\n"
                        "#   Sat 2026-12-26 18:00  open\n"
                        "#   Sun 2026-12-27 02:00  closed\n"
                        "#   Thu 2026-12-31 08:00  open\n");
    free(text);
}

static void expect_broker(const char *host, uint16_t port, bool tls)
{
    assert_string_equal(config->mqtt.host, host);
    assert_int_equal(config->mqtt.port, port);
    assert_int_equal(config->mqtt.tls, tls);
}

static void the_host_may_be_a_url(void **state)
{
    load(*state, "mqtt: {host: 'h:1884'}\n" DISPLAY);
    expect_broker("h", 1884, false);
    load(*state, "mqtt: {host: 'MQTT://[::1]/', port: 1}\n" DISPLAY);
    expect_broker("::1", 1, false);
    load(*state, "mqtt: {host: 'mqtts://h', tls: {}}\n" DISPLAY);
    expect_broker("h", 8883, true);

    static const char with_login[] = "mqtt: {host: 'ssl://me:s%40s@m/e%@h:2', port: 2}\n" DISPLAY;
    load(*state, with_login);
    expect_broker("h", 2, true);
    assert_string_equal(config->mqtt.username, "me");
    assert_string_equal(config->mqtt.password, "s@s@m/e%");

    setenv("SICP2MQTT_HOST", "other", 1);
    load(*state, "mqtt: {host: 'mqtts://me:sesame@h:2'}\n" DISPLAY);
    expect_broker("other", 1883, false);
    assert_null(config->mqtt.password);
    assert_contains(warnings.text, ":1: this URL asks for TLS");

    setenv("SICP2MQTT_HOST", "mqtts://other:3", 1);
    load(*state, "mqtt: {host: h, port: 1883, tls: false}\n" DISPLAY);
    expect_broker("other", 3, true);
}

static void a_variable_may_end_in_cr(void **state)
{
    setenv("SICP2MQTT_HOST", "mqtt://h:2\r", 1);
    setenv("SICP2MQTT_USERNAME", "me\r", 1);
    setenv("SICP2MQTT_PASSWORD", "sesame\r", 1);
    setenv("SICP2MQTT_BASE_TOPIC", "\r", 1);
    load(*state, DISPLAY);
    expect_broker("h", 2, false);
    assert_string_equal(config->mqtt.password, "sesame");
    assert_string_equal(config->mqtt.base_topic, "sicp2mqtt");
    assert_string_equal(warnings.text, "");
}

static void what_has_no_effect_gets_a_warning(void **state)
{
    setenv("SICP2MQTT_MQTT_BROKER", "sesame", 1);
    setenv("sicp2mqtt_port", "1", 1);
    setenv("SICP2MQTT_QOS", "1", 1);
    setenv("SICP2MQTT_USERNAME", "me", 1);
    setenv("SICP2MQTT_PASSWORD", "\"sesame\"", 1);
    load(*state, DISPLAY);
    assert_contains(warnings.text, "[warning: SICP2MQTT_MQTT_BROKER: this variable is unknown, and "
                                   "ignored; did you mean SICP2MQTT_MQTT_HOST?]");
    assert_contains(warnings.text, "did you mean SICP2MQTT_PORT?]");
    assert_contains(warnings.text, "SICP2MQTT_QOS: this variable is unknown, and ignored]");
    assert_contains(warnings.text, "SICP2MQTT_PASSWORD: the quotes around this value");
    assert_null(strstr(warnings.text, "sesame"));
    assert_string_equal(config->mqtt.password, "\"sesame\"");

    clearenv();
    load(*state, "x-all: &all {include: ['vol*', 'shedule_*'], exclude: '*_gian'}\n"
                 "displays: {a: {<<: *all, port: 'h:1'}, b: {<<: *all, port: 'h:2'}}");
    EXPECT(text_matches("[*:1: \"shedule_?\" in include matches no setting of any model]"
                        "[*:1: \"?_gian\" in exclude matches no setting of any model]",
                        warnings.text),
           "%s", warnings.text);
    assert_null(strstr(strstr(warnings.text, "_gian"), "warning"));
    assert_null(strstr(warnings.text, "vol*"));

    load(*state, "displays: {a: {port: 'h:1', model: planar-ra}, b: {port: 'h:2'},\n"
                 "           c: {port: 'h:3', model: iiyama-lhxx54}}\n"
                 "groups: {wall: {layout: [[a, b, c]]}}");
    assert_contains(warnings.text, ":3: c cannot be part of a video wall");
}

static void a_guessed_code_page_gets_a_warning(void **state)
{
    static const char *const names[] = {
        "\x89\xEF\x8B\x63\x8E\xBA", /* "meeting room" in Shift-JIS */
        "\xB4\xF3",                 /* "big" in GBK */
        "\xA3\xF3\x64\x9F",         /* Łódź in Windows-1250 */
    };

    for (size_t i = 0; i < COUNT_OF(names); i++) {
        char text[100];
        snprintf(text, sizeof text, "displays:\n  a:\n    port: h:1\n    name: %s\n", names[i]);
        load(*state, text);
        assert_contains(warnings.text, ":4: this line is not UTF-8, and is read as Windows-1252");
    }
    load(*state, "  # \x89\xEF\x8B\x63\x8E\xBA\n" DISPLAY);
    assert_string_equal(warnings.text, "");
}

static void tls_moves_the_default_port(void **state)
{
    load(*state, "mqtt: {tls: true}\n" DISPLAY);
    assert_true(config->mqtt.tls && config->mqtt.port == 8883 && !config->mqtt.ca_file);
    load(*state, "mqtt: {tls: {}}\n" DISPLAY);
    assert_true(config->mqtt.tls && config->mqtt.port == 8883 && !config->mqtt.ca_file);
}

static void each_base_topic_has_its_own_client_id(void **state)
{
    load(*state, "mqtt: {base_topic: a/b}\n" DISPLAY);
    assert_string_equal(config->mqtt.client_id, "sicp2mqtt-a.b");
    load(*state, "mqtt: {base_topic: a.b}\n" DISPLAY);
    assert_string_equal(config->mqtt.client_id, "sicp2mqtt-a%2Eb");
}

static void the_environment_beats_the_file(void **state)
{
    static const char text[] =
        "mqtt: {host: file, port: 1, username: file, password_file: gone, tls: false}\n" DISPLAY;
    struct message room;

    reading_write(*state, "secret", "from a file\n");
    setenv("SICP2MQTT_HOST", "::1", 1);
    setenv("SICP2MQTT_MQTT_PORT", "2", 1);
    setenv("SICP2MQTT_USERNAME", "", 1);
    setenv("SICP2MQTT_PASSWORD", "#from the environment", 1);
    setenv("SICP2MQTT_BASE_TOPIC", "env", 1);
    setenv("SICP2MQTT_CA_FILE", reading_path(*state, "secret", &room), 1);
    load(*state, text);
    assert_string_equal(config->mqtt.host, "::1");
    assert_int_equal(config->mqtt.port, 2);
    assert_string_equal(config->mqtt.username, "file");
    assert_string_equal(config->mqtt.password, "#from the environment");
    assert_string_equal(config->mqtt.client_id, "sicp2mqtt-env");
    assert_true(config->mqtt.tls);

    unsetenv("SICP2MQTT_PASSWORD");
    setenv("SICP2MQTT_MQTT_PASSWORD_FILE", room.text, 1);
    setenv("SICP2MQTT_CLIENT_ID", "mine", 1);
    setenv("SICP2MQTT_TLS", "false", 1);
    load(*state, text);
    assert_string_equal(config->mqtt.password, "from a file");
    assert_string_equal(config->mqtt.client_id, "mine");
    assert_true(!config->mqtt.tls && !config->mqtt.ca_file);
}

static void a_fleet_shares_its_keys_by_merging(void **state)
{
    enum { COUNT = 10000 };
    char *text;
    size_t size;
    FILE *file = memory_require(open_memstream(&text, &size));

    fputs("x-all: &all {model: agneovo, exclude: [volume]}\ndisplays:\n", file);
    for (int i = 0; i < COUNT; i++)
        fprintf(file, "  d%d: {<<: *all, port: 'tcp://h%d', id: %d}\n", i, i / 2, 1 + i % 2);
    fputs("groups:\n  all:\n", file);
    for (int i = COUNT; i-- > 0;)
        fprintf(file, "    - d%d\n", i);
    fclose(file);
    load(*state, text);
    free(text);

    const struct display_config *last = &config->displays[COUNT - 1];
    assert_true(config->display_count == COUNT && config->port_count == COUNT / 2);
    assert_string_equal(config->ports[last->port].host, "h4999");
    assert_ptr_equal(last->options.exclude.patterns, config->displays[0].options.exclude.patterns);
    assert_int_equal(config->groups[0].members[0], COUNT - 1);
}

/* Returns how many the page has. */
static size_t load_examples(const char *folder, const char *path)
{
    static const char fence[] = "```yaml\n";
    struct arena arena = {0};
    struct message why = {0};
    struct file page;
    size_t count = 0;

    assert_true(file_read(path, &arena, &page, &why));
    char *text = memory_require(file_decode(&page, &why));
    for (const char *at = text; (at = strstr(at, fence)); count++) {
        char example[1000];
        at += strlen(fence);
        const size_t length = strcspn(at, "`");
        snprintf(example, sizeof example, "%.*s%s", (int)length, at,
                 memmem(at, length, "displays:", strlen("displays:")) ? "" : DISPLAY);
        load(folder, example);
        assert_string_equal(warnings.text, "");
    }
    free(text);
    arena_free(&arena);
    return count;
}

static void the_manuals_examples_load(void **state)
{
    reading_write(*state, "ca.pem", "");
    reading_write(*state, "bridge.pem", "");
    reading_write(*state, "bridge.key", "");
    assert_true(load_examples(*state, "docs/configuration.md") >= 4);
    assert_true(load_examples(*state, "docs/profiles.md") >= 1);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(a_port_is_enough),
        TEST(the_brokers_keys_are_read),
        TEST(displays_and_groups_are_read),
        TEST(what_is_printed_loads_again),
        TEST(json_and_loose_spelling_are_read),
        TEST(one_address_is_one_port_however_written),
        TEST(a_port_may_be_a_url_or_a_bare_address),
        TEST(a_wall_is_read_and_printed),
        TEST(variants_are_chosen_and_their_settings_known),
        TEST(defaults_give_way_to_a_displays_own_keys),
        TEST(a_group_takes_patterns_and_groups),
        TEST(a_plan_comes_from_the_display_its_groups_or_the_defaults),
        TEST(what_no_display_can_take_gets_a_warning),
        TEST(the_coming_week_is_printed),
        TEST(the_host_may_be_a_url),
        TEST(a_variable_may_end_in_cr),
        TEST(what_has_no_effect_gets_a_warning),
        TEST(a_guessed_code_page_gets_a_warning),
        TEST(tls_moves_the_default_port),
        TEST(each_base_topic_has_its_own_client_id),
        TEST(the_environment_beats_the_file),
        TEST(a_fleet_shares_its_keys_by_merging),
        TEST(the_manuals_examples_load),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
