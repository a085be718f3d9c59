#include "store/subjects/withdraw.h"

#include <string.h>

#include "base/memory.h"
#include "base/paths.h"
#include "os/file.h"
#include "os/folder.h"
#include "store/database/audit.h"
#include "store/database/digest.h"
#include "store/database/lock.h"
#include "store/database/schema.h"
#include "store/database/sql.h"
#include "store/database/text_list.h"
#include "store/sessions/files.h"

enum { COPY_SEARCH_DEPTH = 2 };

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

// No session can begin meanwhile, since that takes the write lock that the caller holds.
static bool check_not_running(Store *store, const Subject *subject, Error *error) {
    Rows rows = sql_rows(store, "SELECT number FROM sessions WHERE subject = ?",
                         VALUES(INTEGER(subject->row)));
    while (rows_next(&rows)) {
        OsLock *lock = lock_session(store, subject->row, row_int(&rows), error);
        if (!lock) return false;
        os_lock_release(lock);
    }
    return true;
}

bool withdraw_erase(Store *store, const Subject *subject, const char *first_code, Error *error) {
    const char *source = data_source_name(subject->source);
    Digest digest = digest_of(subject->code, strlen(subject->code));
    Digest person = digest_of(first_code, strlen(first_code));
    sql_begin_write(store);
    if (!check_not_running(store, subject, error)) return sql_end(store, false, error);
    sql_run(store,
            "INSERT OR IGNORE INTO erased (code_sha256, person, source, erased_at) "
            "VALUES (?, ?, ?, " SQL_NOW ")",
            VALUES(TEXT(digest.hex), TEXT(person.hex), TEXT(source)));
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

// Read-only and without store_open, which would migrate a backup.
static bool may_hold(const char *path, const Subject *subject) {
    sqlite3 *db = NULL;
    sqlite3_stmt *query = NULL;
    const char *sql = "SELECT 1 FROM subjects WHERE typed_id = ? AND source = ?";
    bool absent =
        sqlite3_open_v2(path, &db, SQLITE_OPEN_READONLY, NULL) == SQLITE_OK &&
        sqlite3_prepare_v2(db, sql, -1, &query, NULL) == SQLITE_OK &&
        sqlite3_bind_text(query, 1, subject->id, -1, NULL) == SQLITE_OK &&
        sqlite3_bind_text(query, 2, data_source_name(subject->source), -1, NULL) == SQLITE_OK &&
        sqlite3_step(query) == SQLITE_DONE;
    sqlite3_finalize(query);
    sqlite3_close(db);
    return !absent;
}

typedef struct {
    const Subject *subject;
    const char *own_path;
    Arena *arena;
    TextList found;
} CopySearch;

static void search_folder(CopySearch *search, const char *folder, int depth) {
    char **names = os_folder_list(folder);
    for (char **name = names; *name; name++) {
        char *path = path_join(folder, *name);
        OsEntryKind kind = os_entry_unfollowed(path).kind;
        if (kind == OS_FOLDER && depth > 0) search_folder(search, path, depth - 1);
        if (kind == OS_FILE && strcmp(path, search->own_path) != 0 && store_recognises(path) &&
            may_hold(path, search->subject)) {
            text_list_add(&search->found, arena_text(search->arena, path));
        }
        free(path);
    }
    os_folder_list_release(names);
}

const char *const *withdraw_find_copies(Store *store, const Subject *subject, Arena *arena) {
    CopySearch search = {subject, store_real_path(store), arena, {0}};
    char *folder = path_folder(search.own_path);
    search_folder(&search, folder, COPY_SEARCH_DEPTH);
    free(folder);
    text_list_sort_unique(&search.found);
    const char **paths = ARENA_NEW(arena, const char *, search.found.count + 1);
    for (size_t i = 0; i < search.found.count; i++) paths[i] = search.found.texts[i];
    text_list_release(&search.found);
    return paths;
}
