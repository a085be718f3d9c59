#include "report/plots/svg.h"

#include <string.h>

#include "base/maths.h"
#include "base/memory.h"
#include "report/plots/svg_style.h"
#include "report/prose/wording.h"

enum { TICK_LIMIT = 16, STAMP_HEIGHT_PX = 16 };

typedef struct {
    size_t count;
    double at[TICK_LIMIT];
} Ticks;

void axis_include(PlotAxis *axis, double value) {
    if (!isfinite(value)) return;
    axis->low = fmin(axis->low, value);
    axis->high = fmax(axis->high, value);
}

void axis_pad(PlotAxis *axis) {
    if (axis->low > axis->high) axis->low = axis->high = 0;
    double margin = (axis->high - axis->low) * 0.06;
    if (margin < 1e-9) margin = axis->logarithmic ? 0.3 : fmax(fabs(axis->high) * 0.1, 0.1);
    axis->low -= margin;
    axis->high += margin;
}

double axis_px(const PlotAxis *axis, double value) {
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

static Ticks ticks_of(const PlotAxis *axis, double spacing_px) {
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

static const char *tick_label(Html *html, const PlotAxis *axis, double at) {
    double number = axis->logarithmic ? pow(10, at) : at;
    return arena_printf(html->arena, "%s%g", number < 0 ? "−" : "", fabs(number));
}

void svg_begin(Html *html, double height_px, const char *description) {
    int top_px = html->stamp ? -STAMP_HEIGHT_PX : 0;
    double whole_px = ceil(height_px - top_px);
    buffer_add(html->out, "\n<figure><div class=scroll><svg");
    html->figure_start = html->out->length;
    buffer_printf(html->out,
                  " viewBox=\"0 %d %d %.0f\" width=\"%d\" height=\"%.0f\" fill=\"#1c2530\" "
                  "font-family=\"Arial, Helvetica, sans-serif\" font-size=\"14\" role=\"img\" "
                  "aria-label=\"",
                  top_px, SVG_WIDTH_PX, whole_px, SVG_WIDTH_PX, whole_px);
    buffer_add_markup(html->out, description);
    buffer_add(html->out, "\">");
    svg_box(html, "paper", 0, top_px, SVG_WIDTH_PX, whole_px);
    // A figure may be taken out of the page, and the mark must go with it.
    if (html->stamp) svg_text(html, "stamp", 0, -5, html->stamp);
}

void svg_end(Html *html) {
    buffer_add(html->out, "</svg>");
}

void svg_x_axis(Html *html, const PlotAxis *axis, double top_px, double bottom_px,
                const char *title) {
    Ticks ticks = ticks_of(axis, 50);
    for (size_t i = 0; i < ticks.count; i++) {
        double x = axis_px(axis, ticks.at[i]);
        svg_line(html, "grid", x, top_px, x, bottom_px);
        svg_text(html, "tick middle", x, bottom_px + 17, tick_label(html, axis, ticks.at[i]));
    }
    svg_line(html, "frame", axis->from_px, bottom_px, axis->to_px, bottom_px);
    svg_text(html, "middle", (axis->from_px + axis->to_px) / 2, bottom_px + 37, title);
}

void svg_y_axis(Html *html, const PlotAxis *axis, double left_px, double right_px,
                const char *title) {
    Ticks ticks = ticks_of(axis, 26);
    for (size_t i = 0; i < ticks.count; i++) {
        double y = axis_px(axis, ticks.at[i]);
        svg_line(html, "grid", left_px, y, right_px, y);
        svg_text(html, "tick end", left_px - 6, y + 4, tick_label(html, axis, ticks.at[i]));
    }
    buffer_printf(html->out, "<g transform=\"translate(%.1f %.1f) rotate(-90)\">", left_px - 46,
                  (axis->from_px + axis->to_px) / 2);
    svg_label(html, "middle", 0, 0, fabs(axis->to_px - axis->from_px) + 50, title);
    buffer_add(html->out, "</g>");
}

static void open_element(Html *html, const char *name, const char *classes) {
    buffer_printf(html->out, "<%s", name);
    svg_add_style(html->out, classes);
}

void svg_text(Html *html, const char *classes, double x, double y, const char *text) {
    open_element(html, "text", classes);
    buffer_printf(html->out, " x=\"%.1f\" y=\"%.1f\">", x, y);
    buffer_add_markup(html->out, text);
    buffer_add(html->out, "</text>");
}

// The reader's font is unknown, so these suit the widest common one, DejaVu Sans.
static double character_px(char first_byte) {
    if ((unsigned char)first_byte >= 0xE0 || strchr("mwMW%@&", first_byte)) return 14;
    if (strchr("fijlrtI .,:;-'()/", first_byte)) return 5.2;
    return first_byte >= 'A' && first_byte <= 'Z' ? 10.4 : 8.9;
}

double svg_label_width_px(const char *text) {
    double width_px = 0;
    for (; *text; text++) width_px += wording_begins_character(*text) ? character_px(*text) : 0;
    return width_px;
}

void svg_label(Html *html, const char *classes, double x, double y, double width_px,
               const char *text) {
    const char *fitted = text;
    size_t characters = (size_t)(width_px / character_px('i')) + 1;
    while (characters > 2 && svg_label_width_px(fitted) > width_px)
        fitted = wording_shortened(html->arena, text, --characters);
    buffer_add(html->out, "<g>");
    if (fitted != text) html_element(html, "title", "%s", text);
    svg_text(html, classes, x, y, fitted);
    buffer_add(html->out, "</g>");
}

void svg_line(Html *html, const char *classes, double x1, double y1, double x2, double y2) {
    open_element(html, "path", classes);
    buffer_printf(html->out, " d=\"M%.1f %.1fL%.1f %.1f\"/>", x1, y1, x2, y2);
}

void svg_box(Html *html, const char *classes, double x, double y, double width, double height) {
    open_element(html, "rect", classes);
    buffer_printf(html->out, " x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"/>", x, y, width,
                  height);
}

void svg_circle(Html *html, const char *classes, double x, double y, double radius) {
    open_element(html, "circle", classes);
    buffer_printf(html->out, " cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\"/>", x, y, radius);
}

void svg_path_begin(Html *html, const char *classes) {
    open_element(html, "path", classes);
    buffer_add(html->out, " d=\"");
}

void svg_path_point(Html *html, double x, double y, bool joined) {
    // A very short line, with round ends, is the smallest dot that SVG has.
    buffer_printf(html->out, "%c%.1f %.1f%s", joined ? 'L' : 'M', x, y, joined ? "" : "h.01");
}

void svg_path_end(Html *html) {
    buffer_add(html->out, "\"/>");
}
