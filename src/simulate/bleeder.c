#include "simulate/bleeder.h"

#include <math.h>
#include <stdbool.h>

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

static double resistor_rating_w(double power_w)
{
    static const double RATINGS_W[] = {0.125, 0.25, 0.5, 1, 2, 3, 5, 10, 25, 50, 100};
    for (size_t i = 0; i < CK_COUNT(RATINGS_W); i++)
        if (RATINGS_W[i] >= 2 * power_w)
            return RATINGS_W[i];
    return NAN;
}

double ck_usual_bleed_a(double capacity_mah, double spread_mah)
{
    return fmax(spread_mah, 0.01 * capacity_mah) / 1000 / 4;
}

ck_bleeder ck_design_bleeder(ck_bleeder_request request)
{
    bool choose = isnan(request.resistor_ohm), measured = !choose && !isnan(request.current_a);
    ck_bleeder bleeder = {.voltage_v = request.voltage_v, .duty = request.duty};
    bleeder.target_a = choose ? request.current_a : NAN;
    bleeder.ideal_ohm = request.voltage_v / bleeder.target_a;
    bleeder.resistor_ohm = choose ? ck_e24_at_most(bleeder.ideal_ohm) : request.resistor_ohm;
    bleeder.current_a = measured ? request.current_a : request.voltage_v / bleeder.resistor_ohm;
    bleeder.power_w = bleeder.current_a * bleeder.current_a * bleeder.resistor_ohm;
    bleeder.rating_w = resistor_rating_w(request.voltage_v * request.voltage_v / bleeder.resistor_ohm);
    bleeder.duty_for_target = request.duty * bleeder.target_a / bleeder.current_a;
    return bleeder;
}

ck_bleed_session ck_bleed_for(const ck_bleeder *bleeder, double time_s, double charge_a, double group_v)
{
    double on_s = bleeder->duty * time_s;
    return (ck_bleed_session){.time_s = time_s,
                              .energy_j = bleeder->power_w * on_s,
                              .charge_ah = bleeder->current_a * on_s / 3600,
                              .energy_share_pct =
                                  100 * bleeder->duty * bleeder->power_w / (group_v * charge_a),
                              .charge_share_pct = 100 * bleeder->duty * bleeder->current_a / charge_a};
}

ck_switch_heat ck_heat_of_switch(double resistance_mohm, double current_a, double kelvin_per_watt)
{
    double loss_w = current_a * current_a * resistance_mohm / 1000;
    return (ck_switch_heat){loss_w, loss_w * kelvin_per_watt};
}

double ck_storage_days(ck_storage storage, double drain_ma)
{
    return storage.spare_mah / (24 * drain_ma + storage.self_discharge_mah_day);
}

double ck_storage_drain_ma(ck_storage storage, double days)
{
    return fmax(0, storage.spare_mah / days - storage.self_discharge_mah_day) / 24;
}
