#include "report/build_sheet/table_formats.h"

enum { RULE_GREY = 0xA0A0A0 };

static lxw_format *make_format(ck_workbook *book, ck_look look)
{
    /* "_0" leaves a digit's room: LibreOffice drops an indent from the right in some cells. */
    static const char *const digits[] = {"0_0", "0.0_0", "0.00_0", "0.000_0"};
    lxw_format *format = workbook_add_format(ck_workbook_raw(book));
    if (!format)
        ck_out_of_memory();
    format_set_border(format, LXW_BORDER_THIN);
    format_set_border_color(format, RULE_GREY);
    if (look.rule_above) {
        format_set_top(format, LXW_BORDER_MEDIUM);
        format_set_top_color(format, LXW_COLOR_BLACK);
    }
    if (look.bold)
        format_set_bold(format);
    format_set_align(format, LXW_ALIGN_VERTICAL_CENTER);
    if (look.kind == CK_LOOK_MARK) {
        format_set_align(format, LXW_ALIGN_CENTER);
        return format;
    }
    if (look.kind == CK_LOOK_NUMBER) {
        format_set_align(format, LXW_ALIGN_RIGHT);
        format_set_num_format(format, digits[look.decimals]);
        return format;
    }
    format_set_align(format, LXW_ALIGN_LEFT);
    format_set_indent(format, 1);
    format_set_text_wrap(format);
    if (look.kind == CK_LOOK_ID)
        format_set_num_format(format, "@");
    return format;
}

lxw_format *ck_table_format(ck_table_formats *formats, ck_look look)
{
    lxw_format **format = &formats->made[look.kind][look.decimals][look.bold][look.rule_above];
    if (!*format)
        *format = make_format(formats->book, look);
    return *format;
}
