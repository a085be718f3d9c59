#include "analysis/svg.h"

#include "analysis/wording.h"
#include "base/maths.h"
#include "base/memory.h"

enum { TICK_LIMIT = 16, STAMP_HEIGHT_PX = 16 };
static const double CHARACTER_PX = 7.2; // a little over the mean, in common sans-serif fonts

typedef struct {
    size_t count;
    double at[TICK_LIMIT];
} Ticks;

void axis_include(Axis *axis, double value) {
    if (!isfinite(value)) return;
    axis->low = fmin(axis->low, value);
    axis->high = fmax(axis->high, value);
}

void axis_pad(Axis *axis) {
    if (axis->low > axis->high) axis->low = axis->high = 0;
    double margin = (axis->high - axis->low) * 0.06;
    if (margin < 1e-9) margin = axis->logarithmic ? 0.3 : fmax(fabs(axis->high) * 0.1, 0.1);
    axis->low -= margin;
    axis->high += margin;
}

double axis_px(const Axis *axis, double value) {
    double share = clamp((value - axis->low) / (axis->high - axis->low), 0, 1);
    return lerp(axis->from_px, axis->to_px, share);
}

// Multiples of 1, 2 or 5 times a power of ten.
static Ticks even_ticks(double low, double high, double most) {
    double least_step = (high - low) / most, power = pow(10, floor(log10(least_step)));
    double ratio = least_step / power;
    double step = power * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
    Ticks ticks = {0};
    double first = ceil(low / step - 1e-9);
    while (ticks.count < TICK_LIMIT && first + (double)ticks.count <= high / step + 1e-9) {
        ticks.at[ticks.count] = (first + (double)ticks.count) * step;
        ticks.count++;
    }
    return ticks;
}

static Ticks ticks_of(const Axis *axis, double spacing_px) {
    double most = clamp(fabs(axis->to_px - axis->from_px) / spacing_px, 3, TICK_LIMIT - 2);
    double decades = axis->high - axis->low;
    if (!axis->logarithmic) return even_ticks(axis->low, axis->high, most);
    if (decades > most) return even_ticks(axis->low, axis->high, most);
    Ticks ticks = {0};
    if (decades < 0.8) {
        ticks = even_ticks(pow(10, axis->low), pow(10, axis->high), most * 0.85);
        for (size_t i = 0; i < ticks.count; i++) ticks.at[i] = log10(ticks.at[i]);
        return ticks;
    }
    const double multiples[] = {1, 2, 5};
    size_t per_decade = decades * 3 > most + 2 ? 1 : COUNT_OF(multiples);
    for (int decade = (int)floor(axis->low); decade <= axis->high; decade++) {
        for (size_t i = 0; i < per_decade && ticks.count < TICK_LIMIT; i++) {
            double at = decade + log10(multiples[i]);
            if (at >= axis->low && at <= axis->high) ticks.at[ticks.count++] = at;
        }
    }
    return ticks;
}

static const char *tick_label(Page *page, const Axis *axis, double at) {
    double number = axis->logarithmic ? pow(10, at) : at;
    return arena_printf(page->arena, "%s%g", number < 0 ? "−" : "", fabs(number));
}

void svg_begin(Page *page, double height_px, const char *description) {
    int top_px = page->stamp ? -STAMP_HEIGHT_PX : 0;
    buffer_printf(page->out, "\n<figure><svg viewBox=\"0 %d %d %.0f\" role=\"img\" aria-label=\"",
                  top_px, SVG_WIDTH_PX, height_px - top_px);
    buffer_add_markup(page->out, description);
    buffer_add(page->out, "\">");
    // A figure may be copied out of the page, and the mark must go with it.
    if (page->stamp) svg_text(page, "stamp end", SVG_WIDTH_PX - 2, -5, page->stamp);
}

void svg_end(Page *page) {
    buffer_add(page->out, "</svg>");
}

void svg_x_axis(Page *page, const Axis *axis, double top_px, double bottom_px, const char *title) {
    Ticks ticks = ticks_of(axis, 44);
    for (size_t i = 0; i < ticks.count; i++) {
        double x = axis_px(axis, ticks.at[i]);
        svg_line(page, "grid", x, top_px, x, bottom_px);
        svg_text(page, "tick middle", x, bottom_px + 16, tick_label(page, axis, ticks.at[i]));
    }
    svg_line(page, "frame", axis->from_px, bottom_px, axis->to_px, bottom_px);
    svg_text(page, "tick middle", (axis->from_px + axis->to_px) / 2, bottom_px + 34, title);
}

void svg_y_axis(Page *page, const Axis *axis, double left_px, double right_px, const char *title) {
    Ticks ticks = ticks_of(axis, 26);
    for (size_t i = 0; i < ticks.count; i++) {
        double y = axis_px(axis, ticks.at[i]);
        svg_line(page, "grid", left_px, y, right_px, y);
        svg_text(page, "tick end", left_px - 6, y + 4, tick_label(page, axis, ticks.at[i]));
    }
    buffer_printf(page->out, "<g transform=\"translate(%.1f %.1f) rotate(-90)\">", left_px - 42,
                  (axis->from_px + axis->to_px) / 2);
    svg_text(page, "tick middle", 0, 0, title);
    buffer_add(page->out, "</g>");
}

void svg_text(Page *page, const char *classes, double x, double y, const char *text) {
    buffer_printf(page->out, "<text class=\"%s\" x=\"%.1f\" y=\"%.1f\">", classes, x, y);
    buffer_add_markup(page->out, text);
    buffer_add(page->out, "</text>");
}

double svg_label_width_px(const char *text) {
    return (double)wording_length(text) * CHARACTER_PX;
}

void svg_label(Page *page, const char *classes, double x, double y, double width_px,
               const char *text) {
    const char *fitted =
        wording_shortened(page->arena, text, (size_t)(width_px / CHARACTER_PX + 0.5));
    buffer_add(page->out, "<g>");
    if (fitted != text) page_element(page, "title", "%s", text);
    svg_text(page, classes, x, y, fitted);
    buffer_add(page->out, "</g>");
}

void svg_line(Page *page, const char *classes, double x1, double y1, double x2, double y2) {
    buffer_printf(page->out, "<path class=\"%s\" d=\"M%.1f %.1fL%.1f %.1f\"/>", classes, x1, y1, x2,
                  y2);
}

void svg_box(Page *page, const char *classes, double x, double y, double width, double height) {
    buffer_printf(page->out,
                  "<rect class=\"%s\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"/>",
                  classes, x, y, width, height);
}

void svg_circle(Page *page, const char *classes, double x, double y, double radius) {
    buffer_printf(page->out, "<circle class=\"%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\"/>", classes,
                  x, y, radius);
}

void svg_path_begin(Page *page, const char *classes) {
    buffer_printf(page->out, "<path class=\"%s\" d=\"", classes);
}

void svg_path_point(Page *page, double x, double y, bool joined) {
    // A line of no length, with round ends, is the smallest dot that SVG has.
    buffer_printf(page->out, "%c%.1f %.1f%s", joined ? 'L' : 'M', x, y, joined ? "" : "h0");
}

void svg_path_end(Page *page) {
    buffer_add(page->out, "\"/>");
}
