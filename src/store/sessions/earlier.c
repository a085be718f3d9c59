// What a session takes from its own earlier sittings, and from the study's earlier sessions.
#include "store/sessions/changes.h"
#include "store/sessions/files.h"
#include "store/sessions/records.h"
#include "store/sessions/session.h"

bool store_unfinished_files(Store *store, const SessionDef *def, FileSet **files, Error *error) {
    sql_begin_read(store);
    int64_t session =
        sql_integer(store,
                    "SELECT sessions.id FROM sessions JOIN subjects ON subjects.id = subject "
                    "WHERE typed_id = ? AND source = ? AND number = ? AND finished_at IS NULL "
                    "AND " SHOWN_TRIALS,
                    VALUES(TEXT(def->subject), TEXT(data_source_name(def->source)),
                           INTEGER(def->number ? def->number : 1)));
    *files = session ? files_load(store, session) : NULL;
    if (sql_end(store, true, error)) return true;
    file_set_destroy(*files);
    *files = NULL;
    return false;
}

bool store_describe_study_changes(StoredSession *session, Buffer *out, Error *error) {
    if (session->info.resumed) return true;
    Store *store = session->store;
    sql_begin_read(store);
    int64_t last = sql_integer(
        store,
        "SELECT sessions.id FROM sessions JOIN subjects ON subjects.id = subject "
        "JOIN studies ON studies.id = study WHERE name = ? AND source = ? AND " SHOWN_TRIALS
        " ORDER BY sessions.id DESC",
        VALUES(TEXT(session->protocol->name), TEXT(data_source_name(session->source))));
    if (last) {
        FileSet *before = files_load(store, last);
        changes_describe(before, session->files, WITHOUT_WORDING, out);
        file_set_destroy(before);
    }
    return sql_end(store, true, error);
}
