// Private to the store: statements inside transactions. The first failure sticks, later statements
// do nothing, and sql_end reports it, so the code between reads as plain SQL.
#pragma once

#include <sqlite3.h>

#include "store/store.h"

struct Store {
    sqlite3 *db;
    char *path;
    struct CachedStatement {
        const char *sql;
        sqlite3_stmt *statement;
    } * statements;
    size_t statement_count, statement_capacity;
    bool in_batch, writing;
    int failure; // SQLite's extended code for the latest transaction
    int failure_errno;
    char failure_text[256];
};

typedef struct {
    enum { VALUE_INTEGER, VALUE_REAL, VALUE_TEXT, VALUE_BLOB } type;
    int64_t integer;
    double real;       // NAN is NULL
    const void *bytes; // NULL is NULL
    size_t size;
} SqlValue;

#define INTEGER(value) ((SqlValue){.type = VALUE_INTEGER, .integer = (int64_t)(value)})
#define REAL(value) ((SqlValue){.type = VALUE_REAL, .real = (value)})
#define TEXT(value) ((SqlValue){.type = VALUE_TEXT, .bytes = (value)})
#define BLOB(value, length) ((SqlValue){.type = VALUE_BLOB, .bytes = (value), .size = (length)})
#define VALUES(...) ((const SqlValue[]){__VA_ARGS__})

#define SQL_NOW "strftime('%Y-%m-%dT%H:%M:%fZ', 'now')"

enum { SQL_WAIT_MS = 15000, SQL_WAIT_IN_SESSION_MS = 1500 };

// With links resolved, so the same however the file was named.
const char *store_real_path(const Store *store);

void sql_begin_read(Store *store);
void sql_begin_write(Store *store);
// Commits if `ok` and no statement failed, and otherwise rolls back. A failed statement's message
// replaces the caller's, which it may have caused.
bool sql_end(Store *store, bool ok, Error *error);
// For what cannot run inside a transaction.
bool sql_alone(Store *store, const char *sql, const SqlValue *values, Error *error);
// Whether the latest transaction's failure may pass.
bool sql_can_retry(const Store *store);
// Marks the transaction as failed by a value that no version of the program writes.
void sql_found_damage(Store *store, const char *what);
// Or by one that only a later version writes. `what` goes on from "a version that".
void sql_found_newer(Store *store, const char *what);

// A statement's results. Each row_ function reads the next column, so never put two of them in one
// expression.
typedef struct {
    Store *store;
    sqlite3_stmt *statement;
    int column;
} Rows;

// `sql` is one statement in a string constant. `values` is NULL when it takes none.
Rows sql_rows(Store *store, const char *sql, const SqlValue *values);
void sql_run(Store *store, const char *sql, const SqlValue *values);
int64_t sql_insert(Store *store, const char *sql, const SqlValue *values);  // the new row's id
int64_t sql_integer(Store *store, const char *sql, const SqlValue *values); // 0 for no row
void sql_script(Store *store, const char *sql);

bool rows_next(Rows *rows);
int64_t row_integer(Rows *rows);
int row_int(Rows *rows);
bool row_bool(Rows *rows);
double row_real(Rows *rows);
const char *row_text(Rows *rows); // "" for NULL; it lasts until the next row
const char *row_copy(Rows *rows, Arena *arena);
const char *row_copy_or_null(Rows *rows, Arena *arena);
const void *row_blob(Rows *rows, size_t *size);
