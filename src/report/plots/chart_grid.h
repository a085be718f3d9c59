// A figure of small charts, two abreast, that share their axes.
#pragma once

#include "report/plots/legend.h"

enum { CHART_LIMIT = 24 };

typedef struct {
    size_t count;
    PlotAxis x, y; // placed on the chart last begun
    const char *x_title, *y_title;
    Legend legend;
    bool headings_span; // both charts of a row, of which the second has none
} ChartGrid;

// Opens the figure, which svg_end and html_caption close.
void chart_grid_begin(Html *html, const ChartGrid *grid, const char *description);
void chart_grid_begin_chart(Html *html, ChartGrid *grid, size_t index, const char *heading);
// A sentence for the caption when only the first CHART_LIMIT of `wanted` were drawn; else "".
const char *chart_grid_limit_note(Html *html, size_t wanted);
