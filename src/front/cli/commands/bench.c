#include "app/bench.h"

#include "front/cli/arguments.h"
#include "front/cli/terminal.h"

enum { FRAME_LIMIT = 100000 };

static bool run_bench(const Arguments *arguments, Error *error) {
    BenchDef def = {.picture = renderer_def_default(), .frames = 200};
    RendererDef *picture = &def.picture;
    picture->overlay = argument_given(arguments, "overlay");
    Findings findings = terminal_findings();
    return argument_study(arguments, &def.study, error) &&
           argument_size(arguments, "size", &picture->width, &picture->height, error) &&
           argument_backend(arguments, &picture->backend, error) &&
           argument_integer(arguments, "frames", 1, FRAME_LIMIT, &def.frames, error) &&
           bench_run(&def, &findings, error);
}

static const Option OPTIONS[] = {
    OPTION_SET,
    {.name = "flakes", .value = "N", .help = "The flakes inside the view (default 100000)."},
    {.name = "size", .value = "WxH", .help = "The picture's size (default 1280x720)."},
    {.name = "frames", .value = "N", .help = "How many frames to time (default 200)."},
    OPTION_BACKEND,
    {.name = "overlay", .help = "Time what the overlay command draws: the flakes alone."},
    {0},
};

const Command COMMAND_BENCH = {
    .name = "bench",
    .summary = "Time the drawing of a blizzard, with no display.",
    .details = "It draws the whole scene of the blizzard protocol, waits for each frame to finish, "
               "and prints one JSON object. flakes_in_view is counted on every frame, and the "
               "median is given.",
    .example = "plowlab bench --flakes 1000000 --frames 100",
    .options = OPTIONS,
    .run = run_bench,
};
