// What is written while a subject sits there. A commit can fail after its data reached the file, so
// each of these first looks whether its work is already done.
#include "store/sessions/save.h"

#include "store/database/audit.h"
#include "store/database/schema.h"
#include "store/sessions/autosave.h"
#include "store/sessions/files.h"
#include "store/sessions/records.h"
#include "store/sessions/saved_values.h"
#include "store/sessions/session.h"
#include "store/sessions/sittings.h"

static void begin_write(const StoredSession *session) {
    sqlite3_busy_timeout(session->store->db, SQL_WAIT_IN_SESSION_MS);
    sql_begin_write(session->store);
    // Even a retry that finds nothing left to write must end in a sync.
    if (!session->store->in_batch) schema_touch(session->store);
}

static void begin_save(StoredSession *session) {
    autosave_stop(session);
    begin_write(session);
}

static SaveResult end_save(const StoredSession *session, bool ok, Error *error) {
    ok = sql_end(session->store, ok, error);
    sqlite3_busy_timeout(session->store->db, SQL_WAIT_MS);
    // Saved trials are never read back, so caching their pages would only make the process grow.
    if (!session->store->in_batch) sqlite3_db_release_memory(session->store->db);
    return ok ? SAVE_DONE : sql_can_retry(session->store) ? SAVE_RETRY : SAVE_REFUSED;
}

static bool is_finished(const StoredSession *session) {
    return sql_integer(session->store, "SELECT finished_at IS NOT NULL FROM sessions WHERE id = ?",
                       VALUES(INTEGER(session->id)));
}

static bool is_saved(const StoredSession *session, const TrialRecord *record) {
    return sql_integer(session->store,
                       "SELECT 1 FROM trials WHERE session = ? AND trial = ? AND attempt = ? "
                       "AND sitting = ? AND outcome = ? AND rt_ms IS ? AND elapsed_s IS ? "
                       "AND interruption IS NOT '" CUT_SHORT "'",
                       VALUES(INTEGER(session->id), INTEGER(record->trial.number),
                              INTEGER(record->attempt), INTEGER(session->sitting),
                              TEXT(outcome_name(record->outcome)), REAL(record->rt_ms),
                              REAL(record->elapsed_s)));
}

// The first parameters offered stay the sitting's, whether or not their commit went through.
static bool save_sitting_params(StoredSession *session, const Params *params, Error *error) {
    if (!session->sitting_json) {
        Buffer json = {0};
        params_to_json(&json, params);
        session->sitting_json = arena_text(&session->arena, buffer_text(&json));
        buffer_release(&json);
    }
    sql_run(session->store,
            "UPDATE sittings SET params = ? WHERE session = ? AND number = ? AND params IS NULL",
            VALUES(TEXT(session->sitting_json), INTEGER(session->id), INTEGER(session->sitting)));
    // Read back, since the caller's texts need not outlive the call.
    session->sitting_params = params_default();
    return params_from_json(&session->sitting_params, &session->arena, session->sitting_json,
                            error);
}

static bool write_trial(StoredSession *session, const TrialRecord *record,
                        const SeriesRows series[SERIES_TOTAL], Error *error) {
    if (is_saved(session, record)) return true;
    if (is_finished(session)) {
        return FAIL(error, ERROR_FAILED, "%s: session %d is finished, and takes no more trials.",
                    session->store->path, session->info.number);
    }
    if (!session->has_sitting_params &&
        !save_sitting_params(session, &record->trial.params, error)) {
        return false;
    }
    files_save(session->store, session->id, session->files, session->files_saved);
    RecordPlace place = {session->id, session->sitting, session->protocol->factor_count,
                         &session->sitting_params};
    int64_t trial = record_write(session->store, &place, record);
    if (record->frame_time_count && record->telemetry.row_count)
        series_delete(session->store, trial, SERIES_FRAMES);
    for (SeriesKind kind = 0; kind < SERIES_TOTAL; kind++)
        series_append(session->store, trial, kind, series[kind]);
    return true;
}

SaveResult save_attempt(StoredSession *session, const TrialRecord *record,
                        const SeriesRows series[SERIES_TOTAL], Error *error) {
    begin_write(session);
    SaveResult result = end_save(session, write_trial(session, record, series, error), error);
    if (result == SAVE_DONE) {
        session->has_sitting_params = true;
        session->files_saved = file_set_count(session->files);
    } else if (session->store->failure == SQLITE_CONSTRAINT_UNIQUE) {
        error_format(error, ERROR_FAILED,
                     "%s: attempt %d at trial %d was not saved, because the session already has "
                     "that attempt or a completed one.",
                     session->store->path, record->attempt, record->trial.number);
    }
    return result;
}

SaveResult store_save_trial(StoredSession *session, const TrialRecord *record, Error *error) {
    autosave_stop(session);
    const SeriesRows series[SERIES_TOTAL] = {
        [SERIES_TELEMETRY] = series_of_record(record, SERIES_TELEMETRY),
        [SERIES_PROBES] = series_of_record(record, SERIES_PROBES)};
    return save_attempt(session, record, series, error);
}

SaveResult store_save_apparatus(StoredSession *session, const Apparatus *apparatus, Error *error) {
    begin_save(session);
    sitting_update(session->store, session->id, session->sitting, apparatus);
    return end_save(session, true, error);
}

SaveResult store_save_value(StoredSession *session, SavedValue value, Error *error) {
    begin_save(session);
    saved_value_insert(session->store, session->id, value, true);
    return end_save(session, true, error);
}

SaveResult store_save_consent(StoredSession *session, Error *error) {
    begin_save(session);
    sql_run(session->store,
            "UPDATE sessions SET consented_at = " SQL_NOW " WHERE id = ? AND consented_at IS NULL",
            VALUES(INTEGER(session->id)));
    if (sqlite3_changes(session->store->db)) session_audit(session, "consent");
    return end_save(session, true, error);
}

SaveResult store_save_answer(StoredSession *session, size_t question, double value, Error *error) {
    const Question *asked = &session->protocol->ethics.questions[question];
    const char *choice = NULL;
    if (asked->kind == QUESTION_CHOICE) {
        if (value >= 0 && value < (double)asked->choice_count) {
            choice = asked->choices[(size_t)value];
        }
        value = NAN;
    }
    begin_save(session);
    sql_run(session->store,
            "INSERT OR REPLACE INTO answers (session, question, number, choice) "
            "VALUES (?, ?, ?, ?)",
            VALUES(INTEGER(session->id), TEXT(asked->id), REAL(value), TEXT(choice)));
    return end_save(session, true, error);
}

SaveResult store_decline(StoredSession *session, Error *error) {
    Store *store = session->store;
    begin_save(session);
    bool ok = !session->info.resumed ||
              FAIL(error, ERROR_FAILED,
                   "%s: session %d already holds trials. Use plowlab withdraw to remove them.",
                   store->path, session->info.number);
    if (sql_integer(store, "SELECT 1 FROM sessions WHERE id = ?", VALUES(INTEGER(session->id)))) {
        audit_add(store, "decline", 0, data_source_name(session->source));
        session_delete(session);
    }
    return end_save(session, ok, error);
}

SaveResult store_finish_session(StoredSession *session, Error *error) {
    begin_save(session);
    if (!is_finished(session)) {
        sql_run(session->store, "UPDATE sessions SET finished_at = " SQL_NOW " WHERE id = ?",
                VALUES(INTEGER(session->id)));
        session_audit(session, "finish");
    }
    return end_save(session, true, error);
}
