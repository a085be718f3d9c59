#include "store/sessions/saved_values.h"

#include "store/sessions/records.h"

void saved_value_insert(Store *store, int64_t session, SavedValue value, bool is_result) {
    sql_run(store,
            "INSERT OR REPLACE INTO saved_values (session, name, is_result, number) "
            "VALUES (?, ?, ?, ?)",
            VALUES(INTEGER(session), TEXT(value.name), INTEGER(is_result), REAL(value.number)));
}

bool store_saved_value(Store *store, const SessionDef *def, const char *name, double *number,
                       Error *error) {
    sql_begin_read(store);
    Rows rows = sql_rows(store,
                         "SELECT saved_values.number FROM saved_values "
                         "JOIN sessions ON sessions.id = saved_values.session "
                         "JOIN subjects ON subjects.id = sessions.subject "
                         "WHERE typed_id = ? AND source = ? AND name = ? AND "
                         "iif(is_result, " EXCLUSION_REASON " IS NULL, sessions.number = ?) "
                         "ORDER BY is_result, began_at DESC, sessions.id DESC",
                         VALUES(TEXT(def->subject), TEXT(data_source_name(def->source)), TEXT(name),
                                INTEGER(def->number ? def->number : 1)));
    *number = rows_next(&rows) ? row_real(&rows) : NAN;
    return sql_end(store, true, error);
}
