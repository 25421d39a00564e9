/* The limits stated in the README. Input past one is refused by name. */
#ifndef CK_CORE_LIMITS_H
#define CK_CORE_LIMITS_H

enum {
    CK_MAX_ROWS = 5000000,
    CK_HEADING_ROWS = 1, /* Beyond CK_MAX_ROWS. */
    CK_MAX_COLUMNS = 16384,
    CK_MAX_FILE_BYTES = 1 << 30,
    CK_MAX_FIELD_BYTES = 32 << 10,
    CK_MAX_LINE_BYTES = 4 << 20,
    CK_MAX_SERIES = 400,
    CK_MAX_PARALLEL = 500,
};

#endif
