#include "app/pictures/road_plot.h"

#include "base/maths.h"
#include "base/paths.h"

enum { WIDTH = 900, HEIGHT = 830, LINE_POINTS = 2000 };

typedef struct {
    double low, high;      // of the values
    double from_px, to_px; // where they are drawn
    const char *label;
} PlotAxis;

typedef struct {
    Buffer *out;
    const Road *road;
    bool is_profile;
    PlotAxis across, up;
} Panel;

static double axis_px(const PlotAxis *axis, double value) {
    return lerp(axis->from_px, axis->to_px, (value - axis->low) / (axis->high - axis->low));
}

static double axis_length_px(const PlotAxis *axis) {
    return fabs(axis->to_px - axis->from_px);
}

static void axis_set_span(PlotAxis *axis, double span) {
    double middle = (axis->low + axis->high) / 2;
    axis->low = middle - span / 2;
    axis->high = middle + span / 2;
}

// The least of 1, 2, 5, 10, 20... that leaves `spacing_px` between ticks.
static double tick_step(const PlotAxis *axis, double spacing_px) {
    double least = (axis->high - axis->low) * spacing_px / axis_length_px(axis);
    double power = pow(10, floor(log10(least)));
    return power * (least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

// The values that the panel plots for a place on the road.
static Vec3 values_at(const Panel *panel, double s_m) {
    Vec3 at = road_point_at(panel->road, s_m).at;
    return panel->is_profile ? (Vec3){s_m, at.z, 0} : at;
}

static Vec3 pixel_at(const Panel *panel, double s_m) {
    Vec3 values = values_at(panel, s_m);
    return (Vec3){axis_px(&panel->across, values.x), axis_px(&panel->up, values.y), 0};
}

static void fit_axes(Panel *panel) {
    PlotAxis *across = &panel->across, *up = &panel->up;
    across->low = up->low = INFINITY;
    across->high = up->high = -INFINITY;
    for (int i = 0; i <= LINE_POINTS; i++) {
        Vec3 values = values_at(panel, road_length_m(panel->road) * i / LINE_POINTS);
        across->low = fmin(across->low, values.x);
        across->high = fmax(across->high, values.x);
        up->low = fmin(up->low, values.y);
        up->high = fmax(up->high, values.y);
    }
    if (panel->is_profile) {
        axis_set_span(up, fmax(1.25 * (up->high - up->low), 10));
        return;
    }
    // A plan has one scale both ways, so that bends keep their shape.
    double m_per_px = 1.15 * fmax((across->high - across->low) / axis_length_px(across),
                                  (up->high - up->low) / axis_length_px(up));
    axis_set_span(across, m_per_px * axis_length_px(across));
    axis_set_span(up, m_per_px * axis_length_px(up));
}

static void draw_grid(const Panel *panel) {
    const PlotAxis *across = &panel->across, *up = &panel->up;
    double step = tick_step(across, 60);
    for (long i = lround(ceil(across->low / step)); (double)i * step <= across->high; i++) {
        double x = axis_px(across, (double)i * step);
        buffer_printf(panel->out,
                      "<path class='grid' d='M%.1f %g V%g'/><text x='%.1f' y='%g' "
                      "text-anchor='middle'>%.10g</text>\n",
                      x, up->from_px, up->to_px, x, up->from_px + 16, (double)i * step);
    }
    step = tick_step(up, panel->is_profile ? 25 : 60);
    for (long i = lround(ceil(up->low / step)); (double)i * step <= up->high; i++) {
        double y = axis_px(up, (double)i * step);
        buffer_printf(panel->out,
                      "<path class='grid' d='M%g %.1f H%g'/><text x='%g' y='%.1f' "
                      "text-anchor='end'>%.10g</text>\n",
                      across->from_px, y, across->to_px, across->from_px - 6, y + 4,
                      (double)i * step);
    }
    buffer_printf(panel->out,
                  "<path class='frame' d='M%g %g H%g V%g H%g Z'/>\n"
                  "<text x='%g' y='%g' text-anchor='middle'>%s</text>\n"
                  "<text transform='translate(20 %g) rotate(-90)' text-anchor='middle'>%s</text>\n",
                  across->from_px, up->from_px, across->to_px, up->to_px, across->from_px,
                  (across->from_px + across->to_px) / 2, up->from_px + 34, across->label,
                  (up->from_px + up->to_px) / 2, up->label);
}

static void draw_stretch(const Panel *panel, const char *style, double from_m, double to_m) {
    int steps = 1 + (int)(LINE_POINTS * (to_m - from_m) / road_length_m(panel->road));
    buffer_printf(panel->out, "<polyline class='%s' points='", style);
    for (int i = 0; i <= steps; i++) {
        Vec3 pixel = pixel_at(panel, lerp(from_m, to_m, (double)i / steps));
        buffer_printf(panel->out, "%.1f,%.1f ", pixel.x, pixel.y);
    }
    buffer_printf(panel->out, "'><title>%.0f to %.0f m</title></polyline>\n", from_m, to_m);
}

static void draw_panel(const Panel *panel, const StartPool *pool) {
    draw_grid(panel);
    for (size_t i = 0; i < pool->count; i++)
        draw_stretch(panel, "start", pool->spans[i].from_m, pool->spans[i].to_m);
    draw_stretch(panel, "road", 0, road_length_m(panel->road));
}

// Distances along the road, which tie the plan to the profile.
static void draw_milestones(const Panel *plan, double step_m) {
    for (int i = 0; i * step_m <= road_length_m(plan->road) - road_is_loop(plan->road); i++) {
        Vec3 pixel = pixel_at(plan, i * step_m);
        double heading_rad = road_point_at(plan->road, i * step_m).heading_rad;
        buffer_printf(plan->out,
                      "<circle cx='%.1f' cy='%.1f' r='3'/><text x='%.1f' y='%.1f' "
                      "text-anchor='middle'>%g m</text>\n",
                      pixel.x, pixel.y, pixel.x - 32 * sin(heading_rad),
                      pixel.y + 4 - 17 * cos(heading_rad), i * step_m);
    }
}

void road_plot_svg(Buffer *out, const Road *road, const StartPool *pool, const char *caption) {
    buffer_printf(out,
                  "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %d "
                  "%d' font-family='sans-serif' font-size='12' fill='#222'>\n"
                  "<style>.grid{stroke:#e4e4e4}.frame{stroke:#888;fill:none}"
                  ".road{stroke:#222;stroke-width:1.5;fill:none}"
                  ".start{stroke:#7cc4ee;stroke-width:9;stroke-linejoin:round;fill:none}</style>\n"
                  "<rect width='100%%' height='100%%' fill='white'/>\n"
                  "<text x='90' y='28' font-size='17'>",
                  WIDTH, HEIGHT, WIDTH, HEIGHT);
    buffer_add_markup(out, path_file_name(road_name(road)));
    buffer_printf(out,
                  ": %s%.0f m</text>\n<path class='start' d='M90 47 h28'/>"
                  "<text x='126' y='51'>Trials can start on %.0f m of it: ",
                  road_is_loop(road) ? "a loop of " : "", road_length_m(road), pool->total_m);
    buffer_add_markup(out, caption);
    buffer_add(out, "</text>\n");

    Panel plan = {.out = out,
                  .road = road,
                  .across = {.from_px = 90, .to_px = WIDTH - 30, .label = "x (m)"},
                  .up = {.from_px = 560, .to_px = 66, .label = "y (m)"}};
    Panel profile = plan;
    profile.is_profile = true;
    profile.across.label = "distance along the road (m)";
    profile.up = (PlotAxis){.from_px = HEIGHT - 46, .to_px = 614, .label = "height (m)"};
    fit_axes(&plan);
    fit_axes(&profile);
    draw_panel(&plan, pool);
    draw_panel(&profile, pool);
    draw_milestones(&plan, tick_step(&profile.across, 60));
    buffer_add(out, "</svg>\n");
}
