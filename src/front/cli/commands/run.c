#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "app/run/preflight.h"
#include "app/run/progress.h"
#include "app/run/sitting.h"
#include "base/random.h"
#include "base/terminal.h"
#include "platform/display_loss.h"
#include "rig/arguments.h"
#include "rig/controls.h"

enum { SCRIPTED_WIDTH_PX = 640, SCRIPTED_HEIGHT_PX = 360, SESSION_NUMBER_LIMIT = 9999 };

typedef struct {
    const Arguments *arguments;
    bool scripted, flash_notice;
    const char *database;
    SessionDef wanted;
    StationDef station_def;
    Study study;
    Rig rig;
    Store *store;
    StoredSession *stored;
    Plan *plan;
    Station station;
    Session *session;
} Run;

static bool read_station_options(Run *run, Error *error) {
    const Arguments *arguments = run->arguments;
    StationDef *def = &run->station_def;
    def->accept_unsynced = argument_given(arguments, "unsynced");
    def->photodiode = argument_given(arguments, "photodiode");
    def->portable_input = argument_given(arguments, "portable-input");
    if (!argument_backend(arguments, &def->backend, error) ||
        !argument_window(arguments, &def->window, error))
        return false;
    def->window.title = "plowlab";
    def->window.show_cursor = false;
    if (!run->scripted) return true;
    if (def->window.kind == WINDOW_FULL_SCREEN)
        def->window = (WindowDef){.width = SCRIPTED_WIDTH_PX, .height = SCRIPTED_HEIGHT_PX};
    def->window.kind = WINDOW_OFFSCREEN;
    def->window.catch_interrupt = true;
    return true;
}

static bool read_options(Run *run, Error *error) {
    const Arguments *arguments = run->arguments;
    run->scripted = argument_given(arguments, "scripted");
    run->database = argument_text(arguments, "db", DEFAULT_DATABASE);
    SessionDef *wanted = &run->wanted;
    wanted->source = run->scripted ? SOURCE_SIMULATED : SOURCE_SUBJECT;
    wanted->subject = argument_text(arguments, "subject", "");
    wanted->seed_given = argument_given(arguments, "seed");
    return argument_integer(arguments, "session", 1, SESSION_NUMBER_LIMIT, &wanted->number,
                            error) &&
           random_from_system(&wanted->seed, sizeof wanted->seed, error) &&
           argument_seed(arguments, &wanted->seed, error) && read_station_options(run, error);
}

static bool open_study(Run *run, Error *error) {
    if (!study_open(&run->study, run->arguments, error) ||
        !rig_open(&run->rig, run->arguments, error))
        return false;
    run->wanted.protocol = run->study.protocol;
    run->wanted.files = run->study.files;
    return preflight_flash(&run->study, &run->flash_notice, error);
}

static bool claim_session(Run *run, Error *error) {
    run->store = store_open(run->database, STORE_CREATE, error);
    if (!run->store) return false;
    if (!argument_given(run->arguments, "new-subject") &&
        !preflight_subject(run->store, run->wanted.source, run->wanted.subject, error))
        return false;
    run->stored = store_begin_session(run->store, &run->wanted, error);
    if (!run->stored) return false;
    const SessionInfo *info = store_session_info(run->stored);
    run->plan = plan_create(run->study.design, info->seed, info->subject_index, error);
    return run->plan != NULL;
}

// The flake budget and the back end are fixed for a session once it has a trial.
static bool keep_snow_as_it_was(Run *run, const Apparatus *before, Error *error) {
    StationDef *def = &run->station_def;
    Backend backend = strcmp(before->backend, "cpu") == 0 ? BACKEND_CPU : BACKEND_GL;
    if ((argument_given(run->arguments, "flakes") && def->flakes != before->flakes) ||
        (def->backend != BACKEND_AUTO && def->backend != backend))
        return FAIL(error, ERROR_INPUT,
                    "this session began with %d flakes on the %s back end, and must go on with "
                    "them. Leave out --flakes and --backend, or start another with --session.",
                    before->flakes, before->backend);
    def->flakes = before->flakes;
    def->backend = backend;
    return true;
}

// Leaving at any instant is safe: the database is written to survive a kill.
static void leave_without_display(int signal_number) {
    (void)signal_number;
    static const char message[] = "stopped early, because the window or the display has gone. "
                                  "Every finished trial is saved, and the same command resumes "
                                  "the session.\n";
    ssize_t written = write(STDERR_FILENO, message, sizeof message - 1);
    (void)written;
    _exit(ERROR_STOPPED);
}

