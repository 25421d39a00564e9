#ifndef CK_CORE_ERROR_H
#define CK_CORE_ERROR_H

#include <cellkit/error.h>

#define CK_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

void ck_error_set(ck_error *err, const char *format, ...) CK_PRINTF(2);

/* Puts "context: " before the message that err holds. */
void ck_error_prefix(ck_error *err, const char *format, ...) CK_PRINTF(2);

/* `return ck_fail(err, CK_EINPUT, "...")`. A macro, so that static analysis sees the status. */
#define ck_fail(err, status, ...) (ck_error_set((err), __VA_ARGS__), (status))

/* Returns early on failure; for functions that have nothing to release. */
#define CK_TRY(call)                                                                                         \
    do {                                                                                                     \
        ck_status tried_ = (call);                                                                           \
        if (tried_ != CK_OK)                                                                                 \
            return tried_;                                                                                   \
    } while (0)

#endif
