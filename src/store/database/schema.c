#include "store/database/schema.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "os/file.h"
#include "store/database/audit.h"
#include "store/database/sql.h"

// Released steps never change. A change to the tables is a new step at the end.
static const char VERSION_1[] =
    "CREATE TABLE subjects (\n"
    "  id INTEGER PRIMARY KEY AUTOINCREMENT,\n"
    "  source TEXT NOT NULL CHECK (source IN ('subject', 'pilot', 'simulated')),\n"
    "  typed_id TEXT NOT NULL,\n"
    "  code TEXT NOT NULL UNIQUE,\n"
    "  enrolled_at TEXT NOT NULL,\n"
    "  withdrawn_at TEXT,\n"
    "  UNIQUE (typed_id, source));\n"

    "CREATE TABLE erased (\n"
    "  code_sha256 TEXT NOT NULL PRIMARY KEY,\n"
    "  person TEXT NOT NULL,\n"
    "  source TEXT NOT NULL,\n"
    "  erased_at TEXT NOT NULL);\n"

    "CREATE TABLE files (\n"
    "  id INTEGER PRIMARY KEY,\n"
    "  sha256 TEXT NOT NULL UNIQUE,\n"
    "  bytes BLOB NOT NULL);\n"

    "CREATE TABLE studies (\n"
    "  id INTEGER PRIMARY KEY,\n"
    "  fingerprint TEXT NOT NULL UNIQUE,\n"
    "  name TEXT NOT NULL,\n"
    "  overrides TEXT NOT NULL,\n"
    "  design TEXT NOT NULL);\n"

    "CREATE TABLE sessions (\n"
    "  id INTEGER PRIMARY KEY AUTOINCREMENT,\n"
    "  uid TEXT NOT NULL UNIQUE,\n"
    "  subject INTEGER NOT NULL REFERENCES subjects ON DELETE CASCADE,\n"
    "  number INTEGER NOT NULL CHECK (number >= 1),\n"
    "  study INTEGER NOT NULL REFERENCES studies,\n"
    "  seed INTEGER NOT NULL,\n"
    "  subject_index INTEGER NOT NULL,\n"
    "  note TEXT,\n"
    "  plan_sha256 TEXT, planned_trials INTEGER, approach_key TEXT, withdraw_key TEXT,\n"
    "  began_at TEXT NOT NULL, consented_at TEXT, finished_at TEXT,\n"
    "  UNIQUE (subject, number));\n"

    "CREATE TABLE session_files (\n"
    "  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,\n"
    "  name TEXT NOT NULL,\n"
    "  file_name TEXT NOT NULL,\n"
    "  file INTEGER NOT NULL REFERENCES files,\n"
    "  PRIMARY KEY (session, name));\n"

    "CREATE TABLE answers (\n"
    "  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,\n"
    "  question TEXT NOT NULL,\n"
    "  number REAL, choice TEXT,\n"
    "  PRIMARY KEY (session, question));\n"

    "CREATE TABLE sittings (\n"
    "  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,\n"
    "  number INTEGER NOT NULL,\n"
    "  uid TEXT NOT NULL,\n"
    "  began_at TEXT NOT NULL,\n"
    "  version TEXT NOT NULL,\n"
    "  params TEXT,\n"
    "  width_px INTEGER, height_px INTEGER, fov_deg REAL, refresh_hz REAL,\n"
    "  synced INTEGER, calibrated INTEGER, realtime INTEGER, rig TEXT, gl_renderer TEXT,\n"
    "  backend TEXT, flakes INTEGER, input_method TEXT, onset_method TEXT, photodiode INTEGER,\n"
    "  PRIMARY KEY (session, number));\n"

    "CREATE TABLE trials (\n"
    "  id INTEGER PRIMARY KEY,\n"
    "  session INTEGER NOT NULL,\n"
    "  sitting INTEGER NOT NULL,\n"
    "  phase TEXT NOT NULL, block INTEGER NOT NULL, trial INTEGER NOT NULL,\n"
    "  attempt INTEGER NOT NULL, trial_seed INTEGER NOT NULL, track INTEGER NOT NULL,\n"
    "  levels TEXT NOT NULL,\n"
    "  params TEXT NOT NULL,\n"
    "  direction TEXT NOT NULL, response TEXT NOT NULL, key TEXT,\n"
    "  outcome TEXT NOT NULL, interruption TEXT,\n"
    "  rt_ms REAL, gap_at_response_m REAL, looming_at_response_rad_s REAL,\n"
    "  eye_contrast_at_onset REAL, eye_contrast_at_response REAL,\n"
    "  surround_contrast_at_onset REAL, max_curvature_per_m REAL, max_grade REAL,\n"
    "  lamps_clipped INTEGER, elapsed_s REAL, frames INTEGER, dropped_frames INTEGER,\n"
    "  frame_times BLOB,\n"
    "  UNIQUE (session, trial, attempt),\n"
    "  FOREIGN KEY (session, sitting) REFERENCES sittings ON DELETE CASCADE);\n"

    "CREATE UNIQUE INDEX one_completed_attempt ON trials (session, trial)\n"
    "  WHERE phase = 'main' AND outcome NOT IN ('early', 'interrupted');\n"

    "CREATE TABLE audit (\n"
    "  id INTEGER PRIMARY KEY,\n"
    "  uid TEXT NOT NULL,\n"
    "  at TEXT NOT NULL,\n"
    "  action TEXT NOT NULL,\n"
    "  subject INTEGER REFERENCES subjects ON DELETE SET NULL,\n"
    "  detail TEXT NOT NULL);\n";

