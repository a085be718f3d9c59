// A trial's commit under a failing disk, a power cut and a lock, and a long session's memory.
#include <limits.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/paths.h"
#include "disk.h"
#include "lab.h"

typedef struct {
    int code;
    int first, count; // the operations that fail, from 0
    int seen;
    int hits[DISK_OPERATION_COUNT];
} Fault;

static int inject(void *context, DiskOperation operation, __attribute__((unused)) bool of_journal) {
    Fault *fault = context;
    int place = fault->seen++ - fault->first;
    fault->hits[operation] += place == 0;

    return place >= 0 && place < fault->count ? fault->code : SQLITE_OK;
}

// Fails one trial's commit at its `first` operation. False once the commit has no such operation.
static bool fail_and_retry(Lab *lab, Visit *visit, Fault *fault, const char *message) {
    Error error;
    long before = lab_count(lab, lab->database, "trials");
    assert_non_null(visit_show_trial(visit));
    fault->seen = 0;
    disk_watch(inject, fault);
    SaveResult result = visit_save_trial(visit, &error);
    bool struck = fault->seen > fault->first;
    if (struck) {
        assert_int_equal(result, SAVE_RETRY);
        assert_contains(error.message, message);
        if (fault->count > 1) assert_int_equal(visit_save_trial(visit, &error), SAVE_RETRY);
        disk_watch(NULL, NULL);
        result = visit_save_trial(visit, &error);
    }
    disk_watch(NULL, NULL);
    assert_ok(result == SAVE_DONE, &error);
    assert_int_equal(lab_count(lab, lab->database, "trials"), before + 1);
    return struck;
}

// A sitting's first trial writes more than its second, and one of the next few needs a new page.
static void fail_everywhere(Fault fault, const char *message) {
    enum { TRIALS = 6 };
    disk_watch(NULL, NULL);
    Lab *lab = lab_create_with_trials(TRIALS);
    for (int earlier = 0; earlier < TRIALS; earlier++) {
        fault.first = 0;
        for (bool struck = true; struck; fault.first++) {
            unlink(lab->database);
            Visit visit = lab_visit(lab, "007");
            visit_play(&visit, earlier);
            struck = fail_and_retry(lab, &visit, &fault, message);
            visit_play(&visit, INT_MAX);
            visit_end(&visit);
            assert_string_equal(
                lab_query(lab, lab->database, "PRAGMA integrity_check; SELECT trial FROM trials"),
                "ok\n1\n2\n3\n4\n5\n6\n");
        }
    }
    assert_true(fault.hits[DISK_WRITE] >= 10 * TRIALS && fault.hits[DISK_SYNC] >= 2 * TRIALS);
    assert_int_equal(fault.hits[DISK_CREATE], TRIALS);
    assert_int_equal(fault.hits[DISK_SYNC_FOLDER], TRIALS);
    lab_destroy(lab);
}

TEST(one_failure_at_any_step_of_a_commit_is_retried_and_saved_once) {
    fail_everywhere((Fault){SQLITE_IOERR_WRITE, .count = 1}, "could not be written");
}

TEST(a_disk_that_stays_full_from_any_step_keeps_the_trial_in_hand) {
    fail_everywhere((Fault){SQLITE_FULL, .count = INT_MAX}, "the disk is full");
}

TEST(the_end_of_a_session_survives_a_failure_at_any_step) {
    disk_watch(NULL, NULL);
    Lab *lab = lab_create_with_trials(2);
    Fault fault = {SQLITE_IOERR_WRITE, .count = 1};
    for (bool struck = true; struck; fault.first++) {
        Error error;
        unlink(lab->database);
        Visit visit = lab_visit(lab, "007");
        visit_play(&visit, 2);
        fault.seen = 0;
        disk_watch(inject, &fault);
        struck = store_finish_session(visit.stored, &error) == SAVE_RETRY;
        disk_watch(NULL, NULL);
        assert_int_equal(store_finish_session(visit.stored, &error), SAVE_DONE);
        visit_end(&visit);
        assert_int_equal(lab_count(lab, lab->database, "audit WHERE action = 'finish'"), 1);
    }
    assert_true(fault.first > 10);
    lab_destroy(lab);
}

// After a power cut each of the two files is as it was last synced, or as it was last written.
typedef struct {
    Lab *lab;
    const char *written[2], *synced[2], *after[2]; // the database, then its journal
    long saved;
    int cuts;
} Power;

static void copy_or_remove(const char *from, const char *to) {
    Error absent;
    size_t size = 0;
    char *bytes = path_read(from, LIMIT_DATA_FILE_BYTES, &size, &absent);
    unlink(to);
    FILE *file = bytes ? fopen(to, "wb") : NULL;
    if (file) {
        assert_int_equal(fwrite(bytes, 1, size, file), size);
        fclose(file);
    }
    free(bytes);
}

