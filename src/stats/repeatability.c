#include "stats/channels.h"

#include <math.h>
#include <string.h>

/* With fewer pairs across channels, all retests together are the better estimate. */
enum { LEAST_PAIRS_ACROSS = 3 };
/* A later test shows the cell ageing, not the tester scattering. */
static const double LONGEST_RETEST_GAP_S = 90 * 86400.0;

typedef struct {
    size_t pairs;
    double sum, absolute_sum, square_sum;
} changes;

static void add_change(changes *sums, double change_mah)
{
    sums->pairs++;
    sums->sum += change_mah;
    sums->absolute_sum += fabs(change_mah);
    sums->square_sum += change_mah * change_mah;
}

/* A change holds the errors of two readings. A shift common to all retests counts as error too. */
static ck_retest_scatter scatter_of(changes sums)
{
    double pairs = (double)sums.pairs;
    if (sums.pairs == 0)
        return (ck_retest_scatter){0, NAN, NAN, NAN};
    return (ck_retest_scatter){sums.pairs, sums.sum / pairs, sums.absolute_sum / pairs,
                               sqrt(sums.square_sum / (2 * pairs))};
}

/* What the heading says, else what the two readings' channels say. */
static ck_retest kind_of_retest(const ck_batch *batch, const ck_reading *first, const ck_reading *again)
{
    ck_retest stated = batch->series.items[again->series].retest;
    if (stated == CK_RETEST_SAME_CHANNEL || stated == CK_RETEST_OTHER_CHANNEL)
        return stated;
    if (!first->channel || !again->channel)
        return CK_RETEST;
    return strcmp(first->channel, again->channel) == 0 ? CK_RETEST_SAME_CHANNEL : CK_RETEST_OTHER_CHANNEL;
}

static bool is_capacity(const ck_batch *batch, const ck_reading *reading)
{
    return batch->series.items[reading->series].kind == CK_READING_CAPACITY;
}

static bool is_first_test(const ck_batch *batch, const ck_reading *reading)
{
    return batch->series.items[reading->series].retest == CK_FIRST_TEST;
}

/* The reading that the others among one cell's are compared with, or NULL. */
static const ck_reading *first_test(const ck_batch *batch, const ck_reading *begin, const ck_reading *end)
{
    const ck_reading *first = NULL;
    for (const ck_reading *reading = begin; reading < end; reading++)
        if (is_capacity(batch, reading) &&
            (!first || (is_first_test(batch, reading) && !is_first_test(batch, first))))
            first = reading;
    return first;
}

ck_repeatability ck_batch_repeatability(const ck_batch *batch)
{
    changes by_kind[CK_RETEST_OTHER_CHANNEL + 1] = {{0}}, all = {0};
    const ck_reading *readings = batch->readings.items;
    for (size_t begin = 0, end = 0; begin < batch->readings.count; begin = end) {
        while (end < batch->readings.count && readings[end].cell == readings[begin].cell)
            end++;
        const ck_reading *first = first_test(batch, readings + begin, readings + end);
        for (const ck_reading *again = readings + begin; first && again < readings + end; again++) {
            if (again == first || !is_capacity(batch, again) ||
                fabs(again->unix_s - first->unix_s) > LONGEST_RETEST_GAP_S)
                continue;
            add_change(&by_kind[kind_of_retest(batch, first, again)], again->value - first->value);
            add_change(&all, again->value - first->value);
        }
    }
    ck_repeatability result = {.same_channel = scatter_of(by_kind[CK_RETEST_SAME_CHANNEL]),
                               .other_channel = scatter_of(by_kind[CK_RETEST_OTHER_CHANNEL]),
                               .all = scatter_of(all)};
    bool across = result.other_channel.pairs >= LEAST_PAIRS_ACROSS;
    result.sd_mah = across ? result.other_channel.sd_mah : result.all.sd_mah;
    result.pairs = across ? result.other_channel.pairs : result.all.pairs;
    if (result.pairs > 0)
        result.basis = across ? "retests in another channel" : "retests";
    return result;
}
