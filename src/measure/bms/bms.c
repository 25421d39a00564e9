#include "measure/bms/bms.h"

#include <math.h>

enum { TRIES = 4, OPTIONAL_TRIES = 2, READINGS_BETWEEN_RETRIES = 30 };

const ck_instrument *const ck_bms_instruments[] = {&ck_jbd_driver.instrument, &ck_daly_driver.instrument,
                                                   NULL};

ck_bms_reading ck_bms_reading_new(void)
{
    ck_bms_reading reading = {.voltage_v = NAN,
                              .current_a = NAN,
                              .soc_pct = NAN,
                              .remaining_mah = NAN,
                              .nominal_mah = NAN,
                              .cycles = NAN};
    for (size_t i = 0; i < CK_BMS_MAX_GROUPS; i++)
        reading.groups_v[i] = NAN;
    for (size_t i = 0; i < CK_BMS_MAX_SENSORS; i++)
        reading.temperatures_c[i] = NAN;
    return reading;
}

unsigned ck_bms_word(const uint8_t *bytes)
{
    return (unsigned)bytes[0] << 8 | bytes[1];
}

double ck_bms_group_v(const uint8_t *bytes)
{
    unsigned millivolts = ck_bms_word(bytes);
    return millivolts ? millivolts / 1000.0 : NAN;
}

ck_status ck_bms_read(ck_bms *bms, ck_bms_reading *reading, ck_error *err)
{
    *reading = ck_bms_reading_new();
    CK_TRY(bms->driver->read(bms, reading, err));
    if (++bms->readings % READINGS_BETWEEN_RETRIES == 0)
        bms->unanswered = 0;
    return CK_OK;
}

static ck_status repeat(ck_bms *bms, ck_bms_question *ask, uint8_t request, int tries,
                        ck_bms_reading *reading, ck_error *err)
{
    ck_status status = CK_NO;
    for (; status == CK_NO && tries > 0; tries--) {
        CK_TRY(ck_port_discard_input(bms->port, err));
        status = ask(bms, request, reading, err);
    }
    return status;
}

ck_status ck_bms_insist(ck_bms *bms, ck_bms_question *ask, uint8_t request, ck_bms_reading *reading,
                        ck_error *err)
{
    return repeat(bms, ask, request, TRIES, reading, err);
}

ck_status ck_bms_inquire(ck_bms *bms, ck_bms_question *ask, uint8_t request, ck_bms_reading *reading,
                         ck_error *err)
{
    unsigned bit = 1u << (request & 0xF);
    if (bms->unanswered & bit)
        return CK_OK;
    ck_status status = repeat(bms, ask, request, OPTIONAL_TRIES, reading, err);
    /* Waiting in vain would slow every reading, so such a request is only tried now and then. */
    if (status == CK_NO && bms->readings % READINGS_BETWEEN_RETRIES == 0)
        bms->unanswered |= bit;
    return status == CK_NO ? CK_OK : status;
}

ck_status ck_bms_await(ck_bms *bms, ck_scanner *scan, void *frame, double deadline_s, ck_error *err)
{
    double left_s = deadline_s - ck_port_now_s(bms->port);
    ck_status status = left_s > 0 ? ck_port_read_frame(bms->port, scan, frame, left_s, err) : CK_NO;
    if (status == CK_NO)
        ck_error_set(err, "no valid answer from the BMS");
    return status;
}
