#include "simulate/pack_model.h"

#include <math.h>
#include <stdlib.h>

#include <gsl/gsl_statistics_double.h>

static const double LEAST_CELL_MAH = 1, MOST_CELL_MAH = 1e7;
/* The strongest group may hold this many times the weakest; beyond, a unit is wrong. */
static const double MOST_GROUP_RATIO = 100;
/* Of a 3 Ah cell, 33 mohm. */
static const double TYPICAL_MOHM_AH = 100;
/* R1 / R0 of the catalogue's one pulse fit, an INR18650MJ1 at half charge. */
static const double TYPICAL_R1_RATIO = 0.8, TYPICAL_TAU_S = 30;

const char *ck_origin_name(ck_origin origin)
{
    static const char *const NAMES[] = {"measured", "partly measured", "simulated",
                                        "given",    "catalogue",       "assumed"};
    return NAMES[origin];
}

void ck_pack_model_free(ck_pack_model *model)
{
    free(model->parameters.items);
    ck_arena_free(&model->arena);
}

void ck_add_parameter(ck_pack_model *model, const char *name, const char *label, ck_origin origin,
                      const char *format, ...)
{
    va_list args;
    va_start(args, format);
    const char *detail = ck_arena_vprintf(&model->arena, format, args);
    va_end(args);
    CK_PUSH(&model->parameters, (ck_parameter){name, label, origin, detail});
}

ck_pack ck_describe_pack(size_t series, size_t parallel, const double *cell_mah_by_group, ck_batch *batch)
{
    size_t *cells = ck_arena_alloc(&batch->arena, series * parallel, sizeof *cells);
    ck_buffer id = {0};
    for (size_t i = 0; i < series * parallel; i++) {
        ck_buffer_clear(&id);
        ck_buffer_printf(&id, "G%zu.%zu", i / parallel + 1, i % parallel + 1);
        ck_batch_add_cell(batch, id.text)->capacity_mah = cell_mah_by_group[i / parallel];
        cells[i] = i;
    }
    ck_buffer_free(&id);
    return (ck_pack){.series = series, .parallel = parallel, .batch = batch, .cells = cells};
}

static size_t cell_count(const ck_pack_model *model)
{
    return model->pack.series * model->pack.parallel;
}

static const ck_cell *cell_at(const ck_pack_model *model, size_t index)
{
    return ck_pack_cell(&model->pack, 0, index);
}

static ck_origin origin_of_readings(const ck_pack_model *model)
{
    for (size_t i = 0; i < cell_count(model); i++)
        if (cell_at(model, i)->simulated)
            return CK_ORIGIN_SIMULATED;
    return CK_ORIGIN_MEASURED;
}

ck_status ck_pack_model_read_cells(ck_pack_model *model, ck_error *err)
{
    size_t count = cell_count(model);
    model->cell_mah = ck_arena_alloc(&model->arena, count, sizeof(double));
    model->group_mah = ck_arena_alloc(&model->arena, model->pack.series, sizeof(double));
    for (size_t i = 0; i < count; i++) {
        const ck_cell *cell = cell_at(model, i);
        if (!(cell->capacity_mah >= LEAST_CELL_MAH && cell->capacity_mah <= MOST_CELL_MAH))
            return ck_fail(err, CK_EINPUT, "cell %s needs a capacity from 1 mAh to 10,000 Ah", cell->id);
        model->cell_mah[i] = cell->capacity_mah;
    }
    /* Rounded, or sums of fractions would leave equal groups a trace apart. */
    for (size_t group = 0; group < model->pack.series; group++)
        model->group_mah[group] = round(ck_group_capacity_mah(&model->pack, group) * 1e6) / 1e6;
    gsl_stats_minmax(&model->weakest_mah, &model->strongest_mah, model->group_mah, 1, model->pack.series);
    if (model->strongest_mah > MOST_GROUP_RATIO * model->weakest_mah)
        return ck_fail(err, CK_EINPUT, "groups of %g and %g mAh cannot be one pack; check their units",
                       model->weakest_mah, model->strongest_mah);
    if (!model->described)
        ck_add_parameter(model, "capacity", "Capacity", origin_of_readings(model), "%.0f to %.0f mAh a cell",
                         gsl_stats_min(model->cell_mah, 1, count), gsl_stats_max(model->cell_mah, 1, count));
    return CK_OK;
}

ck_ocv_curve ck_sketch_curve(const ck_cell_rating *rating, ck_arena *arena)
{
    static const double SOC[] = {0, 0.1, 0.5, 0.9, 1};
    double *voltage_v = ck_arena_alloc(arena, CK_COUNT(SOC), sizeof *voltage_v);
    voltage_v[0] = rating->cutoff_v;
    voltage_v[1] = rating->nominal_v - 0.25 * (rating->nominal_v - rating->cutoff_v);
    voltage_v[2] = rating->nominal_v;
    voltage_v[3] = rating->nominal_v + 0.4 * (rating->full_v - rating->nominal_v);
    voltage_v[4] = rating->full_v;
    return (ck_ocv_curve){.soc = SOC, .voltage_v = voltage_v, .count = CK_COUNT(SOC)};
}

