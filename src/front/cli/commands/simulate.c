#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "front/cli/arguments.h"
#include "front/cli/terminal.h"
#include "plan/study.h"
#include "session/simulated.h"
#include "store/subjects/subjects.h"

enum { SUBJECT_LIMIT = 100000, ID_LIMIT = 1000000000 };

typedef struct {
    Study study;
    Store *store;
    Observer typical;
    Buffer description; // of the observer
    uint32_t seed;
    int first_id, last_id;
    size_t trial_count;
} Simulation;

static bool play_trials(SimulatedSubject *subject, Session *session, StoredSession *stored,
                        Error *error) {
    double now_s = 0;
    while (simulated_play(subject, session, &now_s, error)) {
        SavedValue value;
        if (session_state(session) == SESSION_SAVE_END)
            return !session_saved_value(session, &value) ||
                   store_save_value(stored, value, error) == SAVE_DONE;
        if (store_save_trial(stored, session_record(session), error) != SAVE_DONE ||
            !session_handle(session, &(Event){EVENT_SAVED, .time_s = now_s}, error))
            break;
    }
    return false;
}

static bool play_session(Simulation *simulation, StoredSession *stored, Error *error) {
    const SessionInfo *info = store_session_info(stored);
    Plan *plan = plan_create(simulation->study.design, info->seed, info->subject_index, error);
    if (!plan) return false;
    const Apparatus nothing = {.fov_deg = NAN, .refresh_hz = NAN, .input_method = "simulated"};
    SimulatedSubject subject = simulated_draw(&simulation->typical, info->seed);
    Session *session = session_create(
        &(SessionSetup){.plan = plan, .assets = simulation->study.assets, .skip_intake = true});
    bool ok = store_begin_sitting(stored, plan, &nothing, error) &&
              session_start(session, 0, error) && play_trials(&subject, session, stored, error) &&
              store_finish_session(stored, error) == SAVE_DONE;
    if (ok) simulation->trial_count += schedule_tally(session_schedule(session))->completed;
    session_destroy(session);
    plan_destroy(plan);
    return ok;
}

// The first subject has the seed itself, and so the trials that `plan` prints.
static uint32_t seed_of_subject(uint32_t seed, int id) {
    Random random = random_stream((uint64_t)id << 32 | seed, "simulated subject");
    return id == 1 ? seed : (uint32_t)random_bits(&random);
}

// Numbering goes on from earlier simulations, so that every subject is a new individual.
static bool find_last_id(Simulation *simulation, Error *error) {
    Arena arena = {0};
    const SessionSummary *sessions = NULL;
    size_t count = 0;
    bool ok = subjects_list(simulation->store, &arena, &sessions, &count, error);
    for (size_t i = 0; ok && i < count; i++) {
        const Subject *subject = &sessions[i].subject;
        if (subject->source != SOURCE_SIMULATED || strncmp(subject->id, "sim-", 4) != 0) continue;
        long number = strtol(subject->id + 4, NULL, 10);
        if (number > simulation->last_id && number < ID_LIMIT) simulation->last_id = (int)number;
    }
    arena_release(&arena);
    return ok;
}

// Passes over an ID that another simulation has taken meanwhile.
static StoredSession *begin_new_subject(Simulation *simulation, Error *error) {
    for (;;) {
        char id[32];
        snprintf(id, sizeof id, "sim-%04d", ++simulation->last_id);
        SessionDef def = {.source = SOURCE_SIMULATED,
                          .subject = id,
                          .number = SESSION_NEXT,
                          .note = buffer_text(&simulation->description),
                          .seed = seed_of_subject(simulation->seed, simulation->last_id),
                          .protocol = simulation->study.protocol,
                          .files = simulation->study.files};
        StoredSession *stored = store_begin_session(simulation->store, &def, error);
        if (!stored || store_session_info(stored)->number == 1) return stored;
        store_close_session(stored);
    }
}

static bool simulate_subject(Simulation *simulation, Error *error) {
    if (!store_batch_begin(simulation->store, error)) return false;
    StoredSession *stored = begin_new_subject(simulation, error);
    if (simulation->first_id == 0) simulation->first_id = simulation->last_id;
    bool ok = stored && play_session(simulation, stored, error);
    store_close_session(stored);
    return ok && store_batch_commit(simulation->store, error);
}

static bool read_observer(Simulation *simulation, const Arguments *arguments, Error *error) {
    simulation->typical = observer_default();
    const char *assignment = NULL;
    for (size_t i = 0; (assignment = argument_at(arguments, "observer", i)); i++) {
        if (observer_set(&simulation->typical, assignment, error)) continue;
        error_prefix(error, "--observer %s: ", assignment);
        return false;
    }
    buffer_add(&simulation->description, "a simulated observer (");
    observer_describe(&simulation->typical, &simulation->description);
    buffer_add(&simulation->description, ")");
    return true;
}

static bool run(const Arguments *arguments, Error *error) {
    Simulation simulation = {0};
    const char *database = argument_text(arguments, "db", DEFAULT_DATABASE);
    int subjects = 0;
    StudyDef study;
    bool ok = argument_integer(arguments, "subjects", 1, SUBJECT_LIMIT, &subjects, error) &&
              random_from_system(&simulation.seed, sizeof simulation.seed, error) &&
              argument_seed(arguments, &simulation.seed, error) &&
              read_observer(&simulation, arguments, error) &&
              argument_study(arguments, &study, error) &&
              study_open(&simulation.study, &study, error);
    if (ok) simulation.store = store_open(database, STORE_CREATE, error);
    ok = ok && simulation.store && find_last_id(&simulation, error);
    for (int done = 1; ok && done <= subjects; done++) {
        ok = simulate_subject(&simulation, error);
        terminal_progress("Simulating", (size_t)(ok ? done : subjects), (size_t)subjects);
    }
    if (ok) {
        terminal_result(
            "Simulated %d subject%s and %zu trials of %s in %s, from sim-%04d on, with seed %u.",
            subjects, subjects == 1 ? "" : "s", simulation.trial_count,
            simulation.study.protocol->name, database, simulation.first_id, simulation.seed);
        terminal_message(
            "They are marked as simulated: export and report need --include simulated.");
    }
    store_close(simulation.store);
    study_close(&simulation.study);
    buffer_release(&simulation.description);
    return ok;
}

const Command COMMAND_SIMULATE = {
    .name = "simulate",
    .operand = "PROTOCOL",
    .summary = "Run simulated subjects through a protocol, with no display.",
    .details =
        "Each subject is a model that accumulates noisy looming, with a gain that falls with the "
        "contrast at the eye, and judges amounts by a noisy power law. It is blind to lamps, "
        "colour "
        "and flakes, so it tries out a design and its analysis, and is no evidence about drivers. "
        "Its parameters are gain, half_contrast, noise, delay_s, lapse, spread, threshold_rad_s, "
        "exponent, weber, bias and haze. preset=lamble, given first, sets them to another fit. "
        "Each "
        "run adds new subjects.",
    .example = "plowlab simulate clear-vs-fog --subjects 20 --db results/trial-run.db",
    .options = (const Option[]){{.name = "subjects",
                                 .value = "N",
                                 .help = "How many subjects to add.",
                                 .required = true},
                                OPTION_DB,
                                {.name = "seed",
                                 .value = "N",
                                 .help = "Makes the subjects and their answers repeatable."},
                                {.name = "observer",
                                 .value = "NAME=VALUE",
                                 .help = "Set a parameter of the model.",
                                 .repeatable = true},
                                {0}},
    .run = run,
};
