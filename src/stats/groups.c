#include "stats/groups.h"

#include <stdlib.h>
#include <string.h>

static void add_label(ck_buffer *key, const char *label)
{
    if (label)
        ck_buffer_add(key, label, strlen(label));
    ck_buffer_add(key, "\x1F", 1);
}

static void write_key(ck_buffer *key, const ck_cell *cell, ck_grouping by)
{
    ck_buffer_clear(key);
    if (by == CK_BY_LOT_AND_MODEL || by == CK_BY_LOT)
        add_label(key, cell->lot);
    if (by == CK_BY_LOT_AND_MODEL || by == CK_BY_MODEL)
        add_label(key, cell->model);
    if (by == CK_BY_CHANNEL)
        add_label(key, cell->channel);
}

static void number_groups(const ck_batch *batch, ck_grouping by, ck_groups *groups)
{
    ck_index index = {0};
    ck_arena keys = {0};
    ck_buffer key = {0};
    for (size_t i = 0; i < batch->cells.count; i++) {
        write_key(&key, &batch->cells.items[i], by);
        size_t group = ck_index_get(&index, key.text);
        if (group == CK_NOT_FOUND)
            group = ck_index_put(&index, ck_arena_copy(&keys, key.text), groups->count++);
        groups->of_cell[i] = (uint32_t)group;
    }
    ck_buffer_free(&key);
    ck_arena_free(&keys);
    ck_index_free(&index);
}

ck_groups ck_group_cells(const ck_batch *batch, ck_grouping by)
{
    size_t cells = batch->cells.count;
    ck_groups groups = {.of_cell = ck_alloc(cells, sizeof(uint32_t)),
                        .cells = ck_alloc(cells, sizeof(uint32_t))};
    number_groups(batch, by, &groups);
    /* Each entry first marks its group's end, and moves to the start as the group fills from the back. */
    groups.starts = ck_alloc(groups.count + 1, sizeof(uint32_t));
    for (size_t i = 0; i < cells; i++)
        groups.starts[groups.of_cell[i]]++;
    for (size_t group = 1; group <= groups.count; group++)
        groups.starts[group] += groups.starts[group - 1];
    for (size_t i = cells; i-- > 0;)
        groups.cells[--groups.starts[groups.of_cell[i]]] = (uint32_t)i;
    return groups;
}

ck_members ck_group_members(const ck_groups *groups, size_t group)
{
    return (ck_members){groups->cells + groups->starts[group],
                        groups->starts[group + 1] - groups->starts[group]};
}

void ck_groups_free(ck_groups *groups)
{
    free(groups->of_cell);
    free(groups->cells);
    free(groups->starts);
    *groups = (ck_groups){0};
}

uint32_t *ck_reading_starts(const ck_batch *batch)
{
    uint32_t *starts = ck_alloc(batch->cells.count + 1, sizeof *starts);
    for (size_t i = 0; i < batch->readings.count; i++)
        starts[batch->readings.items[i].cell + 1]++;
    for (size_t cell = 0; cell < batch->cells.count; cell++)
        starts[cell + 1] += starts[cell];
    return starts;
}
