// A released database, migrated on a disk that fails and by a process that dies.
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/paths.h"
#include "disk.h"
#include "lab.h"
#include "os/folder.h"

// Every value of format 1, but for the log, which gains a row.
#define RELEASED_ROWS                                                                              \
    "PRAGMA integrity_check; SELECT * FROM subjects; SELECT * FROM erased; SELECT * FROM studies;" \
    "SELECT id, sha256, hex(bytes) FROM files; SELECT * FROM session_files; SELECT * FROM "        \
    "answers;"                                                                                     \
    "SELECT id, uid, subject, number, study, seed, subject_index, note, plan_sha256, "             \
    "planned_trials, approach_key, withdraw_key, began_at, consented_at, finished_at "             \
    "FROM sessions; SELECT session, number, uid, params, fov_deg, backend FROM sittings;"          \
    "SELECT id, session, trial, attempt, params, outcome, rt_ms, hex(frame_times) FROM trials"

typedef struct {
    Lab *lab;
    const char *folder, *path, *rows;
    char *bytes;
    size_t size;
} Released;

static Released released_create(void) {
    disk_watch(NULL, NULL);
    Released released = {.lab = lab_create_with_trials(2)};
    Lab *lab = released.lab;
    Error error;
    char *script = path_read(PROJECT_FOLDER "/tests/fixtures/format-1/database.sql",
                             LIMIT_DATA_FILE_BYTES, NULL, &error);
    assert_ok(script, &error);
    lab_query(lab, lab->database, script);
    free(script);
    released.rows = lab_query(lab, lab->database, RELEASED_ROWS);
    released.bytes = path_read(lab->database, LIMIT_DATA_FILE_BYTES, &released.size, &error);
    released.folder = scratch_path(&lab->scratch, "results");
    return released;
}

static void released_restore(Released *released) {
    os_folder_remove_whole(released->folder);
    released->path = scratch_write_bytes(&released->lab->scratch, "results/old.db", released->bytes,
                                         released->size);
}

static void released_destroy(Released *released) {
    free(released->bytes);
    lab_destroy(released->lab);
}

static bool migrate(const char *path, Error *error) {
    Store *store = store_open(path, STORE_CHANGE, error);
    store_close(store);
    return store != NULL;
}

// Migrates again, and returns how many backups there are then. Nothing else may lie about.
static int assert_recovers(const Released *released) {
    Lab *lab = released->lab;
    Error error;
    assert_ok(migrate(released->path, &error), &error);
    assert_string_equal(lab_query(lab, released->path, RELEASED_ROWS), released->rows);
    assert_string_equal(lab_query(lab, released->path,
                                  "PRAGMA user_version; SELECT count(*) FROM series;"
                                  "SELECT count(*) FROM audit WHERE action = 'migrate'"),
                        "2\n0\n1\n");
    char **names = os_folder_list(released->folder);
    assert_string_equal(names[0], "old.db");
    int count = 0;
    while (names[count + 1]) {
        const char *name = names[++count];
        assert_string_equal(name, count == 1 ? "old.db.v1-backup" : "old.db.v1-backup-2");
        const char *backup = arena_printf(&lab->scratch.arena, "%s/%s", released->folder, name);
        assert_string_equal(lab_query(lab, backup, RELEASED_ROWS), released->rows);
        assert_string_equal(lab_query(lab, backup, "PRAGMA user_version"), "1\n");
    }
    os_folder_list_release(names);
    return count;
}

typedef struct {
    long countdown;
    bool lasts;
} Fault;

static int die_at_zero(void *fault, __attribute__((unused)) DiskOperation operation,
                       __attribute__((unused)) bool of_journal) {
    if (--((Fault *)fault)->countdown == 0) raise(SIGKILL);
    return SQLITE_OK;
}

static int fail_at_zero(void *context, DiskOperation operation,
                        __attribute__((unused)) bool of_journal) {
    Fault *fault = context;
    if (--fault->countdown > 0 || (fault->countdown < 0 && !fault->lasts)) return SQLITE_OK;
    return operation == DISK_WRITE ? SQLITE_FULL : SQLITE_IOERR;
}

TEST(a_kill_at_any_step_loses_nothing_and_leaves_no_broken_backup) {
    Released released = released_create();
    long step = 0;
    for (int status = 1; status != 0;) {
        released_restore(&released);
        Fault fault = {.countdown = ++step};
        pid_t child = fork();
        if (!child) {
            Error error;
            disk_watch(die_at_zero, &fault);
            _exit(!migrate(released.path, &error));
        }
        assert_int_equal(waitpid(child, &status, 0), child);
        assert_true(status == 0 || (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL));
        assert_in_range(assert_recovers(&released), 1, 2);
    }
    assert_true(step > 40);
    released_destroy(&released);
}

TEST(a_write_that_fails_at_any_step_once_or_for_good_loses_nothing) {
    Released released = released_create();
    int failures = 0;
    for (int lasts = 0; lasts < 2; lasts++) {
        Fault fault = {0};
        for (long step = 1; fault.countdown <= 0; step++) {
            released_restore(&released);
            fault = (Fault){step, lasts};
            Error error;
            disk_watch(fail_at_zero, &fault);
            bool migrated = migrate(released.path, &error);
            disk_watch(NULL, NULL);
            failures += !migrated;
            if (!migrated) assert_int_equal(error.kind, ERROR_FAILED);
            assert_in_range(assert_recovers(&released), 1, 1 + lasts);
        }
    }
    assert_true(failures > 80);
    released_destroy(&released);
}

TEST(stations_that_upgrade_at_once_make_one_backup) {
    Released released = released_create();
    released_restore(&released);
    enum { STATIONS = 4 };
    for (int i = 0; i < STATIONS; i++) {
        Error error;
        if (!fork()) _exit(!migrate(released.path, &error));
    }
    for (int i = 0, status; i < STATIONS; i++) assert_true(wait(&status) > 0 && status == 0);
    assert_int_equal(assert_recovers(&released), 1);
    released_destroy(&released);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_kill_at_any_step_loses_nothing_and_leaves_no_broken_backup),
        cmocka_unit_test(a_write_that_fails_at_any_step_once_or_for_good_loses_nothing),
        cmocka_unit_test(stations_that_upgrade_at_once_make_one_backup),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
