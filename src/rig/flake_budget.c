#include "rig/flake_budget.h"

#include <string.h>

#include "os/clock.h"

enum {
    WARM_UP_FRAMES = 3,
    TIMED_FRAMES = 20,
    GLANCE_FRAMES = 5,
    SLOW_FRAMES_ALLOWED = 2,
    FEWEST_FLAKES = 2000
};
static const double SHARE_FOR_DRAWING = 0.85; // of a period; the swap needs the rest

static double snowiness(const Params *params) {
    return params->snow_mm_h + params->rain_mm_h + params->plume;
}

static Params snowiest(const Design *design) {
    Params most = design_condition(design, 0).typical;
    for (size_t i = 1; i < design_condition_count(design); i++) {
        Params params = design_condition(design, i).typical;
        if (snowiness(&params) > snowiness(&most)) most = params;
    }
    return most;
}

static double time_frames_s(Renderer *renderer, const Stage *stage, double period_s, int frames) {
    double slowest_s[SLOW_FRAMES_ALLOWED + 1] = {0}; // in falling order
    for (int frame = -WARM_UP_FRAMES; frame < frames; frame++) {
        double begun_s = clock_now_s();
        Scene scene;
        scene_at(stage, (frame + WARM_UP_FRAMES) * period_s, period_s, &scene);
        renderer_draw(renderer, &scene);
        renderer_finish(renderer);
        double took_s = frame < 0 ? 0 : clock_now_s() - begun_s;
        for (int i = 0; i <= SLOW_FRAMES_ALLOWED; i++) {
            double lesser_s = fmin(took_s, slowest_s[i]);
            slowest_s[i] = fmax(took_s, slowest_s[i]);
            took_s = lesser_s;
        }
    }
    return slowest_s[SLOW_FRAMES_ALLOWED];
}

static bool stage_snowiest(Stage *stage, const Study *study, Error *error) {
    Params params = snowiest(study->design);
    return stage_init(stage, study->assets, &params, 1, error);
}

bool flake_budget_glance(const Study *study, Renderer *renderer, double period_s, double *frame_s,
                         Error *error) {
    Stage stage;
    if (!stage_snowiest(&stage, study, error) || !renderer_prepare(renderer, &stage, error))
        return false;
    *frame_s = time_frames_s(renderer, &stage, period_s, GLANCE_FRAMES);
    return true;
}

typedef struct {
    Window *window;
    RendererDef picture;
    Stage stage;
    double period_s;
    FlakeBudget *budget;
    Error *error;
} Search;

// NAN on failure.
static double time_at_s(const Search *search, int flakes) {
    RendererDef picture = search->picture;
    picture.flakes = flakes;
    Renderer *renderer = renderer_create(search->window, &picture, search->error);
    if (!renderer) return NAN;
    FlakeBudget *budget = search->budget;
    budget->backend = strcmp(renderer_backend_name(renderer), "cpu") == 0 ? "cpu" : "gl";
    double frame_s = NAN;
    if (renderer_prepare(renderer, &search->stage, search->error))
        frame_s = time_frames_s(renderer, &search->stage, search->period_s, TIMED_FRAMES);
    renderer_destroy(renderer);
    return frame_s;
}

bool flake_budget_measure(const Study *study, Window *window, RendererDef picture, double period_s,
                          FlakeBudget *budget, Error *error) {
    picture.offscreen = true;
    Search search = {.window = window,
                     .picture = picture,
                     .period_s = period_s,
                     .budget = budget,
                     .error = error};
    if (!stage_snowiest(&search.stage, study, error)) return false;
    int own = study->protocol->flakes;
    double allowed_s = SHARE_FOR_DRAWING * period_s, frame_s = time_at_s(&search, own);
    bool fits = frame_s <= allowed_s;
    budget->frame_s = frame_s;
    budget->sustainable = fits ? own : 0;
    budget->flakeless = snowiness(&search.stage.params) == 0;
    if (budget->flakeless) return !isnan(frame_s);

    // Doubles the count until it is too slow: from the study's own if that fits, else from few.
    int flakes = fits && own > FEWEST_FLAKES ? 2 * own : FEWEST_FLAKES;
    for (; !isnan(frame_s) && flakes < (fits ? LIMIT_FLAKES : own); flakes *= 2) {
        frame_s = time_at_s(&search, flakes);
        if (!(frame_s <= allowed_s)) break;
        budget->sustainable = flakes;
    }
    return !isnan(frame_s);
}
