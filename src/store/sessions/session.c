// Beginning a session, or finding that it can be resumed.
#include "store/sessions/session.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "store/database/audit.h"
#include "store/database/digest.h"
#include "store/database/members.h"
#include "store/sessions/autosave.h"
#include "store/sessions/changes.h"
#include "store/sessions/design.h"
#include "store/sessions/files.h"
#include "store/sessions/places.h"
#include "store/sessions/records.h"
#include "store/sessions/saved_values.h"
#include "store/sessions/sittings.h"
#include "store/subjects/subjects.h"

static int next_number(const StoredSession *session) {
    return 1 + (int)sql_integer(session->store,
                                "SELECT max(number) FROM sessions WHERE subject = ?",
                                VALUES(INTEGER(session->subject)));
}

static void create(StoredSession *session, const SessionDef *def) {
    Store *store = session->store;
    SessionInfo *info = &session->info;
    int64_t study = design_save(store, def->protocol, def->overrides);
    info->seed = def->seed;
    info->subject_index = def->nth_subject ? def->nth_subject - 1 : place_choose(store, def);
    info->answered = def->protocol->ethics.question_count == 0;
    session->id = sql_insert(
        store,
        "INSERT INTO sessions (uid, subject, number, study, seed, subject_index, note, reading, "
        "began_at) "
        "VALUES (lower(hex(randomblob(16))), ?, ?, ?, ?, ?, ?, ?, " SQL_NOW ")",
        VALUES(INTEGER(session->subject), INTEGER(info->number), INTEGER(study),
               INTEGER(info->seed), INTEGER(info->subject_index), TEXT(def->note),
               INTEGER(file_set_edition(def->files))));
    for (size_t i = 0; i < def->value_count; i++)
        saved_value_insert(store, session->id, def->values[i], false);
}

static void describe_changes(const StoredSession *session, const SessionDef *def, Buffer *out) {
    Rows rows = sql_rows(session->store,
                         "SELECT seed, subject_index, name, overrides FROM sessions "
                         "JOIN studies ON studies.id = study WHERE sessions.id = ?",
                         VALUES(INTEGER(session->id)));
    if (!rows_next(&rows)) return;
    uint32_t seed = (uint32_t)row_integer(&rows);
    int nth_subject = row_int(&rows) + 1;
    const char *name = row_text(&rows);
    const char *overrides = row_text(&rows);
    if (def->protocol->name && strcmp(name, def->protocol->name) != 0) {
        buffer_printf(out, "\n  The protocol changed from \"%s\" to \"%s\".", name,
                      def->protocol->name);
    } else {
        FileSet *before = files_load(session->store, session->id);
        changes_describe(before, def->files, WITH_WORDING, out);
        file_set_destroy(before);
    }
    if (def->seed_given && def->seed != seed) {
        buffer_printf(out, "\n  The seed changed from %u to %u.", seed, def->seed);
    }
    if (def->nth_subject && def->nth_subject != nth_subject) {
        buffer_printf(out, "\n  --nth-subject changed from %d to %d.", nth_subject,
                      def->nth_subject);
    }
    if (strcmp(overrides, def->overrides) != 0) {
        buffer_printf(out, "\n  The settings on the command line changed. They were: %s",
                      *overrides ? overrides : "none");
    }
}

static void load_info(StoredSession *session) {
    SessionInfo *info = &session->info;
    Rows rows = sql_rows(session->store,
                         "SELECT seed, subject_index, consented_at IS NOT NULL, "
                         "(SELECT count(*) FROM answers WHERE session = ?1) "
                         "FROM sessions WHERE id = ?1",
                         VALUES(INTEGER(session->id)));
    if (!rows_next(&rows)) return;
    info->seed = (uint32_t)row_integer(&rows);
    info->subject_index = row_int(&rows);
    info->consented = row_bool(&rows);
    info->answered = (size_t)row_integer(&rows) >= session->protocol->ethics.question_count;

    rows = sql_rows(session->store,
                    "SELECT " APPARATUS_COLUMNS " FROM sittings WHERE session = ? "
                    "ORDER BY number DESC LIMIT 1",
                    VALUES(INTEGER(session->id)));
    if (!rows_next(&rows)) return;
    Apparatus *last = ARENA_NEW(&session->arena, Apparatus, 1);
    *last = apparatus_read(&rows, &session->arena);
    info->last_apparatus = last;
}

