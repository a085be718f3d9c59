#include "app/calibration_screen.h"
#include "base/memory.h"
#include "base/paths.h"
#include "base/terminal.h"
#include "rig/arguments.h"

static void describe(const Rig *rig) {
    terminal_result("Geometry: a screen %g cm wide at %g cm spans %.1f degrees (%s).",
                    rig->screen_width_cm, rig->distance_cm, rig_fov_deg(rig, 1, 1),
                    rig->geometry_measured ? "measured" : "assumed");
    if (rig->luminance_measured)
        terminal_result("Luminance: white %.4g cd/m2, black %.3g; red, green and blue give %.1f%%, "
                        "%.1f%% and %.1f%% (measured).",
                        rig->white_cd_m2, readings_black_cd_m2(&rig->readings),
                        100.0 * rig->curves.luminance[0][255],
                        100.0 * rig->curves.luminance[1][255],
                        100.0 * rig->curves.luminance[2][255]);
    else
        terminal_result("Luminance: sRGB (assumed).");
    if (!rig->geometry_measured || !rig->luminance_measured)
        terminal_result("Sessions are marked uncalibrated until both are measured.");
}

static bool take_options(Rig *rig, const Arguments *arguments, Error *error) {
    bool width = argument_given(arguments, "screen-width-cm"),
         distance = argument_given(arguments, "distance-cm");
    if (width != distance && !rig->geometry_measured)
        return FAIL(
            error, ERROR_INPUT,
            "A visual angle needs both --screen-width-cm and --distance-cm. Give the other too.");
    rig->geometry_measured |= width;
    const char *path = argument_text(arguments, "readings", NULL);
    Readings readings = {0};
    if (path && !readings_load(&readings, path, error)) return false;
    if (path) rig_set_readings(rig, &readings);
    return argument_number(arguments, "screen-width-cm", RIG_SMALLEST_CM, RIG_LARGEST_CM,
                           &rig->screen_width_cm, error) &&
           argument_number(arguments, "distance-cm", RIG_SMALLEST_CM, RIG_LARGEST_CM,
                           &rig->distance_cm, error);
}

static bool measure(Rig *rig, const char *path, const Arguments *arguments, Error *error) {
    bool typed = argument_given(arguments, "screen-width-cm") ||
                 argument_given(arguments, "distance-cm") || argument_given(arguments, "readings");
    bool saved = typed ? take_options(rig, arguments, error) && rig_save(rig, path, error)
                       : calibration_screen_run(rig, path, arguments, error);
    if (saved) terminal_message("Saved in %s.", path);
    return saved;
}

static bool calibrate(const Arguments *arguments, Error *error) {
    Rig rig;
    char *path = rig_path(arguments);
    bool show = argument_given(arguments, "show");
    bool done =
        show || path_exists(path) ? rig_open(&rig, arguments, error) : rig_parse(&rig, NULL, error);
    done = done && (show || measure(&rig, path, arguments, error));
    if (done) describe(&rig);
    rig_close(&rig);
    free(path);
    return done;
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
             .help = "A CSV of cd/m2 with the columns code, red, green and blue."},
            {.name = "show", .help = "Print the rig in force, and change nothing."},
            {.name = "rig",
             .value = "FILE",
             .help = "Where it is kept (default ~/.config/plowlab/rig.json)."},
            OPTION_WINDOW,
            OPTION_DISPLAY,
            {0}},
    .run = calibrate,
};
