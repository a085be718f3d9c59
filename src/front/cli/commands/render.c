#include <string.h>

#include "app/pictures/contact_sheet.h"
#include "app/pictures/frame_files.h"
#include "app/trial_view.h"
#include "base/memory.h"
#include "base/paths.h"
#include "base/search.h"
#include "base/text.h"
#include "front/cli/arguments.h"
#include "front/cli/terminal.h"
#include "review/review.h"
#include "rig/rig.h"
#include "task/task.h"

enum { FRAME_LIMIT = 100000, TIME_LIMIT_S = 600, SHEET_WIDTH = 640, SHEET_HEIGHT = 360 };

typedef struct {
    double from_s, step_s;
    size_t count;
} Times;

typedef struct {
    Study study;
    Rig rig;
    RendererDef def;
    Renderer *renderer;
    Times times;
    bool time_given;
    uint32_t seed;
    const char *folder;
    Findings findings;
} Job;

// Returns how many numbers there are between the colons, or 0 for anything but numbers.
static size_t split_numbers(const char *text, double *numbers, size_t limit) {
    char *copy = memory_copy_text(text), *rest = copy;
    size_t count = 0;
    Error unused;
    bool ok = true;
    while (ok && rest) {
        char *word = search_cut(&rest, ':');
        ok = count < limit && text_to_number(word, &numbers[count++], &unused);
    }
    free(copy);
    return ok ? count : 0;
}

static bool read_times(const char *text, Times *times, Error *error) {
    double numbers[3] = {0};
    size_t count = split_numbers(text, numbers, COUNT_OF(numbers));
    if (count != 1 && count != 3)
        return FAIL(error, ERROR_INPUT,
                    "--time \"%s\" must be seconds from the onset, as T or FROM:TO:STEP. For "
                    "example: -0.5:2:0.1",
                    text);
    double from_s = numbers[0], to_s = count == 3 ? numbers[1] : from_s;
    double step_s = count == 3 ? numbers[2] : 1.0 / 60;
    if (step_s <= 0 || to_s < from_s)
        return FAIL(error, ERROR_INPUT,
                    "--time \"%s\" must run forward: TO no less than FROM, and STEP above 0.",
                    text);
    if (from_s < -TIME_LIMIT_S || to_s > TIME_LIMIT_S || step_s > TIME_LIMIT_S)
        return FAIL(error, ERROR_INPUT, "--time \"%s\" must stay within %d s of the onset.", text,
                    TIME_LIMIT_S);
    // A step such as 0.016667 stands for 1/60, and must still reach TO.
    double steps = floor((to_s - from_s) / step_s + 0.01);
    if (steps >= FRAME_LIMIT)
        return FAIL(error, ERROR_INPUT,
                    "--time \"%s\" makes more than %d frames. Use a longer STEP.", text,
                    FRAME_LIMIT);
    *times = (Times){from_s, step_s, (size_t)steps + 1};
    return true;
}

static double time_of_frame(const Times *times, size_t frame) {
    return times->from_s + times->step_s * (double)frame;
}

static bool read_picture_options(Job *job, const Arguments *arguments, Error *error) {
    RendererDef *def = &job->def;
    *def = renderer_def_default();
    def->offscreen = true;
    if (argument_given(arguments, "sheet")) def->width = SHEET_WIDTH, def->height = SHEET_HEIGHT;
    if (!argument_size(arguments, "size", &def->width, &def->height, error)) return false;
    // Only on request, so that the same command gives the same files on every machine.
    if (argument_given(arguments, "rig")) {
        if (!rig_open(&job->rig, argument_text(arguments, "rig", NULL), error)) return false;
        def->curves = &job->rig.curves;
        def->fov_deg = rig_fov_deg(&job->rig, def->width, def->width);
    }
    return argument_number(arguments, "fov", 1, 150, &def->fov_deg, error) &&
           argument_backend(arguments, &def->backend, error);
}

static bool read_options(Job *job, const Arguments *arguments, Error *error) {
    job->folder = argument_text(arguments, "out", NULL);
    job->seed = 1;
    job->time_given = argument_given(arguments, "time");
    if (!read_times(argument_text(arguments, "time", "0"), &job->times, error)) return false;
    if (argument_given(arguments, "sheet") && job->times.count > 1)
        return FAIL(error, ERROR_INPUT, "--sheet shows one moment. Give --time a single number.");
    return argument_seed(arguments, &job->seed, error) &&
           read_picture_options(job, arguments, error);
}

static bool start_renderer(Job *job, Error *error) {
    job->def.flakes = job->study.protocol->flakes;
    job->renderer = renderer_create(NULL, &job->def, error);
    return job->renderer != NULL;
}

