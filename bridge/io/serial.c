#include "bridge/io/serial.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libserialport.h>
#include <limits.h>
#include <linux/major.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <unistd.h>

#include "base/log.h"

static const struct {
    uint32_t baud;
    speed_t speed;
} speeds[] = {{300, B300},     {600, B600},       {1200, B1200},    {2400, B2400},
              {4800, B4800},   {9600, B9600},     {19200, B19200},  {38400, B38400},
              {57600, B57600}, {115200, B115200}, {230400, B230400}};

static bool explain(int error, struct message *why)
{
    switch (error) {
    case ENOENT:
        return message_fail(why, "no such device: it is missing or unplugged");
    case EACCES:
    case EPERM:
        return message_fail(why, "permission denied: add this user to the dialout group");
    case EBUSY:
    case EWOULDBLOCK:
        return message_fail(why, "the port is busy: another program has it open");
    default:
        return message_fail(why, "cannot open: %s", strerror(error));
    }
}

static bool is_pseudo_terminal(int descriptor)
{
    struct stat status;

    return fstat(descriptor, &status) == 0 && major(status.st_rdev) >= UNIX98_PTY_SLAVE_MAJOR &&
           major(status.st_rdev) < UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT;
}

static bool open_with_library(const char *path, uint32_t baud, struct serial *serial)
{
    struct sp_port *port = NULL;

    if (sp_get_port_by_name(path, &port) != SP_OK)
        return false;
    if (sp_open(port, SP_MODE_READ_WRITE) == SP_OK) {
        /* Without the flow control call, IXON stays on and eats the bytes 11 and 13. */
        if (sp_set_baudrate(port, (int)baud) == SP_OK && sp_set_bits(port, 8) == SP_OK &&
            sp_set_parity(port, SP_PARITY_NONE) == SP_OK && sp_set_stopbits(port, 1) == SP_OK &&
            sp_set_flowcontrol(port, SP_FLOWCONTROL_NONE) == SP_OK &&
            sp_get_port_handle(port, &serial->descriptor) == SP_OK) {
            serial->port = port;
            return true;
        }
        sp_close(port);
    }
    sp_free_port(port);
    return false;
}

/* A pseudo-terminal has no speed, but a program at its far end may pass the setting on. */
static speed_t speed_of(uint32_t baud)
{
    for (size_t i = 0; i < COUNT_OF(speeds); i++)
        if (speeds[i].baud == baud)
            return speeds[i].speed;
    return B9600;
}

/* Does what libserialport leaves undone, and for a pseudo-terminal everything. */
static bool finish_setup(const struct serial *serial, uint32_t baud)
{
    struct termios settings;

    if (tcgetattr(serial->descriptor, &settings) != 0)
        return false;
    if (!serial->port) {
        cfmakeraw(&settings);
        cfsetspeed(&settings, speed_of(baud));
    }
    settings.c_cflag = (settings.c_cflag & ~(tcflag_t)(CRTSCTS | CSTOPB)) | CLOCAL | CREAD;
    settings.c_iflag &= ~(tcflag_t)(IXON | IXOFF | IXANY);
    return tcsetattr(serial->descriptor, TCSANOW, &settings) == 0 &&
           tcflush(serial->descriptor, TCIFLUSH) == 0 &&
           fcntl(serial->descriptor, F_SETFD, FD_CLOEXEC) == 0;
}

/* Our own open comes first: it gives a plain errno, and leaves a busy port's settings alone. */
static bool open_device(const char *path, uint32_t baud, struct serial *serial, struct message *why)
{
    const int own = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);

    if (own < 0)
        return explain(errno, why);

    if (!isatty(own)) {
        message_fail(why, "this is not a serial port");
    } else if (flock(own, LOCK_EX | LOCK_NB) != 0 || flock(own, LOCK_UN) != 0) {
        explain(errno, why);
    } else if (open_with_library(path, baud, serial)) {
        close(own);
        return true;
    } else if (is_pseudo_terminal(own)) {
        *serial = (struct serial){.descriptor = own};
        return true;
    } else {
        message_fail(why, "cannot set it to %" PRIu32 " baud, 8N1", baud);
    }
    close(own);
    return false;
}

bool serial_open(const char *path, uint32_t baud, struct serial *serial, struct message *why)
{
    char device[PATH_MAX];

    if (!realpath(path, device))
        return explain(errno, why);
    if (!open_device(device, baud, serial, why))
        return false;
    if (flock(serial->descriptor, LOCK_EX | LOCK_NB) != 0 || !finish_setup(serial, baud)) {
        explain(errno, why);
        serial_close(serial);
        return false;
    }
    log_debug("%s: opened %s %s", path, device,
              serial->port ? "with libserialport" : "as a pseudo-terminal");
    return true;
}

void serial_close(struct serial *serial)
{
    if (serial->port) {
        sp_close(serial->port);
        sp_free_port(serial->port);
    } else {
        close(serial->descriptor);
    }
    *serial = (struct serial){.descriptor = -1};
}

uint32_t serial_baud(int descriptor)
{
    struct termios settings;

    if (tcgetattr(descriptor, &settings) != 0)
        return 0;
    for (size_t i = 0; i < COUNT_OF(speeds); i++)
        if (speeds[i].speed == cfgetospeed(&settings))
            return speeds[i].baud;
    return 0;
}

bool serial_has_hung_up(const struct serial *serial)
{
    struct pollfd state = {.fd = serial->descriptor};
    return poll(&state, 1, 0) > 0;
}
