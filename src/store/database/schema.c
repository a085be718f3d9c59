#include "store/database/schema.h"

#include <stdio.h>

#include "base/memory.h"
#include "store/database/sql.h"

// Released steps never change. A change to the tables is a new step at the end. Older files are
// read through views (migrate.c), so a step only adds tables, and columns at a table's end.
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

// `results`, `facts` and `keys` are JSON objects (members.h), and a series names its own fields.
static const char VERSION_2[] =
    "ALTER TABLE trials ADD COLUMN results TEXT;\n"
    "ALTER TABLE sittings ADD COLUMN facts TEXT;\n"
    "ALTER TABLE sessions ADD COLUMN keys TEXT;\n"
    "ALTER TABLE sessions ADD COLUMN reading INTEGER NOT NULL DEFAULT 1;\n"

    "CREATE TABLE amendments (\n"
    "  uid TEXT NOT NULL PRIMARY KEY,\n"
    "  subject INTEGER NOT NULL REFERENCES subjects ON DELETE CASCADE,\n"
    "  session INTEGER REFERENCES sessions ON DELETE CASCADE,\n"
    "  at TEXT NOT NULL,\n"
    "  action TEXT NOT NULL,\n"
    "  text TEXT NOT NULL,\n"
    "  former_code TEXT);\n"

    "CREATE TABLE saved_values (\n"
    "  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,\n"
    "  name TEXT NOT NULL,\n"
    "  is_result INTEGER NOT NULL,\n"
    "  number REAL NOT NULL,\n"
    "  PRIMARY KEY (session, name, is_result));\n"

    "CREATE TABLE series (\n"
    "  trial INTEGER NOT NULL REFERENCES trials ON DELETE CASCADE,\n"
    "  name TEXT NOT NULL,\n"
    "  first_row INTEGER NOT NULL,\n"
    "  fields TEXT NOT NULL,\n"
    "  bytes BLOB NOT NULL,\n"
    "  PRIMARY KEY (trial, name, first_row));\n";

Schema schema_current(void) {
    static const char *const steps[] = {VERSION_1, VERSION_2};
    return (Schema){COUNT_OF(steps), steps};
}

int schema_stored_version(Store *store) {
    return (int)sql_integer(store, "PRAGMA user_version", NULL);
}

static void set_pragma(Store *store, const char *name, int value) {
    char sql[64];
    snprintf(sql, sizeof sql, "PRAGMA %s = %d", name, value);
    sql_script(store, sql);
}

void schema_set_version(Store *store, int version) {
    set_pragma(store, "application_id", SCHEMA_APPLICATION_ID);
    set_pragma(store, "user_version", version);
}

void schema_touch(Store *store) {
    set_pragma(store, "user_version", schema_stored_version(store));
}
