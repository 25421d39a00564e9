#include "core/error.h"

#include <stdarg.h>
#include <stdio.h>

void ck_error_set(ck_error *err, const char *format, ...)
{
    if (!err)
        return;
    ck_error next; /* An argument may be the old message. */
    va_list args;
    va_start(args, format);
    vsnprintf(next.message, sizeof next.message, format, args);
    va_end(args);
    *err = next;
}

void ck_error_prefix(ck_error *err, const char *format, ...)
{
    if (!err)
        return;
    char context[512];
    va_list args;
    va_start(args, format);
    vsnprintf(context, sizeof context, format, args);
    va_end(args);
    ck_error_set(err, "%s: %s", context, err->message);
}
