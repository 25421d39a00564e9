#include "simulate/bleeder.h"

#include <math.h>

#include "core/memory.h"

/* Lets 4.2 V / (4.2 V / 33 ohm) count as 33 ohm. */
static const double ROUNDING = 1 + 1e-9;

double ck_e24_at_most(double ohm)
{
    static const double E24[] = {10, 11, 12, 13, 15, 16, 18, 20, 22, 24, 27, 30,
                                 33, 36, 39, 43, 47, 51, 56, 62, 68, 75, 82, 91};
    double decade = pow(10, floor(log10(ohm * ROUNDING)) - 1);
    size_t at = CK_COUNT(E24) - 1;
    while (at > 0 && E24[at] * decade > ohm * ROUNDING)
        at--;
    return E24[at] * decade;
}

double ck_resistor_rating_w(double power_w)
{
    static const double RATINGS_W[] = {0.125, 0.25, 0.5, 1, 2, 3, 5, 10, 25, 50, 100};
    for (size_t i = 0; i < CK_COUNT(RATINGS_W); i++)
        if (RATINGS_W[i] >= 2 * power_w)
            return RATINGS_W[i];
    return NAN;
}

double ck_storage_days(ck_storage storage, double drain_ma)
{
    return storage.spare_mah / (24 * drain_ma + storage.self_discharge_mah_day);
}

double ck_storage_drain_ma(ck_storage storage, double days)
{
    return fmax(0, storage.spare_mah / days - storage.self_discharge_mah_day) / 24;
}
