#include "store/dataset/catalogue.h"

#include <string.h>

#include "base/memory.h"
#include "store/database/members.h"
#include "store/dataset/amendments.h"
#include "store/dataset/deidentify.h"
#include "store/sessions/design.h"
#include "store/sessions/records.h"
#include "store/sessions/saved_values.h"
#include "store/sessions/sittings.h"
#include "task/task.h"

static CatalogueStudy *find_study(Catalogue *catalogue, Store *store, const char *fingerprint) {
    for (size_t i = 0; i < catalogue->study_count; i++) {
        CatalogueStudy *known = catalogue->studies[i];
        if (strcmp(known->fingerprint, fingerprint) == 0) return known;
    }
    CatalogueStudy *study = ARENA_NEW(&catalogue->arena, CatalogueStudy, 1);
    study->fingerprint = arena_text(&catalogue->arena, fingerprint);
    Rows rows = sql_rows(store, "SELECT design FROM studies WHERE fingerprint = ?",
                         VALUES(TEXT(fingerprint)));
    if (!rows_next(&rows) ||
        !design_read(&catalogue->arena, row_copy(&rows, &catalogue->arena), &study->study)) {
        sql_found_damage(store, "a session's design cannot be read");
    }
    study->study.wordings = 1;
    RESERVE(catalogue->studies, catalogue->study_capacity, catalogue->study_count + 1);
    return catalogue->studies[catalogue->study_count++] = study;
}

static size_t count_sitting_rows(const Entry *entry, size_t number) {
    if (entry->session.sitting_count == 1) return entry->session.row_count;
    return (size_t)sql_integer(entry->store,
                               "SELECT count(*) FROM trials WHERE session = ? AND sitting = ?",
                               VALUES(INTEGER(entry->row), INTEGER(number)));
}

static void read_sittings(Entry *entry, Arena *arena) {
    size_t count =
        (size_t)sql_integer(entry->store, "SELECT count(*) FROM sittings WHERE session = ?",
                            VALUES(INTEGER(entry->row)));
    DatasetSitting *sittings = ARENA_NEW(arena, DatasetSitting, count);
    const char **uids = ARENA_NEW(arena, const char *, count);
    entry->session.sitting_count = count;
    entry->session.sittings = sittings;
    entry->sitting_uids = uids;
    Rows rows = sql_rows(entry->store,
                         "SELECT uid, version, " APPARATUS_COLUMNS " FROM sittings "
                         "WHERE session = ? ORDER BY number",
                         VALUES(INTEGER(entry->row)));
    for (size_t i = 0; i < count && rows_next(&rows); i++) {
        uids[i] = row_copy(&rows, arena);
        sittings[i].version = row_copy(&rows, arena);
        sittings[i].apparatus = apparatus_read(&rows, arena);
        sittings[i].row_count = count_sitting_rows(entry, i + 1);
        deidentify_rig(&sittings[i]);
    }
}

static void read_answers(Entry *entry, Arena *arena) {
    const DatasetStudy *study = &entry->study->study;
    DatasetAnswer *answers = ARENA_NEW(arena, DatasetAnswer, study->question_count);
    for (size_t i = 0; i < study->question_count; i++) {
        const Question *question = &study->questions[i];
        Rows rows = sql_rows(
            entry->store, "SELECT number, choice FROM answers WHERE session = ? AND question = ?",
            VALUES(INTEGER(entry->row), TEXT(question->id)));
        answers[i].number = NAN;
        if (!rows_next(&rows)) continue;
        answers[i].number = row_real(&rows);
        answers[i].choice = row_copy_or_null(&rows, arena);
    }
    entry->session.answers = entry->answers = answers;
}

// The files that parameters name: "road:a.csv", but not "protocol" or "vehicle:a.obj > a.png".
#define NAMED_FILES                                                                                \
    "FROM session_files JOIN files ON files.id = file "                                            \
    "WHERE session = ? AND instr(name, ':') AND NOT instr(name, ' > ')"

static void read_file_names(Entry *entry, Arena *arena) {
    const SqlValue *session = VALUES(INTEGER(entry->row));
    size_t count = (size_t)sql_integer(entry->store, "SELECT count(*) " NAMED_FILES, session);
    entry->files = ARENA_NEW(arena, NamedFile, count);
    Rows rows = sql_rows(entry->store,
                         "SELECT substr(name, instr(name, ':') + 1), sha256 " NAMED_FILES, session);
    while (entry->file_count < count && rows_next(&rows)) {
        NamedFile *file = &entry->files[entry->file_count++];
        file->value = row_copy(&rows, arena);
        file->sha256 = row_copy(&rows, arena);
    }
}

