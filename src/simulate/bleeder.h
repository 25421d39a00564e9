/* The parts of one channel of a passive balancer, and what a BMS itself costs the pack. */
#ifndef CK_SIMULATE_BLEEDER_H
#define CK_SIMULATE_BLEEDER_H

/* The range of bleed currents in production cars. */
#define CK_CAR_LEAST_MA_AH 0.084
#define CK_CAR_MOST_MA_AH 1.25

/* The largest E24 value not above `ohm`, so that the target current is reached. */
double ck_e24_at_most(double ohm);

/* A current that bleeds the groups' spread, or 1 % of the capacity if that is more, in four hours. */
double ck_usual_bleed_a(double capacity_mah, double spread_mah);

typedef struct {
    double voltage_v;
    double duty;         /* The part of the time for which a channel may be on. */
    double current_a;    /* The target while it is on; with a resistor, what was measured in it, or NaN. */
    double resistor_ohm; /* NaN to have one chosen. */
} ck_bleeder_request;

/* The target, the ideal value and the duty that meets the target are NaN for a resistor that was given. */
typedef struct {
    double voltage_v, duty;
    double target_a, ideal_ohm, duty_for_target;
    double resistor_ohm, current_a, power_w; /* While it is on. */
    double rating_w; /* The least usual one that is twice the power at the full voltage; NaN above 100 W. */
} ck_bleeder;

ck_bleeder ck_design_bleeder(ck_bleeder_request request);

/* One channel bleeding for a stated time, against what a charger gives its group meanwhile. */
typedef struct {
    double time_s, energy_j, charge_ah, energy_share_pct, charge_share_pct;
} ck_bleed_session;

ck_bleed_session ck_bleed_for(const ck_bleeder *bleeder, double time_s, double charge_a, double group_v);

typedef struct {
    double loss_w, rise_k;
} ck_switch_heat;

ck_switch_heat ck_heat_of_switch(double resistance_mohm, double current_a, double kelvin_per_watt);

typedef struct {
    double spare_mah; /* What is stored, less what must be left. */
    double self_discharge_mah_day;
} ck_storage;

double ck_storage_days(ck_storage storage, double drain_ma);

/* 0 if self-discharge alone uses the spare charge in that time. */
double ck_storage_drain_ma(ck_storage storage, double days);

#endif
