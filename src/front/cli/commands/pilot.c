#include "app/pilot/loop.h"
#include "front/cli/arguments.h"
#include "front/cli/terminal.h"

static bool run_pilot(const Arguments *arguments, Error *error) {
    PilotDef def = {.database = argument_text(arguments, "db", DEFAULT_DATABASE),
                    .rig_path = argument_text(arguments, "rig", NULL),
                    .seed_given = argument_given(arguments, "seed")};
    Findings findings = terminal_findings();
    return argument_study(arguments, &def.study, error) &&
           argument_seed(arguments, &def.seed, error) &&
           argument_window(arguments, &def.window, error) &&
           argument_backend(arguments, &def.backend, error) && pilot_run(&def, &findings, error);
}

const Command COMMAND_PILOT = {
    .name = "pilot",
    .operand = "[PROTOCOL]",
    .summary = "Try the trials yourself, with every figure on screen and live controls.",
    .details =
        "H lists the keys. Trials that you answer without pausing or changing anything are stored "
        "as pilot data, which export and report leave out unless given --include pilot.",
    .example = "plowlab pilot blizzard --set time_of_day=night --window 1280x720",
    .options =
        (const Option[]){
            OPTION_SET,
            OPTION_WINDOW,
            OPTION_DISPLAY,
            {.name = "seed", .value = "N", .help = "Show the trials of this seed's plan."},
            OPTION_DB,
            OPTION_FLAKES,
            OPTION_BACKEND,
            OPTION_RIG,
            {0}},
    .run = run_pilot,
};
