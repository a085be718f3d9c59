#include "store/subjects/withdraw.h"

#include <string.h>

#include "store/database/audit.h"
#include "store/database/digest.h"
#include "store/database/lock.h"
#include "store/database/schema.h"
#include "store/database/sql.h"
#include "store/sessions/files.h"

bool withdraw_mark(Store *store, const Subject *subject, bool withdrawn, Error *error) {
    sql_begin_write(store);
    sql_run(store,
            "UPDATE subjects SET withdrawn_at = CASE WHEN ?1 THEN " SQL_NOW " END "
            "WHERE id = ?2 AND (withdrawn_at IS NOT NULL) != ?1",
            VALUES(INTEGER(withdrawn), INTEGER(subject->row)));
    if (sqlite3_changes(store->db)) {
        audit_add(store, withdrawn ? "withdraw" : "reinstate", subject->row,
                  data_source_name(subject->source));
    }
    return sql_end(store, true, error);
}

static void remember_erased(Store *store, const char *code, const char *first_code,
                            const char *source) {
    Digest digest = digest_of(code, strlen(code));
    Digest person = digest_of(first_code, strlen(first_code));
    sql_run(store,
            "INSERT OR IGNORE INTO erased (code_sha256, person, source, erased_at) "
            "VALUES (?, ?, ?, " SQL_NOW ")",
            VALUES(TEXT(digest.hex), TEXT(person.hex), TEXT(source)));
}

// It also serves backups, which stay in their older format.
bool withdraw_erase(Store *store, const Subject *subject, const char *first_code, Error *error) {
    const char *source = data_source_name(subject->source);
    sql_begin_write(store);
    if (!lock_check_idle(store, subject->row, error)) return sql_end(store, false, error);
    remember_erased(store, subject->code, first_code, source);
    if (schema_stored_version(store) > 1) {
        Rows rows = sql_rows(
            store, "SELECT former_code FROM amendments WHERE subject = ? AND action = 'rename'",
            VALUES(INTEGER(subject->row)));
        while (rows_next(&rows)) remember_erased(store, row_text(&rows), first_code, source);
    }
    sql_run(store, "DELETE FROM subjects WHERE id = ?", VALUES(INTEGER(subject->row)));
    files_drop_unused(store);
    audit_add(store, "erase", 0, source);
    if (!sql_end(store, true, error)) return false;

    // Deleting zeroes the rows, but moving them between pages may have left stale copies.
    if (sql_alone(store, "VACUUM", NULL, error)) return true;
    Error cause = *error;
    return FAIL(error, cause.kind,
                "%s\nThe subject is deleted, but traces may remain in the file. Afterwards, run: "
                "sqlite3 %s VACUUM",
                cause.message, store->path);
}

static int count_while_enrolled(Store *store, const Subject *subject, const char *action) {
    return (int)sql_integer(store,
                            "SELECT count(*) FROM audit AS written WHERE action = ? AND "
                            "(SELECT action FROM audit WHERE subject = ? AND id < written.id "
                            "AND action IN ('begin', 'withdraw', 'reinstate') "
                            "ORDER BY id DESC) != 'withdraw'",
                            VALUES(TEXT(action), INTEGER(subject->row)));
}

bool withdraw_count_disclosures(Store *store, const Subject *subject, Disclosures *disclosures,
                                Error *error) {
    sql_begin_read(store);
    disclosures->exports = count_while_enrolled(store, subject, "export");
    disclosures->reports = count_while_enrolled(store, subject, "report");
    disclosures->keys = count_while_enrolled(store, subject, "key");
    return sql_end(store, true, error);
}
