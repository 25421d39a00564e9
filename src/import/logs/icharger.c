/* Junsi iCharger. The layout is inferred from logs of the X6 and X8:
 * $channel;state;ms;code;cycle;10 mA;input mV;output mV;mAh;0.1 °C inside;0.1 °C outside;cell mV...;checksum
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/text.h"
#include "import/logs/reader.h"

enum { CHANNEL, STATE, TIME, CURRENT = 5, VOLTAGE = 7, COUNTER, OUTSIDE = 10, FIRST_CELL };
enum { STATE_RESISTANCES = 128, LEAST_CELL_MV = 500 };

static double whole(const ck_row *row, size_t column)
{
    char *end;
    long value = strtol(ck_row_field(row, column), &end, 10);
    return *end || end == ck_row_field(row, column) ? NAN : (double)value;
}

/* The last field is the XOR of all the bytes before it. */
static bool is_sound(const ck_row *row)
{
    if (row->count < 3 || row->fields[CHANNEL][0] != '$')
        return false;
    unsigned sum = 0;
    for (size_t i = 0; i + 1 < row->count; i++) {
        for (const char *c = row->fields[i]; *c; c++)
            sum ^= (unsigned char)*c;
        sum ^= ';';
    }
    return whole(row, row->count - 1) == sum;
}

static size_t count_cells(const ck_row *row)
{
    size_t cells = 0;
    for (size_t i = FIRST_CELL; i + 1 < row->count; i++)
        cells += whole(row, i) > LEAST_CELL_MV;
    return cells;
}

static ck_status read_row(ck_log_reader *reader, const ck_row *row, ck_error *err)
{
    ck_point point =
        ck_point_new(whole(row, TIME) / 1000, whole(row, VOLTAGE) / 1000, whole(row, CURRENT) / 100);
    if (row->count <= FIRST_CELL ||
        isnan(point.sample.time_s + point.sample.voltage_v + point.sample.current_a)) {
        ck_log_skip_row(reader, row);
        return CK_OK;
    }
    point.discharged_mah = point.charged_mah = whole(row, COUNTER);
    if (whole(row, OUTSIDE) != 0) /* 0 without a probe. */
        point.sample.temperature_c = whole(row, OUTSIDE) / 10;
    ck_recording *recording;
    CK_TRY(ck_log_recording(reader, row->fields[CHANNEL] + 1, NULL, &recording, err));
    if (!recording->count) {
        recording->sign = CK_SIGN_CERTAIN;
        recording->series_cells = count_cells(row);
    }
    ck_recording_add(recording, point);
    return CK_OK;
}

ck_status ck_read_icharger(ck_log_reader *reader, ck_error *err)
{
    const ck_row *head = reader->head.items;
    size_t first = 0;
    while (first < reader->head.count && !(head[first].count > FIRST_CELL && is_sound(&head[first])))
        first++;
    const char *title = ck_row_field(head, 0);
    bool titled = ck_starts_with(title, "@Model:") && head->count > 1;
    if (first == reader->head.count && !titled)
        return CK_OK;
    ck_log *log = reader->log;
    log->format = "Junsi iCharger";
    if (titled)
        log->instrument = ck_arena_printf(&log->arena, "Junsi iCharger %s", strchr(title, ':') + 1);

    size_t resistance_rows = 0;
    CK_TRY(ck_log_seek(reader, 0, err));
    for (const ck_row *row;;) {
        CK_TRY(ck_log_next_row(reader, &row, err));
        if (!row)
            break;
        if (is_sound(row) && whole(row, STATE) == STATE_RESISTANCES)
            resistance_rows++;
        else if (is_sound(row))
            CK_TRY(read_row(reader, row, err));
        else if (*ck_row_field(row, 0) != '@')
            ck_log_skip_row(reader, row);
    }
    if (resistance_rows)
        ck_note(reader->notes,
                "%s: left out %zu row%s of state 128, thought to be resistances: the layout is not known",
                log->name, resistance_rows, ck_plural(resistance_rows));
    return CK_OK;
}
