#include "app/run/run.h"
#include "front/cli/arguments.h"
#include "front/cli/terminal.h"

static bool read_options(const Arguments *arguments, RunDef *def, Error *error) {
    *def = (RunDef){
        .database = argument_text(arguments, "db", DEFAULT_DATABASE),
        .subject = argument_text(arguments, "subject", ""),
        .rig_path = argument_text(arguments, "rig", NULL),
        .seed_given = argument_given(arguments, "seed"),
        .new_subject = argument_given(arguments, "new-subject"),
        .confirmed = argument_given(arguments, "yes"),
        .scripted = argument_given(arguments, "scripted"),
        .station = {.accept_unsynced = argument_given(arguments, "unsynced"),
                    .photodiode = argument_given(arguments, "photodiode"),
                    .portable_input = argument_given(arguments, "portable-input")},
    };
    return argument_integer(arguments, "session", 1, LIMIT_SESSION_NUMBER, &def->session, error) &&
           argument_integer(arguments, "nth-subject", 1, LIMIT_NTH_SUBJECT, &def->nth_subject,
                            error) &&
           argument_seed(arguments, &def->seed, error) &&
           argument_backend(arguments, &def->station.backend, error) &&
           argument_window(arguments, &def->station.window, error) &&
           argument_markers(arguments, &def->station.markers, error) &&
           argument_study(arguments, &def->study, error);
}

static bool run(const Arguments *arguments, Error *error) {
    RunDef def;
    Findings findings = terminal_findings();
    return read_options(arguments, &def, error) && run_session(&def, &findings, error);
}

static const Option OPTIONS[] = {
    {.name = "subject", .value = "ID", .help = "Who is being tested.", .required = true},
    {.name = "session", .value = "N", .help = "Which of their sessions this is (default 1)."},
    {.name = "nth-subject",
     .value = "N",
     .help = "Counterbalance as for the study's Nth subject (default: their own place, else the "
             "first free one)."},
    OPTION_DB,
    {.name = "seed", .value = "N", .help = "The plan's seed (default: a new random one)."},
    OPTION_WINDOW,
    OPTION_DISPLAY,
    OPTION_RIG,
    OPTION_FLAKES,
    OPTION_BACKEND,
    OPTION_MARKERS,
    {.name = "unsynced", .help = "Accept a display without vertical sync, and mark the session."},
    {.name = "photodiode", .help = "Draw a corner patch that turns white at the onset."},
    {.name = "portable-input", .help = "Read keys through SDL, as on systems without X11."},
    {.name = "new-subject", .help = "The ID is another person's, though it resembles a known one."},
    {.name = "yes", .help = "Ask nothing about the ID or about resuming."},
    {.name = "scripted",
     .help = "Let a simulated subject answer, offscreen and at full speed. The data are marked "
             "simulated."},
    {0},
};

const Command COMMAND_RUN = {
    .name = "run",
    .operand = "PROTOCOL",
    .summary = "Run a session with a subject.",
    .details = "Space moves past instructions, notices and breaks. Escape stops, with exit code 3. "
               "Each trial is saved before the next one starts, and the same command resumes an "
               "unfinished session. A finished one is never overwritten.",
    .example = "plowlab run clear-vs-fog --subject 007",
    .options = OPTIONS,
    .run = run,
};
