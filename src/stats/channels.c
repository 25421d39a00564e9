/* Fits capacity = the lot's level + the channel's offset + the cell's own part, so that a channel that
 * happened to get more of a better lot is not blamed for it. With one lot this is a one-way analysis of
 * variance. */
#include "stats/channels.h"

#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

#include "core/text.h"
#include "stats/groups.h"
#include "stats/outliers.h"
#include "stats/student.h"

enum { MOST_SWEEPS = 500 };
static const double SETTLED_MAH = 1e-9;
/* A cell this far from its fellows, in robust sd and as a share of its lot's median, has failed. */
static const double FAILED_SDS = 8, FAILED_SHARE = 0.05;

typedef struct {
    ck_groups lots, channels;
    size_t cell_count;
    double *rest_mah; /* What the fit leaves of each cell's capacity; NaN for a cell that takes no part. */
    double *scratch;
} layout;

/* Copies the known rests of a group's cells to the scratch array. */
static size_t gather(const layout *fit, ck_members members)
{
    size_t n = 0;
    for (size_t i = 0; i < members.count; i++)
        if (!isnan(fit->rest_mah[members.items[i]]))
            fit->scratch[n++] = fit->rest_mah[members.items[i]];
    return n;
}

typedef enum { MEAN, MEDIAN } centre;

/* Takes each group's centre off its cells, adds it to `taken_mah` if given, and returns the largest. */
static double sweep(const layout *fit, const ck_groups *groups, centre kind, double *taken_mah)
{
    double largest_mah = 0;
    for (size_t group = 0; group < groups->count; group++) {
        ck_members members = ck_group_members(groups, group);
        size_t n = gather(fit, members);
        if (n == 0)
            continue;
        double centre_mah =
            kind == MEAN ? gsl_stats_mean(fit->scratch, 1, n) : gsl_stats_median(fit->scratch, 1, n);
        for (size_t i = 0; i < members.count; i++)
            fit->rest_mah[members.items[i]] -= centre_mah;
        if (taken_mah)
            taken_mah[group] += centre_mah;
        largest_mah = fmax(largest_mah, fabs(centre_mah));
    }
    return largest_mah;
}

/* Leaves the capacities in rest_mah, less those of failed cells, whose number it returns. */
static size_t drop_failed_cells(const layout *fit, const ck_batch *batch)
{
    double *lot_mah = ck_alloc(fit->lots.count, sizeof *lot_mah);
    sweep(fit, &fit->lots, MEDIAN, lot_mah);
    sweep(fit, &fit->channels, MEDIAN, NULL);
    double reach_mah = FAILED_SDS * ck_outlier_fences(fit->rest_mah, fit->cell_count).robust_sd;
    size_t failed = 0;
    for (size_t i = 0; i < fit->cell_count; i++) {
        double distance_mah = fabs(fit->rest_mah[i]);
        bool has_failed =
            distance_mah > reach_mah && distance_mah > FAILED_SHARE * lot_mah[fit->lots.of_cell[i]];
        failed += has_failed;
        fit->rest_mah[i] = has_failed || isnan(distance_mah) ? NAN : batch->cells.items[i].capacity_mah;
    }
    free(lot_mah);
    return failed;
}

/* One item for each group of fit->channels. Returns how many have enough cells; the others' cells drop out.
 */
static size_t list_channels(const layout *fit, const ck_batch *batch, ck_channels *result)
{
    size_t usable = 0;
    result->count = fit->channels.count;
    result->items = ck_alloc(result->count, sizeof *result->items);
    for (size_t group = 0; group < result->count; group++) {
        ck_members members = ck_group_members(&fit->channels, group);
        size_t n = gather(fit, members);
        const char *name = batch->cells.items[members.items[0]].channel;
        result->items[group] =
            (ck_channel_figures){name, n, gsl_stats_mean(fit->scratch, 1, n), NAN, NAN, NAN, NAN};
        usable += n >= CK_CHANNEL_LEAST_CELLS;
        for (size_t i = 0; n < CK_CHANNEL_LEAST_CELLS && i < members.count; i++)
            fit->rest_mah[members.items[i]] = NAN;
    }
    return usable;
}

static size_t root_of(size_t *parents, size_t node)
{
    while (parents[node] != node)
        node = parents[node] = parents[parents[node]];
    return node;
}

typedef struct {
    size_t cells, channels, residual;
} freedom;

/* Channels can be compared only through lots that they share: each link that joins two gives one comparison.
 */
static freedom count_freedom(const layout *fit)
{
    size_t nodes = fit->lots.count + fit->channels.count, links = 0, lots = 0, cells = 0;
    size_t *parents = ck_alloc(nodes, sizeof *parents);
    for (size_t node = 0; node < nodes; node++)
        parents[node] = node;
    for (size_t i = 0; i < fit->cell_count; i++) {
        if (isnan(fit->rest_mah[i]))
            continue;
        size_t lot = root_of(parents, fit->lots.of_cell[i]);
        size_t channel = root_of(parents, fit->lots.count + fit->channels.of_cell[i]);
        links += lot != channel;
        parents[channel] = lot;
        cells++;
    }
    free(parents);
    for (size_t lot = 0; lot < fit->lots.count; lot++)
        lots += gather(fit, ck_group_members(&fit->lots, lot)) > 0;
    return (freedom){cells, links - lots, cells - links};
}

