/* cmocka with its prerequisites, and the assertions that it lacks. */
#ifndef CK_TESTS_CHECK_H
#define CK_TESTS_CHECK_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "core/error.h"

#ifdef __clang_analyzer__ /* Tell the analyser that a failed assertion does not return. */
#undef assert_true
#undef assert_non_null
#define assert_true(condition) ((condition) ? (void)0 : abort())
#define assert_non_null(pointer) assert_true((pointer) != NULL)
#endif

/* Unlike assert_float_equal, this keeps double precision and fails on NaN. */
#define assert_near(actual, expected, tolerance)                                                             \
    do {                                                                                                     \
        double actual_ = (actual), expected_ = (expected);                                                   \
        if (!(fabs(actual_ - expected_) <= (tolerance)))                                                     \
            fail_msg("%s is %.12g, not %.12g", #actual, actual_, expected_);                                 \
    } while (0)

#define assert_contains(text, part)                                                                          \
    do {                                                                                                     \
        if (!strstr((text), (part)))                                                                         \
            fail_msg("\"%s\" lacks \"%s\"", (text), (part));                                                 \
    } while (0)

#define assert_ok(status, err)                                                                               \
    do {                                                                                                     \
        if ((status) != CK_OK) {                                                                             \
            fail_msg("%s", (err).message);                                                                   \
            abort();                                                                                         \
        }                                                                                                    \
    } while (0)

#endif
