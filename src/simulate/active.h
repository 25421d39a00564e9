/* An active balancer: one converter a module moves energy along one of seven paths. */
#ifndef CK_SIMULATE_ACTIVE_H
#define CK_SIMULATE_ACTIVE_H

#include <stdbool.h>

#include "core/ocv.h"

/* Where energy flows. A path is one flow, or a flow and its reverse. */
enum {
    CK_FLOW_CELL_TO_CELL = 1,
    CK_FLOW_CELL_TO_MODULE = 2,
    CK_FLOW_MODULE_TO_CELL = 4,
    CK_FLOW_CELL_TO_AUXILIARY = 8,
    CK_FLOW_AUXILIARY_TO_CELL = 16,
};

typedef struct {
    const char *name;
    unsigned flows;
    size_t switches_per_cell, further_switches;
} ck_active_path;

enum { CK_ACTIVE_PATH_COUNT = 7, CK_ACTIVE_ROUNDS = 50 };
extern const ck_active_path ck_active_paths[CK_ACTIVE_PATH_COUNT];

/* A "cell" is a series element: a whole parallel group. Cells are level when they lack the same charge. */
typedef struct {
    size_t count;
    const double *capacity_mah, *charge_mah;
    const size_t *module_sizes; /* They add up to `count`. */
    size_t module_count;
    const ck_ocv_curve *curve; /* NULL for a constant `voltage_v`. */
    double voltage_v;
    double power_w;    /* Into each converter. */
    double efficiency; /* Above 0, up to 1. */
    double until_mah;  /* The difference at which to stop. */
} ck_active_setup;

typedef struct {
    bool possible; /* False if it would take more charge from a cell than the cell holds. */
    double time_s;
    double exchange_s;   /* Of time_s, what whole modules spend exchanging through the auxiliary battery. */
    double converted_wh; /* Into the converters. */
    double loss_wh;
    double auxiliary_wh; /* Gained by the auxiliary battery. */
    double stored_wh;    /* Gained by the cells. */
    size_t switches;
    size_t two_level_switches; /* 0 where the path has no two-level form. */
    size_t trace_count;
    double trace_time_s[2 * CK_ACTIVE_ROUNDS + 1], trace_difference_mah[2 * CK_ACTIVE_ROUNDS + 1];
} ck_active_result;

ck_active_result ck_balance_actively(const ck_active_setup *setup, const ck_active_path *path);

/* The quickest of the seven paths that needs none of `failed_flows`, the earlier of equals; or NULL. */
const ck_active_path *ck_fastest_path(const ck_active_result *results, unsigned failed_flows);

#endif