static void cut_power(Power *power, long most_trials) {
    disk_watch(NULL, NULL);
    for (int kept = 0; kept < 4; kept++, power->cuts++) {
        for (int i = 0; i < 2; i++) {
            copy_or_remove((kept >> i & 1 ? power->written : power->synced)[i], power->after[i]);
        }
        Error error;
        Store *store = store_open(power->after[0], STORE_CHANGE, &error);
        assert_ok(store, &error);
        store_close(store);
        assert_in_range(lab_count(power->lab, power->after[0], "trials"), power->saved,
                        most_trials);
        assert_string_equal(lab_query(power->lab, power->after[0], "PRAGMA integrity_check"),
                            "ok\n");
    }
}

static int cut_before_each_step(void *context, DiskOperation operation, bool of_journal) {
    Power *power = context;
    cut_power(power, power->saved + 1);
    if (operation == DISK_SYNC || operation == DISK_SYNC_FOLDER) {
        copy_or_remove(power->written[of_journal], power->synced[of_journal]);
    }
    disk_watch(cut_before_each_step, power);
    return SQLITE_OK;
}

TEST(a_power_cut_at_any_step_keeps_every_trial_that_was_saved) {
    disk_watch(NULL, NULL);
    Lab *lab = lab_create_with_trials(4);
    Scratch *scratch = &lab->scratch;
    Power power = {lab,
                   {lab->database, scratch_path(scratch, "lab.db-journal")},
                   {scratch_path(scratch, "synced"), scratch_path(scratch, "synced-log")},
                   {scratch_path(scratch, "after"), scratch_path(scratch, "after-journal")},
                   .saved = 0};
    Visit visit = lab_visit(lab, "007");
    copy_or_remove(power.written[0], power.synced[0]);
    while (power.saved < 2) {
        disk_watch(cut_before_each_step, &power);
        visit_play(&visit, 1);
        power.saved++;
        cut_power(&power, power.saved);
    }
    assert_true(power.cuts > 100);
    visit_end(&visit);
    lab_destroy(lab);
}

TEST(a_locked_database_keeps_the_trial_in_hand) {
    Lab *lab = lab_create_with_trials(2);
    Visit visit = lab_visit(lab, "007");
    sqlite3 *browser = NULL;
    sqlite3_open(lab->database, &browser);
    assert_int_equal(sqlite3_exec(browser, "BEGIN; SELECT * FROM sessions", NULL, NULL, NULL), 0);
    Error error;
    visit_show_trial(&visit);
    assert_int_equal(visit_save_trial(&visit, &error), SAVE_RETRY);
    assert_contains(error.message, "is locked by another program");
    sqlite3_close(browser);
    assert_int_equal(visit_save_trial(&visit, &error), SAVE_DONE);
    assert_int_equal(lab_count(lab, lab->database, "trials"), 1);
    visit_end(&visit);
    lab_destroy(lab);
}

TEST(no_trial_goes_into_a_file_that_was_moved_away) {
    Lab *lab = lab_create_with_trials(2);
    Visit visit = lab_visit(lab, "007");
    const char *elsewhere = scratch_path(&lab->scratch, "moved.db");
    Error error;
    visit_show_trial(&visit);
    if (rename(lab->database, elsewhere) == 0) { // which Windows does not allow
        assert_int_equal(visit_save_trial(&visit, &error), SAVE_RETRY);
        assert_contains(error.message, "moved or deleted");
        rename(elsewhere, lab->database);
    }
    assert_int_equal(visit_save_trial(&visit, &error), SAVE_DONE);
    visit_end(&visit);
    lab_destroy(lab);
}

// NOLINTNEXTLINE(bugprone-reserved-identifier): AddressSanitizer has its own heap
__attribute__((weak)) size_t __sanitizer_get_current_allocated_bytes(void);

static size_t heap_in_use(void) {
#ifndef __GLIBC__
    print_message("skipped, because only glibc tells the size of the heap\n");
    skip();
    return 0;
#else
    if (__sanitizer_get_current_allocated_bytes) return __sanitizer_get_current_allocated_bytes();
    struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
#endif
}

TEST(memory_does_not_grow_over_3200_trials) {
    disk_watch(NULL, NULL);
    Lab *lab = lab_create_with_trials(3200);
    Visit visit = lab_visit(lab, "007");
    visit_play(&visit, 100);
    size_t early = heap_in_use();
    visit_play(&visit, INT_MAX);
    size_t late = heap_in_use();
    print_message("heap: %d bytes after 100 trials, %d at the end\n", (int)early, (int)late);
    // The allocator's caches vary by about this much. A leak of one block a trial is 4 times more.
    assert_in_range(late, early / 2, early + 30000);
    assert_true(lab_count(lab, lab->database, "trials") > 3200);
    visit_end(&visit);
    lab_destroy(lab);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_failure_at_any_step_of_a_commit_is_retried_and_saved_once),
        cmocka_unit_test(a_disk_that_stays_full_from_any_step_keeps_the_trial_in_hand),
        cmocka_unit_test(the_end_of_a_session_survives_a_failure_at_any_step),
        cmocka_unit_test(a_power_cut_at_any_step_keeps_every_trial_that_was_saved),
        cmocka_unit_test(a_locked_database_keeps_the_trial_in_hand),
        cmocka_unit_test(no_trial_goes_into_a_file_that_was_moved_away),
        cmocka_unit_test(memory_does_not_grow_over_3200_trials),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
