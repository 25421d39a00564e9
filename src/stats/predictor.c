#include "stats/predictor.h"

#include "stats/student.h"

/* At |r| = 0.9 the line leaves 44 % of the scatter in capacity; at 0.6 it leaves 80 %. */
static const double SORTING_R = 0.9, SORTING_FLOOR_R = 0.8, SCREENING_R = 0.6;

/* Spearman must agree, because one dead cell alone can carry Pearson's r past 0.9. */
static ck_prediction quality_of(const ck_correlation *fit)
{
    if (isnan(fit->pearson_low))
        return CK_PREDICTS_TOO_FEW;
    double sign = fit->pearson < 0 ? -1 : 1, r = sign * fit->pearson, rank_r = sign * fit->spearman;
    double least_r = fmin(sign * fit->pearson_low, sign * fit->pearson_high);
    double most_r = fmax(sign * fit->pearson_low, sign * fit->pearson_high);
    if (r >= SORTING_R && least_r >= SORTING_FLOOR_R && rank_r >= SORTING_FLOOR_R)
        return CK_PREDICTS_WELL;
    if (most_r >= SORTING_R && least_r < SCREENING_R)
        return CK_PREDICTS_TOO_FEW;
    if (r >= SCREENING_R && rank_r >= SCREENING_R && fit->pearson_p < CK_SIGNIFICANCE)
        return CK_PREDICTS_ROUGHLY;
    return CK_PREDICTS_POORLY;
}

ck_predictor ck_predictor_of(const double *impedance_mohm, const double *capacity_mah, size_t count)
{
    ck_predictor result = {.fit = ck_correlation_of(impedance_mohm, capacity_mah, count),
                           .error_mah = NAN,
                           .blind_error_mah = NAN};
    const ck_correlation *fit = &result.fit;
    if (fit->n == 0)
        result.unavailable = "no cell has both a capacity and a resistance";
    else if (fit->n < CK_CORRELATION_LEAST_PAIRS)
        result.unavailable = "it takes 3 cells with both a capacity and a resistance";
    else if (isnan(fit->pearson))
        result.unavailable = fit->y_sd == 0 ? "every capacity is the same" : "every resistance is the same";
    if (result.unavailable)
        return result;
    /* Prediction intervals for one more cell, at the mean impedance. */
    double widening = sqrt(1 + 1 / (double)fit->n);
    result.error_mah = ck_student_reach(fit->n - 2) * fit->residual_sd * widening;
    result.blind_error_mah = ck_student_reach(fit->n - 1) * fit->y_sd * widening;
    result.quality = quality_of(fit);
    return result;
}

const ck_predictor *ck_best_predictor(const ck_predictor *predictors, size_t count)
{
    const ck_predictor *best = NULL;
    for (const ck_predictor *each = predictors; each < predictors + count; each++)
        if (!each->unavailable &&
            (!best || each->quality > best->quality ||
             (each->quality == best->quality && fabs(each->fit.pearson) > fabs(best->fit.pearson))))
            best = each;
    return best;
}
