/* Subnets as people write them, and the rate of each kind of port. */
#include <string.h>

#include "bridge/io/address.h"
#include "tests/support/unit.h"

static void a_subnet_is_read_and_printed(void **state)
{
    static const struct {
        const char *text;
        const char *printed;
        uint32_t size;
    } cases[] = {
        {"192.0.2.0/24", "192.0.2.0/24", 256},
        {"192.0.2.77/24", "192.0.2.0/24", 256}, /* as `ip address` prints it */
        {"192.0.2.77/28:5001", "192.0.2.64/28:5001", 16},
        {"TCP://127.0.31.1/20", "127.0.16.0/20", 4096},
        {"255.255.255.255/32:65535", "255.255.255.255/32:65535", 1},
    };

    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct subnet subnet;
        struct message text = {0};
        assert_true(subnet_is_meant(cases[i].text));
        assert_true(subnet_parse(cases[i].text, &subnet, &text));
        subnet_add_to(subnet, &text);
        assert_string_equal(text.text, cases[i].printed);
        assert_int_equal(subnet.size, cases[i].size);
    }
}

static void a_wrong_subnet_is_refused_with_the_cause(void **state)
{
    static const char *const cases[][2] = {
        {"127.0.0.0/19", "the largest is a /20"},
        {"0.0.0.0/0", "the largest is a /20"},
        {"192.0.2.0/33", "as in 192.0.2.0/24"},
        {"192.0.2/24", "as in"},
        {"192.0.2.256/24", "as in"},
        {"192.0.2.0/255.255.255.0", "as in"},
        {"192.0.2.0/-1", "as in"},
        {"192.0.2.0/24:", "as in"},
        {"192.0.2.0/24:0", "as in"},
        {"192.0.2.0/24:65536", "as in"},
        {"192.0.2.0:5000/24", "as in"},
        {"2001:db8::/120", "IPv4"},
    };

    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct subnet subnet;
        struct message why = {0};
        assert_true(subnet_is_meant(cases[i][0]));
        assert_false(subnet_parse(cases[i][0], &subnet, &why));
        assert_non_null(strstr(why.text, cases[i][1]));
    }
}

static void a_port_is_not_taken_for_a_subnet(void **state)
{
    static const char *const ports[] = {
        "/dev/ttyUSB0",
        "./24",
        "../tty",
        "abc/24",
        "1/24",
        "192.0.2.10",
        "tcp://[::1]:1/",
        "tcp://192.0.2.10/",
        "telnet://192.0.2.1:23",
        "",
    };

    (void)state;
    for (size_t i = 0; i < COUNT_OF(ports); i++)
        assert_false(subnet_is_meant(ports[i]));
}

static void a_subnet_has_its_first_and_last_address(void **state)
{
    const struct subnet subnet = {0xC0000200, 256, 0};

    (void)state;
    assert_false(subnet_has(subnet, 0xC00001FF));
    assert_true(subnet_has(subnet, 0xC0000200));
    assert_true(subnet_has(subnet, 0xC00002FF));
    assert_false(subnet_has(subnet, 0xC0000300));
    assert_false(subnet_has((struct subnet){0}, 0));
}

static void the_rate_is_known_where_we_set_it(void **state)
{
    static const uint32_t rates[PORT_KIND_COUNT] = {[PORT_SERIAL] = 1200, [PORT_RFC2217] = 1200};

    (void)state;
    for (enum port_kind kind = 0; kind < PORT_KIND_COUNT; kind++)
        assert_int_equal(port_wire_baud(&(struct port_address){.kind = kind, .baud = 1200}),
                         rates[kind]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_subnet_is_read_and_printed),
        cmocka_unit_test(a_wrong_subnet_is_refused_with_the_cause),
        cmocka_unit_test(a_port_is_not_taken_for_a_subnet),
        cmocka_unit_test(a_subnet_has_its_first_and_last_address),
        cmocka_unit_test(the_rate_is_known_where_we_set_it),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
