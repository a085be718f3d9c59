// Opening the database, and refusing what is not a sound one.
#include <errno.h>
#include <string.h>

#include "base/memory.h"
#include "base/paths.h"
#include "os/file.h"
#include "store/database/journal.h"
#include "store/database/migrate.h"
#include "store/database/sql.h"
#include "store/sessions/files.h"

// Places in SQLite's file header.
enum { HEADER_BYTES = 100, HEADER_USER_VERSION = 60, HEADER_APPLICATION_ID = 68 };

typedef struct {
    unsigned char bytes[HEADER_BYTES];
    size_t size;
    OsEntryKind kind;
} Header;

static bool header_read(const char *path, Header *header) {
    *header = (Header){.kind = os_entry(path).kind};
    if (header->kind != OS_FILE) return header->kind != OS_ABSENT;
    FILE *file = os_open_to_read(path);
    if (!file) return false;
    header->size = fread(header->bytes, 1, sizeof header->bytes, file);
    bool read = !ferror(file);
    fclose(file);
    return read;
}

static uint32_t header_number(const Header *header, size_t place) {
    uint32_t number = 0;
    for (size_t i = 0; i < 4; i++) number = number << 8 | header->bytes[place + i];
    return number;
}

static bool header_is_sqlite(const Header *header) {
    return header->size == HEADER_BYTES &&
           memcmp(header->bytes, "SQLite format 3", sizeof "SQLite format 3") == 0;
}

static bool header_is_ours(const Header *header) {
    return header_is_sqlite(header) &&
           header_number(header, HEADER_APPLICATION_ID) == SCHEMA_APPLICATION_ID;
}

bool store_recognises(const char *path) {
    Header header;
    return header_read(path, &header) && header_is_ours(&header);
}

static bool refuse_newer(const char *path, int64_t version, Schema schema, Error *error) {
    return FAIL(error, ERROR_INPUT,
                "%s is from a newer version of plowlab (its format is %lld, and this one reads up "
                "to %d), and was left as it is. Update plowlab.",
                path, (long long)version, schema.version);
}

// Judged on the raw bytes, since SQLite would replay another program's journal into its file.
static bool check_header(const char *path, StoreAccess access, Schema schema, Error *error) {
    Header header;
    if (!header_read(path, &header)) {
        if (errno != ENOENT) {
            return FAIL(error, ERROR_INPUT, "%s cannot be read: %s. %s", path, strerror(errno),
                        errno == EACCES ? "A database is private to the user who made it."
                                        : "Choose another with --db.");
        }
        return FAIL(error, ERROR_INPUT,
                    "%s: there is no such database. Run a session first, or name one with --db.",
                    path);
    }
    if (header.kind != OS_FILE) {
        return FAIL(error, ERROR_INPUT, "%s is %s. Give --db a file, such as results/plowlab.db.",
                    path, header.kind == OS_FOLDER ? "a folder" : "not an ordinary file");
    }
    if (header.size == 0) {
        return access == STORE_CREATE ||
               FAIL(error, ERROR_INPUT, "%s is empty: no session was ever saved in it.", path);
    }
    if (!header_is_ours(&header)) {
        return FAIL(error, ERROR_INPUT,
                    "%s is %s, and was left as it is. Choose another with --db.", path,
                    header_is_sqlite(&header) ? "another program's database"
                                              : "not a plowlab database, or is damaged");
    }
    uint32_t version = header_number(&header, HEADER_USER_VERSION);
    return version <= (uint32_t)schema.version || refuse_newer(path, version, schema, error);
}

static bool create_if_absent(const char *path, Error *error) {
    if (path_exists(path)) return true;
    char *folder = path_folder(path);
    bool ok = path_make_folders(folder, error);
    free(folder);
    if (!ok) return false;
    FILE *file = os_create(path, OS_PRIVATE);
    if (!file && errno != EEXIST) { // another station may have been first
        return FAIL(error, ERROR_FAILED,
                    "%s cannot be written: %s. Make its folder writable, or choose another place "
                    "with --db.",
                    path, strerror(errno));
    }
    if (file) fclose(file);
    return true;
}