static bool open_station(Run *run, Error *error) {
    const SessionInfo *info = store_session_info(run->stored);
    const Apparatus *before = info->resumed ? info->last_apparatus : NULL;
    StationDef *def = &run->station_def;
    def->rig = &run->rig;
    def->plan = run->plan;
    def->flakes = run->study.protocol->flakes;
    if ((before && !keep_snow_as_it_was(run, before, error)) ||
        !station_open(&run->station, def, error) ||
        !preflight_text(&run->station, run->study.protocol, error) ||
        !preflight_scenes(&run->station, &run->study, error))
        return false;
    if (run->scripted) return true;
    signal(DISPLAY_LOSS_SIGNAL, leave_without_display);
    display_loss_watch();
    preflight_describe(&run->station.apparatus, before, &run->rig);
    return preflight_speed(&run->station, &run->study, error);
}

static Session *create_session(const Run *run) {
    const SessionInfo *info = store_session_info(run->stored);
    const Ethics *ethics = &run->study.protocol->ethics;
    bool intake_done =
        (info->consented || !ethics->consent_text) && (info->answered || !ethics->question_count);
    SessionSetup setup = {
        .plan = run->plan,
        .assets = run->study.assets,
        .frame_s = run->station.frame_s,
        .skip_intake = intake_done || run->scripted,
        .flash_notice = run->flash_notice,
    };
    if (run->station.input) {
        setup.approach_label = controls_label(run->station.input, DIRECTION_APPROACH);
        setup.withdraw_label = controls_label(run->station.input, DIRECTION_WITHDRAW);
    }
    return session_create(&setup);
}

static bool begin_sitting(Run *run, Error *error) {
    run->session = create_session(run);
    const TrialRecord *records = NULL;
    size_t count = 0;
    if (!store_load_records(run->stored, &records, &count, error)) return false;
    for (size_t i = 0; i < count; i++)
        if (!session_restore(run->session, &records[i], error)) return false;
    if (!store_begin_sitting(run->stored, run->plan, &run->station.apparatus, error)) return false;

    const Tally *tally = schedule_tally(session_schedule(run->session));
    terminal_message("%s session %d of %s \"%s\" on %s: %zu of %zu main trials to go.",
                     count ? "Resuming" : "Starting", store_session_info(run->stored)->number,
                     run->scripted ? "simulated subject" : "subject", run->wanted.subject,
                     run->study.protocol->name, tally->planned - tally->completed - tally->given_up,
                     tally->planned);
    return true;
}

static bool conclude(const Run *run, Error *error) {
    SessionEnd end = session_end(run->session);
    if (end == END_DECLINED) {
        terminal_result("The subject declined to take part, and nothing of theirs was stored.");
        return true;
    }
    progress_print_summary(run->plan, session_schedule(run->session));
    if (end == END_STOPPED)
        return FAIL(error, ERROR_STOPPED,
                    "stopped early. Every finished trial is in %s, and the same command resumes "
                    "the session.",
                    run->database);
    terminal_result("The session is finished, and saved in %s.", run->database);
    return true;
}

static void run_close(Run *run) {
    session_destroy(run->session);
    station_close(&run->station);
    store_close_session(run->stored);
    store_close(run->store);
    if (run->plan) plan_destroy(run->plan);
    rig_close(&run->rig);
    study_close(&run->study);
}

static bool run_session(const Arguments *arguments, Error *error) {
    // Neither a closed pipe nor a limit on file size may end a session.
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    Run run = {.arguments = arguments};
    bool done = read_options(&run, error) && open_study(&run, error) &&
                claim_session(&run, error) && open_station(&run, error) &&
                begin_sitting(&run, error) &&
                sitting_run(&run.station, run.session, run.plan, run.stored, error) &&
                conclude(&run, error);
    run_close(&run);
    return done;
}

static const Option OPTIONS[] = {
    {.name = "subject", .value = "ID", .help = "Who is being tested.", .required = true},
    {.name = "session", .value = "N", .help = "Which of their sessions this is (default 1)."},
    OPTION_DB,
    {.name = "seed", .value = "N", .help = "The plan's seed (default: a new random one)."},
    OPTION_WINDOW,
    OPTION_DISPLAY,
    OPTION_RIG,
    OPTION_FLAKES,
    OPTION_BACKEND,
    {.name = "unsynced", .help = "Accept a display without vertical sync, and mark the session."},
    {.name = "photodiode", .help = "Draw a corner patch that turns white at the onset."},
    {.name = "portable-input", .help = "Read keys through SDL, as on systems without X11."},
    {.name = "new-subject", .help = "The ID is another person's, though it resembles a known one."},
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
    .run = run_session,
};
