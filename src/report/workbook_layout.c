/* Lays a report's parts down the page, one worksheet for each part that starts one. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "core/text.h"
#include "report/tree.h"
#include "report/workbook.h"

/* Widths are in characters and heights in points, as in a spreadsheet. Pages are A4 less the margins. */
enum {
    PORTRAIT_WIDTH = 92,
    LANDSCAPE_FROM_WIDTH = 125,
    WIDEST_TEXT = 48,
    WIDEST_LABEL = 40,
    ROWS_MEASURED = 2000,
    LINE_PT = 15,
    TALLEST_ROW_PT = 409,
    CHART_LINES = 16,
    MOST_PAGE_BREAKS = 1000,
    PORTRAIT_WIDTH_PT = 523,
    PORTRAIT_HEIGHT_PT = 755,
    LANDSCAPE_WIDTH_PT = 770,
    LANDSCAPE_HEIGHT_PT = 508,
};
static const double CHARACTER_PX = 7, CHARACTER_PT = 5.4;

typedef struct {
    const ck_part **items;
    size_t count, capacity;
} part_list;

typedef struct {
    ck_workbook *book;
    lxw_worksheet *sheet;
    struct {
        double *items;
        size_t count, capacity;
    } widths;
    struct {
        lxw_row_t *items;
        size_t count, capacity;
    } breaks;
    double width, page_pt, used_pt;
    bool places_breaks; /* Else the sheet is one table, whose heading repeats wherever the pages fall. */
    size_t row;
    ck_buffer text;
} page;

static bool is_shown(const ck_part *part)
{
    double least, most;
    if (part->kind == CK_PART_CHART && !ck_chart_range(part, false, &least, &most))
        return false;
    return part->formats & CK_IN_WORKBOOK && (part->kind != CK_PART_TABLE || part->rows.count);
}

/* Lists what stands on the sheet that `parent` is on, and the parts that start other sheets. */
static void gather(const ck_part *parent, part_list *blocks, part_list *sheets)
{
    for (const ck_part *part = parent->first; part; part = part->next) {
        if (!is_shown(part))
            continue;
        if (part->sheet) {
            CK_PUSH(sheets, part);
            continue;
        }
        if (part->field.label || (part->kind != CK_PART_SECTION && part->kind != CK_PART_LIST))
            CK_PUSH(blocks, part);
        gather(part, blocks, sheets);
    }
}

static void widen(page *p, size_t column, double width)
{
    while (p->widths.count <= column)
        CK_PUSH(&p->widths, 7);
    p->widths.items[column] = fmax(p->widths.items[column], width);
}

static void load_heading(page *p, const ck_field *field)
{
    ck_buffer_clear(&p->text);
    ck_buffer_printf(&p->text, field->unit ? "%s (%s)" : "%s%s", field->label,
                     field->unit ? field->unit : "");
}

static void measure_table(page *p, const ck_part *table)
{
    for (size_t c = 0, column = 0; c < table->column_count; c++) {
        if (!table->columns[c].label)
            continue;
        load_heading(p, &table->columns[c]);
        size_t widest = ck_text_width(p->text.text) / 3;
        for (const char *word = p->text.text; *word; word += strspn(word, " ")) {
            size_t letters = strcspn(word, " ");
            widest = MAX(widest, letters + 1);
            word += letters;
        }
        for (size_t row = 0; row < table->rows.count;
             row += row < ROWS_MEASURED ? 1 : table->rows.count / ROWS_MEASURED) {
            ck_value_display(ck_table_cell(table, row, c), table->columns[c].decimals, &p->text);
            widest = MAX(widest, ck_text_width(p->text.text));
        }
        widen(p, column++, fmin((double)widest * 1.05 + 2, WIDEST_TEXT));
    }
}

