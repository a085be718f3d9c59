#include "app/bench.h"

#include "base/memory.h"
#include "os/clock.h"

enum { WARM_UP_FRAMES = 5, FRAMES_PER_S = 60 };

typedef struct {
    Findings *findings;
    Study study;
    RendererDef def;
    Renderer *renderer;
    int frames;
    double *frame_ms, *flakes;
} Bench;

static bool stage_first_trial(const Study *study, Stage *stage, Error *error) {
    Plan *plan = plan_create(study->design, 1, 0, error);
    if (!plan) return false;
    bool ok =
        stage_init(stage, study->assets, &plan->trials[0].params, plan->trials[0].seed, error);
    plan_destroy(plan);
    return ok;
}

static bool start_renderer(Bench *bench, Error *error) {
    bench->def.flakes = bench->study.protocol->flakes;
    bench->renderer = renderer_create(NULL, &bench->def, error);
    return bench->renderer != NULL;
}

// The trial plays from its start until a little after the onset, and then again.
static void time_frames(Bench *bench, const Stage *stage) {
    const Params *params = &stage->params;
    double span_s = params->foreperiod_s + fmin(params->timeout_s, 2);
    for (int frame = -WARM_UP_FRAMES; frame < bench->frames; frame++) {
        double played_s = fmod((double)(frame + WARM_UP_FRAMES) / FRAMES_PER_S, span_s);
        double start_s = clock_now_s();
        Scene scene;
        scene_at(stage, played_s - params->foreperiod_s, 1.0 / FRAMES_PER_S, &scene);
        renderer_draw(bench->renderer, &scene);
        renderer_finish(bench->renderer);
        if (frame < 0) continue;
        bench->frame_ms[frame] = 1e3 * (clock_now_s() - start_s);
        bench->flakes[frame] = renderer_frame_facts(bench->renderer).flakes_in_view;
        findings_progress(bench->findings, "Timing frames", (size_t)frame + 1,
                          (size_t)bench->frames);
    }
}

static int ascending(const void *a, const void *b) {
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

// By nearest rank. It sorts the values.
static double percentile(double *values, int count, int percent) {
    qsort(values, (size_t)count, sizeof *values, ascending);
    return values[(count * percent + 99) / 100 - 1];
}

static void tell_result(const Bench *bench) {
    int frames = bench->frames;
    findings_result(bench->findings,
                    "{\"backend\": \"%s\", \"width\": %d, \"height\": %d, \"frames\": %d, "
                    "\"flakes_in_view\": %.0f, \"median_ms\": %.3f, \"p99_ms\": %.3f}",
                    renderer_backend_name(bench->renderer), bench->def.width, bench->def.height,
                    frames, percentile(bench->flakes, frames, 50),
                    percentile(bench->frame_ms, frames, 50),
                    percentile(bench->frame_ms, frames, 99));
}

bool bench_run(const BenchDef *def, Findings *findings, Error *error) {
    Bench bench = {findings, .def = def->picture, .frames = def->frames};
    bench.def.offscreen = true;
    StudyDef study = def->study;
    study.name = "blizzard";
    Stage stage;
    bool ok = study_open(&bench.study, &study, error) &&
              stage_first_trial(&bench.study, &stage, error) && start_renderer(&bench, error) &&
              renderer_prepare(bench.renderer, &stage, error);
    if (ok) {
        bench.frame_ms = NEW(double, (size_t)bench.frames);
        bench.flakes = NEW(double, (size_t)bench.frames);
        time_frames(&bench, &stage);
        tell_result(&bench);
    }
    free(bench.frame_ms);
    free(bench.flakes);
    renderer_destroy(bench.renderer);
    study_close(&bench.study);
    return ok;
}
