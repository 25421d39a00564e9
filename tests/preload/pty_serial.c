/* Lets the real libserialport open a pseudo-terminal, which has no entry in sysfs and no modem lines. */
#include <dlfcn.h>
#include <errno.h>
#include <stdarg.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/types.h>

static const char *redirect(const char *path)
{
    static const char pseudo_terminals[] = "/sys/class/tty/pts/";
    return strncmp(path, pseudo_terminals, sizeof pseudo_terminals - 1) == 0 ? "/sys/class/tty/ptmx" : path;
}

#define NEXT(name) ((__typeof__(&(name)))dlsym(RTLD_NEXT, #name))

int lstat(const char *path, void *about)
{
    return NEXT(lstat)(redirect(path), about);
}

int lstat64(const char *path, void *about)
{
    return NEXT(lstat64)(redirect(path), about);
}

int __lxstat(int version, const char *path, void *about)
{
    (void)version;
    return lstat(path, about);
}

ssize_t readlink(const char *path, char *target, size_t size)
{
    return NEXT(readlink)(redirect(path), target, size);
}

int ioctl(int descriptor, unsigned long request, ...)
{
    va_list args;
    va_start(args, request);
    void *argument = va_arg(args, void *);
    va_end(args);
    int result = NEXT(ioctl)(descriptor, request, argument);
    int is_modem_request = request == TIOCMGET || request == TIOCMBIS || request == TIOCMBIC;
    if (result == 0 || !is_modem_request || (errno != ENOTTY && errno != EINVAL))
        return result;
    if (request == TIOCMGET)
        *(int *)argument = 0;
    return 0;
}
