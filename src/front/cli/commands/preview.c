#include "app/pages/preview.h"
#include "front/cli/arguments.h"
#include "front/cli/terminal.h"

static bool run(const Arguments *arguments, Error *error) {
    PreviewDef def = {.rig_path = argument_text(arguments, "rig", NULL),
                      .folder = argument_text(arguments, "out", NULL)};
    Findings findings = terminal_findings();
    return argument_study(arguments, &def.study, error) &&
           argument_window(arguments, &def.window, error) &&
           argument_backend(arguments, &def.backend, error) &&
           preview_pages(&def, &findings, error);
}

const Command COMMAND_PREVIEW = {
    .name = "preview",
    .operand = "PROTOCOL",
    .summary = "Show every page that a subject reads, for proofreading.",
    .details = "The arrows or a click turn the pages, and Escape closes them. Nothing is stored. "
               "With --out it needs no display, and the pictures are 1280x720 unless --window "
               "gives a size.",
    .example = "plowlab preview clear-vs-fog --out pages",
    .options =
        (const Option[]){
            {.name = "out", .value = "DIR", .help = "Write page-01.png onward into this folder."},
            OPTION_WINDOW,
            OPTION_DISPLAY,
            OPTION_RIG,
            OPTION_BACKEND,
            {0},
        },
    .run = run,
};
