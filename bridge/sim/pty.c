#include "bridge/sim/pty.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "bridge/io/serial.h"

#define TERMINALS "/dev/pts/"

struct pty_port {
    struct sim_port port;
    char *link;
    char path[sizeof TERMINALS + 16];
    int master;
    int slave; /* held open, or the master would hang up whenever no client has it */
    uv_poll_t *poll;
};

static void on_readable(uv_poll_t *poll, int status, int events)
{
    struct pty_port *pty = poll->data;
    uint8_t bytes[4 * FRAME_SIZE_MAX];
    const ssize_t length = read(pty->master, bytes, sizeof bytes);

    (void)status;
    (void)events;
    if (length > 0) {
        if (pty->port.line->strict_baud)
            pty->port.line->client_baud = serial_baud(pty->slave);
        sim_line_receive(pty->port.line, bytes, (size_t)length, sim_now());
        sim_port_update(&pty->port);
    }
}

static void deliver(struct sim_port *port, const struct sim_output *output)
{
    const struct pty_port *pty = CONTAINER_OF(port, struct pty_port, port);

    /* A full buffer is one that nobody reads. */
    if (pty->poll && output->kind == SIM_OUTPUT_BYTES &&
        write(pty->master, output->bytes, output->length) < 0)
        tcflush(pty->slave, TCIFLUSH);
}

static bool link_starts_with(const char *link, const char *start, size_t length)
{
    char target[PATH_MAX] = {0};

    return readlink(link, target, sizeof target - 1) > 0 && strncmp(target, start, length) == 0;
}

static void close_terminal(struct pty_port *pty)
{
    /* Another simulator may have taken the link over. */
    if (pty->poll && link_starts_with(pty->link, pty->path, sizeof pty->path))
        unlink(pty->link);
    if (pty->poll)
        sim_discard_handle(pty->poll);
    else if (pty->master >= 0)
        close(pty->master);
    if (pty->slave >= 0)
        close(pty->slave);
    pty->poll = NULL;
    pty->master = pty->slave = -1;
}

/* Sets errno on failure. */
static bool make_terminal(struct pty_port *pty)
{
    struct termios settings;

    pty->master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (pty->master < 0 || grantpt(pty->master) != 0 || unlockpt(pty->master) != 0 ||
        ptsname_r(pty->master, pty->path, sizeof pty->path) != 0)
        return false;
    pty->slave = open(pty->path, O_RDWR | O_NOCTTY | O_CLOEXEC);
    if (pty->slave < 0 || tcgetattr(pty->slave, &settings) != 0)
        return false;
    cfmakeraw(&settings);
    if (tcsetattr(pty->slave, TCSANOW, &settings) != 0)
        return false;

    /* A killed simulator leaves its link behind. Anything else of that name is not ours. */
    if (link_starts_with(pty->link, TERMINALS, strlen(TERMINALS)))
        unlink(pty->link);
    return symlink(pty->path, pty->link) == 0;
}

static int plug(struct sim_port *port, bool reachable)
{
    struct pty_port *pty = CONTAINER_OF(port, struct pty_port, port);

    if (!reachable || !make_terminal(pty)) {
        const int error = reachable ? uv_translate_sys_error(errno) : 0;
        close_terminal(pty);
        return error;
    }
    pty->poll = memory_new(1, sizeof *pty->poll);
    uv_poll_init(port->loop, pty->poll, pty->master);
    pty->poll->data = pty;
    return uv_poll_start(pty->poll, UV_READABLE, on_readable);
}

static void destroy(struct sim_port *port)
{
    struct pty_port *pty = CONTAINER_OF(port, struct pty_port, port);

    close_terminal(pty);
    free(pty->link);
    free(pty);
}

struct sim_port *sim_pty_open(uv_loop_t *loop, struct sim_line *line, const char *link,
                              struct message *why)
{
    static const struct sim_transport transport = {deliver, plug, destroy};
    struct pty_port *pty = memory_new(1, sizeof *pty);

    sim_port_init(&pty->port, &transport, loop, line);
    pty->port.name = memory_copy_text(link);
    pty->link = memory_copy_text(link);
    pty->master = pty->slave = -1;

    const int error = plug(&pty->port, true);
    if (error) {
        message_fail(why, "cannot make %s: %s", link, uv_strerror(error));
        sim_port_close(&pty->port);
        return NULL;
    }
    pty->port.reachable = true;
    return &pty->port;
}
