#include "app/trial_view.h"

#include "app/dashboard.h"
#include "app/photodiode.h"
#include "app/run/page.h"
#include "base/maths.h"
#include "task/task.h"
#include "world/view.h"

// By eye: it is easy to hold at 40 degrees out, and hides little of a car at 40 m. Its light rim
// keeps it visible on any ground.
static const double CROSS_ARM_DEG = 0.25, CROSS_BAR_DEG = 0.06;
static const Ink CROSS_CORE = {0, 0, 0, 255}, CROSS_RIM = {255, 255, 255, 255};

static double px_from_middle(const Apparatus *picture, double angle_deg) {
    return view_focal_px(picture->width_px, picture->fov_deg) * tan(radians(angle_deg));
}

static void draw_plus(Canvas *canvas, CanvasPoint at, float arm_px, float half_px, Ink ink) {
    enum { CORNERS = 12 };
    CanvasPoint quarter[] = {{arm_px, -half_px}, {arm_px, half_px}, {half_px, half_px}};
    CanvasPoint corners[CORNERS];
    for (int i = 0; i < CORNERS; i++) {
        CanvasPoint *corner = &quarter[i % 3];
        corners[i] = (CanvasPoint){at.x + corner->x, at.y + corner->y};
        *corner = (CanvasPoint){-corner->y, corner->x};
    }
    canvas_polygon(canvas, corners, CORNERS, ink);
}

static void draw_cross(const Station *station, double angle_deg) {
    const Apparatus *picture = &station->apparatus;
    CanvasPoint at = {(float)(0.5 * picture->width_px + px_from_middle(picture, angle_deg)),
                      0.5F * (float)picture->height_px};
    float half_px = fmaxf(1, (float)px_from_middle(picture, CROSS_BAR_DEG / 2));
    float arm_px = fmaxf(4 * half_px, (float)px_from_middle(picture, CROSS_ARM_DEG));
    draw_plus(station->canvas, at, arm_px + half_px, 2 * half_px, CROSS_RIM);
    draw_plus(station->canvas, at, arm_px, half_px, CROSS_CORE);
}

static bool check_cross(const Station *station, const Recipe *recipe, Error *error) {
    const Setting *cross = &recipe->settings[PARAM_AT(fixation_deg)];
    if (!cross->is_number) return true;
    double reach_deg = station->apparatus.fov_deg / 2 - CROSS_ARM_DEG;
    double angle_deg = -cross->draw.low > cross->draw.high ? cross->draw.low : cross->draw.high;
    return fabs(angle_deg) <= reach_deg ||
           JSON_FAIL(error, cross->source,
                     "a fixation cross at %g degrees is off this picture, which reaches %.1f "
                     "degrees to each side. Lower fixation_deg, or seat the subject nearer and run "
                     "`plowlab calibrate`.",
                     angle_deg, reach_deg);
}

bool trial_view_check(const Station *station, const Design *design, Error *error) {
    const Protocol *protocol = design_protocol(design);
    for (size_t cell = 0; cell < design_condition_count(design); cell++) {
        Recipe recipe;
        cell_recipe(design_cells(design), cell, &recipe);
        if (!check_cross(station, &recipe, error)) return false;
    }
    const Task *task = task_of(protocol);
    return !task->fits_display || task->fits_display(protocol, station->frame_s, error);
}

bool trial_view_furnish(Station *station, const Showing *showing, Error *error) {
    station->canvas = canvas_create(station->renderer, error);
    if (!station->canvas) return false;
    // A trial without words can be seen on a machine that lacks the study's font.
    if (!showing->text.length) return true;
    station->painter =
        page_painter_create(station->canvas, station->apparatus.width_px,
                            station->apparatus.height_px, showing->def.protocol, error);
    return station->painter != NULL;
}

void trial_view_unfurnish(Station *station) {
    page_painter_destroy(station->painter);
    canvas_destroy(station->canvas);
}

bool trial_view_prepare(TrialView *view, const Showing *showing, const Stage *stage, Error *error) {
    if (view->prepared == stage && view->stagings == showing->stagings) return true;
    view->prepared = stage;
    view->stagings = showing->stagings;
    return renderer_prepare(view->station->renderer, stage, error);
}

void trial_view_aim(TrialView *view, Shot shot, double time_s) {
    view->time_s = time_s;
    view->shot = shot;
    if (view->shot.kind == PART_SCENE)
        shot_scene(&view->shot, view->station->frame_s, &view->scene);
    else
        view->scene = (Scene){.stage = view->shot.stage};
}

bool trial_view_draw(TrialView *view, const Showing *showing, Error *error) {
    const Station *station = view->station;
    const Shot *shot = &view->shot;
    // The next scene is prepared behind a blank, once that has ended the scene before it on time.
    bool needed = shot->kind == PART_SCENE || (shot->kind == PART_BLANK && view->blank_on_screen);
    if (needed && !trial_view_prepare(view, showing, shot->stage, error)) return false;
    view->blank_on_screen = shot->kind == PART_BLANK;

    if (shot->kind == PART_SCENE)
        renderer_draw(station->renderer, &view->scene);
    else if (shot->kind == PART_BLANK)
        renderer_draw_blank(station->renderer, shot->stage);
    else
        page_draw(
            station, shot->stage,
            &(Page){.text = buffer_text(&showing->text), .prompt = buffer_text(&showing->prompt)});
    dashboard_draw(station->canvas, station->renderer, &shot->dashboard, shot->stage);
    double cross_deg = shot->stage->params.fixation_deg;
    if (shot->kind != PART_QUESTION && !isnan(cross_deg)) draw_cross(station, cross_deg);
    if (station->photodiode) photodiode_draw(station->canvas, view->time_s >= 0);
    return true;
}

double trial_view_gap_m(const TrialView *view) {
    return view->shot.kind == PART_SCENE && !view->scene.vehicle_hidden ? view->scene.gap_m : NAN;
}
