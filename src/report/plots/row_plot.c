#include "report/plots/row_plot.h"

#include <string.h>

#include "base/maths.h"
#include "base/memory.h"

enum { DOT_LIMIT = 120, JOINED_SUBJECT_LIMIT = 30, PANEL_GAP_PX = 36, RIGHT_MARGIN_PX = 14 };

const char *side_classes(Html *html, Side side, const char *classes) {
    static const char *const TONES[] = {"approach", "withdraw", "catch", "both", "both"};
    return arena_printf(html->arena, "%s %s", classes, TONES[side]);
}

double row_frame_middle_px(const RowFrame *frame, size_t row) {
    return frame->top_px + ((double)row + 0.5) * frame->row_px + 4;
}

// The place of the separator nearest the label's middle, or NULL.
static const char *break_at(const char *label, const char *separator) {
    const char *middle = label + strlen(label) / 2, *best = NULL;
    for (const char *at = label; (at = strstr(at, separator)); at++)
        if (!best || llabs(at - middle) < llabs(best - middle)) best = at;
    return best;
}

// A label that is too wide goes on two lines, broken between factors if it has several.
static void draw_label(Html *html, const char *label, double width_px, double y) {
    const char *separator = break_at(label, LEVEL_SEPARATOR) ? LEVEL_SEPARATOR : " ";
    const char *split = break_at(label, separator);
    if (!split || svg_label_width_px(label) <= width_px) {
        svg_label(html, "label end", width_px + 4, y + 5, width_px, label);
        return;
    }
    svg_label(html, "label end", width_px + 4, y - 3, width_px,
              arena_text_part(html->arena, label, (size_t)(split - label)));
    svg_label(html, "label end", width_px + 4, y + 13, width_px, split + strlen(separator));
}

void row_frame_begin(Html *html, RowFrame *frame, const char *description) {
    double widest_px = 0;
    for (size_t row = 0; row < frame->row_count; row++)
        widest_px = fmax(widest_px, svg_label_width_px(frame->labels[row]));
    double label_px = clamp(widest_px, 40, 240);
    frame->left_px = label_px + 18;
    frame->top_px = legend_height_px(frame->legend) + 26;
    frame->bottom_px = frame->top_px + (double)frame->row_count * frame->row_px + 8;
    svg_begin(html, frame->bottom_px + 46, description);
    legend_draw(html, frame->legend);
    for (size_t row = 0; row < frame->row_count; row++)
        draw_label(html, frame->labels[row], label_px, row_frame_middle_px(frame, row));
}

void row_frame_panel(Html *html, const RowFrame *frame, size_t panel, Side side, PlotAxis *axis,
                     const char *title) {
    double pitch_px = (SVG_WIDTH_PX - RIGHT_MARGIN_PX - frame->left_px + PANEL_GAP_PX) /
                      (double)frame->panel_count;
    axis->from_px = frame->left_px + (double)panel * pitch_px;
    axis->to_px = axis->from_px + pitch_px - PANEL_GAP_PX;
    svg_box(html, "ground", axis->from_px, frame->top_px, axis->to_px - axis->from_px,
            frame->bottom_px - frame->top_px);
    svg_text(html, side_classes(html, side, "heading"), axis->from_px, frame->top_px - 10,
             side_name(side));
    svg_x_axis(html, axis, frame->top_px, frame->bottom_px, title);
}

