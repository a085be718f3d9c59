#include "report/plots/legend.h"

#include <math.h>

enum { LINE_PX = 22, KEY_PX = 18, GAP_PX = 26 };

static double column_px(Legend legend) {
    double widest_px = 0;
    for (size_t i = 0; i < legend.count; i++)
        widest_px = fmax(widest_px, svg_label_width_px(legend.labels[i]));
    return fmin(KEY_PX + widest_px + GAP_PX, SVG_WIDTH_PX);
}

static size_t line_of(Legend legend, size_t entry) {
    return entry / (size_t)(SVG_WIDTH_PX / column_px(legend));
}

double legend_height_px(Legend legend) {
    return legend.count ? (double)(line_of(legend, legend.count - 1) + 1) * LINE_PX + 6 : 0;
}

void legend_draw(Html *html, Legend legend) {
    double width_px = column_px(legend), x = 0;
    for (size_t i = 0; i < legend.count; i++) {
        x = i > 0 && line_of(legend, i) == line_of(legend, i - 1) ? x + width_px : 0;
        double y = ((double)line_of(legend, i) + 0.5) * LINE_PX;
        svg_circle(html, legend_classes(html, i, "mean"), x + 7, y, 6);
        svg_label(html, "label", x + KEY_PX, y + 5, width_px - KEY_PX, legend.labels[i]);
    }
}

const char *legend_classes(Html *html, size_t entry, const char *classes) {
    return arena_printf(html->arena, "%s tone%zu", classes, entry);
}
