#include "app/run/run.h"

#include <string.h>

#include "app/run/preflight.h"
#include "app/run/progress.h"
#include "app/run/queries.h"
#include "app/run/saved_values.h"
#include "app/run/sitting.h"
#include "app/trial_view.h"
#include "base/memory.h"
#include "base/paths.h"
#include "base/random.h"
#include "os/file.h"
#include "os/process.h"
#include "platform/display_loss.h"
#include "review/pages.h"
#include "review/review.h"

enum { SCRIPTED_WIDTH_PX = 640, SCRIPTED_HEIGHT_PX = 360 };

typedef struct {
    const RunDef *def;
    Findings *findings;
    bool flash_notice;
    SessionDef wanted;
    StationDef station_def;
    FileSet *began_with;
    Study study;
    Rig rig;
    Store *store;
    Arena arena;
    RunOutlook outlook;
    StoredSession *stored;
    Plan *plan;
    Station station;
    Session *session;
} SessionRun;

static bool take_def(SessionRun *run, Error *error) {
    const RunDef *def = run->def;
    run->wanted = run_session_def(def);
    if (!run->wanted.number) run->wanted.number = 1;
    run->station_def = def->station;
    WindowDef *window = &run->station_def.window;
    window->title = "plowlab";
    window->show_cursor = false;
    if (def->scripted) {
        if (window->kind == WINDOW_FULL_SCREEN)
            *window = (WindowDef){.width = SCRIPTED_WIDTH_PX, .height = SCRIPTED_HEIGHT_PX};
        window->kind = WINDOW_OFFSCREEN;
        window->catch_interrupt = true;
    }
    return def->seed_given || random_from_system(&run->wanted.seed, sizeof run->wanted.seed, error);
}

static bool open_study(SessionRun *run, Error *error) {
    StudyDef study = run->def->study;
    study.began_with = run->began_with = run_unfinished_files(run->def);
    if (!study_open(&run->study, &study, error) || !rig_open(&run->rig, run->def->rig_path, error))
        return false;
    run->wanted.protocol = run->study.protocol;
    run->wanted.files = run->study.files;
    review_own_roads(run->study.design, run->findings);
    review_stances(run->study.design, run->findings);
    if (!run->def->scripted) review_ethics(run->study.protocol, run->findings);
    return review_pages(run->study.protocol, error) &&
           preflight_flash(&run->study, &run->flash_notice, run->findings, error);
}

// By its whole path, since a run from the wrong folder would otherwise start another unnoticed.
static bool open_database(SessionRun *run, Error *error) {
    const char *database = run->def->database;
    run->store = store_open(database, STORE_CREATE, error);
    if (!run->store || !run_outlook_in(run->store, run->study.design, &run->wanted, &run->arena,
                                       &run->outlook, error))
        return false;
    char *path = os_real_path(database);
    findings_message(run->findings, "Database: %s%s", path ? path : database,
                     run->outlook.database_is_new ? " (new)" : "");
    free(path);
    return query_subject(run->def, &run->outlook, run->findings, error);
}

static bool tell_changes(const SessionRun *run, Error *error) {
    const char *superseded = file_set_superseded(run->study.files);
    if (superseded)
        findings_message(run->findings,
                         "The bundled %s has changed since this session began, so it goes on with "
                         "its stored copy.",
                         path_file_name(superseded));
    Buffer changes = {0};
    bool read = store_describe_study_changes(run->stored, &changes, error);
    if (changes.length)
        findings_warning(run->findings,
                         "the trials differ from those of the last session of \"%s\". If that is "
                         "not meant, press Escape and undo the change. A new study needs a new "
                         "\"name\".%s",
                         run->study.protocol->name, buffer_text(&changes));
    buffer_release(&changes);
    return read;
}

static bool claim_session(SessionRun *run, Error *error) {
    if (!open_database(run, error)) return false;
    if (!saved_values_supply(&run->study, run->store, &run->wanted, run->findings, error) ||
        (run->wanted.value_count &&
         !preflight_flash(&run->study, &run->flash_notice, run->findings, error)))
        return false;
    run->stored = store_begin_session(run->store, &run->wanted, error);
    if (!run->stored) return false;
    const SessionInfo *info = store_session_info(run->stored);
    bool holds_somebody = info->resumed || info->consented ||
                          (info->answered && run->study.protocol->ethics.question_count);
    if (holds_somebody && !query_resuming(run->def, &run->outlook, run->findings, error))
        return false;
    run->plan = plan_create(run->study.design, info->seed, info->subject_index, error);
    return run->plan && tell_changes(run, error);
}

// The flake budget and the back end are fixed for a session once it has a trial.
static bool keep_snow_as_it_was(SessionRun *run, const Apparatus *before, Error *error) {
    StationDef *def = &run->station_def;
    Backend backend = strcmp(before->backend, "cpu") == 0 ? BACKEND_CPU : BACKEND_GL;
    if ((run->def->study.flakes_given && def->flakes != before->flakes) ||
        (def->backend != BACKEND_AUTO && def->backend != backend))
        return FAIL(error, ERROR_INPUT,
                    "this session began with %d flakes on the %s back end, and must go on with "
                    "them. Leave out --flakes and --backend, or start another with --session.",
                    before->flakes, before->backend);
    def->flakes = before->flakes;
    def->backend = backend;
    return true;
}

