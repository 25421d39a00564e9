/* Samples of one cell, and the charge and energy that they add up to. */
#ifndef CK_CORE_SAMPLE_H
#define CK_CORE_SAMPLE_H

#include <stdbool.h>

typedef struct {
    double time_s, voltage_v;
    double current_a;     /* Charging is positive. */
    double temperature_c; /* NaN if unknown. */
    bool after_gap;       /* Nothing is known of the time since the sample before. */
} ck_sample;

/* A running trapezoid rule. Start from {0}. Totals are signed like the current. */
typedef struct {
    double charge_mah, energy_wh;
    double covered_s; /* The time that was integrated over, */
    double gap_s;     /* and the time that was left out. */
    ck_sample last;
    bool started;
} ck_integral;

/* Adds the interval that ends at `sample`, unless that is a gap or time went backwards. */
void ck_integral_add(ck_integral *integral, const ck_sample *sample);

/* Energy over charge; NaN while there is no charge. */
double ck_integral_mean_voltage_v(const ck_integral *integral);

#endif