// An interval from two or three subjects can dwarf the data, so it may stretch the scale only so
// far.
static PlotAxis axis_for(const RowPlot *plot) {
    PlotAxis axis = {AXIS_EMPTY, .logarithmic = plot->logarithmic};
    PlotAxis intervals = {AXIS_EMPTY};
    if (plot->marks_zero || plot->has_bars) axis_include(&axis, 0);
    for (size_t p = 0; p < plot->panel_count; p++) {
        for (size_t row = 0; row < plot->row_count; row++) {
            const Mark *mark = &plot->marks[p][row];
            axis_include(&axis, mark->mean);
            for (size_t i = 0; i < mark->dots.count; i++) axis_include(&axis, mark->dots.values[i]);
            axis_include(&intervals, mark->low);
            axis_include(&intervals, mark->high);
        }
    }
    double reach = plot->is_percent ? 100 : 1.5 * (axis.high - axis.low);
    if (intervals.low <= intervals.high) {
        double low = fmax(intervals.low, axis.low - reach);
        axis_include(&axis, fmin(intervals.high, axis.high + reach));
        axis_include(&axis, low);
    }
    if (plot->is_percent) { // at least ten points of it, so that a slip is not drawn as a gulf
        axis_include(&axis, fmax(axis.high - 10, 0));
        axis_include(&axis, fmin(axis.low + 10, 100));
    }
    axis_pad(&axis);
    if (plot->has_bars) axis.low = 0;
    return axis;
}

static double jitter_px(const RowFrame *frame, size_t index, size_t count) {
    const double golden = 0.6180339887;
    return count < 2
               ? 0
               : (fmod((double)index * golden + 0.3, 1) - 0.5) * fmin(frame->row_px * 0.3, 16);
}

