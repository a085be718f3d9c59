#include "report/html/tiles.h"

enum { COLUMN_COUNT = 2, TILE_HEIGHT_PX = 280, MARGIN_PX = 62 };

void tiles_begin(Page *page, const Tiles *tiles, const char *description) {
    size_t rows = (tiles->count + COLUMN_COUNT - 1) / COLUMN_COUNT;
    svg_begin(page, legend_height_px(tiles->legend) + (double)rows * TILE_HEIGHT_PX, description);
    legend_draw(page, tiles->legend);
}

void tiles_begin_tile(Page *page, Tiles *tiles, size_t index, const char *heading) {
    size_t row = index / COLUMN_COUNT, column = index % COLUMN_COUNT;
    double width_px = SVG_WIDTH_PX / (tiles->count == 1 ? 1.0 : COLUMN_COUNT);
    double left_px = (double)column * width_px + MARGIN_PX;
    double right_px = left_px + width_px - MARGIN_PX - 14;
    double top_px = legend_height_px(tiles->legend) + (double)row * TILE_HEIGHT_PX + 28;
    double bottom_px = top_px + TILE_HEIGHT_PX - 76;
    tiles->x.from_px = left_px;
    tiles->x.to_px = right_px;
    tiles->y.from_px = bottom_px;
    tiles->y.to_px = top_px;
    svg_box(page, "ground", left_px, top_px, right_px - left_px, bottom_px - top_px);
    svg_label(page, "heading", left_px, top_px - 10, (right_px - left_px) * 0.9, heading);
    svg_y_axis(page, &tiles->y, left_px, right_px, tiles->y_title);
    svg_x_axis(page, &tiles->x, top_px, bottom_px, tiles->x_title);
}

const char *tiles_limit_note(Page *page, size_t wanted) {
    if (wanted <= TILE_LIMIT) return "";
    return arena_printf(page->arena, " These are the first %d of %zu.", TILE_LIMIT, wanted);
}
