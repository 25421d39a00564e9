/* A controller always serves the cells that are farthest out, so the levels close like a window. Each round
 * narrows that window, moves every cell outside it to its edge, and books the energy that this takes. */
#include "simulate/active.h"

#include <math.h>
#include <stdlib.h>

#include <gsl/gsl_statistics_double.h>

enum {
    MODULE_FLOWS = CK_FLOW_CELL_TO_MODULE | CK_FLOW_MODULE_TO_CELL,
    AUXILIARY_FLOWS = CK_FLOW_CELL_TO_AUXILIARY | CK_FLOW_AUXILIARY_TO_CELL,
    BISECTIONS = 44,
    LINK_SWITCHES = 4, /* Join a module to the auxiliary battery, both ways. */
};

const ck_active_path ck_active_paths[CK_ACTIVE_PATH_COUNT] = {
    {"cell-to-cell", CK_FLOW_CELL_TO_CELL, 4, 0},
    {"cell-to-module", CK_FLOW_CELL_TO_MODULE, 2, 0},
    {"module-to-cell", CK_FLOW_MODULE_TO_CELL, 2, 0},
    {"module-and-cell", MODULE_FLOWS, 2, 0},
    {"cell-to-auxiliary", CK_FLOW_CELL_TO_AUXILIARY, 4, 2},
    {"auxiliary-to-cell", CK_FLOW_AUXILIARY_TO_CELL, 4, 2},
    {"auxiliary-and-cell", AUXILIARY_FLOWS, 4, 4},
};

/* Cells that are moved as one: a single cell, or a module. */
typedef struct {
    size_t first, count, module;
} unit;

typedef struct {
    double low_mah, high_mah;
} window;

typedef struct {
    const ck_active_setup *setup;
    ck_active_result *result;
    double *level_mah; /* 0 is full; below it, the charge that a cell lacks. */
    double *busy_s;    /* Of each module's converter. */
    unit *cells, *modules;
} balancer;

static double stored_wh(const balancer *b, unit u, double shift_mah)
{
    const ck_active_setup *setup = b->setup;
    double mwh = 0;
    for (size_t i = u.first; i < u.first + u.count; i++) {
        double soc = 1 + (b->level_mah[i] + shift_mah) / setup->capacity_mah[i];
        double on_curve = fmin(1, fmax(0, soc)); /* The curve's end lines would reach 0 V and below. */
        double wh_ah = setup->curve ? ck_ocv_energy(setup->curve, on_curve) +
                                          (soc - on_curve) * ck_ocv_voltage(setup->curve, on_curve)
                                    : soc * setup->voltage_v;
        mwh += setup->capacity_mah[i] * wh_ah;
    }
    return mwh / 1000;
}

static double gain_wh(const balancer *b, unit u, double shift_mah)
{
    return shift_mah == 0 ? 0 : stored_wh(b, u, shift_mah) - stored_wh(b, u, 0);
}

static window extent(const balancer *b, unit u)
{
    window levels;
    gsl_stats_minmax(&levels.low_mah, &levels.high_mah, b->level_mah + u.first, 1, u.count);
    return levels;
}

static double shift_into(const balancer *b, unit u, window target)
{
    window levels = extent(b, u);
    return levels.high_mah > target.high_mah ? target.high_mah - levels.high_mah
                                             : fmax(0, target.low_mah - levels.low_mah);
}

static void shift(balancer *b, unit u, double shift_mah)
{
    for (size_t i = u.first; i < u.first + u.count; i++)
        b->level_mah[i] += shift_mah;
}

static unit span(const unit *units, size_t count)
{
    return (unit){units->first, units[count - 1].first + units[count - 1].count - units->first,
                  units->module};
}

/* Between two bounds, the window's low edge at which `yield` of what the high units give fills the low ones.
 */
