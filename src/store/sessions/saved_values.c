#include "store/sessions/saved_values.h"

#include "store/sessions/records.h"

void saved_value_insert(Store *store, int64_t session, SavedValue value, bool is_result) {
    sql_run(store,
            "INSERT OR REPLACE INTO saved_values (session, name, is_result, number) "
            "VALUES (?, ?, ?, ?)",
            VALUES(INTEGER(session), TEXT(value.name), INTEGER(is_result), REAL(value.number)));
}

#define OF_A_SESSION "FROM saved_values WHERE session = ? AND is_result = ?"

const SavedValue *saved_values_read(Store *store, int64_t session, bool are_results, Arena *arena,
                                    size_t *count) {
    const SqlValue *which = VALUES(INTEGER(session), INTEGER(are_results));
    size_t total = (size_t)sql_integer(store, "SELECT count(*) " OF_A_SESSION, which);
    SavedValue *values = ARENA_NEW(arena, SavedValue, total);
    Rows rows = sql_rows(store, "SELECT name, number " OF_A_SESSION, which);
    for (*count = 0; *count < total && rows_next(&rows); ++*count) {
        values[*count].name = row_copy(&rows, arena);
        values[*count].number = row_real(&rows);
    }
    return values;
}

bool store_saved_value(Store *store, const SessionDef *def, const char *name, double *number,
                       Error *error) {
    sql_begin_read(store);
    Rows rows = sql_rows(store,
                         "SELECT saved_values.number FROM saved_values "
                         "JOIN sessions ON sessions.id = saved_values.session "
                         "JOIN subjects ON subjects.id = sessions.subject "
                         "WHERE typed_id = ? AND source = ? AND name = ? AND "
                         "CASE WHEN is_result THEN " EXCLUSION_REASON
                         " IS NULL ELSE sessions.number = ? END "
                         "ORDER BY is_result, began_at DESC, sessions.id DESC",
                         VALUES(TEXT(def->subject), TEXT(data_source_name(def->source)), TEXT(name),
                                INTEGER(def->number ? def->number : 1)));
    *number = rows_next(&rows) ? row_real(&rows) : NAN;
    return sql_end(store, true, error);
}
