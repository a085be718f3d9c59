// Figures with one labelled row for each condition, and panels side by side on one scale.
#pragma once

#include "report/data/comparison.h"
#include "report/plots/legend.h"

// Where the rows and panels of such a figure lie.
typedef struct {
    size_t row_count, panel_count;
    const char *const *labels;
    Legend legend;
    double row_px, left_px, top_px, bottom_px;
} RowFrame;

// Fills in the rest of the frame, opens the figure and writes the labels.
void row_frame_begin(Html *html, RowFrame *frame, const char *description);
// Places the axis in a panel, and draws it and the panel's heading.
void row_frame_panel(Html *html, const RowFrame *frame, size_t panel, Side side, PlotAxis *axis,
                     const char *title);
double row_frame_middle_px(const RowFrame *frame, size_t row);
// `classes`, and the one that gives a side its colour.
const char *side_classes(Html *html, Side side, const char *classes);

typedef struct {
    double mean, low, high; // any may be NAN
    const char *text;       // the mean, written out
    Series dots;
    bool joins_dots;  // to the row above, whose dot at the same place is the same subject
    double reference; // the mean that it is compared with
} Mark;

typedef struct {
    const char *description, *axis_title;
    size_t row_count, panel_count;
    const char **labels;
    Side sides[COMPARISON_PANEL_LIMIT];
    Mark *marks[COMPARISON_PANEL_LIMIT];
    bool logarithmic, is_percent;
    bool marks_zero;
    bool has_bars; // from zero to the mean, in colour past the reference
    Legend legend; // if there is one, a row has a dot for each of its entries
    bool compact;
} RowPlot;

// Leaves the figure open for its html_caption.
void row_plot_draw(Html *html, const RowPlot *plot);
// A sentence for the caption when not every dot was drawn; else "".
const char *row_plot_thinning_note(const RowPlot *plot);
