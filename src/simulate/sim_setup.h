#ifndef CK_SIMULATE_SIM_SETUP_H
#define CK_SIMULATE_SIM_SETUP_H

#include <cellkit/simulate.h>

/* Cells times load steps: some twenty seconds of work. */
#define CK_SIM_MAX_WORK 5e8

/* Enforces what simulate.h asks of a setup. */
ck_status ck_sim_setup_check(const ck_sim_setup *setup, ck_error *err);

#endif
