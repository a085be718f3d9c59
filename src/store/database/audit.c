#include "store/database/audit.h"

#include "store/database/sql.h"

void audit_add(Store *store, const char *action, int64_t subject, const char *detail) {
    sql_run(store,
            "INSERT INTO audit (uid, at, action, subject, detail) "
            "VALUES (lower(hex(randomblob(8))), " SQL_NOW ", ?, nullif(?, 0), ?)",
            VALUES(TEXT(action), INTEGER(subject), TEXT(detail)));
}

bool audit_note(Store *store, const char *action, const char *detail, Error *error) {
    sql_begin_write(store);
    audit_add(store, action, 0, detail);
    return sql_end(store, true, error);
}

bool audit_read(Store *store, Arena *arena, const AuditEntry **entries, size_t *count,
                Error *error) {
    sql_begin_read(store);
    size_t total = (size_t)sql_integer(store, "SELECT count(*) FROM audit", NULL);
    AuditEntry *list = ARENA_NEW(arena, AuditEntry, total);
    Rows rows =
        sql_rows(store,
                 "SELECT audit.at, audit.action, detail, typed_id, nullif(text, '') FROM audit "
                 "LEFT JOIN subjects ON subjects.id = audit.subject "
                 "LEFT JOIN amendments USING (uid) ORDER BY audit.id",
                 NULL);
    for (*count = 0; *count < total && rows_next(&rows); ++*count) {
        AuditEntry *entry = &list[*count];
        entry->at = row_copy(&rows, arena);
        entry->action = row_copy(&rows, arena);
        entry->detail = row_copy(&rows, arena);
        entry->subject = row_copy_or_null(&rows, arena);
        entry->text = row_copy_or_null(&rows, arena);
    }
    *entries = list;
    return sql_end(store, true, error);
}