static double neutral_edge(const balancer *b, const unit *units, size_t count, double width_mah,
                           window bounds, double yield)
{
    for (int i = 0; i < BISECTIONS; i++) {
        double edge_mah = (bounds.low_mah + bounds.high_mah) / 2, surplus_wh = 0;
        for (const unit *u = units; u < units + count; u++) {
            double wh = gain_wh(b, *u, shift_into(b, *u, (window){edge_mah, edge_mah + width_mah}));
            surplus_wh -= wh < 0 ? yield * wh : wh;
        }
        *(surplus_wh > 0 ? &bounds.low_mah : &bounds.high_mah) = edge_mah;
    }
    return bounds.low_mah;
}

static double median_level(const balancer *b, unit u)
{
    double *levels = ck_alloc(u.count, sizeof *levels);
    for (size_t i = 0; i < u.count; i++)
        levels[i] = b->level_mah[u.first + i];
    double median_mah = gsl_stats_median(levels, 1, u.count);
    free(levels);
    return median_mah;
}

static double low_edge(const balancer *b, const unit *units, size_t count, double width_mah, unsigned flows)
{
    window bounds = extent(b, span(units, count));
    bounds.high_mah -= width_mah;
    double efficiency = b->setup->efficiency;
    switch (flows) {
    case CK_FLOW_CELL_TO_CELL: return neutral_edge(b, units, count, width_mah, bounds, efficiency);
    case AUXILIARY_FLOWS: return neutral_edge(b, units, count, width_mah, bounds, efficiency * efficiency);
    case MODULE_FLOWS: /* The median moves the least charge. */
        return fmin(bounds.high_mah,
                    fmax(bounds.low_mah, median_level(b, span(units, count)) - width_mah / 2));
    case CK_FLOW_CELL_TO_MODULE:
    case CK_FLOW_CELL_TO_AUXILIARY: return bounds.low_mah;
    default: return bounds.high_mah;
    }
}

/* One current through the whole module. The secant method finds the charge that holds the energy. */
static void share_with_module(balancer *b, unit module, double energy_wh)
{
    double shift_mah = energy_wh / gain_wh(b, module, 1);
    for (int i = 0; i < 4 && fabs(shift_mah) > 1e-6; i++)
        shift_mah *= energy_wh / gain_wh(b, module, shift_mah);
    shift(b, module, shift_mah);
}

static void narrow(balancer *b, const unit *units, size_t count, double width_mah, unsigned flows)
{
    window levels = extent(b, span(units, count));
    if (levels.high_mah - levels.low_mah <= width_mah)
        return;
    double edge_mah = low_edge(b, units, count, width_mah, flows);
    double efficiency = b->setup->efficiency, surplus_wh = 0;
    for (const unit *u = units; u < units + count; u++) {
        double shift_mah = shift_into(b, *u, (window){edge_mah, edge_mah + width_mah});
        double wh = gain_wh(b, *u, shift_mah);
        shift(b, *u, shift_mah);
        /* From cell to cell, the energy that arrives was counted as it left. */
        double converted_wh = wh < 0 ? -wh : flows == CK_FLOW_CELL_TO_CELL ? 0 : wh / efficiency;
        b->busy_s[u->module] += 3600 * converted_wh / b->setup->power_w;
        b->result->converted_wh += converted_wh;
        surplus_wh += wh < 0 ? efficiency * converted_wh : -converted_wh;
    }
    if (flows & MODULE_FLOWS)
        share_with_module(b, span(units, count), surplus_wh);
    if (flows & AUXILIARY_FLOWS)
        b->result->auxiliary_wh += surplus_wh;
}

static double difference_mah(const balancer *b)
{
    window levels = extent(b, (unit){0, b->setup->count, 0});
    return levels.high_mah - levels.low_mah;
}

