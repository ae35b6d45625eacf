/* The kernel's table of neighbours. */
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "bridge/io/neighbours.h"
#include "tests/support/unit.h"

static void only_a_complete_entry_of_that_address_gives_a_mac(void **state)
{
    const int table = memfd_create("arp", 0);
    struct message path = {0};

    (void)state;
    dprintf(table,
            "IP address       HW type     Flags       HW address            Mask     Device\n"
            "192.0.2.100      0x1         0x2         00:00:5e:00:53:64     *        eth0\n"
            "192.0.2.10       0x1         0x0         00:00:00:00:00:00     *        wlan0\n"
            "192.0.2.10       0x1         0x2         00:00:5e:00:53:0a     *        eth0\n"
            "192.0.2.11       0x1         0x0         00:00:5e:00:53:0b     *        eth0\n");
    message_add(&path, "/proc/self/fd/%d", table);
    assert_string_equal(neighbours_find_mac(path.text, 0xC000020A).text, "00:00:5E:00:53:0A");
    assert_string_equal(neighbours_find_mac(path.text, 0xC000020B).text, "");
    assert_string_equal(neighbours_find_mac(path.text, 0xC0000201).text, "");
    close(table);
    assert_string_equal(neighbours_find_mac(path.text, 0xC000020A).text, "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_a_complete_entry_of_that_address_gives_a_mac),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
