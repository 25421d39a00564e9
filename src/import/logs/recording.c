#include "import/logs/recording.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BLOCK_POINTS = 8192 };

ck_recording *ck_recording_new(void)
{
    ck_recording *recording = ck_alloc(1, sizeof *recording);
    recording->started_unix_s = recording->cutoff_v = recording->ac_mohm = recording->dc_mohm = NAN;
    recording->fd = -1;
    return recording;
}

void ck_recording_free(ck_recording *recording)
{
    if (recording->fd >= 0)
        close(recording->fd);
    free(recording->block.items);
    free(recording->totals.items);
    free(recording);
}

ck_point ck_point_new(double time_s, double voltage_v, double current_a)
{
    return (ck_point){.sample = {time_s, voltage_v, current_a, NAN, false},
                      .discharged_mah = NAN,
                      .charged_mah = NAN,
                      .counted_mah = NAN};
}

static const char *temporary_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

static void open_file(ck_recording *recording)
{
    ck_buffer path = {0};
    ck_buffer_printf(&path, "%s/cellkit-XXXXXX", temporary_folder());
    recording->fd = mkstemp(path.text);
    if (recording->fd < 0)
        recording->failure = errno;
    else
        unlink(path.text);
    ck_buffer_free(&path);
}

static void transfer_block(ck_recording *recording, bool write)
{
    size_t points = recording->count - recording->block.first;
    size_t left = (points < BLOCK_POINTS ? points : BLOCK_POINTS) * sizeof(ck_point);
    off_t offset = (off_t)(recording->block.first * sizeof(ck_point));
    for (char *bytes = (char *)recording->block.items; left && !recording->failure;) {
        ssize_t done =
            write ? pwrite(recording->fd, bytes, left, offset) : pread(recording->fd, bytes, left, offset);
        if (done > 0) {
            bytes += done;
            offset += done;
            left -= (size_t)done;
        } else if (done == 0 || errno != EINTR) {
            recording->failure = done ? errno : EIO;
        }
    }
}

static ck_point *point_at(ck_recording *recording, size_t index)
{
    if (index - recording->block.first >= BLOCK_POINTS) {
        if (recording->fd < 0 && !recording->failure)
            open_file(recording);
        if (recording->block.changed)
            transfer_block(recording, true);
        recording->block.first = index - index % BLOCK_POINTS;
        recording->block.changed = false;
        transfer_block(recording, false);
    }
    return &recording->block.items[index - recording->block.first];
}

ck_point ck_recording_get(ck_recording *recording, size_t index)
{
    return *point_at(recording, index);
}

void ck_recording_set(ck_recording *recording, size_t index, const ck_point *point)
{
    *point_at(recording, index) = *point;
    recording->block.changed = true;
}

void ck_recording_append(ck_recording *recording, const ck_point *point)
{
    if (!recording->count)
        recording->first_time_s = point->sample.time_s;
    if (recording->count < BLOCK_POINTS)
        recording->block.items =
            ck_grow(recording->block.items, &recording->block.capacity, recording->count + 1, sizeof *point);
    ck_recording_set(recording, recording->count, point);
    recording->count++;
}

ck_status ck_recording_check(const ck_recording *recording, ck_error *err)
{
    if (recording->failure)
        return ck_fail(err, CK_EIO, "cannot use a temporary file in %s: %s (TMPDIR chooses another folder)",
                       temporary_folder(), strerror(recording->failure));
    return CK_OK;
}
