#include "configurator/demand.h"

#include <math.h>

#include "configurator/physics.h"

static const double RPM_PER_RAD_S = 30 / M_PI;
static const double EN15194_MAX_M_S = 25 / 3.6;

static void load_motor(const ck_brief *brief, const ck_bought_motor *motor, double shaft_w, ck_duty *duty)
{
    double rotor_rad_s = duty->speed_m_s / (brief->wheel_diameter_m / 2) * motor->gear_ratio;
    double rotor_rpm = rotor_rad_s * RPM_PER_RAD_S, load_nm = shaft_w / rotor_rad_s;
    double drag_nm = motor->hysteresis_nm + motor->eddy_nm_rpm * rotor_rpm;
    if (isnan(drag_nm))
        drag_nm = brief->assumed_motor_drag * load_nm;
    duty->motor_a = (load_nm + drag_nm) * motor->rpm_v / RPM_PER_RAD_S;
    duty->motor_v = rotor_rpm / motor->rpm_v + duty->motor_a * motor->line_ohm;
    duty->motor_loss_w = duty->motor_a * duty->motor_a * motor->line_ohm + drag_nm * rotor_rad_s;
    /* A hub motor on a slow climb can be well below the brief's efficiency. */
    duty->electric_w = fmax(duty->electric_w, shaft_w + duty->motor_loss_w);
}

static ck_duty find_duty(const ck_brief *brief, const ck_bought_motor *motor, double speed_m_s, double grade)
{
    double wheel_w = ck_road_force_n(&brief->vehicle, speed_m_s, grade) * speed_m_s;
    double shaft_w = wheel_w * (1 - brief->rider_share);
    ck_duty duty = {speed_m_s, wheel_w, shaft_w / brief->drive_efficiency, NAN, NAN, NAN};
    if (motor)
        load_motor(brief, motor, shaft_w, &duty);
    return duty;
}

ck_demand ck_find_demand(const ck_brief *brief, const ck_bought_motor *motor, ck_notes *notes)
{
    double climb_m_s = brief->grade > 0 ? fmin(brief->climb_speed_m_s, brief->speed_m_s) : NAN;
    ck_demand demand = {.cruise = find_duty(brief, motor, brief->speed_m_s, 0),
                        .climb = find_duty(brief, motor, climb_m_s, brief->grade)};
    double vehicle_w = fmax(demand.cruise.electric_w, demand.climb.electric_w);
    demand.continuous_w = brief->power_overrides_vehicle ? brief->power_w : fmax(brief->power_w, vehicle_w);
    demand.peak_w = isnan(brief->peak_w) ? brief->peak_factor * demand.continuous_w
                                         : fmax(brief->peak_w, demand.continuous_w);
    demand.wh_per_km = demand.cruise.electric_w / (brief->speed_m_s * 3.6);
    demand.usable_wh = fmax(fmax(brief->energy_wh, demand.continuous_w * brief->run_time_s / 3600),
                            demand.wh_per_km * brief->range_m / 1000);
    demand.usable_share = brief->depth_of_discharge * (1 - brief->ageing);
    demand.rated_wh = demand.usable_wh / demand.usable_share;

    if (vehicle_w > demand.continuous_w)
        ck_warn(notes, "the vehicle needs %.0f W, more than the %g W that the packs are sized for", vehicle_w,
                demand.continuous_w);
    if (brief->peak_w < demand.continuous_w)
        ck_warn(notes, "the vehicle needs %.0f W, so that is taken as the peak, not %g W", vehicle_w,
                brief->peak_w);
    if (isnan(demand.usable_wh) && isnan(brief->min_cells))
        ck_note(notes,
                "the packs are sized for power alone; add --energy, --run-time, --range or --min-cells");
    if (brief->rules & CK_RULE_EN15194 && brief->speed_m_s > EN15194_MAX_M_S * (1 + 1e-9))
        ck_warn(notes, "EN 15194 ends assistance at 25 km/h; only its voltage limit is applied here");
    return demand;
}
