#include "app/controls/controls.h"
#include "front/cli/arguments.h"
#include "front/cli/terminal.h"
#include "os/process.h"

static bool controls(const Arguments *arguments, Error *error) {
    ControlsRequest request = {.rig_path = argument_text(arguments, "rig", NULL),
                               .task = argument_text(arguments, "task", NULL),
                               .show_only = argument_given(arguments, "show"),
                               .forget = argument_given(arguments, "forget")};
    Findings findings = terminal_findings();
    return argument_window(arguments, &request.window, error) &&
           controls_learn(&request, &findings, error);
}

static const Option OPTIONS[] = {
    {.name = "task", .value = "KIND", .help = "Whose controls, such as drive (default: it asks)."},
    {.name = "show", .help = "Print the learned controls, and change nothing."},
    {.name = "forget", .help = "Go back to the protocol's keys, for --task or for every task."},
    {.name = "rig",
     .value = "FILE",
     .help = "Where they are kept (default " OS_SETTINGS_FOLDER_NAME "/plowlab/rig.json)."},
    OPTION_WINDOW,
    OPTION_DISPLAY,
    {0},
};

const Command COMMAND_CONTROLS = {
    .name = "controls",
    .summary = "Learn a wheel, pedals or a button box, and save them with the rig.",
    .details =
        "It asks you to press and release each of a task's controls, which may be on several "
        "devices. On this rig they then take the place of the protocol's keys.",
    .example = "plowlab controls --task judge",
    .options = OPTIONS,
    .run = controls,
};
