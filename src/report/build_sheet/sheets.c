#include "report/build_sheet/sheets.h"

#include <math.h>

const char *ck_pack_sheet_name(ck_sheets *sheets, size_t pack, const char *alone, const char *among)
{
    if (sheets->build->pack_count == 1)
        return alone;
    return ck_arena_printf(&sheets->arena, "Pack %zu %s", pack + 1, among);
}

const char *ck_pack_sheet_title(ck_sheets *sheets, size_t pack, const char *what)
{
    const ck_build *build = sheets->build;
    const ck_pack *cells = &build->packs[pack].pack;
    bool named = cells->name || build->pack_count > 1;
    return ck_arena_printf(&sheets->arena, "%s: %zuS%zuP%s%s%s", what, cells->series, cells->parallel,
                           named ? ", " : "", named ? ck_build_pack_name(build, pack, &sheets->arena) : "",
                           ck_build_title_suffix(build));
}

double ck_id_column_letters(const ck_sheets *sheets)
{
    return fmin(fmax(1.1 * sheets->id_letters + 3, 10), 40);
}
