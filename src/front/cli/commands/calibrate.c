#include "app/calibrate.h"
#include "front/cli/arguments.h"
#include "front/cli/terminal.h"
#include "os/process.h"
#include "rig/rig.h"

static bool calibrate(const Arguments *arguments, Error *error) {
    CalibrateDef def = {.rig_path = argument_text(arguments, "rig", NULL),
                        .show_only = argument_given(arguments, "show"),
                        .this_monitor = argument_given(arguments, "this-monitor"),
                        .readings_path = argument_text(arguments, "readings", NULL)};
    Findings findings = terminal_findings();
    return argument_number(arguments, "screen-width-cm", RIG_SMALLEST_CM, RIG_LARGEST_CM,
                           &def.screen_width_cm, error) &&
           argument_number(arguments, "distance-cm", RIG_SMALLEST_CM, RIG_LARGEST_CM,
                           &def.distance_cm, error) &&
           argument_window(arguments, &def.window, error) && calibrate_rig(&def, &findings, error);
}

const Command COMMAND_CALIBRATE = {
    .name = "calibrate",
    .summary = "Record the screen's width, the viewing distance and the luminance curves.",
    .details = "With no measurements given, it guides you on the screen: a ruler or a bank card, "
               "the distance, then 25 patches for a photometer. Measurements given as options "
               "replace only those parts of the saved rig, and need no display.",
    .example =
        "plowlab calibrate --screen-width-cm 53.1 --distance-cm 70 --readings photometer.csv",
    .options =
        (const Option[]){
            {.name = "screen-width-cm",
             .value = "CM",
             .help = "The lit width of the whole screen."},
            {.name = "distance-cm", .value = "CM", .help = "From the eyes to the screen."},
            {.name = "readings",
             .value = "FILE",
             .help = "A photometer's table of codes and cd/m2, or a .ti3 file."},
            {.name = "this-monitor",
             .help = "Store that the saved measurements hold for this monitor, as it is now."},
            {.name = "show", .help = "Print the rig in force, and change nothing."},
            {.name = "rig",
             .value = "FILE",
             .help = "Where it is kept (default " OS_SETTINGS_FOLDER_NAME "/plowlab/rig.json)."},
            OPTION_WINDOW,
            OPTION_DISPLAY,
            {0}},
    .run = calibrate,
};
