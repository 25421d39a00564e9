#include "report/build_sheet/map_layout.h"

#include <math.h>

/* What is printable on both A4 and Letter, less some slack for other fonts. */
enum { PAGE_SHORT_WIDTH = 523, PAGE_SHORT_HEIGHT = 490, PAGE_LONG_WIDTH = 770, PAGE_LONG_HEIGHT = 715 };
enum { INTRODUCTION = 95, CAUTION = 32, VIEW_HEADING = 22 + 17 + CK_MAP_LINE + CK_MAP_GAP };
enum { NARROWEST_CELL = 39, MOST_LETTERS_A_LINE = 14, MOST_ID_LINES = 6 };

static const double letter_width = 5.5;
static const double comfortable_scale = 0.85;
static const double smallest_scale = 0.68; /* Ids then print at nearly 7 points. */

bool ck_map_plate_starts(const ck_holder *holder, ck_face face, size_t row, size_t column)
{
    size_t tap = ck_holder_tap(holder, face, row, column);
    while (column > 0 && ck_holder_tap(holder, face, row, column - 1) == tap)
        column--;
    for (; tap != CK_NOT_FOUND && ck_holder_tap(holder, face, row, column) == tap; column++)
        if (ck_holder_tap(holder, face, row - 1, column) == tap)
            return false;
    return tap != CK_NOT_FOUND;
}

bool ck_map_row_has_labels(const ck_holder *holder, size_t row)
{
    for (size_t column = 0; column < holder->columns; column++) {
        bool starts_group = ck_holder_group(holder, row, column) != ck_holder_group(holder, row, column - 1);
        if (starts_group && (ck_map_plate_starts(holder, CK_FACE_TOP, row, column) ||
                             ck_map_plate_starts(holder, CK_FACE_UNDERSIDE, row, column)))
            return true;
    }
    return false;
}

double ck_map_gap_above(const ck_holder *holder, size_t row)
{
    for (size_t column = 0; row > 0 && row < holder->rows && column < holder->columns; column++)
        if (ck_holder_group(holder, row, column) != ck_holder_group(holder, row - 1, column))
            return CK_MAP_LINE;
    return CK_MAP_THIN_GAP;
}

static size_t divide_up(size_t count, size_t by)
{
    return by ? (count + by - 1) / by : 0;
}

static double tallest_piece(const ck_holder *holder, const double *row_heights, size_t piece_rows)
{
    double tallest = 0, height = 0;
    for (size_t row = 0; row < holder->rows; row++) {
        if (row % piece_rows == 0)
            height = VIEW_HEADING + (row > 0 ? CK_MAP_TAP_LABEL : 0);
        height += row_heights[row];
        tallest = fmax(tallest, height);
    }
    return tallest;
}

/* Returns the scale that it prints at. */
static double fit_to_page(const ck_holder *holder, const double *row_heights, double introduction,
                          ck_map_layout *layout)
{
    double page_width = layout->landscape ? PAGE_LONG_WIDTH : PAGE_SHORT_WIDTH;
    double page_height = layout->landscape ? PAGE_SHORT_HEIGHT : PAGE_LONG_HEIGHT;
    double margin = CK_MAP_RULER + CK_MAP_GAP, pitch = layout->cell_width + CK_MAP_GAP;
    size_t most_columns = (size_t)((page_width / smallest_scale - margin) / pitch);
    layout->piece_columns = divide_up(holder->columns, divide_up(holder->columns, most_columns));
    double height;
    size_t pieces = 1;
    do {
        layout->piece_rows = divide_up(holder->rows, pieces++);
        height = tallest_piece(holder, row_heights, layout->piece_rows);
    } while (layout->piece_rows > 1 && introduction + height > page_height / smallest_scale);

    double width = margin + (double)layout->piece_columns * pitch;
    double scale = fmin(1, fmin(page_width / width, page_height / (introduction + height)));
    double shared_scale = page_height / (introduction + 2 * height);
    layout->faces_share_page = layout->piece_rows == holder->rows &&
                               layout->piece_columns == holder->columns &&
                               shared_scale >= fmin(scale, comfortable_scale);
    if (layout->faces_share_page)
        scale = fmin(scale, shared_scale);
    layout->width = page_width / scale;
    return scale;
}

static size_t count_pages(const ck_holder *holder, const ck_map_layout *layout)
{
    if (layout->faces_share_page)
        return 1;
    return 2 * divide_up(holder->rows, layout->piece_rows) *
           divide_up(holder->columns, layout->piece_columns);
}

ck_map_layout ck_map_lay_out(const ck_holder *holder, double id_letters, size_t caution_count)
{
    double lines = ceil(fmax(id_letters, 1) / MOST_LETTERS_A_LINE);
    ck_map_layout upright = {
        .cell_width = fmax(NARROWEST_CELL, ceil(id_letters / lines) * letter_width + 6),
        .id_height = CK_MAP_LINE * (lines == 1 ? 1 : fmin(lines + 1, MOST_ID_LINES)),
    };
    ck_map_layout sideways = upright;
    sideways.landscape = true;

    ck_arena arena = {0};
    double *row_heights = ck_arena_alloc(&arena, holder->rows, sizeof *row_heights);
    for (size_t row = 0; row < holder->rows; row++)
        row_heights[row] = ck_map_gap_above(holder, row) + CK_MAP_LINE + upright.id_height +
                           (ck_map_row_has_labels(holder, row) ? CK_MAP_TAP_LABEL : 0);
    double introduction = INTRODUCTION + CAUTION * (double)caution_count;
    double upright_scale = fit_to_page(holder, row_heights, introduction, &upright);
    double sideways_scale = fit_to_page(holder, row_heights, introduction, &sideways);
    ck_arena_free(&arena);

    size_t upright_pages = count_pages(holder, &upright), sideways_pages = count_pages(holder, &sideways);
    if (upright_pages != sideways_pages)
        return upright_pages < sideways_pages ? upright : sideways;
    return sideways_scale > 1.1 * upright_scale ? sideways : upright;
}