static bool connect_to_file(Store *store, Error *error) {
    // With "./" in front, SQLite takes ":memory:" and "file:x" for the file names that they are.
    Buffer name = {0};
    buffer_printf(&name, "%s%s", os_path_root_length(store->path) ? "" : "./", store->path);
    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX;
    int result =
        sqlite3_open_v2(buffer_text(&name), &store->db, flags, journal_sharing_file_system());
    buffer_release(&name);
    if (result != SQLITE_OK) {
        return FAIL(error, ERROR_FAILED, "%s: %s.", store->path, sqlite3_errstr(result));
    }
    sqlite3_extended_result_codes(store->db, true);
    sqlite3_busy_timeout(store->db, SQL_WAIT_MS);
    // With the rollback journal the .db file alone is whole after each commit, so it can be copied.
    return sql_alone(store, "PRAGMA synchronous = EXTRA", NULL, error) &&
           sql_alone(store, "PRAGMA fullfsync = ON", NULL, error) && // see os_sync
           sql_alone(store, "PRAGMA foreign_keys = ON", NULL, error) &&
           sql_alone(store, "PRAGMA secure_delete = ON", NULL, error) &&
           sql_alone(store, "PRAGMA temp_store = MEMORY", NULL, error);
}

Store *store_connect(const char *path, Error *error) {
    Store *store = NEW(Store, 1);
    store->path = memory_copy_text(path);
    if (connect_to_file(store, error)) return store;
    store_close(store);
    return NULL;
}

static bool check_contents(Store *store, Schema schema, Error *error) {
    sql_begin_read(store);
    int64_t version = schema_stored_version(store);
    int64_t pages = sql_integer(store, "PRAGMA page_count", NULL);
    int64_t page_bytes = sql_integer(store, "PRAGMA page_size", NULL);
    // SQLite notices missing pages, but not a missing part of the last one.
    if (pages > 0 && page_bytes > 0 && os_entry(store->path).size % (uint64_t)page_bytes != 0) {
        sql_found_damage(store, "its end is missing");
    }
    if (pages > 0 && version < 1) sql_found_damage(store, "it has no version");
    Rows rows = sql_rows(store, "PRAGMA quick_check(1)", NULL);
    if (rows_next(&rows) && strcmp(row_text(&rows), "ok") != 0) {
        sql_found_damage(store, "its pages do not fit together");
    }
    bool ok = version <= schema.version || refuse_newer(store->path, version, schema, error);
    return sql_end(store, ok, error);
}

// A copy made under a lax umask is closed again. Access for a group alone is someone's choice.
static void keep_private(const char *path) {
    if (os_is_open_to_all(path)) os_make_private(path);
}

// New sessions share the stored files, so a damaged one would spoil their replays too. It is no
// reason to keep anyone from exporting or erasing.
static bool check_stored_files(Store *store, Error *error) {
    sql_begin_read(store);
    files_verify(store);
    return sql_end(store, true, error);
}

static bool prove_writable(Store *store, Error *error) {
    // A database browser may have switched the file to a write-ahead log.
    if (!sql_alone(store, "PRAGMA journal_mode = DELETE", NULL, error)) return false;
    sql_begin_write(store);
    schema_touch(store); // which makes the journal, and so tries the folder too
    sql_end(store, false, error);
    return !store->failure;
}

Store *store_open_as(const char *path, StoreAccess access, Schema schema, Error *error) {
    if (!*path) {
        error_format(error, ERROR_INPUT, "--db is empty. Give it a file name.");
        return NULL;
    }
    if (access == STORE_CREATE && !create_if_absent(path, error)) return NULL;
    if (!check_header(path, access, schema, error)) return NULL;

    Store *store = store_connect(path, error);
    if (store && check_contents(store, schema, error) &&
        (access == STORE_READ ? migrate_in_view : migrate_file)(store, schema, error) &&
        (access != STORE_CREATE || check_stored_files(store, error)) &&
        (access == STORE_READ || prove_writable(store, error))) {
        if (access != STORE_READ) keep_private(path);
        return store;
    }
    store_close(store);
    return NULL;
}

Store *store_open(const char *path, StoreAccess access, Error *error) {
    return store_open_as(path, access, schema_current(), error);
}

void store_close(Store *store) {
    if (!store) return;
    for (size_t i = 0; i < store->statement_count; i++) {
        sqlite3_finalize(store->statements[i].statement);
    }
    sqlite3_close(store->db);
    free(store->statements);
    free(store->path);
    free(store);
}

bool store_batch_begin(Store *store, Error *error) {
    sql_begin_write(store);
    if (store->failure) return sql_end(store, false, error);
    store->in_batch = true;
    return true;
}

bool store_batch_commit(Store *store, Error *error) {
    store->in_batch = false;
    store->writing = true;
    return sql_end(store, true, error);
}