static void set_up_page(page *p, const part_list *blocks)
{
    widen(p, 0, 0);
    for (size_t i = 0; i < blocks->count; i++) {
        const ck_part *part = blocks->items[i];
        if (part->kind == CK_PART_TABLE)
            measure_table(p, part);
        if (part->kind == CK_PART_VALUE)
            widen(p, 0, fmin((double)ck_text_width(part->field.label) + 2, WIDEST_LABEL));
    }
    for (size_t i = 0; i < p->widths.count; i++)
        p->width += p->widths.items[i];
    if (p->width < PORTRAIT_WIDTH - 2) { /* One more column gives prose the width of the page. */
        CK_PUSH(&p->widths, PORTRAIT_WIDTH - p->width);
        p->width = PORTRAIT_WIDTH;
    }
    for (size_t i = 0; i < p->widths.count; i++)
        worksheet_set_column(p->sheet, (lxw_col_t)i, (lxw_col_t)i, p->widths.items[i], NULL);

    bool landscape = p->width >= LANDSCAPE_FROM_WIDTH;
    if (landscape)
        worksheet_set_landscape(p->sheet);
    double shrinks_by =
        fmax(1, p->width * CHARACTER_PT / (landscape ? LANDSCAPE_WIDTH_PT : PORTRAIT_WIDTH_PT));
    p->page_pt = 0.97 * shrinks_by * (landscape ? LANDSCAPE_HEIGHT_PT : PORTRAIT_HEIGHT_PT);
}

/* Starts a new page unless this much more fits. */
static void keep_together(page *p, double height_pt)
{
    if (!p->places_breaks || p->used_pt == 0 || p->used_pt + height_pt <= p->page_pt ||
        p->breaks.count >= MOST_PAGE_BREAKS)
        return;
    CK_PUSH(&p->breaks, (lxw_row_t)p->row);
    p->used_pt = 0;
}

static void end_row(page *p, double height_pt)
{
    height_pt = fmin(height_pt, TALLEST_ROW_PT);
    keep_together(p, height_pt);
    if (p->row >= LXW_ROW_MAX)
        ck_workbook_fail(p->book, "a sheet holds at most %d rows, so use CSV", LXW_ROW_MAX);
    else if (height_pt != LINE_PT || p->places_breaks)
        worksheet_set_row(p->sheet, (lxw_row_t)p->row, height_pt, NULL);
    p->used_pt += height_pt;
    p->row++;
}

/* Spreadsheets do not fit merged rows to their text, so heights are estimated. */
static double wrapped_height_pt(const char *text, double width)
{
    double lines = 1, used = 0;
    for (; *text; text += strspn(text, " ")) {
        double word = 0;
        for (; *text && *text != ' '; word++)
            ck_utf8_next(&text);
        if (used > 0 && used + word > width) {
            lines++;
            used = 0;
        }
        lines += floor(word / (width + 1));
        used += fmod(word, width + 1) + 1;
    }
    return lines * LINE_PT;
}

static void write_to_right_edge(page *p, size_t column, ck_value value, lxw_format *format)
{
    if (column + 1 < p->widths.count && p->row < LXW_ROW_MAX)
        worksheet_merge_range(p->sheet, (lxw_row_t)p->row, (lxw_col_t)column, (lxw_row_t)p->row,
                              (lxw_col_t)(p->widths.count - 1), "", format);
    ck_write_value(p->sheet, p->row, column, value, format);
}

static void put_title(page *p, const char *title)
{
    enum { TITLE_LINE_PT = 22 };
    lxw_format *format = ck_workbook_format(p->book, CK_STYLE_TITLE, CK_TONE_PLAIN, -1);
    double lines = wrapped_height_pt(title, p->width * 0.7) / LINE_PT;
    if (lines > 1)
        format = ck_workbook_format(p->book, CK_STYLE_PROSE, CK_TONE_STRONG, -1);
    write_to_right_edge(p, 0, ck_text(title), format);
    end_row(p, lines > 1 ? wrapped_height_pt(title, p->width) + 6 : TITLE_LINE_PT + 6);
}