static bool resume(StoredSession *session, const SessionDef *def, Error *error) {
    Store *store = session->store;
    Buffer changes = {0};
    describe_changes(session, def, &changes);
    session->info.resumed =
        sql_integer(store, "SELECT 1 FROM trials WHERE session = ?", VALUES(INTEGER(session->id)));
    bool ok = true;
    if (!changes.length) {
        load_info(session);
    } else if (session->info.resumed) {
        ok = FAIL(error, ERROR_INPUT,
                  "Session %d of subject \"%s\" cannot be resumed. Undo what changed since it "
                  "began, or start a new one with --session %d.%s",
                  session->info.number, def->subject, next_number(session), buffer_text(&changes));
    } else { // with no trial to lose, it simply starts again
        sql_run(store, "DELETE FROM sessions WHERE id = ?", VALUES(INTEGER(session->id)));
        files_drop_unused(store);
        create(session, def);
    }
    buffer_release(&changes);
    return ok;
}

static bool refuse_finished(const StoredSession *session, const char *subject, Error *error) {
    int unfinished = (int)sql_integer(
        session->store,
        "SELECT min(number) FROM sessions WHERE subject = ? AND finished_at IS NULL",
        VALUES(INTEGER(session->subject)));
    return FAIL(error, ERROR_INPUT,
                "Subject \"%s\" has already finished session %d in %s, and it is never "
                "overwritten. Use --session %d to %s.",
                subject, session->info.number, session->store->path,
                unfinished ? unfinished : next_number(session),
                unfinished ? "resume their unfinished one" : "run another");
}

static bool claim(StoredSession *session, const SessionDef *def, Error *error) {
    Store *store = session->store;
    Subject subject;
    if (!subject_enrol(store, &session->arena, def->source, def->subject, &subject, error)) {
        return false;
    }
    session->subject = subject.row;
    session->info.code = subject.code;
    int number = def->number == SESSION_NEXT ? next_number(session) : def->number ? def->number : 1;
    session->info.number = number;

    Rows rows = sql_rows(
        store, "SELECT id, finished_at IS NOT NULL FROM sessions WHERE subject = ? AND number = ?",
        VALUES(INTEGER(subject.row), INTEGER(number)));
    if (rows_next(&rows)) {
        session->id = row_integer(&rows);
        if (row_bool(&rows)) return refuse_finished(session, def->subject, error);
    }
    if (store->failure || !(session->lock = lock_session(store, subject.row, number, error))) {
        return false;
    }
    if (!session->id) {
        create(session, def);
    } else if (!resume(session, def, error)) {
        return false;
    }
    if (!session->info.resumed)
        sql_run(store, "UPDATE sessions SET reading = ? WHERE id = ?",
                VALUES(INTEGER(file_set_edition(def->files)), INTEGER(session->id)));
    files_save(store, session->id, def->files, 0);
    session->files_saved = file_set_count(def->files);
    return true;
}

static void release(StoredSession *session) {
    os_lock_release(session->lock);
    arena_release(&session->arena);
    free(session);
}

StoredSession *store_begin_session(Store *store, const SessionDef *def, Error *error) {
    SessionDef full = *def;
    if (!full.overrides) full.overrides = "";
    StoredSession *session = NEW(StoredSession, 1);
    *session = (StoredSession){
        .store = store, .protocol = def->protocol, .files = def->files, .source = def->source};
    sql_begin_write(store);
    if (sql_end(store, claim(session, &full, error), error)) return session;
    release(session);
    return NULL;
}

const SessionInfo *store_session_info(const StoredSession *session) {
    return &session->info;
}

void session_delete(const StoredSession *session) {
    Store *store = session->store;
    sql_run(store, "DELETE FROM sessions WHERE id = ?", VALUES(INTEGER(session->id)));
    sql_run(store,
            "DELETE FROM subjects WHERE id = ?1 AND withdrawn_at IS NULL "
            "AND NOT EXISTS (SELECT 1 FROM sessions WHERE subject = ?1)",
            VALUES(INTEGER(session->subject)));
    files_drop_unused(store);
}

