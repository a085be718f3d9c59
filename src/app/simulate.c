#include "app/simulate.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "session/simulated.h"
#include "store/subjects/subjects.h"

enum { ID_LIMIT = 1000000000 };

typedef struct {
    const SimulationDef *def;
    Store *store;
    Buffer description; // of the observer
    int last_id;
    Simulated done;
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
    Plan *plan =
        plan_create(simulation->def->study->design, info->seed, info->subject_index, error);
    if (!plan) return false;
    const Apparatus nothing = {.fov_deg = NAN, .refresh_hz = NAN, .input_method = "simulated"};
    SimulatedSubject subject = simulated_draw(&simulation->def->typical, info->seed);
    Session *session = session_create(&(SessionSetup){
        .plan = plan, .assets = simulation->def->study->assets, .skip_intake = true});
    bool ok = store_begin_sitting(stored, plan, &nothing, error) &&
              session_start(session, 0, error) && play_trials(&subject, session, stored, error) &&
              store_finish_session(stored, error) == SAVE_DONE;
    if (ok) simulation->done.trial_count += schedule_tally(session_schedule(session))->completed;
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
                          .seed = seed_of_subject(simulation->def->seed, simulation->last_id),
                          .protocol = simulation->def->study->protocol,
                          .files = simulation->def->study->files};
        StoredSession *stored = store_begin_session(simulation->store, &def, error);
        if (!stored || store_session_info(stored)->number == 1) return stored;
        store_close_session(stored);
    }
}

static bool simulate_subject(Simulation *simulation, size_t number, Error *error) {
    const SimulationDef *def = simulation->def;
    bool begins = !def->is_scratch || number == 1,
         ends = !def->is_scratch || number == (size_t)def->subjects;
    if (begins && !store_batch_begin(simulation->store, error)) return false;
    StoredSession *stored = begin_new_subject(simulation, error);
    if (simulation->done.first_id == 0) simulation->done.first_id = simulation->last_id;
    bool ok = stored && play_session(simulation, stored, error);
    store_close_session(stored);
    return ok && (!ends || store_batch_commit(simulation->store, error));
}

bool simulate_subjects(const SimulationDef *def, Simulated *done, Findings *findings,
                       Error *error) {
    Simulation simulation = {def, .store = store_open(def->database, STORE_CREATE, error)};
    buffer_add(&simulation.description, "a simulated observer (");
    observer_describe(&def->typical, &simulation.description);
    buffer_add(&simulation.description, ")");
    bool ok = simulation.store && find_last_id(&simulation, error);
    for (size_t count = 1, total = (size_t)def->subjects; ok && count <= total; count++) {
        ok = simulate_subject(&simulation, count, error);
        if (!findings_progress(findings, "Simulating", ok ? count : total, total) && ok)
            ok = FAIL(error, ERROR_FAILED, "The simulation was stopped.");
    }
    *done = simulation.done;
    store_close(simulation.store);
    buffer_release(&simulation.description);
    return ok;
}
