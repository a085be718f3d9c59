#include "app/doctor.h"
#include "front/cli/arguments.h"
#include "front/cli/terminal.h"

static void print_row(void *context, const Finding *finding) {
    (void)context;
    Buffer line = {0};
    doctor_add_line(&line, finding);
    (finding->kind == FINDING_MESSAGE ? terminal_message : terminal_result)("%s",
                                                                            buffer_text(&line));
    buffer_release(&line);
}

static bool run_doctor(const Arguments *arguments, Error *error) {
    StudyDef study;
    DoctorDef def = {.database = argument_text(arguments, "db", DEFAULT_DATABASE),
                     .rig_path = argument_text(arguments, "rig", NULL),
                     .out_path = argument_text(arguments, "out", NULL)};
    Findings findings = {.show = print_row};
    return argument_study(arguments, &study, error) &&
           argument_window(arguments, &def.window, error) &&
           argument_backend(arguments, &def.backend, error) &&
           argument_markers(arguments, &def.markers, error) &&
           doctor_run(&study, &def, &findings, error);
}

static const Option OPTIONS[] = {
    OPTION_DB,
    OPTION_WINDOW,
    OPTION_DISPLAY,
    OPTION_RIG,
    OPTION_FLAKES,
    OPTION_BACKEND,
    OPTION_MARKERS,
    {.name = "out",
     .value = "FILE",
     .help = "Also save it all as text, for a paper or a bug report."},
    {0},
};

const Command COMMAND_DOCTOR = {
    .name = "doctor",
    .operand = "[PROTOCOL]",
    .summary = "Check this machine as a rig, and say how to fix each problem.",
    .details = "It checks the calibration, whether results can be written, priority, vertical "
               "sync, input, the renderer, and how many flakes the protocol (default blizzard) can "
               "have at the full frame rate. The exit code is 1 if `run` would refuse to start.",
    .example = "plowlab doctor clear-vs-fog",
    .options = OPTIONS,
    .run = run_doctor,
};
