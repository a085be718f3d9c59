#include "store/subjects/subjects.h"

#include <ctype.h>
#include <string.h>
#include <utf8proc.h>

#include "base/memory.h"
#include "base/random.h"
#include "store/sessions/design.h"
#include "store/sessions/records.h"

enum { CODE_LENGTH = 10 };

#define SUBJECT_COLUMNS "subjects.id, source, typed_id, code, withdrawn_at IS NOT NULL"
#define REAL_SUBJECTS_FIRST "source != 'subject', source"

static Subject subject_read(Rows *rows, Arena *arena) {
    Subject subject;
    subject.row = row_integer(rows);
    subject.source = source_read(rows);
    subject.id = row_copy(rows, arena);
    subject.code = row_copy(rows, arena);
    subject.withdrawn = row_bool(rows);
    return subject;
}

// NULL for a text that is not UTF-8.
static char *fold(const char *id) {
    utf8proc_uint8_t *mapped = NULL;
    utf8proc_map((const utf8proc_uint8_t *)id, 0, &mapped,
                 UTF8PROC_NULLTERM | UTF8PROC_COMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD |
                     UTF8PROC_IGNORE | UTF8PROC_STRIPCC);
    char *folded = (char *)mapped, *to = folded;
    if (!folded) return NULL;
    for (const char *from = folded; *from; from++) {
        if (*from != ' ') *to++ = *from;
    }
    *to = '\0';
    return folded;
}

static char *fold_or_copy(const char *id) {
    char *folded = fold(id);
    return folded ? folded : memory_copy_text(id);
}

char *subject_fold_id(const char *id) {
    char *folded = fold_or_copy(id), *to = folded;
    for (const char *from = folded; *from; from++) {
        bool in_number = to > folded && isdigit((unsigned char)to[-1]);
        if (in_number || *from != '0' || !isdigit((unsigned char)from[1])) *to++ = *from;
    }
    *to = '\0';
    return folded;
}

bool subject_ids_differ_in_zeros(const char *a, const char *b) {
    char *x = fold_or_copy(a), *y = fold_or_copy(b);
    bool differ = strcmp(x, y) != 0;
    free(x);
    free(y);
    return differ;
}

bool subject_check_id(const char *id, Error *error) {
    char *folded = fold(id);
    const char *fault = !folded                               ? "is not UTF-8 text"
                        : !*folded                            ? "is blank"
                        : strlen(id) > SUBJECT_ID_LIMIT_BYTES ? "is too long"
                                                              : NULL;
    free(folded);
    return !fault || FAIL(error, ERROR_INPUT,
                          "The subject's ID %s. Give one of 1 to %d bytes, such as --subject 007.",
                          fault, SUBJECT_ID_LIMIT_BYTES);
}

// Consonants only: a code spells no word, and no spreadsheet takes it for a number or a date.
static bool draw_code(char code[CODE_LENGTH + 1], Error *error) {
    static const char letters[] = "BCDFGHJKLMNPQRSTVWXZ";
    uint32_t draws[CODE_LENGTH];
    if (!random_from_system(draws, sizeof draws, error)) return false;
    for (size_t i = 0; i < CODE_LENGTH; i++) code[i] = letters[draws[i] % (sizeof letters - 1)];
    code[CODE_LENGTH] = '\0';
    return true;
}

bool subject_by_id(Store *store, Arena *arena, DataSource source, const char *id,
                   Subject *subject) {
    Rows rows = sql_rows(
        store, "SELECT " SUBJECT_COLUMNS " FROM subjects WHERE typed_id = ? AND source = ?",
        VALUES(TEXT(id), TEXT(data_source_name(source))));
    bool found = rows_next(&rows);
    if (found) *subject = subject_read(&rows, arena);
    return found;
}

bool subject_enrol(Store *store, Arena *arena, DataSource source, const char *id, Subject *subject,
                   Error *error) {
    if (!subject_check_id(id, error)) return false;
    if (subject_by_id(store, arena, source, id, subject)) {
        return !subject->withdrawn ||
               FAIL(error, ERROR_INPUT,
                    "Subject \"%s\" has withdrawn, so %s takes no more data from them. If they "
                    "have joined again, use plowlab withdraw --undo, or give them a new ID.",
                    id, store->path);
    }
    char code[CODE_LENGTH + 1];
    if (!draw_code(code, error)) return false;
    *subject = (Subject){.source = source, .id = id, .code = arena_text(arena, code)};
    subject->row = sql_insert(store,
                              "INSERT INTO subjects (source, typed_id, code, enrolled_at) "
                              "VALUES (?, ?, ?, " SQL_NOW ")",
                              VALUES(TEXT(data_source_name(source)), TEXT(id), TEXT(code)));
    return true;
}

static const char *source_or_any(int source) {
    return source == SOURCE_ANY ? NULL : data_source_name((DataSource)source);
}

