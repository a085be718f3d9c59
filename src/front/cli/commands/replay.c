#include "app/pictures/replay.h"

#include <limits.h>

#include "front/cli/arguments.h"
#include "front/cli/terminal.h"

static bool run_replay(const Arguments *arguments, Error *error) {
    ReplayDef def = {.database = argument_text(arguments, "db", DEFAULT_DATABASE),
                     .query.subject = argument_text(arguments, "subject", NULL),
                     .folder = argument_text(arguments, "out", NULL),
                     .every = 1};
    if (!argument_integer(arguments, "trial", 1, INT_MAX, &def.query.trial, error) ||
        !argument_integer(arguments, "session", 1, INT_MAX, &def.query.session, error) ||
        !argument_integer(arguments, "attempt", 1, INT_MAX, &def.query.attempt, error) ||
        !argument_integer(arguments, "every", 1, INT_MAX, &def.every, error) ||
        !argument_backend(arguments, &def.backend, error) ||
        !argument_window(arguments, &def.window, error))
        return false;
    if (def.every > 1 && !def.folder)
        return FAIL(error, ERROR_INPUT,
                    "--every thins the frames that are written. Give --out DIR too.");
    Findings findings = terminal_findings();
    return replay_play(&def, &findings, error);
}

const Command COMMAND_REPLAY = {
    .name = "replay",
    .summary = "Show a stored trial again as the subject saw it, or write its frames.",
    .details = "It needs only the database, which keeps the road, model and light files, the "
               "calibration, and the time of every frame shown.",
    .example = "plowlab replay --subject S01 --trial 12 --out frames",
    .options =
        (const Option[]){
            {.name = "subject",
             .value = "ID",
             .help = "The ID as typed, or its code in an export.",
             .required = true},
            {.name = "trial",
             .value = "N",
             .help = "The trial's number, as exported.",
             .required = true},
            {.name = "session", .value = "N", .help = "Needed when the subject has several."},
            {.name = "attempt",
             .value = "N",
             .help = "Of a trial that was repeated (default: the last)."},
            OPTION_DB,
            {.name = "out", .value = "DIR", .help = "Write PNG frames here, with no display."},
            {.name = "every", .value = "N", .help = "Write only every Nth frame."},
            {.name = "backend",
             .value = "gl|cpu",
             .help = "What draws (default: what drew the trial)."},
            OPTION_DISPLAY,
            {0}},
    .run = run_replay,
};