static int ascending(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

// Past the limit, dots are taken at even steps through the ranks, which keeps both extremes.
static void draw_dots(Html *html, const RowFrame *frame, const PlotAxis *axis, Series dots,
                      double y) {
    double *values = NEW(double, dots.count);
    size_t count = dots.count;
    for (size_t i = 0; i < count; i++) values[i] = dots.values[i];
    if (count > DOT_LIMIT) {
        count = 0;
        for (size_t i = 0; i < dots.count; i++)
            if (!isnan(dots.values[i])) values[count++] = dots.values[i];
        qsort(values, count, sizeof *values, ascending);
    }
    size_t shown = count < DOT_LIMIT ? count : DOT_LIMIT;
    for (size_t i = 0; i < shown; i++) {
        double value = values[shown == count ? i : i * (count - 1) / (DOT_LIMIT - 1)];
        if (!isnan(value))
            svg_path_point(html, axis_px(axis, value), y + jitter_px(frame, i, shown), false);
    }
    free(values);
}

static void join_subjects(Html *html, const RowFrame *frame, const PlotAxis *axis,
                          const Mark *marks) {
    size_t subjects = marks[0].dots.count;
    for (size_t s = 0; s < subjects; s++) {
        for (size_t row = 0; row < frame->row_count; row++) {
            double value = marks[row].dots.values[s];
            if (isnan(value)) continue;
            svg_path_point(html, axis_px(axis, value),
                           row_frame_middle_px(frame, row) + jitter_px(frame, s, subjects),
                           marks[row].joins_dots && !isnan(marks[row - 1].dots.values[s]));
        }
    }
}

static void draw_interval(Html *html, const PlotAxis *axis, const Mark *mark, double y) {
    if (isnan(mark->low)) return;
    double from_px = axis_px(axis, mark->low), to_px = axis_px(axis, mark->high);
    svg_line(html, "interval", from_px, y, to_px, y);
    // An end that runs off the scale is an arrow.
    const double ends_px[] = {from_px, to_px};
    const double barbs_px[] = {mark->low < axis->low ? 6 : 0, mark->high > axis->high ? -6 : 0};
    svg_path_begin(html, "interval");
    for (size_t end = 0; end < 2; end++) {
        svg_path_point(html, ends_px[end] + barbs_px[end], y - 4, false);
        svg_path_point(html, ends_px[end], y, true);
        svg_path_point(html, ends_px[end] + barbs_px[end], y + 4, true);
    }
    svg_path_end(html);
}

static void draw_bar(Html *html, const PlotAxis *axis, const Mark *mark, Side side, double y) {
    if (isnan(mark->mean)) return;
    double shared_px = axis_px(axis, fmin(mark->mean, mark->reference));
    svg_box(html, "shared", axis->from_px, y - 10, shared_px - axis->from_px, 20);
    svg_box(html, side_classes(html, side, "excess"), shared_px, y - 10,
            axis_px(axis, mark->mean) - shared_px, 20);
    double reference_px = axis_px(axis, mark->reference);
    if (!isnan(mark->reference)) svg_line(html, "zero", reference_px, y - 11, reference_px, y + 22);
}

static void draw_mean(Html *html, const RowPlot *plot, const PlotAxis *axis, const Mark *mark,
                      Side side, double y) {
    if (isnan(mark->mean)) {
        svg_text(html, "tick middle", (axis->from_px + axis->to_px) / 2, y + 4, "no data");
        return;
    }
    if (plot->legend.count) return;
    double x = axis_px(axis, mark->mean);
    svg_circle(html, side_classes(html, side, "mean"), x, y, plot->compact ? 4.5 : 6);
    draw_interval(html, axis, mark, y);
    if (plot->compact) return;
    double half_px = svg_label_width_px(mark->text) / 2 + 2;
    svg_text(html, "value middle", clamp(x, axis->from_px + half_px, axis->to_px - half_px), y - 14,
             mark->text);
}

static void draw_conditions(Html *html, const PlotAxis *axis, Series dots, double y) {
    PlotAxis range = {AXIS_EMPTY};
    for (size_t i = 0; i < dots.count; i++) axis_include(&range, dots.values[i]);
    if (range.low < range.high)
        svg_line(html, "frame", axis_px(axis, range.low), y, axis_px(axis, range.high), y);
    // Each lies a little below the last, so that equal values all show.
    for (size_t i = 0; i < dots.count; i++)
        if (!isnan(dots.values[i]))
            svg_circle(html, legend_classes(html, i, "mean"), axis_px(axis, dots.values[i]),
                       y + 8 * (((double)i + 0.5) / (double)dots.count - 0.5), 5);
}

static void draw_panel(Html *html, const RowPlot *plot, const RowFrame *frame, const PlotAxis *axis,
                       size_t panel) {
    const Mark *marks = plot->marks[panel];
    Side side = plot->sides[panel];
    if (plot->marks_zero)
        svg_line(html, "zero", axis_px(axis, 0), frame->top_px, axis_px(axis, 0), frame->bottom_px);
    bool joins_dots = false;
    for (size_t row = 0; row < plot->row_count; row++) {
        joins_dots |= marks[row].joins_dots;
        if (plot->has_bars)
            draw_bar(html, axis, &marks[row], side, row_frame_middle_px(frame, row));
    }
    if (joins_dots && marks[0].dots.count <= JOINED_SUBJECT_LIMIT) {
        svg_path_begin(html, side_classes(html, side, "link"));
        join_subjects(html, frame, axis, marks);
        svg_path_end(html);
    }
    for (size_t row = 0; row < plot->row_count; row++) {
        double y = row_frame_middle_px(frame, row);
        if (plot->legend.count) {
            draw_conditions(html, axis, marks[row].dots, y);
        } else {
            svg_path_begin(html, side_classes(html, side, "dots"));
            draw_dots(html, frame, axis, marks[row].dots, y);
            svg_path_end(html);
        }
        draw_mean(html, plot, axis, &marks[row], side, y);
    }
}

void row_plot_draw(Html *html, const RowPlot *plot) {
    RowFrame frame = {.row_count = plot->row_count,
                      .panel_count = plot->panel_count,
                      .labels = plot->labels,
                      .legend = plot->legend,
                      .row_px = plot->compact ? 22 : clamp(220 / (double)plot->row_count, 48, 76)};
    PlotAxis axis = axis_for(plot);
    row_frame_begin(html, &frame, plot->description);
    for (size_t panel = 0; panel < plot->panel_count; panel++) {
        row_frame_panel(html, &frame, panel, plot->sides[panel], &axis, plot->axis_title);
        draw_panel(html, plot, &frame, &axis, panel);
    }
    svg_end(html);
}

const char *row_plot_thinning_note(const RowPlot *plot) {
    for (size_t p = 0; p < plot->panel_count; p++)
        for (size_t row = 0; row < plot->row_count; row++)
            if (plot->marks[p][row].dots.count > DOT_LIMIT)
                return " Crowded rows show an even sample of their dots, with both extremes.";
    return "";
}