static bool open_station(SessionRun *run, Error *error) {
    const SessionInfo *info = store_session_info(run->stored);
    const Apparatus *before = info->resumed ? info->last_apparatus : NULL;
    if (before && !before->backend) before = NULL; // `simulate` began it, with no display
    StationDef *def = &run->station_def;
    def->rig = &run->rig;
    def->plan = run->plan;
    def->flakes = run->study.protocol->flakes;
    if ((before && !keep_snow_as_it_was(run, before, error)) ||
        !station_open(&run->station, def, run->findings, error) ||
        !preflight_picture(&run->station, &run->arena, error) ||
        !trial_view_check(&run->station, run->study.design, error) ||
        !preflight_scenes(&run->station, &run->study, error))
        return false;
    if (run->def->scripted) return true;
    // Leaving at any instant is safe: the database is written to survive a kill.
    display_loss_watch("stopped early, because the window or the display has gone. Every finished "
                       "trial is saved, and the same command resumes the session.\n");
    preflight_describe(&run->station.apparatus, before, &run->rig, run->findings);
    return preflight_speed(&run->station, &run->study, run->findings, error);
}

static Session *create_session(const SessionRun *run) {
    const SessionInfo *info = store_session_info(run->stored);
    const Ethics *ethics = &run->study.protocol->ethics;
    bool intake_done =
        (info->consented || !ethics->consent_text) && (info->answered || !ethics->question_count);
    SessionSetup setup = {
        .plan = run->plan,
        .assets = run->study.assets,
        .frame_s = run->station.frame_s,
        .skip_intake = intake_done || run->def->scripted,
        .flash_notice = run->flash_notice,
    };
    memcpy((void *)setup.labels, (const void *)run->station.labels, sizeof setup.labels);
    return session_create(&setup);
}

// From the plan itself, since another station may have taken the place that was foreseen.
static void tell_place(SessionRun *run) {
    const char *group = run_group_in_words(&run->arena, run->plan);
    findings_message(run->findings, "Place %d in the counterbalancing.%s%s%s Keys: %s.",
                     store_session_info(run->stored)->subject_index + 1, group ? " Group: " : "",
                     group ? group : "", group ? "." : "",
                     run_keys_in_words(&run->arena, run->plan));
}

static bool begin_sitting(SessionRun *run, Error *error) {
    run->session = create_session(run);
    const TrialRecord *records = NULL;
    size_t count = 0;
    if (!store_load_records(run->stored, &records, &count, error)) return false;
    for (size_t i = 0; i < count; i++)
        if (!session_restore(run->session, &records[i], error)) return false;
    if (!store_begin_sitting(run->stored, run->plan, &run->station.apparatus, error)) return false;

    const Tally *tally = schedule_tally(session_schedule(run->session));
    findings_message(run->findings,
                     "%s session %d of %s \"%s\" on %s: %zu of %zu main trials to go.",
                     count ? "Resuming" : "Starting", store_session_info(run->stored)->number,
                     run->def->scripted ? "simulated subject" : "subject", run->wanted.subject,
                     run->study.protocol->name, tally->planned - tally->completed - tally->given_up,
                     tally->planned);
    tell_place(run);
    return true;
}

static bool conclude(const SessionRun *run, Error *error) {
    SessionEnd end = session_end(run->session);
    if (end == END_DECLINED) {
        findings_result(run->findings,
                        "The subject declined to take part, and nothing of theirs was stored.");
        return true;
    }
    progress_tell_summary(run->findings, run->plan, session_schedule(run->session));
    if (end == END_STOPPED)
        return FAIL(error, ERROR_STOPPED,
                    "stopped early. Every finished trial is in %s, and the same command resumes "
                    "the session.",
                    run->def->database);
    SavedValue value;
    if (session_saved_value(run->session, &value))
        findings_result(run->findings, "Their mean setting, %g, is kept as \"%s\".", value.number,
                        value.name);
    findings_result(run->findings, "The session is finished, and saved in %s.", run->def->database);
    return true;
}

static void run_close(SessionRun *run) {
    session_destroy(run->session);
    station_close(&run->station);
    store_close_session(run->stored);
    store_close(run->store);
    if (run->plan) plan_destroy(run->plan);
    arena_release(&run->arena);
    rig_close(&run->rig);
    study_close(&run->study);
    file_set_destroy(run->began_with);
}

bool run_session(const RunDef *def, Findings *findings, Error *error) {
    os_survive_failed_writes();
    SessionRun run = {.def = def, .findings = findings};
    bool done = take_def(&run, error) && open_study(&run, error) && claim_session(&run, error) &&
                open_station(&run, error) && begin_sitting(&run, error) &&
                sitting_run(&run.station, run.session, run.plan, run.stored, findings, error) &&
                conclude(&run, error);
    run_close(&run);
    return done;
}
