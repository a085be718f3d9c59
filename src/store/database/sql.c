#include "store/database/sql.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "os/file.h"

const char *store_real_path(const Store *store) {
    return sqlite3_db_filename(store->db, "main");
}

static void note_result(Store *store, int result) {
    bool fine = result == SQLITE_OK || result == SQLITE_ROW || result == SQLITE_DONE;
    if (fine || store->failure) return;
    store->failure = result;
    store->failure_errno = sqlite3_system_errno(store->db);
    snprintf(store->failure_text, sizeof store->failure_text, "%s", sqlite3_errmsg(store->db));
}

void sql_found_damage(Store *store, const char *what) {
    if (store->failure) return;
    store->failure = SQLITE_CORRUPT;
    snprintf(store->failure_text, sizeof store->failure_text, "%s", what);
}

void sql_found_newer(Store *store, const char *what) {
    if (store->failure) return;
    sql_found_damage(store, what);
    store->failure = SQLITE_FORMAT; // which SQLite itself never gives
}

static sqlite3_stmt *prepare(Store *store, const char *sql) {
    for (size_t i = 0; i < store->statement_count; i++) {
        if (store->statements[i].sql == sql) return store->statements[i].statement;
    }
    sqlite3_stmt *statement = NULL;
    note_result(store, sqlite3_prepare_v2(store->db, sql, -1, &statement, NULL));
    if (!statement) return NULL;
    RESERVE(store->statements, store->statement_capacity, store->statement_count + 1);
    store->statements[store->statement_count++] = (struct CachedStatement){sql, statement};
    return statement;
}

static int bind_value(sqlite3_stmt *statement, int place, const SqlValue *value) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): SQLite's own way to ask for a copy
    sqlite3_destructor_type copy = SQLITE_TRANSIENT;
    switch (value->type) {
    case VALUE_INTEGER: return sqlite3_bind_int64(statement, place, value->integer);
    case VALUE_REAL: return sqlite3_bind_double(statement, place, value->real);
    case VALUE_TEXT: return sqlite3_bind_text(statement, place, value->bytes, -1, copy);
    case VALUE_BLOB: return sqlite3_bind_blob64(statement, place, value->bytes, value->size, copy);
    }
    return SQLITE_MISUSE;
}

Rows sql_rows(Store *store, const char *sql, const SqlValue *values) {
    sqlite3_stmt *statement = store->failure ? NULL : prepare(store, sql);
    if (statement) {
        sqlite3_reset(statement);
        for (int i = 0; values && i < sqlite3_bind_parameter_count(statement); i++) {
            note_result(store, bind_value(statement, i + 1, &values[i]));
        }
    }
    return (Rows){.store = store, .statement = statement};
}

bool rows_next(Rows *rows) {
    if (rows->store->failure) return false;
    int result = sqlite3_step(rows->statement);
    note_result(rows->store, result);
    rows->column = 0;
    return result == SQLITE_ROW;
}

int64_t sql_integer(Store *store, const char *sql, const SqlValue *values) {
    Rows rows = sql_rows(store, sql, values);
    int64_t integer = rows_next(&rows) ? row_integer(&rows) : 0;
    sqlite3_reset(rows.statement);
    return integer;
}

void sql_run(Store *store, const char *sql, const SqlValue *values) {
    sql_integer(store, sql, values);
}

int64_t sql_insert(Store *store, const char *sql, const SqlValue *values) {
    sql_run(store, sql, values);
    return store->failure ? 0 : sqlite3_last_insert_rowid(store->db);
}

void sql_script(Store *store, const char *sql) {
    if (!store->failure) note_result(store, sqlite3_exec(store->db, sql, NULL, NULL, NULL));
}

static void begin(Store *store, bool writing) {
    // A batch that has failed stays failed, or its later rows would be saved without the earlier.
    if (!store->in_batch) store->failure = SQLITE_OK;
    store->writing = writing;
    sql_run(store,
            store->in_batch ? "SAVEPOINT part"
            : writing       ? "BEGIN IMMEDIATE"
                            : "BEGIN",
            NULL);
}

void sql_begin_read(Store *store) {
    begin(store, false);
}

void sql_begin_write(Store *store) {
    begin(store, true);
}

static bool disk_is_full(const Store *store) {
    int cause = (store->failure & 0xff) == SQLITE_IOERR ? store->failure_errno : 0;
    return store->failure == SQLITE_FULL || os_means_disk_full(cause);
}

