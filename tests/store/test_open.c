// Files that are refused untouched, and files that are migrated after a backup.
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/paths.h"
#include "disk.h"
#include "lab.h"
#include "os/file.h"
#include "store/database/schema.h"

enum { PAGE_BYTES = 4096, MOST_STEPS = 64 };

static const char ALL_TRIALS[] = "SELECT *, hex(frame_times) FROM trials";

static char *read_whole(const char *path, size_t *size) {
    Error error;
    char *bytes = path_read(path, LIMIT_DATA_FILE_BYTES, size, &error);
    assert_ok(bytes, &error);
    return bytes;
}

static void assert_refused_as(const char *path, StoreAccess access, const char *part) {
    size_t size_before, size_after;
    char *before = read_whole(path, &size_before);
    Error error;
    assert_null(store_open(path, access, &error));
    assert_int_equal(error.kind, ERROR_INPUT);
    assert_contains(error.message, path);
    assert_contains(error.message, part);
    char *after = read_whole(path, &size_after);
    assert_int_equal(size_after, size_before);
    assert_memory_equal(after, before, size_before);
    free(before);
    free(after);
}

static void assert_refused_untouched(const char *path, const char *part) {
    assert_refused_as(path, STORE_CREATE, part);
    assert_refused_as(path, STORE_CHANGE, part);
    assert_refused_as(path, STORE_READ, part);
}

static Lab *lab_with_data(void) {
    Lab *lab = lab_create_with_trials(10);
    lab_play(lab, "007", INT_MAX);
    return lab;
}

static void assert_private(const char *path) {
    assert_false(os_is_open_to_all(path));
#ifndef _WIN32
    struct stat status;
    assert_int_equal(stat(path, &status), 0);
    assert_int_equal(status.st_mode & 0777, 0600);
#endif
}

TEST(foreign_and_newer_files_are_refused_untouched) {
    Lab *lab = lab_with_data();
    assert_refused_untouched(scratch_write(&lab->scratch, "trials.csv", "subject,rt_ms\n007,1\n"),
                             "not a plowlab database");
    const char *foreign = scratch_path(&lab->scratch, "foreign.db");
    lab_query(lab, foreign, "CREATE TABLE trials (x); PRAGMA user_version = 1");
    assert_refused_untouched(foreign, "another program's database");
    lab_query(lab, lab->database, "PRAGMA user_version = 999");
    assert_refused_untouched(lab->database, "from a newer version of plowlab (its format is 999");
    lab_destroy(lab);
}

TEST(a_cut_or_overwritten_file_is_refused_untouched) {
    Lab *lab = lab_with_data();
    size_t size;
    char *bytes = read_whole(lab->database, &size);
    const size_t cuts[] = {50, 100, PAGE_BYTES, size / 2, size - PAGE_BYTES, size - 1};
    for (size_t i = 0; i < COUNT_OF(cuts); i++) {
        assert_refused_untouched(scratch_write_bytes(&lab->scratch, "cut.db", bytes, cuts[i]),
                                 "damaged");
    }
    free(bytes);
    for (size_t place = 0; place < size; place += PAGE_BYTES) {
        bytes = read_whole(lab->database, &size);
        memset(bytes + place, 0xA5, PAGE_BYTES);
        assert_refused_as(scratch_write_bytes(&lab->scratch, "hit.db", bytes, size), STORE_CREATE,
                          "damaged");
        free(bytes);
    }
    lab_destroy(lab);
}

TEST(a_damaged_stored_file_stops_new_sessions_but_not_reading) {
    Lab *lab = lab_with_data();
    lab_query(lab, lab->database, "UPDATE files SET bytes = 'x' WHERE id = 2");
    assert_refused_as(lab->database, STORE_CREATE, "does not match its checksum");
    Error error;
    Store *store = store_open(lab->database, STORE_READ, &error);
    assert_ok(store, &error);
    store_close(store);
    lab_destroy(lab);
}

TEST(reading_makes_no_file_and_a_folder_is_no_database) {
    Lab *lab = lab_create_with_trials(2);
    Error error;
    assert_null(store_open(lab->database, STORE_READ, &error));
    assert_contains(error.message, "there is no such database");
    assert_false(path_exists(lab->database));
    assert_null(store_open(lab->scratch.folder, STORE_CREATE, &error));
    assert_contains(error.message, "is a folder");
    assert_refused_as(scratch_write(&lab->scratch, "empty.db", ""), STORE_READ, "is empty");
    lab_destroy(lab);
}

TEST(the_database_is_private_and_whole_in_one_file) {
    mode_t before = (mode_t)umask(0);
    Lab *lab = lab_with_data();
    assert_private(lab->database);
    chmod(lab->database, 0644);
    lab_query(lab, lab->database, "PRAGMA journal_mode = WAL");
    Visit visit = lab_visit(lab, "008");
    visit_play(&visit, 1);
    assert_private(lab->database);

    size_t size;
    char *bytes = read_whole(lab->database, &size);
    const char *copy = scratch_write_bytes(&lab->scratch, "copy.db", bytes, size);
    assert_int_equal(lab_count(lab, copy, "trials WHERE session = 2"), 1);
    free(bytes);
    visit_end(&visit);
    lab_destroy(lab);
    umask(before);
}

