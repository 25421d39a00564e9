#include "report/build_sheet/map_formats.h"

enum { GREY = 0xD0D0D0 };

static const struct {
    double font_size;
    bool bold;
    lxw_color_t fill;
    unsigned thin_edges;
} inks[CK_MAP_INK_COUNT] = {
    [CK_MAP_BLANK] = {.font_size = 8},
    [CK_MAP_NUMBERING] = {.font_size = 9},
    [CK_MAP_LINK] = {.font_size = 9, .bold = true},
    [CK_MAP_TAP] = {9, true, LXW_COLOR_BLACK, 0},
    [CK_MAP_POSITIVE_SIGN] = {10, true, 0, CK_EDGE_LEFT | CK_EDGE_RIGHT | CK_EDGE_TOP},
    [CK_MAP_POSITIVE_ID] = {10, false, 0, CK_EDGE_LEFT | CK_EDGE_RIGHT | CK_EDGE_BOTTOM},
    [CK_MAP_NEGATIVE_SIGN] = {10, true, GREY, CK_EDGE_LEFT | CK_EDGE_RIGHT | CK_EDGE_TOP},
    [CK_MAP_NEGATIVE_ID] = {10, false, GREY, CK_EDGE_LEFT | CK_EDGE_RIGHT | CK_EDGE_BOTTOM},
};

static uint8_t border(ck_map_ink ink, unsigned edges, unsigned side)
{
    if (edges & side)
        return LXW_BORDER_THICK;
    return inks[ink].thin_edges & side ? LXW_BORDER_THIN : LXW_BORDER_NONE;
}

static lxw_format *make_format(ck_workbook *book, ck_map_ink ink, unsigned edges)
{
    lxw_format *format = workbook_add_format(ck_workbook_raw(book));
    if (!format)
        ck_out_of_memory();
    format_set_align(format, LXW_ALIGN_CENTER);
    format_set_align(format, LXW_ALIGN_VERTICAL_CENTER);
    format_set_font_size(format, inks[ink].font_size);
    if (inks[ink].bold)
        format_set_bold(format);
    if (inks[ink].fill)
        format_set_bg_color(format, inks[ink].fill);
    if (ink == CK_MAP_TAP)
        format_set_font_color(format, LXW_COLOR_WHITE);
    if (ink == CK_MAP_TAP || ink == CK_MAP_POSITIVE_ID || ink == CK_MAP_NEGATIVE_ID)
        format_set_text_wrap(format);
    else
        format_set_shrink(format);
    format_set_left(format, border(ink, edges, CK_EDGE_LEFT));
    format_set_right(format, border(ink, edges, CK_EDGE_RIGHT));
    format_set_top(format, border(ink, edges, CK_EDGE_TOP));
    format_set_bottom(format, border(ink, edges, CK_EDGE_BOTTOM));
    return format;
}

lxw_format *ck_map_format(ck_map_formats *formats, ck_map_ink ink, unsigned edges)
{
    if (!formats->made[ink][edges])
        formats->made[ink][edges] = make_format(formats->book, ink, edges);
    return formats->made[ink][edges];
}
