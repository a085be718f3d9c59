#include "report/plots/chart_grid.h"

enum { COLUMN_COUNT = 2, CHART_HEIGHT_PX = 280, MARGIN_PX = 62 };

void chart_grid_begin(Html *html, const ChartGrid *grid, const char *description) {
    size_t rows = (grid->count + COLUMN_COUNT - 1) / COLUMN_COUNT;
    svg_begin(html, legend_height_px(grid->legend) + (double)rows * CHART_HEIGHT_PX, description);
    legend_draw(html, grid->legend);
}

void chart_grid_begin_chart(Html *html, ChartGrid *grid, size_t index, const char *heading) {
    size_t row = index / COLUMN_COUNT, column = index % COLUMN_COUNT;
    double width_px = SVG_WIDTH_PX / (grid->count == 1 ? 1.0 : COLUMN_COUNT);
    double left_px = (double)column * width_px + MARGIN_PX;
    double right_px = left_px + width_px - MARGIN_PX - 14;
    double top_px = legend_height_px(grid->legend) + (double)row * CHART_HEIGHT_PX + 28;
    double bottom_px = top_px + CHART_HEIGHT_PX - 76;
    grid->x.from_px = left_px;
    grid->x.to_px = right_px;
    grid->y.from_px = bottom_px;
    grid->y.to_px = top_px;
    svg_box(html, "ground", left_px, top_px, right_px - left_px, bottom_px - top_px);
    double room_px = right_px - left_px + (grid->headings_span ? width_px : 0);
    if (!grid->headings_span || column == 0)
        svg_label(html, "heading", left_px, top_px - 10, room_px * 0.9, heading);
    svg_y_axis(html, &grid->y, left_px, right_px, grid->y_title);
    svg_x_axis(html, &grid->x, top_px, bottom_px, grid->x_title);
}

const char *chart_grid_limit_note(Html *html, size_t wanted) {
    if (wanted <= CHART_LIMIT) return "";
    return arena_printf(html->arena, " These are the first %d of %zu.", CHART_LIMIT, wanted);
}
