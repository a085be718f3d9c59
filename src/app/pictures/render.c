#include "app/pictures/render.h"

#include "app/pictures/contact_sheet.h"
#include "app/pictures/frame_files.h"
#include "app/trial_view.h"
#include "base/memory.h"
#include "base/paths.h"
#include "review/review.h"
#include "rig/rig.h"

typedef struct {
    const RenderDef *def;
    Findings *findings;
    RendererDef picture;
    Study study;
    Rig rig;
    Renderer *renderer;
} RenderJob;

static double time_of_frame(const FrameTimes *times, size_t frame) {
    return times->from_s + times->step_s * (double)frame;
}

static bool start_renderer(RenderJob *job, Error *error) {
    job->picture.flakes = job->study.protocol->flakes;
    job->renderer = renderer_create(NULL, &job->picture, error);
    return job->renderer != NULL;
}

static bool begin_first_trial(const RenderJob *job, Showing *showing, Error *error) {
    const Protocol *protocol = job->study.protocol;
    Plan *plan = plan_create(job->study.design, job->def->seed, 0, error);
    if (!plan) return false;
    const char *labels[TASK_ROLE_LIMIT] = {0};
    for (size_t i = 0; i < protocol->control_count; i++) labels[i] = protocol->controls[i].name;
    ShowingDef def = {protocol, protocol->controls, labels, .assets = job->study.assets};
    bool ok = showing_begin(showing, &def, &plan->trials[0], error);
    plan_destroy(plan);
    double last_s = fmin(time_of_frame(&job->def->times, job->def->times.count - 1),
                         timeline_last_scene_s(&showing->timeline, INFINITY, true));
    return ok && picture_time_check(&showing->stages[0], last_s, error);
}

static bool draw_frames(RenderJob *job, TrialView *view, const Showing *showing, Error *error) {
    FrameFiles files;
    bool ok =
        frame_files_open(&files, job->def->folder, job->picture.width, job->picture.height, error);
    for (size_t frame = 0; ok && frame < job->def->times.count; frame++) {
        double time_s = time_of_frame(&job->def->times, frame);
        trial_view_aim(view, showing_own_shot(showing, time_s), time_s);
        ok = trial_view_draw(view, showing, error);
        canvas_flush(view->station->canvas);
        ok = ok && frame_files_add(&files, job->renderer, time_s, trial_view_gap_m(view), error);
        findings_progress(job->findings, "Drawing frames", frame + 1, job->def->times.count);
    }
    ok = ok && frame_files_finish(&files, error);
    frame_files_close(&files);
    if (ok)
        findings_message(job->findings, "Wrote %zu frame%s and frames.csv to %s.",
                         job->def->times.count, job->def->times.count == 1 ? "" : "s",
                         job->def->folder);
    return ok;
}

static bool write_frames(RenderJob *job, Error *error) {
    const RendererDef *def = &job->picture;
    Showing showing = {0};
    bool ok = begin_first_trial(job, &showing, error) && start_renderer(job, error);
    Station station = {
        .renderer = job->renderer,
        .frame_s = job->def->times.step_s,
        .apparatus = {.width_px = def->width, .height_px = def->height, .fov_deg = def->fov_deg}};
    ok = ok && trial_view_furnish(&station, &showing, error) &&
         draw_frames(job, &(TrialView){.station = &station}, &showing, error);
    trial_view_unfurnish(&station);
    showing_release(&showing);
    return ok;
}

static bool write_sheet(RenderJob *job, Error *error) {
    if (!start_renderer(job, error) || !path_make_folders(job->def->folder, error)) return false;
    SheetDef def = {.study = &job->study,
                    .renderer = job->renderer,
                    .width = job->picture.width,
                    .height = job->picture.height,
                    .time_s = job->def->times.from_s,
                    .frame_s = job->def->times.step_s,
                    .seed = job->def->seed,
                    .summary = !job->def->time_given};
    char *path = path_join(job->def->folder, "sheet.png");
    bool ok = contact_sheet_write(&def, path, job->findings, error);
    if (ok) findings_message(job->findings, "Wrote %s.", path);
    free(path);
    return ok;
}

static bool apply_rig(RenderJob *job, Error *error) {
    RendererDef *picture = &job->picture;
    if (!job->def->rig_path) return true;
    if (!rig_open(&job->rig, job->def->rig_path, error)) return false;
    picture->curves = &job->rig.curves;
    if (!job->def->fov_given)
        picture->fov_deg = rig_fov_deg(&job->rig, picture->width, picture->width);
    return true;
}

bool render_pictures(const RenderDef *def, Findings *findings, Error *error) {
    RenderJob job = {def, findings, .picture = def->picture};
    job.picture.offscreen = true;
    StudyDef study = def->study;
    study.for_pictures = true;
    bool ok = apply_rig(&job, error) && study_open(&job.study, &study, error);
    if (ok) review_stances(job.study.design, findings);
    if (ok) review_idle_parameters(job.study.design, findings);
    ok = ok && (def->sheet ? write_sheet : write_frames)(&job, error);
    renderer_destroy(job.renderer);
    study_close(&job.study);
    rig_close(&job.rig);
    return ok;
}
