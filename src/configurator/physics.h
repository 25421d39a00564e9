/* The formulas behind cellkit/drive.h, for callers whose figures are already checked. */
#ifndef CK_CONFIGURATOR_PHYSICS_H
#define CK_CONFIGURATOR_PHYSICS_H

#include <cellkit/drive.h>

double ck_road_force_n(const ck_vehicle *vehicle, double speed_m_s, double grade);

/* Half bridges that all carry the same current. */
typedef struct {
    int legs;
    double bus_v, rms_a, mean_a, peak_a;
} ck_bridge;

ck_bridge ck_three_phase_bridge(double bus_v, double phase_rms_a);
ck_switch_loss ck_bridge_loss(const ck_bridge *bridge, const ck_transistor *transistor, int parallel,
                              const ck_switching *switching);

#endif
