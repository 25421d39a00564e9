#include "report/build_sheet/build_sheet.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/text.h"
#include "report/bms_settings_report.h"
#include "report/build_sheet/map_formats.h"
#include "report/build_sheet/sheets.h"

/* Past the first a spreadsheet takes minutes to open; past the second, to look up every id. */
enum { MOST_CELLS = 200000, MOST_CELLS_TO_LOOK_UP = 10000, FOLDED_ID_BYTES = 250 };

static size_t cells_per_pack(const ck_build *build)
{
    return build->packs[0].pack.series * build->packs[0].pack.parallel;
}

/* A spreadsheet's lookup ignores case, takes some characters for wildcards, and stops at 255 of them. */
static bool ids_can_be_looked_up(const ck_batch *batch)
{
    ck_arena arena = {0};
    ck_index seen = {0};
    bool distinct = true;
    for (size_t i = 0; distinct && i < batch->cells.count; i++) {
        const char *id = batch->cells.items[i].id;
        char folded[FOLDED_ID_BYTES];
        ck_fold(id, folded, sizeof folded);
        distinct = strlen(id) < sizeof folded && !strpbrk(id, "*?~") &&
                   ck_index_put(&seen, ck_arena_copy(&arena, folded), i) == i;
    }
    ck_index_free(&seen);
    ck_arena_free(&arena);
    return distinct;
}

static double longest_id(const ck_build *build)
{
    double letters = 0;
    for (size_t pack = 0; pack < build->pack_count; pack++)
        for (size_t i = 0; i < cells_per_pack(build); i++)
            letters =
                fmax(letters,
                     (double)ck_text_width(build->batch->cells.items[build->packs[pack].pack.cells[i]].id));
    return letters;
}

static lxw_format *ruled_format(ck_workbook *book, uint8_t alignment)
{
    lxw_format *format = workbook_add_format(ck_workbook_raw(book));
    if (!format)
        ck_out_of_memory();
    format_set_border(format, LXW_BORDER_THIN);
    format_set_border_color(format, 0xA0A0A0);
    format_set_align(format, alignment);
    format_set_align(format, LXW_ALIGN_VERTICAL_CENTER);
    format_set_text_wrap(format);
    return format;
}

/* One page serves every pack, so it is worked out for the weakest. */
static void add_bms_sheet(ck_workbook *book, const ck_build *build)
{
    const ck_build_pack *weakest = &build->packs[0];
    const ck_cell_model *model = weakest->rating.model;
    for (size_t i = 1; i < build->pack_count; i++) {
        if (ck_pack_measure(&build->packs[i].pack).capacity_mah <
            ck_pack_measure(&weakest->pack).capacity_mah)
            weakest = &build->packs[i];
        if (build->packs[i].rating.model != model)
            model = NULL;
    }
    const ck_pack *pack = &weakest->pack;
    double *group_mah = ck_alloc(pack->series, sizeof *group_mah);
    for (size_t group = 0; group < pack->series; group++)
        group_mah[group] = ck_group_capacity_mah(pack, group);

    ck_report *report = ck_report_new("BMS and charger: %zuS%zuP", pack->series, pack->parallel);
    ck_part *root = ck_start_sheet(ck_report_root(report), "BMS settings");
    if (build->pack_count > 1)
        ck_add_paragraph(root, NULL, CK_TONE_PLAIN, "For all %zu packs, from the weakest of them.",
                         build->pack_count);
    ck_add_bms_settings(root, model, weakest->rating.chemistry_assumed ? NULL : weakest->rating.chemistry,
                        pack->series, pack->parallel, group_mah);
    ck_workbook_add_report(book, report);
    ck_report_free(report);
    free(group_mah);
}

/* In the order of the work. Several packs are picked together and then built one by one. */
static void add_working_sheets(ck_sheets *sheets)
{
    const ck_build *build = sheets->build;
    if (build->pack_count > 1)
        ck_add_pick_list_sheet(sheets);
    for (size_t pack = 0; pack < build->pack_count; pack++) {
        ck_add_groups_sheet(sheets, pack);
        if (build->pack_count == 1)
            ck_add_pick_list_sheet(sheets);
        for (size_t module = 0; module < build->assembly.module_count; module++)
            ck_add_holder_map_sheet(sheets, pack, module);
        ck_add_checks_sheet(sheets, pack);
    }
    add_bms_sheet(sheets->book, build);
    ck_add_unused_sheet(sheets);
}

ck_status ck_write_build_sheet(const ck_build *build, const ck_report *summary, const char *path,
                               ck_error *err)
{
    size_t cells = cells_per_pack(build) * build->pack_count;
    if (cells > MOST_CELLS)
        return ck_fail(
            err, CK_EINPUT,
            "%zu cells are over the limit of %d for one build sheet; use --save, then print each pack "
            "with `cellkit pack reprint`",
            cells, MOST_CELLS);
    ck_workbook *book;
    CK_TRY(ck_workbook_open(path, "Build sheet", &book, err));
    ck_map_formats map_formats = {.book = book};
    ck_sheets sheets = {
        .book = book,
        .build = build,
        .looks_up_ids = cells <= MOST_CELLS_TO_LOOK_UP && ids_can_be_looked_up(build->batch),
        .id_letters = longest_id(build),
        .capacity_decimals = ck_build_capacity_decimals(build),
        .tick_format = ruled_format(book, LXW_ALIGN_CENTER),
        .id_entry_format = ruled_format(book, LXW_ALIGN_LEFT),
        .map_formats = &map_formats,
    };
    format_set_num_format(sheets.id_entry_format, "@"); /* So that a typed 007 keeps its zeros. */
    ck_workbook_add_report(book, summary);
    add_working_sheets(&sheets);
    ck_arena_free(&sheets.arena);
    return ck_workbook_close(book, err);
}
