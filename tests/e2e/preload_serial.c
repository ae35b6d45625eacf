/*
 * Preloaded, this makes a pseudo-terminal pass for a serial port with libserialport, which looks a
 * port up in sysfs and reads its modem lines. All else, termios included, is the kernel's own.
 */
#include <dlfcn.h>
#include <stdarg.h>
#include <stdbool.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

static const char TERMINALS_IN_SYSFS[] = "/sys/class/tty/pts/";

/* Any symlink will do whose target names neither USB nor Bluetooth. */
static const char *redirect(const char *path)
{
    const bool is_terminal = strncmp(path, TERMINALS_IN_SYSFS, strlen(TERMINALS_IN_SYSFS)) == 0;
    return is_terminal ? "/proc/self" : path;
}

int lstat(const char *path, struct stat *status)
{
    int (*real)(const char *, struct stat *) = dlsym(RTLD_NEXT, "lstat");
    return real(redirect(path), status);
}

/* What lstat() is called in a library that was built before glibc 2.33. */
int old_lstat(int version, const char *path, struct stat *status) __asm__("__lxstat");

int old_lstat(int version, const char *path, struct stat *status)
{
    (void)version;
    return lstat(path, status);
}

ssize_t readlink(const char *path, char *target, size_t size)
{
    ssize_t (*real)(const char *, char *, size_t) = dlsym(RTLD_NEXT, "readlink");
    return real(redirect(path), target, size);
}

int ioctl(int descriptor, unsigned long request, ...)
{
    int (*real)(int, unsigned long, ...) = dlsym(RTLD_NEXT, "ioctl");
    va_list arguments;

    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);

    if (request == TIOCMGET)
        *(int *)argument = 0;
    if (request == TIOCMGET || request == TIOCMBIS || request == TIOCMBIC)
        return 0;
    return real(descriptor, request, argument);
}
