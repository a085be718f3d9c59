// Figures: their frame, axes and marks. Like html.h, it escapes all but `classes`.
#pragma once

#include "report/html/html.h"

enum { SVG_WIDTH_PX = 800 };

// On a logarithmic axis, values are log10 and ticks are labelled with the plain number.
typedef struct {
    double low, high;
    bool logarithmic;
    double from_px, to_px; // of low and high
} PlotAxis;

// Widens the range to take in a value, unless it is NAN. A range starts as AXIS_EMPTY.
#define AXIS_EMPTY .low = INFINITY, .high = -INFINITY
void axis_include(PlotAxis *axis, double value);
// Leaves a margin round the data.
void axis_pad(PlotAxis *axis);
// A value outside the range lands on its edge.
double axis_px(const PlotAxis *axis, double value);

// Opens a figure, which html_caption ends after svg_end.
void svg_begin(Html *html, double height_px, const char *description);
void svg_end(Html *html);
// Grid lines from top to bottom, with their labels and the title below.
void svg_x_axis(Html *html, const PlotAxis *axis, double top_px, double bottom_px,
                const char *title);
void svg_y_axis(Html *html, const PlotAxis *axis, double left_px, double right_px,
                const char *title);

void svg_text(Html *html, const char *classes, double x, double y, const char *text);
// Shortened to fit, with the whole of it as a tooltip.
void svg_label(Html *html, const char *classes, double x, double y, double width_px,
               const char *text);
double svg_label_width_px(const char *text);
void svg_line(Html *html, const char *classes, double x1, double y1, double x2, double y2);
void svg_box(Html *html, const char *classes, double x, double y, double width, double height);
void svg_circle(Html *html, const char *classes, double x, double y, double radius);

// A path of lines, or of dots when its points are not joined.
void svg_path_begin(Html *html, const char *classes);
void svg_path_point(Html *html, double x, double y, bool joined);
void svg_path_end(Html *html);
