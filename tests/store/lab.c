#include "lab.h"

#include "base/memory.h"
#include "base/paths.h"
#include "base/search.h"

static const double FRAME_S = 1.0 / 60;

const Apparatus LAB_APPARATUS = {
    .width_px = 1920,
    .height_px = 1080,
    .fov_deg = 47.25,
    .refresh_hz = 59.951,
    .synced = true,
    .realtime = true,
    .rig_json = "{\"screen_width_cm\": 52.5, \"distance_cm\": 60}",
    .gl_renderer = "a card",
    .backend = "cpu",
    .flakes = 12345,
    .input_method = "raw keys",
    .onset_method = "flip",
    .photodiode = true,
};

void lab_reload(Lab *lab) {
    Error error;
    if (lab->study.files) study_close(&lab->study);
    const char *path = scratch_path(&lab->scratch, "study.json");
    assert_ok(study_open(&lab->study, &(StudyDef){.name = path}, &error), &error);
}

void lab_write_protocol(Lab *lab, const char *keys) {
    scratch_write(
        &lab->scratch, "study.json",
        arena_printf(&lab->scratch.arena, "{\"plowlab\": 1, \"name\": \"study\",\n%s}\n", keys));
    lab_reload(lab);
}

static Lab *create_empty(void) {
    Lab *lab = NEW(Lab, 1);
    lab->scratch = scratch_create();
    lab->database = scratch_path(&lab->scratch, "lab.db");
    return lab;
}

Lab *lab_create(const char *keys) {
    Lab *lab = create_empty();
    lab_write_protocol(lab, keys);
    return lab;
}

Lab *lab_create_with_trials(int count) {
    Lab *lab = create_empty();
    lab_write_protocol(lab, arena_printf(&lab->scratch.arena,
                                         "\"trial\": {\"road\": \"straight\", \"timeout_s\": 2},\n"
                                         "\"factors\": {\"speed_delta_mph\": [-5, 5]},\n"
                                         "\"repetitions\": %d",
                                         count / 2));
    return lab;
}

void lab_destroy(Lab *lab) {
    study_close(&lab->study);
    scratch_destroy(&lab->scratch);
    free(lab);
}

SessionDef lab_session_def(const Lab *lab, const char *id) {
    return (SessionDef){.subject = id,
                        .seed = LAB_SEED,
                        .protocol = lab->study.protocol,
                        .files = lab->study.files};
}

// NOLINTNEXTLINE(readability-non-const-parameter): SQLite sets the signature
static int add_row(void *out, int count, char **values, __attribute__((unused)) char **names) {
    for (int i = 0; i < count; i++) {
        buffer_printf(out, "%s%c", values[i] ? values[i] : "", i + 1 < count ? '|' : '\n');
    }
    return 0;
}

const char *lab_query(Lab *lab, const char *database, const char *sql) {
    sqlite3 *db = NULL;
    Buffer rows = {0};
    assert_int_equal(sqlite3_open(database, &db), SQLITE_OK);
    if (sqlite3_exec(db, sql, add_row, &rows, NULL) != SQLITE_OK) {
        fail_msg("%s: %s", sql, sqlite3_errmsg(db));
    }
    sqlite3_close(db);
    const char *text = arena_text(&lab->scratch.arena, buffer_text(&rows));
    buffer_release(&rows);
    return text;
}

long lab_count(Lab *lab, const char *database, const char *table) {
    const char *sql = arena_printf(&lab->scratch.arena, "SELECT count(*) FROM %s", table);
    return strtol(lab_query(lab, database, sql), NULL, 10);
}

static bool restore(Visit *visit, Error *error) {
    const TrialRecord *records = NULL;
    size_t count = 0;
    bool ok = store_load_records(visit->stored, &records, &count, error);
    for (size_t i = 0; ok && i < count; i++)
        ok = session_restore(visit->session, &records[i], error);
    return ok;
}

bool visit_begin(Visit *visit, const Lab *lab, const SessionDef *def, Error *error) {
    *visit = (Visit){.store = store_open(lab->database, STORE_CREATE, error)};
    if (visit->store) visit->stored = store_begin_session(visit->store, def, error);
    if (!visit->stored) return false;
    const SessionInfo *info = store_session_info(visit->stored);
    visit->plan = plan_create(lab->study.design, info->seed, info->subject_index, error);
    if (!visit->plan) return false;
    visit->session = session_create(&(SessionSetup){
        .plan = visit->plan, .assets = lab->study.assets, .frame_s = FRAME_S, .skip_intake = true});
    return restore(visit, error) &&
           store_begin_sitting(visit->stored, visit->plan, &LAB_APPARATUS, error) &&
           session_start(visit->session, 0, error);
}

