/* A log's column of dates. */
#ifndef CK_IMPORT_LOGS_LOG_DATES_H
#define CK_IMPORT_LOGS_LOG_DATES_H

#include "import/logs/reader.h"

/* Whether day or month comes first, from the user or from the rows that start at head row `first`.
 * Stays unknown, with a note, only if that matters and nothing tells. Moves the reader. */
ck_status ck_log_date_order(ck_log_reader *reader, size_t first, size_t column, ck_date_order *order,
                            bool *known, ck_error *err);

/* A date in words, in seconds or milliseconds since 1970, or in a spreadsheet's days; else NaN. */
double ck_log_date(const char *text, ck_date_order order);

#endif