static void put_heading(page *p, const char *title, double follower_pt)
{
    keep_together(p, 2 * LINE_PT + follower_pt);
    if (p->row > 1)
        end_row(p, 8);
    if (!title)
        return;
    ck_write_value(p->sheet, p->row, 0, ck_text(title),
                   ck_workbook_format(p->book, CK_STYLE_HEADING, CK_TONE_PLAIN, -1));
    end_row(p, 20);
}

static void put_value(page *p, const ck_part *part)
{
    lxw_format *format = ck_workbook_format(p->book, CK_STYLE_PROSE, CK_TONE_PLAIN, -1);
    ck_write_value(p->sheet, p->row, 0, ck_text(part->field.label), format);
    ck_value value = part->value;
    ck_value_display(value, part->field.decimals, &p->text);
    if (value.type == CK_VALUE_NUMBER) {
        format = ck_workbook_unit_format(p->book, ck_decimals_for(value.number, part->field.decimals),
                                         part->field.unit);
    } else {
        if (!p->text.length)
            ck_buffer_printf(&p->text, "%s", value.type == CK_VALUE_NULL ? "not available" : "none");
        else if (part->field.unit)
            ck_buffer_printf(&p->text, " %s", part->field.unit);
        value = ck_text(p->text.text);
    }
    write_to_right_edge(p, 1, value, format);
    end_row(p, fmax(wrapped_height_pt(part->field.label, p->widths.items[0]),
                    wrapped_height_pt(p->text.text, p->width - p->widths.items[0])));
}

static void put_paragraph(page *p, const ck_part *part)
{
    end_row(p, 4);
    write_to_right_edge(p, 0, part->value, ck_workbook_format(p->book, CK_STYLE_PROSE, part->tone, -1));
    end_row(p, wrapped_height_pt(part->value.text, p->width * (part->tone == CK_TONE_PLAIN ? 1.06 : 1)) + 2);
}

/* Returns the number of columns. */
static size_t put_table_header(page *p, const ck_part *table)
{
    size_t column = 0;
    double height_pt = LINE_PT;
    for (size_t c = 0; c < table->column_count; c++) {
        if (!table->columns[c].label)
            continue;
        load_heading(p, &table->columns[c]);
        ck_write_value(p->sheet, p->row, column, ck_text(p->text.text),
                       ck_workbook_format(p->book, CK_STYLE_HEADER, CK_TONE_PLAIN, -1));
        height_pt = fmax(height_pt, wrapped_height_pt(p->text.text, p->widths.items[column++] - 1));
    }
    end_row(p, height_pt + 3);
    return column;
}

static void put_table_row(page *p, const ck_part *table, size_t row)
{
    double height_pt = LINE_PT;
    for (size_t c = 0, column = 0; c < table->column_count; c++) {
        if (!table->columns[c].label)
            continue;
        ck_value value = ck_table_cell(table, row, c);
        int decimals = table->columns[c].decimals;
        bool is_number = value.type == CK_VALUE_NUMBER;
        if (!is_number) {
            ck_value_display(value, decimals, &p->text);
            value = ck_text(p->text.text);
            height_pt = fmax(height_pt, wrapped_height_pt(p->text.text, p->widths.items[column] - 1));
        }
        ck_write_value(p->sheet, p->row, column++, value,
                       ck_workbook_format(p->book, is_number ? CK_STYLE_NUMBER : CK_STYLE_TEXT,
                                          table->rows.items[row],
                                          is_number ? ck_decimals_for(value.number, decimals) : -1));
    }
    end_row(p, height_pt);
}

static void put_table(page *p, const ck_part *table)
{
    size_t header_row = p->row, columns = put_table_header(p, table);
    for (size_t row = 0; row < table->rows.count && p->row <= LXW_ROW_MAX; row++) {
        size_t pages = p->breaks.count;
        keep_together(p, 3 * LINE_PT);
        if (p->breaks.count > pages)
            put_table_header(p, table);
        put_table_row(p, table, row);
    }
    if (p->places_breaks || !columns || p->row > LXW_ROW_MAX)
        return;
    worksheet_repeat_rows(p->sheet, (lxw_row_t)header_row, (lxw_row_t)header_row);
    if (header_row < 8)
        worksheet_freeze_panes(p->sheet, (lxw_row_t)header_row + 1, 0);
    worksheet_autofilter(p->sheet, (lxw_row_t)header_row, 0, (lxw_row_t)p->row - 1, (lxw_col_t)(columns - 1));
}

