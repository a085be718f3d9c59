// A session that is killed again and again ends with the very rows of one that never was.
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "base/random.h"
#include "disk.h"
#include "lab.h"

#define ROWS                                                                                       \
    "SELECT phase, block, trial, attempt, trial_seed, levels, outcome, key, round(rt_ms, 3), "     \
    "coalesce(json_extract(trials.params, '$.gap_m'), json_extract(sittings.params, '$.gap_m')) "  \
    "FROM trials JOIN sittings ON number = sitting ORDER BY id"

static const char STUDY[] =
    "\"trial\": {\"road\": \"straight\", \"timeout_s\": 2, \"foreperiod_s\": 0.2},"
    "\"factors\": {\"speed_delta_mph\": [-5, 5], \"visibility_m\": [100, 500]},"
    "\"repetitions\": 20, \"blocks\": 4, \"practice\": 4";

static int die_at_zero(void *countdown, __attribute__((unused)) DiskOperation operation,
                       __attribute__((unused)) bool of_journal) {
    if (--*(long *)countdown == 0) raise(SIGKILL);
    return SQLITE_OK;
}

// Writes a byte to `reports` for each trial that the store said was saved.
static void play_until_killed(const Lab *lab, long operations, int most_trials, int reports) {
    disk_watch(die_at_zero, &operations);
    Visit visit;
    Error error = {0};
    SessionDef def = lab_session_def(lab, "007");
    bool ok = visit_begin(&visit, lab, &def, &error);
    for (int i = 0; ok && i < most_trials; i++) {
        ok = visit_show_trial(&visit) && visit_save_trial(&visit, &error) == SAVE_DONE &&
             write(reports, "s", 1) == 1;
    }
    if (ok) pause();
    print_error("%s\n", error.message);
    _exit(1);
}

// Either dies at a drawn operation on the disk, from opening the file onwards, or is killed from
// outside at a drawn time after a save. Returns how many trials it had reported as saved.
static long live_and_die(const Lab *lab, Random *random, bool from_outside) {
    long operations = from_outside ? -1 : 1 + (long)random_below(random, 120);
    struct timespec delay = {.tv_nsec = (long)random_below(random, 500000)};
    int reports[2];
    assert_int_equal(pipe(reports), 0);
    pid_t child = fork();
    assert_true(child >= 0);
    if (!child) play_until_killed(lab, operations, from_outside ? 3 : INT_MAX, reports[1]);
    close(reports[1]);
    long saved = 0;
    for (char byte; read(reports[0], &byte, 1) == 1;) {
        if (saved++ > 0 || !from_outside) continue;
        nanosleep(&delay, NULL);
        kill(child, SIGKILL);
    }
    close(reports[0]);
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
    return saved;
}

// Returns how many of the kills came in the middle of a commit.
static int kill_repeatedly(Lab *lab, Random *random, int kill_count) {
    const char *journal = scratch_path(&lab->scratch, "lab.db-journal");
    long stored = 0, reported = 0;
    int unfinished_commits = 0;
    for (int kills = 1; kills <= kill_count; kills++) {
        reported += live_and_die(lab, random, kills % 5 == 0);
        unfinished_commits += access(journal, F_OK) == 0;
        // Counting recovers the file, which is mostly left for the next run to do.
        if (kills % 5) continue;
        long now = lab_count(lab, lab->database, "trials");
        assert_in_range(now - stored, reported, reported + 5);
        stored = now;
        reported = 0;
    }
    return unfinished_commits;
}

TEST(many_kills_lose_and_repeat_no_trial) {
    enum { KILLS_IN_A_SESSION = 30 };
    const int kills = getenv("PLOWLAB_LONG_TESTS") ? 10020 : 240;
    disk_watch(NULL, NULL);
    Lab *lab = lab_create(STUDY);
    lab_play(lab, "007", INT_MAX);
    const char *never_killed = lab_query(lab, lab->database, ROWS);

    Random random = random_stream(1, "kills");
    int unfinished_commits = 0;
    for (int session = 0; session < kills / KILLS_IN_A_SESSION; session++) {
        unlink(lab->database);
        unfinished_commits += kill_repeatedly(lab, &random, KILLS_IN_A_SESSION);
        lab_play(lab, "007", INT_MAX);
        assert_string_equal(
            lab_query(lab, lab->database,
                      "PRAGMA integrity_check; SELECT count(*), count(DISTINCT trial) FROM trials "
                      "WHERE phase = 'main' AND outcome NOT IN ('early', 'interrupted')"),
            "ok\n80|80\n");
        assert_string_equal(lab_query(lab, lab->database, ROWS), never_killed);
    }
    assert_true(unfinished_commits > kills / 2);
    lab_destroy(lab);
}

TEST(a_kill_at_every_step_of_making_the_database_leaves_it_usable) {
    disk_watch(NULL, NULL);
    Lab *lab = lab_create_with_trials(2);
    long operations = 0;
    for (bool reached_a_trial = false; !reached_a_trial;) {
        unlink(lab->database);
        int reports[2];
        assert_int_equal(pipe(reports), 0);
        pid_t child = fork();
        operations++;
        if (!child) play_until_killed(lab, operations, INT_MAX, reports[1]);
        close(reports[1]);
        char byte;
        reached_a_trial = read(reports[0], &byte, 1) == 1;
        waitpid(child, NULL, 0);
        close(reports[0]);
        lab_play(lab, "007", INT_MAX);
        assert_string_equal(lab_query(lab, lab->database, "SELECT trial FROM trials"), "1\n2\n");
    }
    assert_true(operations > 50);
    lab_destroy(lab);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(many_kills_lose_and_repeat_no_trial),
        cmocka_unit_test(a_kill_at_every_step_of_making_the_database_leaves_it_usable),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