static bool begin_first_trial(const Job *job, Showing *showing, Error *error) {
    const Protocol *protocol = job->study.protocol;
    Plan *plan = plan_create(job->study.design, job->seed, 0, error);
    if (!plan) return false;
    const char *labels[TASK_ROLE_LIMIT] = {0};
    for (size_t i = 0; i < protocol->control_count; i++) labels[i] = protocol->controls[i].name;
    ShowingDef def = {protocol, protocol->controls, labels, .assets = job->study.assets};
    bool ok = showing_begin(showing, &def, &plan->trials[0], error);
    plan_destroy(plan);
    double last_s = fmin(time_of_frame(&job->times, job->times.count - 1),
                         timeline_last_scene_s(&showing->timeline, INFINITY, true));
    return ok && picture_time_check(&showing->stages[0], last_s, error);
}

static bool draw_frames(Job *job, TrialView *view, const Showing *showing, Error *error) {
    FrameFiles files;
    bool ok = frame_files_open(&files, job->folder, job->def.width, job->def.height, error);
    for (size_t frame = 0; ok && frame < job->times.count; frame++) {
        double time_s = time_of_frame(&job->times, frame);
        trial_view_aim(view, showing_own_shot(showing, time_s), time_s);
        ok = trial_view_draw(view, showing, error);
        canvas_flush(view->station->canvas);
        ok = ok && frame_files_add(&files, job->renderer, time_s, trial_view_gap_m(view), error);
        terminal_progress("Drawing frames", frame + 1, job->times.count);
    }
    ok = ok && frame_files_finish(&files, error);
    frame_files_close(&files);
    if (ok)
        terminal_message("Wrote %zu frame%s and frames.csv to %s.", job->times.count,
                         job->times.count == 1 ? "" : "s", job->folder);
    return ok;
}

static bool write_frames(Job *job, Error *error) {
    const RendererDef *def = &job->def;
    Showing showing = {0};
    bool ok = begin_first_trial(job, &showing, error) && start_renderer(job, error);
    Station station = {
        .renderer = job->renderer,
        .frame_s = job->times.step_s,
        .apparatus = {.width_px = def->width, .height_px = def->height, .fov_deg = def->fov_deg}};
    ok = ok && trial_view_furnish(&station, &showing, error) &&
         draw_frames(job, &(TrialView){.station = &station}, &showing, error);
    trial_view_unfurnish(&station);
    showing_release(&showing);
    return ok;
}

static bool write_sheet(Job *job, Error *error) {
    if (!start_renderer(job, error) || !path_make_folders(job->folder, error)) return false;
    SheetDef def = {.study = &job->study,
                    .renderer = job->renderer,
                    .width = job->def.width,
                    .height = job->def.height,
                    .time_s = job->times.from_s,
                    .frame_s = job->times.step_s,
                    .seed = job->seed,
                    .summary = !job->time_given};
    char *path = path_join(job->folder, "sheet.png");
    bool ok = contact_sheet_write(&def, path, &job->findings, error);
    if (ok) terminal_message("Wrote %s.", path);
    free(path);
    return ok;
}

static bool run_render(const Arguments *arguments, Error *error) {
    Job job = {.findings = terminal_findings()};
    StudyDef study;
    if (!read_options(&job, arguments, error) || !argument_study(arguments, &study, error)) {
        rig_close(&job.rig);
        return false;
    }
    study.for_pictures = true;
    bool ok = study_open(&job.study, &study, error);
    if (ok) review_stances(job.study.design, &job.findings);
    if (ok) review_idle_parameters(job.study.design, &job.findings);
    ok = ok && (argument_given(arguments, "sheet") ? write_sheet : write_frames)(&job, error);
    renderer_destroy(job.renderer);
    study_close(&job.study);
    rig_close(&job.rig);
    return ok;
}

static const Option OPTIONS[] = {
    {.name = "out", .value = "DIR", .help = "The folder to write to.", .required = true},
    OPTION_SET,
    {.name = "seed", .value = "N", .help = "The seed of the plan and the snow (default 1)."},
    {.name = "time",
     .value = "T",
     .help = "Seconds from the onset (default 0), or FROM:TO:STEP with TO included."},
    {.name = "size",
     .value = "WxH",
     .help = "Each picture's size (default 1280x720, or 640x360 on a sheet)."},
    {.name = "fov", .value = "DEG", .help = "The horizontal field of view (default 40)."},
    OPTION_FLAKES,
    OPTION_BACKEND,
    {.name = "rig",
     .value = "FILE",
     .help = "Use this calibration's luminance curves and field of view, in place of sRGB."},
    {.name = "sheet", .help = "Write sheet.png: a labelled picture of every condition."},
    {0},
};

const Command COMMAND_RENDER = {
    .name = "render",
    .operand = "[PROTOCOL]",
    .summary = "Draw frames of a trial as PNG files, with no display.",
    .details =
        "It draws the protocol's first trial, or the defaults, exactly as run would. It "
        "writes frame-00000.png onward and frames.csv, in place of any that are there. "
        "Lamps are averaged over one STEP, or over 1/60 s. A sheet shows each drawn value "
        "at the middle of its range. Without --time it lights every lamp, and gives one picture "
        "to conditions that differ only in speeds and times.",
    .example = "plowlab render blizzard --time 0:2:0.1 --out frames",
    .options = OPTIONS,
    .run = run_render,
};