/* For a pack in which no cell has a reading. */
static double stand_in_resistance(ck_pack_model *model, double given_mohm)
{
    const ck_cell_model *rated = model->rating.model;
    double mohm = 1000 * TYPICAL_MOHM_AH / gsl_stats_mean(model->cell_mah, 1, cell_count(model));
    const char *basis = "typical of the capacity";
    ck_origin origin = CK_ORIGIN_ASSUMED;
    if (!isnan(given_mohm)) {
        mohm = given_mohm;
        basis = "from --resistance";
        origin = CK_ORIGIN_GIVEN;
    } else if (rated && (rated->dc_mohm > 0 || rated->ac_mohm > 0)) {
        mohm = rated->dc_mohm > 0 ? rated->dc_mohm : rated->ac_mohm;
        basis = rated->dc_mohm > 0 ? "the model's DC figure" : "the model's AC figure";
        origin = CK_ORIGIN_CATALOGUE;
    }
    ck_add_parameter(model, "r0", "Series resistance R0", origin, "%.3g mΩ for every cell, %s", mohm, basis);
    return mohm;
}

/* Records the readings, and returns the resistance for the cells that have none. */
static double summarise_resistances(ck_pack_model *model, double *read_mohm, size_t read, double given_mohm)
{
    size_t missing = cell_count(model) - read;
    double least_mohm, most_mohm;
    gsl_stats_minmax(&least_mohm, &most_mohm, read_mohm, 1, read);
    double fill_mohm = isnan(given_mohm) ? gsl_stats_median(read_mohm, 1, read) : given_mohm;
    const char *rest =
        missing == 0
            ? ""
            : ck_arena_printf(&model->arena, "; %zu without a reading taken as %.3g mΩ", missing, fill_mohm);
    ck_origin origin = origin_of_readings(model);
    ck_add_parameter(model, "r0", "Series resistance R0",
                     missing > 0 && origin == CK_ORIGIN_MEASURED ? CK_ORIGIN_PARTLY_MEASURED : origin,
                     "%.3g to %.3g mΩ, %s%s", least_mohm, most_mohm,
                     ck_resistance_name(model->pack.batch->resistance_kind), rest);
    return fill_mohm;
}

static double *series_resistances(ck_pack_model *model, double given_mohm)
{
    size_t read = 0;
    double *r0_mohm = ck_arena_alloc(&model->arena, cell_count(model), sizeof *r0_mohm);
    for (size_t i = 0; i < cell_count(model); i++)
        if (cell_at(model, i)->resistance_mohm > 0)
            r0_mohm[read++] = cell_at(model, i)->resistance_mohm;
    double fill_mohm = read > 0 ? summarise_resistances(model, r0_mohm, read, given_mohm)
                                : stand_in_resistance(model, given_mohm);
    for (size_t i = 0; i < cell_count(model); i++)
        r0_mohm[i] = cell_at(model, i)->resistance_mohm > 0 ? cell_at(model, i)->resistance_mohm : fill_mohm;
    return r0_mohm;
}

static ck_origin choose(double *choice, double fallback, ck_origin fallback_origin)
{
    if (!isnan(*choice))
        return CK_ORIGIN_GIVEN;
    *choice = fallback;
    return fallback_origin;
}

ck_sim_setup ck_pack_model_circuit(ck_pack_model *model, ck_circuit_choices choices)
{
    double *r0_mohm = series_resistances(model, choices.r0_mohm);
    ck_origin origin = choose(&choices.r1_ratio, TYPICAL_R1_RATIO, CK_ORIGIN_ASSUMED);
    ck_add_parameter(model, "r1", "RC pair's resistance R1", origin, "%g × each cell's R0", choices.r1_ratio);
    origin = choose(&choices.tau_s, TYPICAL_TAU_S, CK_ORIGIN_ASSUMED);
    ck_add_parameter(model, "tau", "RC pair's time constant", origin, "%g s", choices.tau_s);
    origin = choose(&choices.start_soc, 1, CK_ORIGIN_ASSUMED);
    ck_add_parameter(model, "start_soc", "Starting charge", origin, "%g %% in every cell",
                     100 * choices.start_soc);
    bool rated = model->rating.model && model->rating.model->cutoff_v > 0;
    origin =
        choose(&choices.cutoff_v, model->rating.cutoff_v, rated ? CK_ORIGIN_CATALOGUE : CK_ORIGIN_ASSUMED);
    ck_add_parameter(model, "cutoff", "Cut-off", origin, "%g V in any group", choices.cutoff_v);

    double *r1_mohm = ck_arena_alloc(&model->arena, cell_count(model), sizeof *r1_mohm);
    double *tau_s = ck_arena_alloc(&model->arena, cell_count(model), sizeof *tau_s);
    for (size_t i = 0; i < cell_count(model); i++) {
        r1_mohm[i] = choices.r1_ratio * r0_mohm[i];
        tau_s[i] = choices.tau_s;
    }
    return (ck_sim_setup){.struct_size = sizeof(ck_sim_setup),
                          .series = model->pack.series,
                          .parallel = model->pack.parallel,
                          .capacity_mah = model->cell_mah,
                          .r0_mohm = r0_mohm,
                          .r1_mohm = r1_mohm,
                          .tau_s = tau_s,
                          .ocv_soc = model->curve.soc,
                          .ocv_v = model->curve.voltage_v,
                          .ocv_count = model->curve.count,
                          .start_soc = choices.start_soc,
                          .cutoff_v = choices.cutoff_v};
}