static void record(balancer *b)
{
    ck_active_result *result = b->result;
    result->time_s = gsl_stats_max(b->busy_s, 1, b->setup->module_count);
    result->trace_time_s[result->trace_count] = result->time_s;
    result->trace_difference_mah[result->trace_count++] = difference_mah(b);
    for (size_t i = 0; i < b->setup->count; i++)
        if (b->level_mah[i] < -b->setup->capacity_mah[i] * (1 + 1e-9))
            result->possible = false;
}

static void close_window(balancer *b, const unit *units, size_t count, unsigned flows)
{
    const ck_active_setup *setup = b->setup;
    double excess_mah = difference_mah(b) - setup->until_mah;
    for (int round = CK_ACTIVE_ROUNDS - 1; round >= 0 && excess_mah > 1e-6; round--) {
        double width_mah = setup->until_mah + excess_mah * round / CK_ACTIVE_ROUNDS;
        if (flows & AUXILIARY_FLOWS)
            narrow(b, units, count, width_mah, flows);
        else
            for (const unit *module = b->modules; module < b->modules + setup->module_count; module++)
                narrow(b, units + module->first, module->count, width_mah, flows);
        record(b);
    }
}

/* Level inside, the modules then start together to level with one another. */
static void exchange_between_modules(balancer *b)
{
    double inside_s = b->result->time_s;
    for (size_t module = 0; module < b->setup->module_count; module++)
        b->busy_s[module] = inside_s;
    close_window(b, b->modules, b->setup->module_count, AUXILIARY_FLOWS);
    b->result->exchange_s = b->result->time_s - inside_s;
}

static balancer new_balancer(const ck_active_setup *setup, ck_active_result *result, ck_arena *arena)
{
    balancer b = {setup,
                  result,
                  ck_arena_alloc(arena, setup->count, sizeof(double)),
                  ck_arena_alloc(arena, setup->module_count, sizeof(double)),
                  ck_arena_alloc(arena, setup->count, sizeof(unit)),
                  ck_arena_alloc(arena, setup->module_count, sizeof(unit))};
    for (size_t module = 0, i = 0; module < setup->module_count; module++) {
        b.modules[module] = (unit){i, setup->module_sizes[module], module};
        for (size_t end = i + setup->module_sizes[module]; i < end; i++) {
            b.cells[i] = (unit){i, 1, module};
            b.level_mah[i] = setup->charge_mah[i] - setup->capacity_mah[i];
        }
    }
    return b;
}

ck_active_result ck_balance_actively(const ck_active_setup *setup, const ck_active_path *path)
{
    ck_active_result result = {.possible = true};
    ck_arena arena = {0};
    balancer b = new_balancer(setup, &result, &arena);
    unit pack = {0, setup->count, 0};
    double start_wh = stored_wh(&b, pack, 0);
    bool needs_link = setup->module_count > 1 && !(path->flows & AUXILIARY_FLOWS);
    record(&b);
    close_window(&b, b.cells, setup->count, path->flows);
    if (needs_link)
        exchange_between_modules(&b);
    result.stored_wh = stored_wh(&b, pack, 0) - start_wh;
    result.loss_wh = (1 - setup->efficiency) * result.converted_wh;
    ck_arena_free(&arena);

    size_t links = needs_link ? LINK_SWITCHES * setup->module_count : 0;
    result.switches =
        path->switches_per_cell * setup->count + path->further_switches * setup->module_count + links;
    if (path->flows & MODULE_FLOWS)
        result.two_level_switches = setup->count + 4 * setup->module_count + links;
    return result;
}

const ck_active_path *ck_fastest_path(const ck_active_result *results, unsigned failed_flows)
{
    const ck_active_path *fastest = NULL;
    double least_s = INFINITY;
    for (size_t i = 0; i < CK_ACTIVE_PATH_COUNT; i++) {
        if (results[i].possible && !(ck_active_paths[i].flows & failed_flows) &&
            results[i].time_s < least_s * (1 - 1e-6)) {
            fastest = &ck_active_paths[i];
            least_s = results[i].time_s;
        }
    }
    return fastest;
}