void session_audit(const StoredSession *session, const char *action) {
    char detail[64];
    snprintf(detail, sizeof detail, "%s session %d", data_source_name(session->source),
             session->info.number);
    audit_add(session->store, action, session->subject, detail);
}

void store_close_session(StoredSession *session) {
    if (!session) return;
    autosave_stop(session);
    if (!session->sitting && !session->info.last_apparatus && !session->info.resumed) {
        Error harmless; // what stays is an empty session, which the next run takes over
        sql_begin_write(session->store);
        session_delete(session);
        sql_end(session->store, true, &harmless);
    }
    release(session);
}

// Enough of a plan to notice if another version of the program draws it differently.
static Digest plan_digest(const Plan *plan, int *main_count) {
    Buffer text = {0};
    *main_count = 0;
    for (size_t i = 0; i < plan->count; i++) {
        const Trial *trial = &plan->trials[i];
        *main_count += trial->phase == PHASE_MAIN;
        buffer_printf(&text, "%d %d %u", trial->number, trial->block, trial->seed);
        for (size_t f = 0; f < plan->protocol->factor_count; f++) {
            buffer_printf(&text, " %u", trial->levels[f]);
        }
        buffer_add_char(&text, '\n');
    }
    Digest digest = digest_of(text.bytes, text.length);
    buffer_release(&text);
    return digest;
}

static bool save_plan(const StoredSession *session, const Plan *plan, Error *error) {
    int main_count;
    Digest digest = plan_digest(plan, &main_count);
    Rows rows = sql_rows(session->store,
                         "SELECT version FROM sessions JOIN sittings ON session = id "
                         "WHERE id = ? AND plan_sha256 != ? ORDER BY sittings.number DESC",
                         VALUES(INTEGER(session->id), TEXT(digest.hex)));
    if (session->info.resumed && rows_next(&rows)) {
        return FAIL(error, ERROR_INPUT,
                    "Session %d cannot be resumed: its trials were planned differently by plowlab "
                    "%s. Finish it with that version, or start a new one with --session %d.",
                    session->info.number, row_text(&rows), next_number(session));
    }
    Buffer keys = {0};
    for (size_t i = 0; i < plan->protocol->control_count; i++)
        members_add_text(&keys, plan->protocol->task.form->roles[i].name, plan->controls[i].name);
    sql_run(session->store,
            "UPDATE sessions SET plan_sha256 = ?, planned_trials = ?, keys = ? WHERE id = ?",
            VALUES(TEXT(digest.hex), INTEGER(main_count), TEXT(members_finish(&keys)),
                   INTEGER(session->id)));
    buffer_release(&keys);
    return true;
}

bool store_begin_sitting(StoredSession *session, const Plan *plan, const Apparatus *apparatus,
                         Error *error) {
    Store *store = session->store;
    sql_begin_write(store);
    int number = 1 + (int)sql_integer(store, "SELECT max(number) FROM sittings WHERE session = ?",
                                      VALUES(INTEGER(session->id)));
    bool ok = save_plan(session, plan, error);
    sitting_insert(store, session->id, number, apparatus);
    session_audit(session, number == 1 ? "begin" : "resume");
    if (!sql_end(store, ok, error)) return false;
    session->sitting = number;
    session->sitting_json = NULL;
    session->has_sitting_params = false;
    return true;
}

bool store_load_records(StoredSession *session, const TrialRecord **records, size_t *count,
                        Error *error) {
    Store *store = session->store;
    sql_begin_read(store);
    size_t total = (size_t)sql_integer(store, "SELECT count(*) FROM trials WHERE session = ?",
                                       VALUES(INTEGER(session->id)));
    TrialRecord *list = ARENA_NEW(&session->arena, TrialRecord, total);
    RecordReader reader = {.arena = &session->arena, .session = session->id};
    Rows rows =
        sql_rows(store, "SELECT " RECORD_COLUMNS " FROM trials WHERE session = ? ORDER BY id",
                 VALUES(INTEGER(session->id)));
    bool ok = true;
    for (*count = 0; ok && *count < total && rows_next(&rows); ++*count) {
        ok = record_read(&reader, &rows, &list[*count], error);
    }
    *records = list;
    return sql_end(store, ok, error);
}