static char *find_similar(Store *store, int source, const char *id) {
    char *wanted = subject_fold_id(id), *similar = NULL;
    Rows rows = sql_rows(store,
                         "SELECT typed_id FROM subjects WHERE source = coalesce(?, source) "
                         "ORDER BY typed_id != ?, id",
                         VALUES(TEXT(source_or_any(source)), TEXT(id)));
    // One that differs only in case or spaces is the likelier slip.
    while ((!similar || subject_ids_differ_in_zeros(similar, id)) && rows_next(&rows)) {
        const char *known = row_text(&rows);
        if (strcmp(known, id) == 0) break;
        char *folded = subject_fold_id(known);
        if (strcmp(folded, wanted) == 0) {
            free(similar);
            similar = memory_copy_text(known);
        }
        free(folded);
    }
    free(wanted);
    return similar;
}

bool store_similar_subject(Store *store, DataSource source, const char *id, char **similar,
                           Error *error) {
    sql_begin_read(store);
    *similar = find_similar(store, (int)source, id);
    if (sql_end(store, true, error)) return true;
    free(*similar);
    *similar = NULL;
    return false;
}

static void refuse_unknown(Store *store, const char *name, int source, Error *error) {
    char *similar = find_similar(store, source, name);
    if (similar) {
        error_format(error, ERROR_INPUT, "%s has no subject \"%s\". Did you mean \"%s\"?",
                     store->path, name, similar);
    } else {
        error_format(error, ERROR_INPUT,
                     "%s has no subject \"%s\". plowlab subjects lists those that it has.",
                     store->path, name);
    }
    free(similar);
}

bool subject_find(Store *store, Arena *arena, const char *name, int source, Subject *subject,
                  Error *error) {
    sql_begin_read(store);
    Rows rows = sql_rows(store,
                         "SELECT " SUBJECT_COLUMNS " FROM subjects "
                         "WHERE (typed_id = ?1 OR code = ?1) AND source = coalesce(?2, source) "
                         "ORDER BY typed_id != ?1, " REAL_SUBJECTS_FIRST,
                         VALUES(TEXT(name), TEXT(source_or_any(source))));
    bool found = rows_next(&rows);
    if (found) {
        *subject = subject_read(&rows, arena);
    } else {
        refuse_unknown(store, name, source, error);
    }
    return sql_end(store, found, error) && found;
}

#define OF_SUBJECT                                                                                 \
    "FROM sessions JOIN subjects ON subjects.id = subject JOIN studies ON studies.id = study "     \
    "WHERE ?1 IS NULL OR (source = ?1 AND typed_id = ?2) "

// With `source` and `id` NULL, everybody's.
static bool list_sessions(Store *store, const char *source, const char *id, Arena *arena,
                          const SessionSummary **sessions, size_t *count, Error *error) {
    sql_begin_read(store);
    size_t total =
        (size_t)sql_integer(store, "SELECT count(*) " OF_SUBJECT, VALUES(TEXT(source), TEXT(id)));
    SessionSummary *list = ARENA_NEW(arena, SessionSummary, total);
    Rows rows = sql_rows(store,
                         "SELECT " SUBJECT_COLUMNS ", number, subject_index, name, began_at, "
                         "finished_at IS NOT NULL, planned_trials, " COMPLETED_TRIALS
                         ", " EXCLUSION_REASON ", " KEYS_IN_WORDS ", design, " FIRST_LEVELS
                         " " OF_SUBJECT "ORDER BY " REAL_SUBJECTS_FIRST ", typed_id, number",
                         VALUES(TEXT(source), TEXT(id)));
    for (*count = 0; *count < total && rows_next(&rows); ++*count) {
        SessionSummary *session = &list[*count];
        session->subject = subject_read(&rows, arena);
        session->number = row_int(&rows);
        session->subject_index = row_int(&rows);
        session->protocol = row_copy(&rows, arena);
        session->began_at = row_copy(&rows, arena);
        session->finished = row_bool(&rows);
        session->planned_trials = row_int(&rows);
        session->completed_trials = row_int(&rows);
        session->excluded = row_copy_or_null(&rows, arena);
        session->keys = row_copy_or_null(&rows, arena);
        DatasetStudy study = {0};
        if (!design_read(arena, row_text(&rows), &study)) study.factor_count = 0;
        session->group = design_group(arena, &study, row_text(&rows));
    }
    *sessions = list;
    return sql_end(store, true, error);
}

bool subjects_list(Store *store, Arena *arena, const SessionSummary **sessions, size_t *count,
                   Error *error) {
    return list_sessions(store, NULL, NULL, arena, sessions, count, error);
}

bool subjects_list_one(Store *store, DataSource source, const char *id, Arena *arena,
                       const SessionSummary **sessions, size_t *count, Error *error) {
    return list_sessions(store, data_source_name(source), id, arena, sessions, count, error);
}

bool store_is_empty(Store *store, bool *empty, Error *error) {
    sql_begin_read(store);
    *empty = !sql_integer(store, "SELECT 1 FROM sessions", NULL);
    return sql_end(store, true, error);
}
