#include "store/sessions/replay.h"

#include "store/database/members.h"
#include "store/sessions/files.h"
#include "store/sessions/records.h"
#include "store/sessions/sittings.h"
#include "store/subjects/subjects.h"
#include "task/task.h"

// The row of the session meant, or 0.
static int64_t find_session(Replay *replay, Store *store, const Subject *subject, int wanted,
                            Error *error) {
    Rows rows = sql_rows(store,
                         "SELECT id, number FROM sessions WHERE subject = ? AND " SHOWN_TRIALS
                         " ORDER BY number",
                         VALUES(INTEGER(subject->row)));
    Buffer numbers = {0};
    int64_t found = 0;
    int matches = 0;
    while (rows_next(&rows)) {
        int64_t id = row_integer(&rows);
        int number = row_int(&rows);
        buffer_printf(&numbers, "%s%d", numbers.length ? ", " : "", number);
        if (wanted && wanted != number) continue;
        matches++;
        found = id;
        replay->session = number;
    }
    if (!numbers.length) {
        error_format(error, ERROR_INPUT, "Subject \"%s\" has no trials in %s.", subject->id,
                     store->path);
    } else if (matches != 1) {
        error_format(error, ERROR_INPUT,
                     "Subject \"%s\" has trials in session %s. Choose with --session.", subject->id,
                     buffer_text(&numbers));
    }
    buffer_release(&numbers);
    return matches == 1 ? found : 0;
}

static bool refuse_trial(const Replay *replay, Store *store, int64_t session,
                         const ReplayQuery *query, Error *error) {
    int attempts =
        (int)sql_integer(store, "SELECT max(attempt) FROM trials WHERE session = ? AND trial = ?",
                         VALUES(INTEGER(session), INTEGER(query->trial)));
    if (attempts) {
        return FAIL(error, ERROR_INPUT, "Trial %d has no attempt %d. Its last is attempt %d.",
                    query->trial, query->attempt, attempts);
    }
    int last = (int)sql_integer(store, "SELECT max(trial) FROM trials WHERE session = ?",
                                VALUES(INTEGER(session)));
    return FAIL(error, ERROR_INPUT,
                "Session %d of subject \"%s\" has no trial %d. The last that it showed is %d.",
                replay->session, query->subject, query->trial, last);
}

static bool read_protocol(Replay *replay, Store *store, int64_t session, Error *error) {
    Rows rows = sql_rows(
        store,
        "SELECT CASE WHEN json_extract(design, '$.sha256') != '' THEN name END, " SESSION_KEYS
        " FROM sessions "
        "JOIN studies ON studies.id = study WHERE sessions.id = ?",
        VALUES(INTEGER(session)));
    if (!rows_next(&rows)) sql_found_damage(store, "a session has no study");
    const char *name = row_copy_or_null(&rows, &replay->arena);
    const Json *keys = row_members(&rows, &replay->arena);
    replay->protocol = protocol_load(replay->files, name, error);
    if (!replay->protocol) return false;
    for (size_t i = 0; i < replay->protocol->control_count; i++) {
        const char *key = members_text(keys, replay->protocol->task.form->roles[i].name);
        replay->keys[i] = key ? key : "";
    }
    return true;
}

static bool read_trial(Replay *replay, Store *store, int64_t session, const ReplayQuery *query,
                       Error *error) {
    Rows rows = sql_rows(store,
                         "SELECT " RECORD_COLUMNS ", id FROM trials "
                         "WHERE session = ? AND trial = ? AND ? IN (0, attempt) "
                         "ORDER BY attempt DESC",
                         VALUES(INTEGER(session), INTEGER(query->trial), INTEGER(query->attempt)));
    if (!rows_next(&rows)) return refuse_trial(replay, store, session, query, error);
    RecordReader reader = {.arena = &replay->arena, .session = session};
    if (!record_read(&reader, &rows, &replay->record, error)) return false;
    record_read_series(store, row_integer(&rows), &replay->arena, &replay->record);

    rows = sql_rows(store,
                    "SELECT version, " APPARATUS_COLUMNS " FROM sittings "
                    "WHERE session = ? AND number = ?",
                    VALUES(INTEGER(session), INTEGER(reader.sitting)));
    if (rows_next(&rows)) {
        replay->version = row_copy(&rows, &replay->arena);
        replay->apparatus = apparatus_read(&rows, &replay->arena);
    }
    replay->files = files_load(store, session);
    return read_protocol(replay, store, session, error);
}

bool replay_load(Replay *replay, Store *store, const ReplayQuery *query, Error *error) {
    *replay = (Replay){0};
    Subject subject;
    if (!subject_find(store, &replay->arena, query->subject, SOURCE_ANY, &subject, error)) {
        return false;
    }
    if (subject.withdrawn) {
        return FAIL(error, ERROR_INPUT,
                    "Subject \"%s\" has withdrawn, so their trials are not used.", query->subject);
    }
    replay->source = subject.source;
    sql_begin_read(store);
    int64_t session = find_session(replay, store, &subject, query->session, error);
    return sql_end(store, session && read_trial(replay, store, session, query, error), error);
}

void replay_release(Replay *replay) {
    protocol_destroy(replay->protocol);
    if (replay->files) file_set_destroy(replay->files);
    arena_release(&replay->arena);
    *replay = (Replay){0};
}