static bool report_failure(const Store *store, Error *error) {
    const char *path = store->path, *cause = store->failure_text;
    if (disk_is_full(store)) {
        return FAIL(error, ERROR_FAILED, "%s: the disk is full. Free some space on it.", path);
    }
    if (store->failure == SQLITE_READONLY_DBMOVED) {
        return FAIL(error, ERROR_FAILED, "%s was moved or deleted while in use. Put it back.",
                    path);
    }
    switch (store->failure & 0xff) {
    case SQLITE_BUSY:
    case SQLITE_LOCKED:
        return FAIL(error, ERROR_FAILED,
                    "%s is locked by another program. Close any database browser that has it open.",
                    path);
    case SQLITE_READONLY:
    case SQLITE_CANTOPEN:
    case SQLITE_PERM:
        return FAIL(error, ERROR_FAILED,
                    "%s cannot be written: it or its folder is read-only or gone. Make both "
                    "writable, or choose another place with --db.",
                    path);
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
    case SQLITE_ERROR:
        return FAIL(error, ERROR_INPUT,
                    "%s is damaged (%s), and was left as it is. Restore a backup, or choose "
                    "another file with --db.",
                    path, cause);
    case SQLITE_FORMAT:
        return FAIL(error, ERROR_INPUT,
                    "%s holds a session from a version of plowlab that %s. Update plowlab.", path,
                    cause);
    case SQLITE_CONSTRAINT:
        return FAIL(error, ERROR_FAILED, "%s: the data breaks a rule of the database (%s).", path,
                    cause);
    default:
        return FAIL(error, ERROR_FAILED,
                    "%s could not be %s (%s). Check the disk, or the network connection to it.",
                    path, store->writing ? "written" : "read", cause);
    }
}

bool sql_end(Store *store, bool ok, Error *error) {
    // A statement that was not read to its end would keep the file locked.
    for (size_t i = 0; i < store->statement_count; i++) {
        sqlite3_reset(store->statements[i].statement);
    }
    if (ok) sql_run(store, store->in_batch ? "RELEASE part" : "COMMIT", NULL);
    if (ok && !store->failure) return true;
    const char *undo = store->in_batch ? "ROLLBACK TO part; RELEASE part" : "ROLLBACK";
    sqlite3_exec(store->db, undo, NULL, NULL, NULL); // fails only if SQLite has already undone it
    return store->failure ? report_failure(store, error) : false;
}

bool sql_alone(Store *store, const char *sql, const SqlValue *values, Error *error) {
    store->failure = SQLITE_OK;
    store->writing = true;
    sql_run(store, sql, values);
    return !store->failure || report_failure(store, error);
}

bool sql_can_retry(const Store *store) {
    switch (store->failure & 0xff) {
    case SQLITE_BUSY:
    case SQLITE_LOCKED:
    case SQLITE_FULL:
    case SQLITE_IOERR:
    case SQLITE_READONLY:
    case SQLITE_CANTOPEN:
    case SQLITE_PERM:
    case SQLITE_NOMEM: return !store->in_batch;
    default: return false;
    }
}

int64_t row_integer(Rows *rows) {
    return sqlite3_column_int64(rows->statement, rows->column++);
}

int row_int(Rows *rows) {
    return sqlite3_column_int(rows->statement, rows->column++);
}

bool row_bool(Rows *rows) {
    return row_integer(rows) != 0;
}

double row_real(Rows *rows) {
    int column = rows->column++;
    if (sqlite3_column_type(rows->statement, column) == SQLITE_NULL) return NAN;
    return sqlite3_column_double(rows->statement, column);
}

const char *row_text(Rows *rows) {
    const char *text = (const char *)sqlite3_column_text(rows->statement, rows->column++);
    return text ? text : "";
}

const char *row_copy(Rows *rows, Arena *arena) {
    return arena_text(arena, row_text(rows));
}

const char *row_copy_or_null(Rows *rows, Arena *arena) {
    const char *text = (const char *)sqlite3_column_text(rows->statement, rows->column++);
    return text ? arena_text(arena, text) : NULL;
}

const void *row_blob(Rows *rows, size_t *size) {
    const void *bytes = sqlite3_column_blob(rows->statement, rows->column);
    *size = (size_t)sqlite3_column_bytes(rows->statement, rows->column++);
    return bytes ? bytes : "";
}