static void put_chart(page *p, const ck_part *chart)
{
    keep_together(p, (CHART_LINES + 1) * LINE_PT);
    end_row(p, 6);
    ck_workbook_add_chart(p->book, chart, p->sheet, p->row,
                          fmin(p->width, LANDSCAPE_FROM_WIDTH) * CHARACTER_PX - 8,
                          CHART_LINES * LINE_PT * 4 / 3.0 - 4);
    for (int line = 0; line < CHART_LINES; line++)
        end_row(p, LINE_PT);
}

/* How much of a block must share a page with the heading above it. */
static double opening_height_pt(const ck_part *part)
{
    double lines = part->kind == CK_PART_CHART   ? CHART_LINES + 1
                   : part->kind == CK_PART_TABLE ? fmin((double)part->rows.count, 12) + 7
                                                 : 4;
    return (lines + (part->field.label ? 2 : 0)) * LINE_PT;
}

/* One table that ends the sheet's charts and tables can have its heading repeated by the printer. */
static bool is_one_table(const part_list *blocks)
{
    size_t tables = 0;
    for (size_t i = 0; i < blocks->count; i++) {
        if (blocks->items[i]->kind == CK_PART_CHART ||
            (tables && blocks->items[i]->kind != CK_PART_PARAGRAPH))
            return false;
        tables += blocks->items[i]->kind == CK_PART_TABLE;
    }
    return tables == 1;
}

static void put_sheet(ck_workbook *book, const ck_part *owner, const part_list *blocks)
{
    page p = {.book = book,
              .sheet = ck_workbook_add_sheet(book, owner->sheet),
              .places_breaks = !is_one_table(blocks)};
    set_up_page(&p, blocks);
    put_title(&p, owner->field.label ? owner->field.label : owner->sheet);
    for (size_t i = 0; i < blocks->count; i++) {
        const ck_part *part = blocks->items[i];
        switch (part->kind) {
        case CK_PART_SECTION:
        case CK_PART_LIST:
            put_heading(&p, part->field.label,
                        i + 1 < blocks->count ? opening_height_pt(blocks->items[i + 1]) : 0);
            break;
        case CK_PART_VALUE:
            if (i && blocks->items[i - 1]->kind > CK_PART_VALUE)
                end_row(&p, 6);
            put_value(&p, part);
            break;
        case CK_PART_PARAGRAPH: put_paragraph(&p, part); break;
        case CK_PART_TABLE:
            if (part != owner)
                put_heading(&p, part->field.label, opening_height_pt(part) - 2 * LINE_PT);
            put_table(&p, part);
            break;
        case CK_PART_CHART: put_chart(&p, part); break;
        }
    }
    CK_PUSH(&p.breaks, 0);
    if (p.breaks.count > 1)
        worksheet_set_h_pagebreaks(p.sheet, p.breaks.items);
    free(p.widths.items);
    free(p.breaks.items);
    ck_buffer_free(&p.text);
}

static void add_sheets(ck_workbook *book, const ck_part *owner)
{
    part_list blocks = {0}, sheets = {0};
    if (owner->kind != CK_PART_SECTION && owner->kind != CK_PART_LIST)
        CK_PUSH(&blocks, owner);
    gather(owner, &blocks, &sheets);
    if (blocks.count || !sheets.count)
        put_sheet(book, owner, &blocks);
    for (size_t i = 0; i < sheets.count; i++)
        add_sheets(book, sheets.items[i]);
    free(blocks.items);
    free(sheets.items);
}

void ck_workbook_add_report(ck_workbook *book, const ck_report *report)
{
    add_sheets(book, &report->root);
}