static Entry read_entry(Catalogue *catalogue, Rows *rows) {
    Arena *arena = &catalogue->arena;
    Entry entry = {.store = rows->store};
    DatasetSession *session = &entry.session;
    entry.subject_row = row_integer(rows);
    amendments_read(&entry, arena);
    session->source = source_read(rows);
    entry.id = row_copy(rows, arena);
    session->code = row_copy(rows, arena);
    entry.enrolled_at = row_copy(rows, arena);
    entry.withdrawn = row_bool(rows);
    entry.row = row_integer(rows);
    entry.uid = row_copy(rows, arena);
    entry.began_at = row_copy(rows, arena);
    entry.began_unix_s = row_real(rows);
    if (!entry.row) return entry;

    session->year = (int)strtol(entry.began_at, NULL, 10);
    entry.study = find_study(catalogue, rows->store, row_text(rows));
    session->number = row_int(rows);
    session->seed = row_real(rows);
    session->note = row_copy_or_null(rows, arena);
    session->finished = row_bool(rows);
    session->consented = row_bool(rows);
    const Json *keys = row_members(rows, arena);
    const TaskForm *task = entry.study ? entry.study->study.task : task_forms()[0];
    for (size_t i = 0; i < task_form_role_count(task); i++)
        session->keys[i] = members_text(keys, task->roles[i].name);
    session->planned_trials = row_int(rows);
    session->completed_trials = row_int(rows);
    session->row_count = (size_t)row_integer(rows);
    entry.first_levels = row_copy(rows, arena);
    entry.keys = row_copy_or_null(rows, arena);
    session->results =
        saved_values_read(entry.store, entry.row, true, arena, &session->result_count);
    session->used = saved_values_read(entry.store, entry.row, false, arena, &session->used_count);
    session->series_parts =
        (size_t)sql_integer(entry.store,
                            "SELECT count(*) FROM trials JOIN series ON series.trial = trials.id "
                            "WHERE session = ? AND name != 'frames'",
                            VALUES(INTEGER(entry.row)));
    read_sittings(&entry, arena);
    if (!session->sitting_count) sql_found_damage(entry.store, "a session has no sitting");
    read_answers(&entry, arena);
    read_file_names(&entry, arena);
    return entry;
}

static void read_texts(Catalogue *catalogue, Store *store, const char *sql, TextList *list) {
    Rows rows = sql_rows(store, sql, NULL);
    while (rows_next(&rows)) text_list_add(list, row_copy(&rows, &catalogue->arena));
    text_list_sort_unique(list);
}

static void read_erasures(Catalogue *catalogue, Store *store) {
    Rows rows = sql_rows(store, "SELECT code_sha256, erased_at FROM erased", NULL);
    while (rows_next(&rows)) {
        RESERVE(catalogue->erasures, catalogue->erasure_capacity, catalogue->erasure_count + 1);
        Erasure *erasure = &catalogue->erasures[catalogue->erasure_count++];
        erasure->code_sha256 = row_copy(&rows, &catalogue->arena);
        erasure->at = row_copy(&rows, &catalogue->arena);
        erasure->store = store;
    }
}

bool catalogue_add(Catalogue *catalogue, Store *store, Error *error) {
    sql_begin_read(store);
    Rows rows = sql_rows(
        store,
        "SELECT subjects.id, source, typed_id, code, enrolled_at, withdrawn_at IS NOT NULL, "
        "sessions.id, uid, began_at, strftime('%s', date(began_at)), "
        "fingerprint, number, seed, note, "
        "finished_at IS NOT NULL, consented_at IS NOT NULL, " SESSION_KEYS
        ", planned_trials, " COMPLETED_TRIALS ", " SHOWN_TRIALS ", " FIRST_LEVELS ", " KEYS_IN_WORDS
        " FROM subjects "
        "LEFT JOIN sessions ON subject = subjects.id AND plan_sha256 IS NOT NULL "
        "LEFT JOIN studies ON studies.id = study",
        NULL);
    while (rows_next(&rows)) {
        RESERVE(catalogue->entries, catalogue->entry_capacity, catalogue->entry_count + 1);
        catalogue->entries[catalogue->entry_count++] = read_entry(catalogue, &rows);
    }
    read_erasures(catalogue, store);
    read_texts(catalogue, store, "SELECT person FROM erased WHERE source = 'subject'",
               &catalogue->erased_subjects);
    read_texts(catalogue, store,
               "SELECT uid FROM audit WHERE action = 'decline' AND detail = 'subject'",
               &catalogue->declines);
    return sql_end(store, true, error);
}

void catalogue_release(Catalogue *catalogue) {
    free(catalogue->entries);
    free((void *)catalogue->studies);
    free(catalogue->erasures);
    text_list_release(&catalogue->erased_subjects);
    text_list_release(&catalogue->declines);
    text_list_release(&catalogue->warnings);
    arena_release(&catalogue->arena);
}
