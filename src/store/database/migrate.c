#include "store/database/migrate.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

#include "base/memory.h"
#include "base/paths.h"
#include "os/file.h"
#include "store/database/audit.h"
#include "store/database/sql.h"

static bool fail_to_back_up(const Store *store, const char *cause, Error *error) {
    return FAIL(error, ERROR_FAILED,
                "%s is from an older plowlab, and cannot be backed up and updated where it is "
                "(%s). It was left as it is. Make room for a second copy, or use a writable copy "
                "in a folder of your own.",
                store->path, cause);
}

bool migrate_made_backup(const Store *store, const char *path) {
    size_t length = strlen(store_real_path(store));
    if (strncmp(path, store_real_path(store), length) != 0) return false;
    const char *rest = path + length;
    if (strncmp(rest, ".v", 2) != 0 || !isdigit((unsigned char)rest[2])) return false;
    rest += 2 + strspn(rest + 2, "0123456789");
    if (strncmp(rest, "-backup", strlen("-backup")) != 0) return false;
    rest += strlen("-backup");
    return !rest[strspn(rest, "-0123456789")];
}

static const char *unused_backup_path(Arena *arena, const char *first_choice) {
    const char *path = first_choice;
    for (int n = 2; os_entry_unfollowed(path).kind != OS_ABSENT; n++)
        path = arena_printf(arena, "%s-%d", first_choice, n);
    return path;
}

// Through a second connection, since the first is in the transaction that keeps other stations out.
static bool copy_rows(const Store *store, const char *to, Error *error) {
    Store *reader = store_connect(store->path, error);
    bool copied = reader && sql_alone(reader, "VACUUM INTO ?", VALUES(TEXT(to)), error);
    store_close(reader);
    return copied;
}

static void remove_draft(Arena *arena, const char *draft) {
    os_remove(draft);
    os_remove(arena_printf(arena, "%s-journal", draft));
}

// It gets its name only when it is whole, and the next attempt clears away what a kill left.
// Returns that name, or NULL.
static const char *back_up(const Store *store, int version, Arena *arena, Error *error) {
    const char *database = store_real_path(store);
    const char *name = arena_printf(arena, "%s.v%d-backup", database, version);
    const char *draft = arena_printf(arena, "%s.part", name);
    remove_draft(arena, draft);
    FILE *file = os_create(draft, OS_PRIVATE);
    bool ok = (file && fclose(file) == 0) || fail_to_back_up(store, strerror(errno), error);
    if (ok) os_share_like(draft, database); // so that whoever erases a subject can reach it
    ok = ok && copy_rows(store, draft, error);

    const char *path = unused_backup_path(arena, name);
    char *folder = path_folder(database);
    ok = ok && ((os_sync(draft) && os_rename(draft, path)) ||
                fail_to_back_up(store, strerror(errno), error));
    if (ok) os_sync(folder); // which some network disks refuse, and do not need
    free(folder);
    if (!ok) remove_draft(arena, draft);
    return ok ? path : NULL;
}

static void take_steps(Store *store, Schema schema, int version) {
    for (int step = version; step < schema.version; step++) sql_script(store, schema.steps[step]);
    if (version > 0) audit_add(store, "migrate", 0, "to a newer format, after a backup");
    schema_set_version(store, schema.version);
    if (sql_integer(store, "SELECT 1 FROM pragma_foreign_key_check", NULL))
        sql_found_damage(store, "some rows would belong to nothing after an update");
}

// -1 when it cannot be read.
static int read_version(Store *store, Error *error) {
    sql_begin_read(store);
    int version = schema_stored_version(store);
    return sql_end(store, true, error) ? version : -1;
}

// Foreign keys are checked at the end and not enforced meanwhile, or a step that rebuilds a table
// would delete every row that refers to it.
bool migrate_file(Store *store, Schema schema, Error *error) {
    int version = read_version(store, error);
    if (version < 0 || version >= schema.version) return version >= 0;
    if (version > 0 && sqlite3_db_readonly(store->db, "main"))
        return fail_to_back_up(store, "read-only", error);
    if (!sql_alone(store, "PRAGMA foreign_keys = OFF", NULL, error)) return false;

    Arena arena = {0};
    const char *backup = NULL;
    sql_begin_write(store);
    version = schema_stored_version(store); // again: another station may have been first
    bool due = !store->failure && version < schema.version;
    bool ok = !due || version == 0 || (backup = back_up(store, version, &arena, error));
    if (ok && due) take_steps(store, schema, version);
    ok = sql_end(store, ok, error);
    // Trying again must not fill the disk with backups of a file that has not changed.
    Error unknown;
    if (!ok && backup && read_version(store, &unknown) == version) os_remove(backup);
    arena_release(&arena);
    return ok && sql_alone(store, "PRAGMA foreign_keys = ON", NULL, error);
}

// A view of the file's table with each newer column's default, or no rows if the table is newer.
static void add_view(Buffer *script, Store *store, Store *model, const char *table) {
    static const char COLUMN_COUNT[] = "SELECT count(*) FROM pragma_table_info(?, 'main')";
    int64_t old_count = sql_integer(store, COLUMN_COUNT, VALUES(TEXT(table)));
    if (old_count == sql_integer(model, COLUMN_COUNT, VALUES(TEXT(table)))) return;
    buffer_printf(script, "CREATE TEMP VIEW %s AS SELECT ", table);
    Rows rows = sql_rows(model, "SELECT name, ifnull(dflt_value, 'NULL') FROM pragma_table_info(?)",
                         VALUES(TEXT(table)));
    for (int64_t i = 0; rows_next(&rows); i++) {
        const char *name = row_text(&rows), *fallback = row_text(&rows);
        buffer_printf(script, "%s%s AS %s", i ? ", " : "", i < old_count ? name : fallback, name);
    }
    buffer_printf(script, old_count ? " FROM main.%s;" : " WHERE 0;", table);
}

// Temporary views go before the file's own tables of the same names. They can stand for a migration
// because every step only adds tables, and columns at a table's end.
bool migrate_in_view(Store *store, Schema schema, Error *error) {
    int version = read_version(store, error);
    if (version < 0 || version >= schema.version) return version >= 0;
    Store *model = NEW(Store, 1);
    model->path = memory_copy_text(store->path);
    sqlite3_open(":memory:", &model->db);
    sql_begin_write(model);
    for (int step = 0; step < schema.version; step++) sql_script(model, schema.steps[step]);

    sql_begin_read(store);
    Buffer script = {0};
    Rows rows = sql_rows(model, "SELECT name FROM sqlite_master WHERE type = 'table'", NULL);
    while (rows_next(&rows)) add_view(&script, store, model, row_text(&rows));
    sql_script(store, buffer_text(&script));
    buffer_release(&script);
    bool ok = sql_end(store, sql_end(model, true, error), error);
    store_close(model);
    return ok;
}