Schema schema_current(void) {
    static const char *const steps[] = {VERSION_1};
    return (Schema){COUNT_OF(steps), steps};
}

static int stored_version(Store *store) {
    return (int)sql_integer(store, "PRAGMA user_version", NULL);
}

static void set_pragma(Store *store, const char *name, int value) {
    char sql[64];
    snprintf(sql, sizeof sql, "PRAGMA %s = %d", name, value);
    sql_script(store, sql);
}

void schema_touch(Store *store) {
    set_pragma(store, "user_version", stored_version(store));
}

static bool fail_to_update(const Store *store, const char *cause, Error *error) {
    return FAIL(error, ERROR_FAILED,
                "%s is from an older plowlab, and cannot be backed up and updated where it is "
                "(%s). Use a writable copy in a folder of your own.",
                store->path, cause);
}

// An empty, private file under a name that no earlier backup has, or false with errno set.
static bool create_backup_file(const Store *store, int version, Buffer *path) {
    for (int n = 1;; n++) {
        buffer_clear(path);
        buffer_printf(path, "%s.v%d-backup", store_real_path(store), version);
        if (n > 1) buffer_printf(path, "-%d", n);
        FILE *file = os_create(buffer_text(path), OS_PRIVATE);
        if (file) return fclose(file) == 0;
        if (errno != EEXIST) return false;
    }
}

static bool back_up(Store *store, int version, Error *error) {
    if (sqlite3_db_readonly(store->db, "main")) return fail_to_update(store, "read-only", error);
    Buffer path = {0};
    bool made = create_backup_file(store, version, &path);
    bool ok = (made || fail_to_update(store, strerror(errno), error)) &&
              sql_alone(store, "VACUUM INTO ?", VALUES(TEXT(buffer_text(&path))), error) &&
              (os_sync(buffer_text(&path)) || fail_to_update(store, strerror(errno), error));
    if (made && !ok) os_remove(buffer_text(&path));
    buffer_release(&path);
    return ok;
}

// Foreign keys are checked at the end and not enforced meanwhile, or a step that rebuilds a table
// would delete every row that refers to it.
static bool migrate(Store *store, Schema schema, Error *error) {
    if (!sql_alone(store, "PRAGMA foreign_keys = OFF", NULL, error)) return false;
    sql_begin_write(store);
    int version = stored_version(store); // again: another station may have been first
    if (version < schema.version) {
        for (int step = version; step < schema.version; step++) {
            sql_script(store, schema.steps[step]);
        }
        if (version > 0) audit_add(store, "migrate", 0, "to a newer format, after a backup");
        set_pragma(store, "application_id", SCHEMA_APPLICATION_ID);
        set_pragma(store, "user_version", schema.version);
    }
    if (sql_integer(store, "SELECT 1 FROM pragma_foreign_key_check", NULL)) {
        sql_found_damage(store, "some rows would belong to nothing after an update");
    }
    return sql_end(store, true, error) && sql_alone(store, "PRAGMA foreign_keys = ON", NULL, error);
}

bool schema_apply(Store *store, Schema schema, Error *error) {
    sql_begin_read(store);
    int version = stored_version(store);
    if (!sql_end(store, true, error)) return false;
    if (version >= schema.version) return true;

    return (version == 0 || back_up(store, version, error)) && migrate(store, schema, error);
}
