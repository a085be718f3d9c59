#include "store/sessions/places.h"

#include "store/sessions/records.h"

// A subject keeps the place of their latest session of a study. A newcomer takes the first free
// one, so that those who withdraw, decline or are excluded are replaced in the counterbalancing.
int place_choose(Store *store, const SessionDef *def) {
    Rows rows =
        sql_rows(store,
                 "SELECT subject_index, typed_id = ?1 AS own FROM sessions "
                 "JOIN subjects ON subjects.id = subject "
                 "JOIN studies ON studies.id = study "
                 "WHERE name = ?2 AND source = ?3 AND withdrawn_at IS NULL "
                 "AND (typed_id = ?1 OR " EXCLUSION_REASON " IS NULL) "
                 "ORDER BY CASE WHEN own THEN -number ELSE subject_index END",
                 VALUES(TEXT(def->subject), TEXT(def->protocol->name ? def->protocol->name : ""),
                        TEXT(data_source_name(def->source))));
    int first_free = 0;
    while (rows_next(&rows)) {
        int index = row_int(&rows);
        if (row_bool(&rows)) return index;
        first_free += index == first_free;
    }
    return first_free;
}

bool store_subject_place(Store *store, const SessionDef *def, int *place, Error *error) {
    sql_begin_read(store);
    *place = place_choose(store, def);
    return sql_end(store, true, error);
}
