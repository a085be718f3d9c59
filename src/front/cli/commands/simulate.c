#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "front/cli/arguments.h"
#include "front/cli/terminal.h"
#include "plan/study.h"
#include "session/observer.h"
#include "session/session.h"
#include "store/subjects/subjects.h"

enum { SUBJECT_LIMIT = 100000, ID_LIMIT = 1000000000 };
static const double READING_S = 5; // how long a simulated subject takes over a page of text

typedef struct {
    Study study;
    Store *store;
    Observer typical;
    Buffer description; // of the observer
    uint32_t seed;
    int first_id, last_id;
    size_t trial_count;
} Simulation;

// One subject's way through a session.
typedef struct {
    Session *session;
    StoredSession *stored;
    Observer observer;
    Random noise;
    double now_s;
} Sitting;

static bool send(Sitting *sitting, Event event, double time_s, Error *error) {
    event.time_s = sitting->now_s = time_s;
    return session_handle(sitting->session, &event, error);
}

static bool wait_for_deadline(Sitting *sitting, Error *error) {
    return send(sitting, (Event){.kind = EVENT_TICK}, session_deadline_s(sitting->session), error);
}

// Only the first frame and the onset's matter when nobody is looking.
static bool play_trial(Sitting *sitting, Error *error) {
    const Stage *stage = session_stage(sitting->session);
    ObserverResponse response = observer_respond(&sitting->observer, stage, &sitting->noise);
    double onset_s = sitting->now_s + stage->params.foreperiod_s;
    Event first = {.kind = EVENT_FRAME, .scene_s = -stage->params.foreperiod_s};
    if (!send(sitting, first, sitting->now_s, error)) return false;
    if (!(response.time_s < 0) && !send(sitting, (Event){.kind = EVENT_FRAME}, onset_s, error))
        return false;
    if (response.direction == DIRECTION_NONE) return wait_for_deadline(sitting, error);
    Event key = {.kind = EVENT_RESPONSE, .response = response.direction};
    return send(sitting, key, onset_s + response.time_s, error);
}

static bool take_step(Sitting *sitting, Error *error) {
    switch (session_state(sitting->session)) {
    case SESSION_MESSAGE:
        return send(sitting, (Event){.kind = EVENT_KEY, .key = "space"}, sitting->now_s + READING_S,
                    error);
    case SESSION_TRIAL: return play_trial(sitting, error);
    case SESSION_SAVE_TRIAL:
        return store_save_trial(sitting->stored, session_record(sitting->session), error) ==
                   SAVE_DONE &&
               send(sitting, (Event){.kind = EVENT_SAVED}, sitting->now_s, error);
    default: return wait_for_deadline(sitting, error);
    }
}

static bool play_session(Simulation *simulation, StoredSession *stored, Error *error) {
    const SessionInfo *info = store_session_info(stored);
    Plan *plan = plan_create(simulation->study.design, info->seed, info->subject_index, error);
    if (!plan) return false;
    const Apparatus nothing = {.fov_deg = NAN, .refresh_hz = NAN, .input_method = "simulated"};
    Sitting sitting = {.stored = stored, .noise = random_stream(info->seed, "observer")};
    sitting.observer = observer_draw(&simulation->typical, &sitting.noise);
    sitting.session = session_create(
        &(SessionSetup){.plan = plan, .assets = simulation->study.assets, .skip_intake = true});

    bool ok = store_begin_sitting(stored, plan, &nothing, error) &&
              session_start(sitting.session, 0, error);
    while (ok && session_end(sitting.session) == END_NOT_YET) ok = take_step(&sitting, error);
    ok = ok && store_finish_session(stored, error) == SAVE_DONE;
    if (ok) simulation->trial_count += schedule_tally(session_schedule(sitting.session))->completed;
    session_destroy(sitting.session);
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
        "Each subject is a model that accumulates noisy looming, with a gain that falls with "
        "the contrast at the eye. It is blind to lamps, colour and flakes, so it tries out a "
        "design and its analysis, and is no evidence about drivers. Its parameters are gain, "
        "half_contrast, noise, delay_s, lapse and spread. Each run adds new subjects.",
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
