#include "front/start/start.h"
#include "front/cli/arguments.h"
#include "front/cli/terminal.h"

static bool run_start(const Arguments *arguments, Error *error) {
    Findings terminal = terminal_findings();
    StartDef def = {.folder = argument_operand(arguments),
                    .last_folder = argument_given(arguments, "last"),
                    .narrate = argument_given(arguments, "narrate"),
                    .database = argument_text(arguments, "db", NULL),
                    .rig_path = argument_text(arguments, "rig", NULL),
                    .station = {.window = {.display = -1},
                                .accept_unsynced = argument_given(arguments, "unsynced"),
                                .photodiode = argument_given(arguments, "photodiode")}};
    return argument_window(arguments, &def.station.window, error) &&
           argument_backend(arguments, &def.station.backend, error) &&
           argument_markers(arguments, &def.station.markers, error) &&
           start_window_run(&def, &terminal, error);
}

static const Option OPTIONS[] = {
    {.name = "last", .help = "Without FOLDER, open the one used last, as the desktop's icon does."},
    OPTION_DB,
    OPTION_RIG,
    OPTION_WINDOW,
    OPTION_DISPLAY,
    OPTION_BACKEND,
    OPTION_MARKERS,
    {.name = "unsynced", .help = "Accept a display without vertical sync, and mark the sessions."},
    {.name = "photodiode", .help = "Draw a corner patch that turns white at the onset."},
    {.name = "narrate",
     .help = "Print the window's words and controls whenever they change, for a screen reader."},
    {0},
};

const Command COMMAND_START = {
    .name = "start",
    .operand = "[FOLDER]",
    .summary = "Open a window for choosing a study, running subjects and getting the results.",
    .details = "FOLDER (default: this one) holds the protocols and " DEFAULT_DATABASE ". It may "
               "also be a protocol in that folder. The window takes the mouse, or Tab, the arrows, "
               "Enter and Escape. The options on the screen and its timing are for what it starts.",
    .example = "plowlab start fog-study",
    .options = OPTIONS,
    .run = run_start,
};