// Opens the file as would a later version, whose format is one step on.
static bool open_with_step(const Lab *lab, const char *step, Error *error) {
    Schema now = schema_current();
    const char *steps[MOST_STEPS];
    for (int i = 0; i < now.version; i++) steps[i] = now.steps[i];
    steps[now.version] = step;
    Store *store =
        store_open_as(lab->database, STORE_CHANGE, (Schema){now.version + 1, steps}, error);
    store_close(store);
    return store != NULL;
}

static const char *backup_path(Lab *lab, const char *ending) {
    return arena_printf(&lab->scratch.arena, "%s.v%d-backup%s", lab->database,
                        schema_current().version, ending);
}

static long version_of(Lab *lab, const char *path) {
    return strtol(lab_query(lab, path, "PRAGMA user_version"), NULL, 10);
}

// SQLite's way to change a table. With foreign keys in force, the DROP would delete all trials.
static const char REBUILD[] = "CREATE TABLE rebuilt (id INTEGER PRIMARY KEY, typed_id, hand);"
                              "INSERT INTO rebuilt SELECT id, typed_id, 'right' FROM subjects;"
                              "DROP TABLE subjects; ALTER TABLE rebuilt RENAME TO subjects;";

TEST(a_migration_takes_a_private_backup_first_and_keeps_every_row) {
    Lab *lab = lab_with_data();
    const char *trials = lab_query(lab, lab->database, ALL_TRIALS);
    const char *earlier = backup_path(lab, ""), *backup = backup_path(lab, "-2");
    scratch_write(&lab->scratch, path_file_name(earlier), "an earlier backup");
    Error error;
    assert_ok(open_with_step(lab, REBUILD, &error), &error);
    assert_ok(open_with_step(lab, REBUILD, &error), &error);

    assert_int_equal(version_of(lab, lab->database), schema_current().version + 1);
    assert_string_equal(lab_query(lab, lab->database, "SELECT * FROM subjects"), "1|007|right\n");
    assert_string_equal(lab_query(lab, lab->database, ALL_TRIALS), trials);
    assert_int_equal(lab_count(lab, lab->database, "audit WHERE action = 'migrate'"), 1);
    assert_true(lab_file_holds(earlier, "an earlier backup"));
    assert_false(path_exists(backup_path(lab, "-3")));
    assert_private(backup);
    assert_string_equal(lab_query(lab, backup, ALL_TRIALS), trials);
    Store *store = store_open(backup, STORE_CHANGE, &error);
    assert_ok(store, &error);
    store_close(store);
    assert_refused_untouched(lab->database, "newer version");
    lab_destroy(lab);
}

TEST(a_migration_that_goes_wrong_changes_nothing) {
    Lab *lab = lab_with_data();
    const char *trials = lab_query(lab, lab->database, ALL_TRIALS);
    Error error;
    assert_false(open_with_step(lab, "DELETE FROM trials; NOT SQL", &error));
    assert_false(open_with_step(lab, "DELETE FROM subjects", &error));
    assert_int_equal(version_of(lab, lab->database), schema_current().version);
    assert_int_equal(lab_count(lab, lab->database, "subjects"), 1);
    assert_string_equal(lab_query(lab, lab->database, ALL_TRIALS), trials);
    lab_destroy(lab);
}

static int fill_up(void *writes_left, DiskOperation operation,
                   __attribute__((unused)) bool of_journal) {
    return operation == DISK_WRITE && --*(int *)writes_left < 0 ? SQLITE_FULL : SQLITE_OK;
}

TEST(there_is_no_migration_without_a_whole_backup) {
    Lab *lab = lab_with_data();
    int writes_left = 5;
    Error error;
    disk_watch(fill_up, &writes_left);
    bool opened = open_with_step(lab, REBUILD, &error);
    disk_watch(NULL, NULL);
    assert_false(opened);
    assert_contains(error.message, "the disk is full");
    assert_false(path_exists(backup_path(lab, "")));
    assert_int_equal(version_of(lab, lab->database), schema_current().version);
    lab_destroy(lab);
}

int main(void) {
    disk_watch(NULL, NULL);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(foreign_and_newer_files_are_refused_untouched),
        cmocka_unit_test(a_cut_or_overwritten_file_is_refused_untouched),
        cmocka_unit_test(a_damaged_stored_file_stops_new_sessions_but_not_reading),
        cmocka_unit_test(reading_makes_no_file_and_a_folder_is_no_database),
        cmocka_unit_test(the_database_is_private_and_whole_in_one_file),
        cmocka_unit_test(a_migration_takes_a_private_backup_first_and_keeps_every_row),
        cmocka_unit_test(a_migration_that_goes_wrong_changes_nothing),
        cmocka_unit_test(there_is_no_migration_without_a_whole_backup),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
