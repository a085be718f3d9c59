#include "app/pictures/render.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/search.h"
#include "base/text.h"
#include "front/cli/arguments.h"
#include "front/cli/terminal.h"

enum { FRAME_LIMIT = 100000, TIME_LIMIT_S = 600, SHEET_WIDTH = 640, SHEET_HEIGHT = 360 };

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

static bool read_times(const char *text, FrameTimes *times, Error *error) {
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
    *times = (FrameTimes){from_s, step_s, (size_t)steps + 1};
    return true;
}

static bool read_picture(RenderDef *def, const Arguments *arguments, Error *error) {
    RendererDef *picture = &def->picture;
    *picture = renderer_def_default();
    if (def->sheet) picture->width = SHEET_WIDTH, picture->height = SHEET_HEIGHT;
    def->rig_path = argument_text(arguments, "rig", NULL);
    def->fov_given = argument_given(arguments, "fov");
    return argument_size(arguments, "size", &picture->width, &picture->height, error) &&
           argument_number(arguments, "fov", 1, 150, &picture->fov_deg, error) &&
           argument_backend(arguments, &picture->backend, error);
}

static bool run_render(const Arguments *arguments, Error *error) {
    RenderDef def = {.folder = argument_text(arguments, "out", NULL),
                     .sheet = argument_given(arguments, "sheet"),
                     .time_given = argument_given(arguments, "time"),
                     .seed = 1};
    if (!read_times(argument_text(arguments, "time", "0"), &def.times, error)) return false;
    if (def.sheet && def.times.count > 1)
        return FAIL(error, ERROR_INPUT, "--sheet shows one moment. Give --time a single number.");
    Findings findings = terminal_findings();
    return argument_seed(arguments, &def.seed, error) && read_picture(&def, arguments, error) &&
           argument_study(arguments, &def.study, error) && render_pictures(&def, &findings, error);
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
