/* The parts of one channel of a passive balancer, and what a BMS itself costs the pack. */
#ifndef CK_SIMULATE_BLEEDER_H
#define CK_SIMULATE_BLEEDER_H

/* The largest E24 value not above `ohm`, so that the target current is reached. */
double ck_e24_at_most(double ohm);

/* The smallest usual resistor rating that is at least twice `power_w`; NaN above 100 W. */
double ck_resistor_rating_w(double power_w);

typedef struct {
    double spare_mah; /* What is stored, less what must be left. */
    double self_discharge_mah_day;
} ck_storage;

double ck_storage_days(ck_storage storage, double drain_ma);

/* 0 if self-discharge alone uses the spare charge in that time. */
double ck_storage_drain_ma(ck_storage storage, double days);

#endif
