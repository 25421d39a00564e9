/* The fall of a cell's voltage while it rests. */
#ifndef CK_STATS_SELF_DISCHARGE_H
#define CK_STATS_SELF_DISCHARGE_H

#include "core/cell.h"
#include "stats/outliers.h"

/* Assumptions; docs/statistics.md lists them. */
enum {
    CK_LEAST_LEAK_MV = 3,    /* Beyond the lot's median fall; less is the meter's last digit. */
    CK_LONE_LEAK_MV_DAY = 5, /* For a lot too small to have outliers. */
};

typedef struct {
    double days; /* From the first reading used to the last. */
    double mv_day;
} ck_rest;

/* From one cell's readings; NaN if they hold no rest. It is the least-squares slope of the latest run of
 * dated voltages that lasts a day and has no charge or capacity test in it. If `rest_days` is not NaN, it is
 * instead the fall between the last two voltage columns, taken that far apart. */
ck_rest ck_cell_rest(const ck_batch *batch, size_t first_reading, size_t end_reading, double rest_days);

/* The fall above which a cell is leaky, among cells whose falls have these fences. */
double ck_leak_mv_day(ck_fences fences, double shortest_days);

#endif
