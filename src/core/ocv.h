/* Open-circuit voltage against state of charge, as in data/ocv.csv. Load with import/ocv_catalog.h. */
#ifndef CK_CORE_OCV_H
#define CK_CORE_OCV_H

#include "core/memory.h"

/* Straight lines between the points. `soc` rises from 0 (empty) to 1 (full), and `voltage_v` never falls. */
typedef struct {
    const double *soc, *voltage_v;
    size_t count;
    const char *chemistry, *cell, *licence, *source; /* Each may be NULL. */
} ck_ocv_curve;

typedef struct {
    ck_ocv_curve *items;
    size_t count;
    ck_arena arena;
} ck_ocv_curves;

/* The other functions need a curve that has passed this. */
ck_status ck_ocv_check(const ck_ocv_curve *curve, ck_error *err);

/* The point at which the line that holds `soc` starts. The search walks from `near`, an earlier answer or 0.
 */
static inline size_t ck_ocv_segment(const ck_ocv_curve *curve, double soc, size_t near)
{
    while (near > 0 && soc < curve->soc[near])
        near--;
    while (near + 2 < curve->count && soc > curve->soc[near + 1])
        near++;
    return near;
}

/* Volts for a whole charge, along one segment. */
static inline double ck_ocv_slope(const ck_ocv_curve *curve, size_t segment)
{
    return (curve->voltage_v[segment + 1] - curve->voltage_v[segment]) /
           (curve->soc[segment + 1] - curve->soc[segment]);
}

/* Below 0 and above 1 the end segments continue. */
double ck_ocv_voltage(const ck_ocv_curve *curve, double soc);

/* The inverse, kept within 0 and 1. */
double ck_ocv_soc(const ck_ocv_curve *curve, double voltage_v);

/* The energy between empty and `soc`, in Wh for each Ah of capacity. */
double ck_ocv_energy(const ck_ocv_curve *curve, double soc);

/* The last curve of a chemistry ("NCA"), else the first of its family ("Li-ion", "LiFePO4"), else NULL. */
const ck_ocv_curve *ck_ocv_find(const ck_ocv_curves *curves, const char *chemistry);

#endif