static void send(Visit *visit, Event event, double time_s) {
    Error error;
    event.time_s = visit->now_s = time_s;
    if (!session_handle(visit->session, &event, &error)) abort();
}

static double show_frame(Visit *visit) {
    double time_s = visit->now_s + FRAME_S;
    double scene_s = session_scene_time_s(visit->session, time_s);
    send(visit, (Event){.kind = EVENT_FRAME, .scene_s = scene_s}, time_s);
    return scene_s;
}

static void answer(Visit *visit) {
    int number = session_trial(visit->session)->number;
    bool first_attempt = schedule_attempt(session_schedule(visit->session)) == 1;
    Event key = {.kind = EVENT_RESPONSE, .role = 0};
    show_frame(visit);
    if (first_attempt && number % 7 == 0) {
        send(visit, key, visit->now_s);
        return;
    }
    while (show_frame(visit) < 0) continue;
    if (first_attempt && number % 11 == 0) {
        send(visit, (Event){.kind = EVENT_INTERRUPT, .reason = "focus lost"}, visit->now_s);
    } else if (number % 5 == 0) {
        send(visit, (Event){.kind = EVENT_TICK}, session_deadline_s(visit->session));
    } else {
        send(visit, key, visit->now_s + 0.5 + number % 1000 / 1000.0);
    }
}

const TrialRecord *visit_show_trial(Visit *visit) {
    for (;;) {
        switch (session_state(visit->session)) {
        case SESSION_SAVE_TRIAL: return session_record(visit->session);
        case SESSION_SAVE_END: return NULL;
        case SESSION_TRIAL: answer(visit); break;
        case SESSION_MESSAGE:
            send(visit, (Event){.kind = EVENT_KEY, .key = "space"}, visit->now_s + 5);
            break;
        default: send(visit, (Event){.kind = EVENT_TICK}, session_deadline_s(visit->session));
        }
    }
}

SaveResult visit_save_trial(Visit *visit, Error *error) {
    SaveResult result = store_save_trial(visit->stored, session_record(visit->session), error);
    if (result == SAVE_DONE) send(visit, (Event){.kind = EVENT_SAVED}, visit->now_s);
    return result;
}

void visit_end(Visit *visit) {
    session_destroy(visit->session);
    if (visit->plan) plan_destroy(visit->plan);
    store_close_session(visit->stored);
    store_close(visit->store);
    *visit = (Visit){0};
}

Visit lab_visit(const Lab *lab, const char *id) {
    Visit visit;
    Error error;
    SessionDef def = lab_session_def(lab, id);
    assert_ok(visit_begin(&visit, lab, &def, &error), &error);
    return visit;
}

void visit_play(Visit *visit, int count) {
    Error error;
    for (; count > 0 && visit_show_trial(visit); count--) {
        assert_ok(visit_save_trial(visit, &error) == SAVE_DONE, &error);
    }
    if (count > 0) assert_ok(store_finish_session(visit->stored, &error) == SAVE_DONE, &error);
}

void lab_play(const Lab *lab, const char *id, int count) {
    Visit visit = lab_visit(lab, id);
    visit_play(&visit, count);
    visit_end(&visit);
}

void lab_assert_def_refused(Lab *lab, const SessionDef *def, const char *part) {
    long trials = lab_count(lab, lab->database, "trials");
    Visit visit;
    Error error;
    assert_false(visit_begin(&visit, lab, def, &error));
    visit_end(&visit);
    assert_int_equal(error.kind, ERROR_INPUT);
    assert_contains(error.message, part);
    assert_int_equal(lab_count(lab, lab->database, "trials"), trials);
}

void lab_assert_refused(Lab *lab, const char *id, const char *part) {
    lab_reload(lab);
    SessionDef def = lab_session_def(lab, id);
    lab_assert_def_refused(lab, &def, part);
}

bool lab_file_holds(const char *path, const char *text) {
    Error error;
    size_t size = 0;
    char *bytes = path_read(path, LIMIT_DATA_FILE_BYTES, &size, &error);
    assert_ok(bytes, &error);
    bool found = search_bytes(bytes, size, text) != NULL;
    free(bytes);
    return found;
}
