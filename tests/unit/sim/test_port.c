/* The simulator's ports, with real sockets and terminals. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "bridge/sim/pty.h"
#include "bridge/sim/remote.h"
#include "bridge/sim/tcp.h"
#include "tests/support/sim_rig.h"

enum { PATIENCE_MS = 10000 };

/* From Planar's manual. A terminal that is not raw would hold the reply back for a newline. */
static const uint8_t get_noise_reduction[] = {0xA6, 0x01, 0x00, 0x00, 0x00, 0x03, 0x01, 0x0B, 0xAE};
static const uint8_t it_is_medium[] = {0x21, 0x01, 0x00, 0x00, 0x04, 0x01, 0x0B, 0x02, 0x2C};

static uv_loop_t loop;

static struct sim_line *new_line(struct sim_rig *rig)
{
    assert_int_equal(uv_loop_init(&loop), 0);
    sim_rig_start(rig, "planar-ra", 1);
    sim_rig_remote(rig, "noise_reduction Medium");

    struct sim_line *line = rig->line;
    rig->line = NULL;
    return line;
}

static void finish(struct sim_port *port)
{
    if (port)
        sim_port_close(port);
    uv_run(&loop, UV_RUN_DEFAULT);
    assert_int_equal(uv_loop_close(&loop), 0);
}

static void tell(struct sim_port *port, const char *text)
{
    struct message why;

    assert_true(sim_remote_obey(port->line, text, sim_now(), &why));
    sim_port_update(port);
}

/* Runs the simulator until the client has something to read, and reads it. */
static ssize_t receive(int client, uint8_t bytes[FRAME_SIZE_MAX])
{
    struct pollfd wanted = {.fd = client, .events = POLLIN};

    for (int waited = 0; poll(&wanted, 1, 1) == 0; waited++) {
        assert_true(waited < PATIENCE_MS);
        uv_run(&loop, UV_RUN_NOWAIT);
    }
    return read(client, bytes, FRAME_SIZE_MAX);
}

static void ask(int client)
{
    assert_int_equal(write(client, get_noise_reduction, sizeof get_noise_reduction),
                     sizeof get_noise_reduction);
}

static void assert_answered(int asker, int hearer)
{
    uint8_t bytes[FRAME_SIZE_MAX];

    ask(asker);
    assert_int_equal(receive(hearer, bytes), sizeof it_is_medium);
    assert_memory_equal(bytes, it_is_medium, sizeof it_is_medium);
}

static struct sim_port *open_tcp(struct sim_line *line)
{
    struct sim_tcp_options options = {0};
    struct message why;

    assert_true(sim_address_parse("0", &options.address));
    struct sim_port *port = memory_require(sim_tcp_open(&loop, line, &options, &why));
    sim_port_update(port);
    return port;
}

/* Returns the socket, or a negative errno. */
static int dial(const struct sim_port *port)
{
    const int client = socket(AF_INET, SOCK_STREAM, 0);
    struct sim_address address;

    assert_true(sim_address_parse(port->name + sizeof "tcp://" - 1, &address));
    if (connect(client, &address.any, sizeof address.v4) == 0)
        return client;

    const int error = errno;
    close(client);
    return -error;
}

static void the_newest_client_gets_the_replies(void **state)
{
    struct sim_port *port = open_tcp(new_line(*state));
    const int older = dial(port);
    const int newer = dial(port);

    assert_answered(newer, newer);
    assert_answered(older, newer);
    tell(port, "fault close-after-reply=1x");
    assert_answered(newer, newer);
    assert_int_equal(receive(newer, (uint8_t[FRAME_SIZE_MAX]){0}), 0);
    assert_answered(older, older);
    close(older);
    close(newer);
    finish(port);
}

static void a_port_is_reset_refuses_and_comes_back(void **state)
{
    struct sim_port *port = open_tcp(new_line(*state));
    int client = dial(port);

    tell(port, "fault reset=1x");
    ask(client);
    assert_int_equal(receive(client, (uint8_t[FRAME_SIZE_MAX]){0}), -1);
    assert_int_equal(errno, ECONNRESET);
    close(client);

    tell(port, "fault unplugged");
    assert_int_equal(dial(port), -ECONNREFUSED);
    tell(port, "fault none");
    tell(port, "fault late=1"); /* so that the timer has to work */
    client = dial(port);
    assert_answered(client, client);
    close(client);
    finish(port);
}

static void assert_terminal_answers(const char *link)
{
    const int client = open(link, O_RDWR | O_NOCTTY);

    assert_true(client >= 0);
    assert_answered(client, client);
    close(client);
}

static void a_terminal_outlasts_its_clients_and_leaves_no_link(void **state)
{
    char folder[] = "/tmp/sicp2mqtt-test-XXXXXX";
    struct message link = {0};
    struct message why;
    struct stat status;

    message_add(&link, "%s/tty", (char *)memory_require(mkdtemp(folder)));
    struct sim_port *port = memory_require(sim_pty_open(&loop, new_line(*state), link.text, &why));
    assert_terminal_answers(link.text);
    assert_terminal_answers(link.text);
    tell(port, "fault unplugged");
    assert_int_equal(lstat(link.text, &status), -1);
    tell(port, "fault none");
    assert_terminal_answers(link.text);
    finish(port);
    assert_int_equal(rmdir(folder), 0);
}

static void a_file_is_not_replaced_by_the_link(void **state)
{
    char path[] = "/tmp/sicp2mqtt-test-XXXXXX";
    struct message why = {0};
    struct stat status;

    close(mkstemp(path));
    assert_null(sim_pty_open(&loop, new_line(*state), path, &why));
    assert_true(text_matches("cannot make *: file already exists", why.text));
    assert_int_equal(lstat(path, &status), 0);
    assert_true(S_ISREG(status.st_mode));
    unlink(path);
    finish(NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SIM_RIG_TEST(the_newest_client_gets_the_replies),
        SIM_RIG_TEST(a_port_is_reset_refuses_and_comes_back),
        SIM_RIG_TEST(a_terminal_outlasts_its_clients_and_leaves_no_link),
        SIM_RIG_TEST(a_file_is_not_replaced_by_the_link),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