static double sum_of_squares(const layout *fit)
{
    size_t n = gather(fit, (ck_members){fit->lots.cells, fit->cell_count});
    return gsl_stats_tss_m(fit->scratch, 1, n, 0);
}

static void test_channel(ck_channel_figures *channel, double offset_mah, double variance, freedom degrees)
{
    double error_mah = sqrt(variance * (1 / (double)channel->n - 1 / (double)degrees.cells));
    double margin_mah = ck_student_reach(degrees.residual) * error_mah;
    channel->offset_mah = offset_mah;
    channel->low_mah = offset_mah - margin_mah;
    channel->high_mah = offset_mah + margin_mah;
    channel->p = fabs(offset_mah) < SETTLED_MAH ? 1 : ck_student_p(offset_mah / error_mah, degrees.residual);
}

static int compare_p(const void *a, const void *b)
{
    /* fmin puts the untested last. */
    double first = fmin(((const ck_channel_figures *)a)->p, 2),
           second = fmin(((const ck_channel_figures *)b)->p, 2);
    return (first > second) - (first < second);
}

static void adjust_by_holm(ck_channels *result, size_t tested)
{
    qsort(result->items, result->count, sizeof *result->items, compare_p);
    double floor_p = 0;
    for (size_t i = 0; i < tested; i++)
        floor_p = result->items[i].p = fmin(1, fmax(floor_p, result->items[i].p * (double)(tested - i)));
}

/* Returns why it cannot be done, or NULL. */
static const char *fit_offsets(const layout *fit, ck_channels *result, size_t usable)
{
    if (usable < 2)
        return "it takes two channels with at least 3 cells each";
    freedom degrees = count_freedom(fit);
    if (degrees.channels == 0 || degrees.residual == 0)
        return "too few cells of one lot were tested in different channels to tell lots from channels";
    sweep(fit, &fit->lots, MEAN, NULL);
    double total = sum_of_squares(fit);
    if (total == 0)
        return "every capacity is the same";
    double *offsets_mah = ck_alloc(result->count, sizeof *offsets_mah);
    for (int i = 0; i < MOST_SWEEPS; i++) {
        sweep(fit, &fit->channels, MEAN, offsets_mah);
        if (sweep(fit, &fit->lots, MEAN, NULL) < SETTLED_MAH)
            break;
    }
    double left = fmin(sum_of_squares(fit), total), variance = left / (double)degrees.residual;
    result->explained_pct = 100 * (1 - left / total);
    result->f = (total - left) / (double)degrees.channels / variance;
    result->p = left > 0 ? gsl_cdf_fdist_Q(result->f, (double)degrees.channels, (double)degrees.residual) : 0;
    for (size_t i = 0; i < result->count; i++)
        if (result->items[i].n >= CK_CHANNEL_LEAST_CELLS)
            test_channel(&result->items[i], offsets_mah[i], variance, degrees);
    free(offsets_mah);
    adjust_by_holm(result, usable);
    return NULL;
}

static int compare_names(const void *a, const void *b)
{
    return ck_natural_compare(((const ck_channel_figures *)a)->name, ((const ck_channel_figures *)b)->name);
}

static void order_by_name(ck_channels *result)
{
    size_t kept = 0;
    for (size_t i = 0; i < result->count; i++)
        if (result->items[i].n > 0)
            result->items[kept++] = result->items[i];
    result->count = kept;
    qsort(result->items, result->count, sizeof *result->items, compare_names);
}

static bool takes_part(const ck_cell *cell)
{
    return cell->channel && !isnan(cell->capacity_mah);
}

ck_channels ck_channel_offsets(const ck_batch *batch)
{
    ck_channels result = {.f = NAN, .p = NAN, .explained_pct = NAN};
    size_t count = batch->cells.count, first = 0;
    while (first < count && !takes_part(&batch->cells.items[first]))
        first++;
    if (first == count) {
        result.unavailable = "no capacity has a channel (name the column with --column channel=NAME, or give "
                             "--slots N if the cells went through N slots in turn)";
        return result;
    }
    layout fit = {ck_group_cells(batch, CK_BY_LOT_AND_MODEL), ck_group_cells(batch, CK_BY_CHANNEL), count,
                  ck_alloc(count, sizeof(double)), ck_alloc(count, sizeof(double))};
    for (size_t i = 0; i < count; i++)
        fit.rest_mah[i] = takes_part(&batch->cells.items[i]) ? batch->cells.items[i].capacity_mah : NAN;
    result.failed_cells = drop_failed_cells(&fit, batch);
    size_t usable = list_channels(&fit, batch, &result);
    result.unavailable = fit_offsets(&fit, &result, usable);
    order_by_name(&result);
    ck_groups_free(&fit.lots);
    ck_groups_free(&fit.channels);
    free(fit.rest_mah);
    free(fit.scratch);
    return result;
}

void ck_channels_free(ck_channels *channels)
{
    free(channels->items);
    channels->items = NULL;
    channels->count = 0;
}
